"""How the cells of a plane mesh join."""

import numpy as np


def directed_edges(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every edge of every cell, in the cell's own sense, with the cell's number."""
    edges = np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2)
    real = edges[:, 0] != edges[:, 1]
    return edges[real], np.repeat(np.arange(len(cells)), cells.shape[1])[real]


def edge_keys(edges: np.ndarray) -> np.ndarray:
    """One integer for an edge, whichever way it runs."""
    return (edges.min(axis=1).astype(np.int64) << 32) + edges.max(axis=1)


def outline(cells: np.ndarray) -> np.ndarray:
    """The edges that only one of these cells has."""
    edges, _ = directed_edges(cells)
    _, first, count = np.unique(edge_keys(edges), return_index=True, return_counts=True)
    return edges[first[count == 1]]


def neighbours(cells: np.ndarray) -> np.ndarray:
    """The pairs of cells that share an edge."""
    edges, owner = directed_edges(cells)
    keys = edge_keys(edges)
    order = np.argsort(keys)
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    return np.stack([owner[order[shared]], owner[order[shared + 1]]], axis=1)
