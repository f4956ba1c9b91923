"""Speed, memory and a whole-tire check against FElupe. Run `make bench` on an idle machine."""
