"""Load histories to cycles: rainflow, spectra and driving statistics."""

__all__: list[str] = []
