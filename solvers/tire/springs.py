"""The road's stiffness: it acts on a few nodes, need not be symmetric, and holds the load constant."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import bsr_array, csr_array


@dataclass(frozen=True)
class Controlled:
    """Forces f(x, p) on points, with controls p, such as the road's height, that keep conditions g(x, p) = 0.

    With x as one vector, point by point: `stiffness` is −∂f/∂x, `by_controls` ∂f/∂p, `conditions` ∂g/∂x and
    `pivot` ∂g/∂p.
    """

    stiffness: bsr_array | csr_array
    by_controls: np.ndarray
    conditions: np.ndarray
    pivot: np.ndarray

    @cached_property
    def _following(self) -> np.ndarray:
        return -np.linalg.solve(self.pivot, self.conditions)

    def controls(self, moved: np.ndarray, unmet: np.ndarray) -> np.ndarray:
        """The change of p that meets the conditions after this move, if g was `unmet` before it."""
        return self._following @ moved - np.linalg.solve(self.pivot, unmet)

    def __matmul__(self, moved: np.ndarray) -> np.ndarray:
        """The force that the points lose by a move, or by each column of moves, while the controls follow."""
        return self.stiffness @ moved - self.by_controls @ (self._following @ moved)

    def on_body(
        self, compliance: np.ndarray, rows: np.ndarray | slice = slice(None)
    ) -> Callable[[np.ndarray], np.ndarray]:
        """(I + S C)⁻¹ among these rows, for this stiffness S on a body of compliance C, in C's precision."""
        kind = compliance.dtype
        lost = csr_array(self.stiffness)[rows].astype(kind) @ compliance
        lost -= self.by_controls[rows].astype(kind) @ (self._following.astype(kind) @ compliance)
        coupled = lost if isinstance(rows, slice) else lost.compress(rows, axis=1)
        coupled[np.diag_indices(len(coupled))] += 1
        factors = lu_factor(coupled.T, overwrite_a=True, check_finite=False)
        return lambda forces: lu_solve(factors, forces.astype(kind), trans=1, check_finite=False)


@dataclass(frozen=True)
class Springs:
    """`law` acts on the points (`nodes`, `planes`)."""

    nodes: np.ndarray
    planes: np.ndarray
    law: Controlled

    def at(self, field: np.ndarray) -> np.ndarray:
        """A field (node, xyz, plane) at the points, as one vector."""
        return field[self.nodes, :, self.planes].ravel()

    def add_to(self, field: np.ndarray, vector: np.ndarray) -> None:
        field[self.nodes, :, self.planes] += vector.reshape(-1, 3)
