"""HTML reports, each one file that needs no network."""

__all__: list[str] = []
