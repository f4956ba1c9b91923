"""Turn loose cells and edges into a checked Section."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..errors import GeometryError
from ..topology import directed_edges, edge_keys, neighbours, outline
from .section import Section, cross, signed_areas


def section_from(
    points: np.ndarray, regions: Mapping[str, np.ndarray], boundaries: Mapping[str, np.ndarray]
) -> Section:
    """Orient the cells and the `cavity`, `rim` and `tread` edges, drop unused points, and refuse a broken mesh."""
    cells = np.concatenate(list(regions.values()))
    region = np.repeat(np.arange(len(regions)), [len(group) for group in regions.values()])
    names = tuple(regions)

    def refuse(cell: int | np.integer, fault: str) -> GeometryError:
        y, r = points[cells[cell]].mean(axis=0)
        return GeometryError(f"the cell of {names[region[cell]]!r} at y = {y:.2f}, r = {r:.2f} mm {fault}")

    clockwise = signed_areas(points[cells]) < 0
    is_triangle = cells[:, 2] == cells[:, 3]
    cells[clockwise & ~is_triangle] = cells[clockwise & ~is_triangle, ::-1]
    cells[clockwise & is_triangle] = cells[clockwise & is_triangle][:, [1, 0, 2, 3]]
    for cell in np.flatnonzero(_smallest_jacobians(points[cells]) <= 1e-9)[:1]:
        raise refuse(cell, "is inverted or flat. Mesh that place again.")
    # Two cells that lie side by side run along their shared edge in opposite senses.
    edges, owner = directed_edges(cells)
    _, which, uses = np.unique(edges, axis=0, return_inverse=True, return_counts=True)
    if (uses > 1).any():
        raise refuse(np.bincount(owner[uses[which] > 1]).argmax(), "is inverted, doubled or in two groups.")
    pairs = neighbours(cells)
    pieces, piece = connected_components(coo_array((np.ones(len(pairs)), pairs.T), (len(cells),) * 2), directed=False)
    if pieces > 1:
        loose = np.flatnonzero(piece != np.bincount(piece).argmax())[0]
        raise refuse(loose, "is not joined to the rest. Regions must share their nodes, and each needs a group.")

    surface = outline(cells)
    used, renumbered = np.unique(cells, return_inverse=True)
    oriented = {}
    for name, group in boundaries.items():
        for edge in group[~np.isin(edge_keys(group), edge_keys(surface))][:1]:
            y, r = points[edge].mean(axis=0)
            raise GeometryError(f"the {name} edge at y = {y:.2f}, r = {r:.2f} mm is not on the section's outline.")
        oriented[name] = np.searchsorted(used, surface[np.isin(edge_keys(surface), edge_keys(group))])
    section = Section(points[used], renumbered.reshape(cells.shape), region, names, **oriented)
    _require_sealed(section)
    return section


def _smallest_jacobians(corners: np.ndarray) -> np.ndarray:
    """Of the bilinear map at the four Gauss points, relative to the square of the cell's size."""
    first, second, third, fourth = corners.transpose(1, 0, 2)
    stations = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))
    along = [(1 - t) * (second - first) + t * (third - fourth) for t in stations]
    across = [(1 - t) * (fourth - first) + t * (third - second) for t in stations]
    smallest = np.min([cross(a, b) for a in along for b in across], axis=0)
    return smallest / np.maximum(np.ptp(corners, axis=1).max(axis=1) ** 2, 1e-300)


def _require_sealed(section: Section) -> None:
    ends = np.setxor1d(section.cavity[:, 0], section.cavity[:, 1])
    for node in np.setdiff1d(ends, section.rim)[:1]:
        y, r = section.points[node]
        raise GeometryError(
            f"the cavity stops at y = {y:.2f}, r = {r:.2f} mm, short of the rim. It must run from rim to rim, "
            "on a whole section."
        )
