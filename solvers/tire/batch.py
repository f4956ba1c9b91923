"""The quick twin of solvers/brick_forms.py, which states the element. A test holds the two equal.

A section cell's bricks share their shape gradients, so sums over corners and Gauss points are matrix products.
Tensors are stored as in `kernel.py`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import kernel


def deformation(cells: np.ndarray, gradients: np.ndarray, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """F (cell, 3, 3, sector) and its determinant, at one point's `gradients` (cell, 3, corner) on a cut-open ring."""
    count, sectors = len(cells), positions.shape[2] - 1
    (F, cofactor), det = np.empty((2, count, 1, 3, 3, sectors)), np.empty((count, 1, sectors))
    kernel.deform(cells, gradients[:, None].copy(), positions, np.empty((8, 3, sectors)), F, cofactor, det)
    return F[:, 0], det[:, 0]


class Room:
    """What a thread needs for a batch. The system would clear fresh memory each time, and that doubles the cost."""

    def __init__(self, cells: int, sectors: int, precision: np.dtype) -> None:
        self.F, self.cofactor = np.empty((2, 2, cells, 9, 3, 3, sectors))
        self.P = np.empty((cells, 9, 3, 3, sectors))
        self.det, self.parts = np.empty((2, cells, 9, sectors)), np.zeros((cells, 8, 2, 3, 3, sectors))
        self.corners, self.work = np.empty((8, 3, sectors)), np.empty((2, 3, 3, sectors))
        self.rounded_work = np.empty((6, 3, 3, sectors), precision)
        self.A = np.empty((cells, 9, 3, 3, 3, 3, sectors), precision)
        self.K = np.empty((cells, 36, 3, 3, sectors), precision)


@dataclass(frozen=True)
class Batch:
    """A few section cells that share no node. `pairs` (cell, 36, 3) is two corners and their block.

    `gradients` and `weights` are at eight Gauss points, and then at the cell's mean, where its cords act.
    `stiffness` (cell, mode, 2) gives the cords' stress, and `slopes` its change, which only a rough tangent sets apart.
    """

    nodes: np.ndarray
    pairs: np.ndarray
    gradients: np.ndarray
    weights: np.ndarray
    rubber: np.ndarray
    tensors: np.ndarray
    stiffness: np.ndarray
    slopes: np.ndarray

    def assemble(
        self, positions: np.ndarray, before: np.ndarray, forces: np.ndarray, blocks: np.ndarray, room: Room
    ) -> None:
        """Add to the forces, and to the tangent in its own precision. A brick that is inside out makes forces NaN."""
        count = len(self.nodes)
        F, cofactor, det = room.F[:, :count], room.cofactor[:, :count], room.det[:, :count]
        P, parts, A, K = room.P[:count], room.parts[:count], room.A[:count], room.K[:count]
        for when, state in enumerate((positions, before)):
            kernel.deform(self.nodes, self.gradients, state, room.corners, F[when], cofactor[when], det[when])
        kernel.rubber_stress(
            self.rubber, self.weights, F[0], cofactor[0], det[0], cofactor[1], det[1], room.work, P, parts
        )
        kernel.rubber_tangent(F[0], cofactor[0], parts, room.rounded_work, A)
        if self._points > 8:
            P[:, 8], A[:, 8] = self._cords(*F[:, :, 8])
        to_forces, to_swelling = self._to_corners
        force, swelling = _summed(to_forces, P), _summed(to_swelling, cofactor[0]).astype(A.dtype)
        products = self._products.astype(A.dtype)
        np.matmul(products, A.reshape(count, 81, -1)[:, : products.shape[2]], out=K.reshape(count, 36, -1))
        kernel.scatter(self.nodes, self.pairs, force, K, swelling, forces, blocks)

    @cached_property
    def _points(self) -> int:
        return 9 if self.stiffness.any() else 8

    @cached_property
    def _to_corners(self) -> tuple[np.ndarray, np.ndarray]:
        """(cell, corner, point · J): from stress to force, and from cofactors to the root of the volume's stiffness."""
        weights = self.weights[:, :8] * np.sqrt(self.rubber[:, 4:] / self.weights[:, 8:])
        plain, weighted = self.gradients[:, : self._points], self.gradients[:, :8] * weights[..., None, None]
        return plain.reshape(len(plain), -1, 8).swapaxes(1, 2), weighted.reshape(len(plain), -1, 8).swapaxes(1, 2)

    @cached_property
    def _products(self) -> np.ndarray:
        """Of each pair's shape gradients: (cell, pair, point · J · L)."""
        by_corner = self.gradients[:, : self._points].transpose(0, 3, 1, 2)
        first, second = (by_corner[np.arange(len(by_corner))[:, None], self.pairs[..., side]] for side in (0, 1))
        return (first[..., None] * second[..., None, :]).reshape(len(first), 36, -1)

    def _cords(self, F: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The stress and tangent of the reinforcement's modes, times the volume."""
        T, volumes = self.tensors, self.weights[:, 8, None, None]
        FT, earlier = (np.einsum("cmjl,clis->cmjis", T, each) for each in (F, before))
        unstrained = np.einsum("cmjj->cm", T)[..., None] / 2
        strain = np.einsum("cmjis,cjis->cms", FT, F) / 2 - unstrained
        predicted = np.einsum("cmjis,cjis->cms", earlier, F - before / 2) - unstrained
        modulus, slope = (
            volumes * np.where(predicted > -1e-12, each[..., :1], each[..., 1:])
            for each in (self.stiffness, self.slopes)
        )
        A = np.einsum("cmjis,cmlks->cjliks", slope[:, :, None, None] * FT, FT)
        np.einsum("cjliis->cjlis", A)[...] += np.einsum("cmjl,cms->cjls", T, modulus * predicted)[:, :, :, None]
        return np.einsum("cms,cmjis->cjis", modulus * strain, FT), A


def _summed(to_corners: np.ndarray, tensors: np.ndarray) -> np.ndarray:
    """From (cell, point, 3, 3, sector) to (cell, corner, xyz, sector)."""
    count = len(tensors)
    return (to_corners @ tensors.reshape(count, 27, -1)[:, : to_corners.shape[2]]).reshape(count, 8, 3, -1)
