"""The symmetric tangent of a ring, in 3 × 3 blocks whose pattern is the same in every sector."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array, csr_array

from ..compiled import compiled
from ..threads import shared_out
from .waves import Waves

# Fixed, so that rounding does not depend on the number of threads.
_PARTS_OF_A_PRODUCT = 4


@dataclass(frozen=True)
class Pattern:
    """Block b couples section node rows[b] in some plane to node columns[b], offsets[b] (0 or 1) planes on."""

    nodes: int
    rows: np.ndarray
    columns: np.ndarray
    offsets: np.ndarray

    @classmethod
    def of(cls, cells: np.ndarray, links: Sequence[np.ndarray] = ()) -> "Pattern":
        """Of swept cells, and of groups (group, k) of nodes that are coupled within each plane."""
        nodes = int(cells.max()) + 1
        keys = [_keys(*_coupled(cells, *corner_pairs(cells)), nodes).ravel()]
        for groups in links:
            first, second = groups[:, :, None], groups[:, None]
            keys.append(_keys(np.minimum(first, second), np.maximum(first, second), 0, nodes).ravel())
        known = np.unique(np.concatenate(keys))
        return cls(nodes, known // (2 * nodes), known // 2 % nodes, known % 2)

    def blocks_at(self, rows: np.ndarray, columns: np.ndarray, offsets: np.ndarray | int) -> np.ndarray:
        known, wanted = (
            _keys(self.rows, self.columns, self.offsets, self.nodes),
            _keys(rows, columns, offsets, self.nodes),
        )
        blocks = np.searchsorted(known, wanted)
        if (known.take(blocks, mode="clip") != wanted).any():
            raise ValueError("these nodes share no cell, and are not among a term's links")
        return blocks

    def blocks_of(self, cells: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The block that each of `corner_pairs(cells)` adds to."""
        return self.blocks_at(*_coupled(cells, first, second))


def corner_pairs(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of a swept cell's corners once, (cell, pair), with the lower plane and then the lower node first."""
    per_plane = cells.shape[1]
    first, second = np.triu_indices(2 * per_plane)
    swap = (first // per_plane == second // per_plane) & (cells[:, first % per_plane] > cells[:, second % per_plane])
    return np.where(swap, second, first), np.where(swap, first, second)


def _coupled(cells: np.ndarray, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    per_plane = cells.shape[1]
    rows, columns = (np.take_along_axis(cells, corner % per_plane, axis=1) for corner in (first, second))
    return rows, columns, second // per_plane - first // per_plane


def _keys(rows: np.ndarray, columns: np.ndarray, offsets: np.ndarray | int, nodes: int) -> np.ndarray:
    return (rows.astype(np.int64) * nodes + columns) * 2 + offsets


@dataclass(frozen=True)
class RingMatrix:
    """K = U + Uᵀ on a ring that is cut open. `blocks` (block, 3, 3, plane) is U, so a node's own block is halved.

    The pull of inertia on `waves` couples all planes, and is taken from K.
    """

    pattern: Pattern
    blocks: np.ndarray
    waves: list[Waves] = field(default_factory=list)

    def clear(self) -> None:
        self.waves.clear()
        shared_out(lambda share: self.blocks[share[0] : share[-1] + 1].fill(0), np.arange(len(self.blocks)))

    def __matmul__(self, vector: np.ndarray) -> np.ndarray:
        pattern, runs = self.pattern, np.array_split(np.arange(len(self.blocks)), _PARTS_OF_A_PRODUCT)
        parts = np.empty((len(runs), *vector.shape), vector.dtype)

        def multiply(share: np.ndarray) -> None:
            for at in share:
                parts[at] = 0
                _add_product(runs[at], pattern.rows, pattern.columns, pattern.offsets, self.blocks, vector, parts[at])

        shared_out(multiply, np.arange(len(runs)))
        total = parts.sum(axis=0)
        for waves in self.waves:
            total[..., :-1] -= waves.pull(vector[..., :-1])
        return total

    def places(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For U's entries: which of `blocks` exist, and their rows and columns in a flat (node, 3, plane) vector."""
        pattern, planes = self.pattern, self.blocks.shape[-1]
        plane, component = np.arange(planes), np.arange(3)[:, None]
        column_plane = plane + pattern.offsets[:, None, None]
        rows = ((pattern.rows[:, None, None] * 3 + component) * planes + plane)[:, :, None]
        columns = ((pattern.columns[:, None, None] * 3 + component) * planes + column_plane)[:, None]
        exists, rows, columns = np.broadcast_arrays((column_plane < planes)[:, None], rows, columns)
        return exists, rows[exists], columns[exists]

    def sparse(self) -> csr_array:
        exists, rows, columns = self.places()
        size = 3 * self.pattern.nodes * self.blocks.shape[-1]
        upper = coo_array((self.blocks[exists], (rows, columns)), shape=(size, size)).tocsr()
        return csr_array(upper + upper.T - sum(waves.sparse(self.blocks.shape[-1] - 1) for waves in self.waves))


@compiled
def _add_product(
    share: np.ndarray,
    rows: np.ndarray,
    columns: np.ndarray,
    offsets: np.ndarray,
    blocks: np.ndarray,
    vector: np.ndarray,
    product: np.ndarray,
) -> None:
    for b in share:
        row, column, offset = rows[b], columns[b], offsets[b]
        count = vector.shape[2] - offset
        x0, x1, x2 = vector[column, 0, offset:], vector[column, 1, offset:], vector[column, 2, offset:]
        z0, z1, z2 = vector[row, 0], vector[row, 1], vector[row, 2]
        for i in range(3):
            out, k0, k1, k2 = product[row, i], blocks[b, i, 0], blocks[b, i, 1], blocks[b, i, 2]
            for s in range(count):
                out[s] += k0[s] * x0[s] + k1[s] * x1[s] + k2[s] * x2[s]
        for i in range(3):
            out, k0, k1, k2 = product[column, i, offset:], blocks[b, 0, i], blocks[b, 1, i], blocks[b, 2, i]
            for s in range(count):
                out[s] += k0[s] * z0[s] + k1[s] * z1[s] + k2[s] * z2[s]
