"""One reader for every file of numbers that users bring."""

__all__: list[str] = []
