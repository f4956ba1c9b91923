"""The shipped examples, which `durafem new` copies. Data only."""
