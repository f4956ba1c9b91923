"""One point of rubber, with no mesh."""

__all__: list[str] = []
