"""Fields to life. Internal: the public API is durafem.pipeline."""

__all__: list[str] = []
