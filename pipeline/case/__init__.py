"""Case files: their schema, reading and checking."""

__all__: list[str] = []
