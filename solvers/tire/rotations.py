"""How far each node has turned since inflation.

Turning the inflated tangent with the nodes keeps it a good preconditioner under the footprint. The cords must not be
stretched by that turn, so a node follows the stiff layers near it and not the rubber that shears between them.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from ..threads import shared_out
from .batch import deformation
from .ring import Ring, unclosed

_NEAREST_CELLS = 120
# The turn is averaged over this share of the section's height. Less makes it noisy, and more blurs the sidewall's bend.
_REACH = 0.08
_NODES_AT_ONCE = 64


class NodeRotations:
    def __init__(self, ring: Ring, inflated: np.ndarray) -> None:
        section, materials = ring.section, ring.cell_materials
        stiff = np.flatnonzero(materials.stiffness[:, 0, 0] > 0)
        stiff = stiff if len(stiff) else np.arange(len(section.cells))
        ranks: Any = [*range(1, min(_NEAREST_CELLS, len(stiff)) + 1)]
        distance, nearest = KDTree(section.centres[stiff]).query(section.points, ranks)
        cells = stiff[nearest]
        size = np.linalg.norm(np.ptp(section.points[section.cells[cells[:, :1]]], axis=2), axis=-1)
        reach = np.maximum(size, _REACH * np.ptp(section.points[:, 1]))
        closeness = np.exp(-(distance**2 - distance[:, :1] ** 2) / (0.5 * reach**2))
        weights = closeness * section.areas[cells] * (materials.stiffness[cells, 0, 0] + materials.rubber[cells, 0] + 1)
        weights /= weights.sum(axis=1, keepdims=True)
        rows = np.repeat(np.arange(len(section.points)), cells.shape[1])
        average = csr_array(
            (weights.astype(np.float32).ravel(), (rows, nearest.ravel())), shape=(len(section.points), len(stiff))
        )
        self._runs = [slice(start, start + _NODES_AT_ONCE) for start in range(0, len(section.points), _NODES_AT_ONCE)]
        self._averages = [average[run] for run in self._runs]
        self._stiff = section.cells[stiff], ring.quadrature[0][stiff, 8]
        # The first call, with nothing to undo yet, finds how inflation turned each node.
        self._undo_inflation = np.broadcast_to(np.eye(3), (len(section.points), 3, 3))
        self._undo_inflation = self.frames(inflated)[..., 0].swapaxes(1, 2) @ ring.frames[..., 0]

    def frames(self, positions: np.ndarray) -> np.ndarray:
        """Rotations (node, xyz, 3, plane) from each node's frame in the inflated tire to where it now points."""
        by_brick = deformation(*self._stiff, unclosed(positions))[0].astype(np.float32)
        by_plane = ((by_brick + np.roll(by_brick, 1, axis=-1)) / 2).reshape(len(by_brick), -1)
        frames = np.empty((len(positions), 3, *positions.shape[1:]), np.float32)

        def turn(share: np.ndarray) -> None:
            for number in share:
                run, by_node = self._runs[number], (self._averages[number] @ by_plane).reshape(-1, *frames.shape[1:])
                frames[run] = np.einsum("njis,njk->niks", _polar_factor(by_node), self._undo_inflation[run])

        shared_out(turn, np.arange(len(self._runs)))
        return frames


def _polar_factor(F: np.ndarray) -> np.ndarray:
    """By Newton's iteration F ← (F + F⁻ᵀ)/2."""
    for _ in range(4):
        cofactor = np.cross(F[:, [1, 2, 0]], F[:, [2, 0, 1]], axis=2)
        F = (F + cofactor / (F[:, :1] * cofactor[:, :1]).sum(axis=2, keepdims=True)) / 2
    return F
