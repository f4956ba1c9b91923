"""Driving forces to crack growth, for every part."""

__all__: list[str] = []
