"""Meshes to fields, on scikit-fem, in mm, N and MPa. Internal: the public API is durafem.pipeline."""

__all__: list[str] = []
