"""Geometry to tagged meshes, through Gmsh. Lengths in mm. Internal: the public API is durafem.pipeline."""

__all__: list[str] = []
