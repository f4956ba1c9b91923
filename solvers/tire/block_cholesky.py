"""Sparse Cholesky factors of many Hermitian matrices that share one pattern of 3 × 3 blocks."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

from ..compiled import compiled

# The sweeps treat this many matrices side by side. A constant lets the compiler use whole vector registers.
LANES = 16


@dataclass(frozen=True)
class Elimination:
    """Column j of the factor holds blocks starts[j] to starts[j + 1], in the rows `rows`; its diagonal block is first.

    `rank` is each node's place in the order of elimination.
    """

    rank: np.ndarray
    starts: np.ndarray
    rows: np.ndarray

    @classmethod
    def of(cls, first: np.ndarray, second: np.ndarray, nodes: int) -> "Elimination":
        """The pattern for nodes that are coupled in these pairs, in SuperLU's minimum-degree order."""
        graph = coo_array((np.ones(2 * len(first)), (np.r_[first, second], np.r_[second, first])), shape=(nodes, nodes))
        dominant = (graph + diags_array(graph.sum(axis=0) + 1)).tocsc()
        rank = splu(dominant, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True}).perm_c.astype(np.int64)
        below = [{column} for column in range(nodes)]
        for a, b in zip(rank[first].tolist(), rank[second].tolist(), strict=True):
            below[min(a, b)].add(max(a, b))
        columns = []
        for rows in below:
            columns.append(sorted(rows))
            if len(rows) > 1:
                below[columns[-1][1]].update(columns[-1][1:])
        return cls(rank, np.cumsum([0, *map(len, columns)]), np.concatenate(columns))

    def blocks_at(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """The blocks at these places (by rank) of the lower triangle."""
        nodes = len(self.rank)
        return np.searchsorted(
            np.repeat(np.arange(nodes), np.diff(self.starts)) * nodes + self.rows, columns * nodes + rows
        )

    def reach(self, columns: np.ndarray) -> np.ndarray:
        """The columns that a load on these touches in a forward sweep, which are also all that their answer needs."""
        reached = np.zeros(len(self.rank), bool)
        for column in columns:
            # A column's first row below the diagonal holds all its others in turn.
            while not reached[column]:
                reached[column] = True
                column = self.rows[min(self.starts[column] + 1, self.starts[column + 1] - 1)]
        return np.flatnonzero(reached)


@compiled
def factorise(starts: np.ndarray, rows: np.ndarray, L: np.ndarray) -> bool:
    """Turn a lower triangle's blocks into the columns of L⁻¹'s factors: D⁻¹ on the diagonal, and −L D⁻¹ below it.

    D is L's own diagonal block, so a sweep only multiplies. False if the matrix is not positive definite.
    """
    for column in range(len(starts) - 1):
        head, end = starts[column], starts[column + 1]
        for k in range(3):
            pivot = L[head, k, k].real
            if not pivot > 0:
                return False
            scale = 1 / np.sqrt(pivot)
            for block in range(head, end):
                for i in range(3):
                    L[block, i, k] *= scale
            for later in range(k + 1, 3):
                factor = np.conj(L[head, later, k])
                for block in range(head, end):
                    for i in range(3):
                        L[block, i, later] -= L[block, i, k] * factor
            L[head, k, k] = scale
        for right in range(head + 1, end):
            target = starts[rows[right]]
            for left in range(right, end):
                while rows[target] != rows[left]:
                    target += 1
                for k in range(3):
                    c0, c1, c2 = np.conj(L[right, k, 0]), np.conj(L[right, k, 1]), np.conj(L[right, k, 2])
                    for i in range(3):
                        L[target, i, k] -= L[left, i, 0] * c0 + L[left, i, 1] * c1 + L[left, i, 2] * c2
        d00, d11, d22 = L[head, 0, 0], L[head, 1, 1], L[head, 2, 2]
        d10, d21 = -L[head, 1, 0] * d00 * d11, -L[head, 2, 1] * d11 * d22
        d20 = -(L[head, 2, 0] * d00 + L[head, 2, 1] * d10) * d22
        for i in range(3):
            for k in range(3):
                L[head, i, k] = -1.0 if i == k else 0.0
        for block in range(head, end):
            for i in range(3):
                a, b, c = -L[block, i, 0], -L[block, i, 1], -L[block, i, 2]
                L[block, i, 0], L[block, i, 1], L[block, i, 2] = a * d00 + b * d10 + c * d20, b * d11 + c * d21, c * d22
    return True


@compiled
def forward(
    share: np.ndarray, columns: np.ndarray, starts: np.ndarray, rows: np.ndarray, L: np.ndarray, x: np.ndarray
) -> None:
    """x ← L⁻¹ x over `columns`, for the groups in `share`.

    Both are (group, block or node, entry · real or imaginary · lane), and `rows` names each block's node.
    """
    own = np.empty(6 * LANES, np.float32)
    for g in share:
        for column in columns:
            for block in range(starts[column], starts[column + 1]):
                factor, out = L[g, block], x[g, rows[block]]
                if block == starts[column]:
                    for s in range(6 * LANES):
                        own[s], out[s] = out[s], 0.0
                for s in range(LANES):
                    for i in range(3):
                        real, imaginary = out[2 * i * LANES + s], out[(2 * i + 1) * LANES + s]
                        for k in range(3):
                            a, b = factor[(6 * i + 2 * k) * LANES + s], factor[(6 * i + 2 * k + 1) * LANES + s]
                            c, d = own[2 * k * LANES + s], own[(2 * k + 1) * LANES + s]
                            real, imaginary = real + a * c - b * d, imaginary + a * d + b * c
                        out[2 * i * LANES + s], out[(2 * i + 1) * LANES + s] = real, imaginary


@compiled
def backward(
    share: np.ndarray, columns: np.ndarray, starts: np.ndarray, rows: np.ndarray, L: np.ndarray, x: np.ndarray
) -> None:
    """x ← L⁻ᴴ x, in the same manner."""
    total = np.empty(6 * LANES, np.float32)
    for g in share:
        for column in columns[::-1]:
            for s in range(6 * LANES):
                total[s] = 0.0
            for block in range(starts[column], starts[column + 1]):
                factor, known = L[g, block], x[g, rows[block]]
                for s in range(LANES):
                    for k in range(3):
                        real, imaginary = total[2 * k * LANES + s], total[(2 * k + 1) * LANES + s]
                        for i in range(3):
                            a, b = factor[(6 * i + 2 * k) * LANES + s], factor[(6 * i + 2 * k + 1) * LANES + s]
                            c, d = known[2 * i * LANES + s], known[(2 * i + 1) * LANES + s]
                            real, imaginary = real + a * c + b * d, imaginary + a * d - b * c
                        total[2 * k * LANES + s], total[(2 * k + 1) * LANES + s] = real, imaginary
            out = x[g, rows[starts[column]]]
            for s in range(6 * LANES):
                out[s] = total[s]
