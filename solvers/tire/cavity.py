"""Inflation pressure, which follows the deforming cavity.

Its stiffness is symmetric, since the rim closes the cavity.
"""

from dataclasses import dataclass

import numpy as np

from .matrix import RingMatrix, corner_pairs
from .terms import System, Term

# Corner a of a face lies at end a % 2 of its edge, in plane a // 2. These are 1D integrals of linear shape functions.
_MASS, _SLOPE = np.array([[2, 1], [1, 2]]) / 6, np.array([-1.0, 1.0])
_END, _PLANE = np.arange(4) % 2, np.arange(4) // 2
# ∫ N_a N_b,ξ N_c,η over the face, with ξ along the edge and η round the tire.
_TRIPLE = np.einsum(
    "b,ac,c,ab->abc", _SLOPE[_END], _MASS[np.ix_(_END, _END)], _SLOPE[_PLANE], _MASS[np.ix_(_PLANE, _PLANE)]
)
# The force on corner a is ½ p Σ _SWEPT[a, b, c] x_b × x_c, out of the solid.
_SWEPT = _TRIPLE - _TRIPLE.swapaxes(1, 2)
_SYMMETRIC = (_SWEPT - _SWEPT.swapaxes(0, 1)) / 2
_PERMUTATION = np.cross(np.eye(3)[:, None], np.eye(3)[None, :])


@dataclass(frozen=True)
class Pressure(Term):
    """`pressure`, in MPa, on the faces that these edges of the section sweep."""

    edges: np.ndarray
    pressure: float

    def add(self, system: System) -> None:
        edges, positions = self.edges, system.positions
        sectors = positions.shape[-1] - 1
        corners = np.concatenate([positions[edges, :, :-1], positions[edges, :, 1:]], axis=1)
        corners -= corners.mean(axis=1, keepdims=True)
        first, second = np.triu_indices(4, 1)
        spans = np.cross(corners[:, first], corners[:, second], axis=2)
        loads = self.pressure * np.einsum("ap,epis->aeis", _SWEPT[:, first, second], spans)
        for corner, load in enumerate(loads):
            np.add.at(system.forces[..., corner // 2 : corner // 2 + sectors], edges[:, corner % 2], load)
        if not system.is_slack:
            self._stiffen(corners, system.tangent)

    def _stiffen(self, corners: np.ndarray, tangent: RingMatrix) -> None:
        sectors = corners.shape[-1]
        first, second = corner_pairs(self.edges)
        blocks = tangent.pattern.blocks_of(self.edges, first, second)
        for a, b, block in zip(first.T, second.T, blocks.T, strict=True):
            if a[0] != b[0]:
                arm = self.pressure * np.einsum("ec,ecis->eis", _SYMMETRIC[a, b], corners)
                planes = tangent.blocks[..., a[0] // 2 : a[0] // 2 + sectors]
                stiffness = (_PERMUTATION.reshape(9, 3) @ arm).reshape(-1, 3, 3, sectors)
                np.add.at(planes, block, stiffness.astype(planes.dtype))
