"""Plane bodies with cracks, in triangles."""

__all__: list[str] = []
