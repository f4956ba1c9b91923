"""Results in PyVista."""

__all__: list[str] = []
