"""Keys and presentation that more than one part uses."""

__all__: list[str] = []
