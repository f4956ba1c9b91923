"""The command line. Import heavy libraries inside a command, so that --help stays quick."""

__all__: list[str] = []
