"""A tire's section, from a size code or from the user's own mesh."""

__all__: list[str] = []
