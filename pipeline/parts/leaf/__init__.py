"""A spring leaf with a surface or corner crack."""

__all__: list[str] = []
