"""Fatigue measures and stress intensity factors from solved fields."""

__all__: list[str] = []
