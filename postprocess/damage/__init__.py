"""Cycles to a distribution of life: continuum damage with ageing and scatter."""

__all__: list[str] = []
