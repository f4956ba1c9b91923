"""Finished runs, side by side."""

__all__: list[str] = []
