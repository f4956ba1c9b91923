"""Many variants of one case."""

__all__: list[str] = []
