"""Revolve a section about the y axis into equal sectors of bricks.

Arrays over the ring have the sector as their last axis, such as positions (node, xyz, sector). The angle runs from
the top (+z) towards +x. A sector's own frame is (circumferential, axial, radial), which at the top is (x, y, z).
"""

import numpy as np

from .section import Section


def frames(angles: np.ndarray) -> np.ndarray:
    """Rotations (3, 3, angle) from the frame at each angle to xyz."""
    cos, sin, zero = np.cos(angles), np.sin(angles), np.zeros_like(angles)
    return np.array([[cos, zero, sin], [zero, zero + 1, zero], [-sin, zero, cos]])


def plane_angles(sectors: int) -> np.ndarray:
    return 2 * np.pi * np.arange(sectors) / sectors


def in_top_plane(section: Section) -> np.ndarray:
    return np.pad(section.points, ((0, 0), (1, 0)))


def revolved(vectors: np.ndarray, angles: np.ndarray) -> np.ndarray:
    """Copies (node, xyz, angle) of vectors (node, 3) that are given in the top plane."""
    return np.ascontiguousarray(np.einsum("ijs,nj->nis", frames(angles), vectors))


def swept(cells: np.ndarray, sectors: int) -> np.ndarray:
    """Bricks from the section's cells, or faces from its edges: first the nodes of one plane, then of the next.

    Node n of plane s is number n · sectors + s, and cells are numbered in the same way.
    """
    planes = (np.arange(sectors)[:, None] + (0, 1)) % sectors
    return (cells[:, None, None, :] * sectors + planes[None, :, :, None]).reshape(len(cells) * sectors, -1)


def flattened(field: np.ndarray) -> np.ndarray:
    """An array over the ring as one row for each node or brick of `swept`."""
    return np.moveaxis(field, -1, 1).reshape(-1, *field.shape[1:-1])
