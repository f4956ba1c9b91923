"""A brake drum with cracks."""

__all__: list[str] = []
