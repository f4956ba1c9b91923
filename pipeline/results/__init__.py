"""What a run produces, and how it is stored and read back."""

__all__: list[str] = []
