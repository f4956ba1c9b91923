"""Averages over a fixed length, which make a singular edge's fatigue measure independent of the mesh."""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from ...meshes.tire.section import Section
from ...meshes.topology import neighbours

_SAMPLES_ACROSS = 3


def averaging_matrix(section: Section, length: float) -> csr_array:
    """Weights (cell, cell) of a bell-shaped window whose full width at half height is `length`.

    It reaches only cells of the same region that are joined to the centre by a short path within that region, so it
    never crosses a cord layer.
    """
    count = len(section.cells)
    if length == 0:
        return csr_array(diags_array(np.ones(count)))
    pairs = neighbours(section.cells)
    pairs = pairs[section.region[pairs[:, 0]] == section.region[pairs[:, 1]]]
    steps = np.linalg.norm(np.diff(section.centres[pairs], axis=1)[:, 0], axis=1)
    graph = coo_array((steps, pairs.T), shape=(count, count)).tocsr()
    piece = connected_components(graph, directed=False)[1]
    samples = _samples(section)
    sizes = np.linalg.norm(samples - section.centres[:, None], axis=-1).max(axis=1)
    rows, columns, weights = [], [], []
    near = KDTree(section.centres).query_ball_point(section.centres, length + sizes.max())
    for cell, candidates in enumerate(near):
        others = np.array(candidates)[piece[candidates] == piece[cell]]
        path = dijkstra(graph[others][:, others], directed=False, indices=int(np.argmax(others == cell)))
        others = others[path <= 1.5 * (length + sizes[others])]
        distance = np.linalg.norm(samples[others] - section.centres[cell], axis=-1)
        weight = (np.cos(np.pi / 2 * np.minimum(distance / length, 1)) ** 2).mean(axis=1) * section.areas[others]
        weight[others == cell] += 1e-12
        rows.append(np.full(len(others), cell))
        columns.append(others)
        weights.append(weight / weight.sum())
    return coo_array((np.concatenate(weights), (np.concatenate(rows), np.concatenate(columns))), (count, count)).tocsr()


def _samples(section: Section) -> np.ndarray:
    """Points (cell, sample, 2) spread evenly over each cell."""
    u, v = (grid.ravel() for grid in np.meshgrid(*[(np.arange(_SAMPLES_ACROSS) + 0.5) / _SAMPLES_ACROSS] * 2))
    shapes = np.stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v], axis=1)
    return shapes @ section.points[section.cells]
