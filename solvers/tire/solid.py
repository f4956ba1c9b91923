"""A run of sectors' internal forces and tangent, by the compiled kernel or by the scikit-fem forms."""

from typing import Protocol

import numpy as np
from skfem import Basis, ElementHex1, ElementVector, MeshHex

from ...meshes.tire.revolve import flattened, frames, in_top_plane, revolved, swept
from .. import brick_forms
from ..bricks import SKFEM_ORDER
from ..threads import shared_out
from . import kernel
from .matrix import Pattern, RingMatrix, corner_pairs
from .ring import GAUSS_ORDER, Ring


class Solid(Protocol):
    def __init__(self, ring: Ring, sectors: int) -> None: ...

    def linearise(self, positions: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, RingMatrix]:
        """Forces and the mixed tangent on sectors + 1 planes. The next call may overwrite the tangent."""
        ...


class KernelSolid:
    def __init__(self, ring: Ring, sectors: int) -> None:
        cells, materials = ring.section.cells, ring.cell_materials
        pattern = Pattern.of(cells)
        first, second = corner_pairs(cells)
        pairs = np.stack([first, second, pattern.blocks_of(cells, first, second)], axis=-1)
        self._fixed = (cells, *ring.quadrature, materials.rubber, materials.tensors, materials.stiffness, pairs)
        self._colours = _colours(cells)
        self._tangent = RingMatrix(pattern, np.empty((len(pattern.rows), 3, 3, sectors + 1)))

    def linearise(self, positions: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, RingMatrix]:
        forces, blocks = np.zeros_like(positions), self._tangent.blocks
        shared_out(lambda share: blocks[share[0] : share[-1] + 1].fill(0), np.arange(len(blocks)))
        for colour in self._colours:
            shared_out(lambda share: kernel.assemble(share, *self._fixed, positions, before, forces, blocks), colour)
        return forces, self._tangent


def _colours(cells: np.ndarray) -> list[np.ndarray]:
    """Groups of cells that share no node, so that threads never add to the same place."""
    taken: list[set[int]] = [set() for _ in range(cells.max() + 1)]
    colour = np.empty(len(cells), int)
    for cell, nodes in enumerate(cells.tolist()):
        near = set().union(*(taken[node] for node in nodes))
        colour[cell] = free = min(set(range(len(near) + 1)) - near)
        for node in nodes:
            taken[node].add(free)
    return [np.flatnonzero(colour == value) for value in range(colour.max() + 1)]


class FormSolid:
    def __init__(self, ring: Ring, sectors: int) -> None:
        cells, materials = ring.section.cells, ring.cell_materials
        self._pattern = Pattern.of(cells)
        self._undeformed = revolved(in_top_plane(ring.section), ring.pitch * np.arange(sectors + 1))
        bricks = swept(cells, sectors + 1).reshape(len(cells), sectors + 1, 8)[:, :-1].reshape(-1, 8)
        mesh = MeshHex(flattened(self._undeformed).T.copy(), bricks[:, SKFEM_ORDER].T.copy())
        self._basis = Basis(mesh, ElementVector(ElementHex1()), intorder=GAUSS_ORDER)
        # scikit-fem's number for each entry of a (node, xyz, plane) array.
        self._dofs = np.asarray(self._basis.nodal_dofs).reshape(3, -1, sectors + 1).swapaxes(0, 1)
        turn = frames(ring.pitch * (np.arange(sectors) + 0.5))
        tensors = flattened(np.einsum("ias,cmab,jbs->cmijs", turn, materials.tensors, turn))
        self._materials = (
            materials.rubber.repeat(sectors, axis=0),
            tensors,
            materials.stiffness.repeat(sectors, axis=0),
        )

    def linearise(self, positions: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, RingMatrix]:
        u, u_before = (flattened(state - self._undeformed).ravel() for state in (positions, before))
        with np.errstate(invalid="ignore"):
            forces, stiffness = brick_forms.linearise(self._basis, *self._materials, u, u_before)
        pattern = self._pattern
        tangent = RingMatrix(pattern, np.zeros((len(pattern.rows), 3, 3, positions.shape[-1])))
        exists, rows, columns = tangent.places()
        tangent.blocks[exists] = stiffness[self._dofs.ravel()[rows], self._dofs.ravel()[columns]]
        tangent.blocks[(pattern.rows == pattern.columns) & (pattern.offsets == 0)] /= 2
        return forces[self._dofs], tangent
