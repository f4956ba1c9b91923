"""A run of sectors' internal forces and tangent, by the compiled kernel or by the scikit-fem forms."""

from functools import partial

import numpy as np
from skfem import Basis, ElementHex1, ElementVector, MeshHex

from ...meshes.tire.revolve import flattened, frames, in_top_plane, revolved, swept
from .. import brick_forms
from ..bricks import SKFEM_ORDER
from ..threads import shared_out
from .batch import Batch, Room
from .matrix import corner_pairs
from .ring import GAUSS_ORDER, Ring
from .terms import System, Term

# Their tangents stay in the processor's cache.
_BRICKS_AT_ONCE, _MOST_CELLS_AT_ONCE = 800, 64
# The load slackens some cords and turns the others, so those of the preconditioner are this far from taut to slack,
# as a ratio. That saves a fifth of the Krylov steps.
_ROUGH_SLACKNESS = 1 / 3


class Solid(Term):
    """Rubber and cords, with the mixed tangent, on the first `sectors` sectors of a ring."""

    def __init__(self, ring: Ring, sectors: int) -> None:
        self._ring, self._sectors = ring, sectors


class KernelSolid(Solid):
    def __init__(self, ring: Ring, sectors: int) -> None:
        super().__init__(ring, sectors)
        self._batch_size = min(max(1, _BRICKS_AT_ONCE // sectors), _MOST_CELLS_AT_ONCE)
        self._batches: dict[bool, list[list[Batch]]] = {}

    def add(self, system: System) -> None:
        if system.is_rough not in self._batches:
            self._batches[system.is_rough] = self._batched(system)

        @np.errstate(all="ignore")  # A step that diverges shows in the forces.
        def assemble(batches: list[Batch], share: np.ndarray) -> None:
            room = Room(self._batch_size, self._sectors, system.tangent.blocks.dtype)
            for number in share:
                batches[number].assemble(system.positions, system.before, system.forces, system.tangent.blocks, room)

        for batches in self._batches[system.is_rough]:
            shared_out(partial(assemble, batches), np.arange(len(batches)))

    def _batched(self, system: System) -> list[list[Batch]]:
        """By colour. Most batches have no cords, and those that do are shared between the halves of the list."""
        ring, cells = self._ring, self._ring.section.cells
        materials, corners = ring.cell_materials, corner_pairs(cells)
        pairs = np.stack([*corners, system.tangent.pattern.blocks_of(cells, *corners)], axis=-1)
        stiffness = slopes = materials.stiffness
        if system.is_rough:
            slopes = stiffness[..., [0, 0]] ** (1 - _ROUGH_SLACKNESS) * stiffness[..., [1, 1]] ** _ROUGH_SLACKNESS
        by_cell = (cells, pairs, *ring.quadrature, materials.rubber, materials.tensors, stiffness, slopes)
        size, batches = self._batch_size, []
        for colour in _colours(cells):
            ordered = colour[np.argsort(stiffness[colour, 0, 0] > 0, kind="stable")]
            runs = np.split(ordered, range(size, len(ordered), size))
            batches.append([Batch(*(each[run] for each in by_cell)) for run in runs[::2] + runs[1::2]])
        return batches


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


class FormSolid(Solid):
    def __init__(self, ring: Ring, sectors: int) -> None:
        super().__init__(ring, sectors)
        cells, materials = ring.section.cells, ring.cell_materials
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

    def add(self, system: System) -> None:
        u, u_before = (flattened(state - self._undeformed).ravel() for state in (system.positions, system.before))
        with np.errstate(invalid="ignore"):
            forces, stiffness = brick_forms.linearise(self._basis, *self._materials, u, u_before)
        pattern, blocks = system.tangent.pattern, np.zeros_like(system.tangent.blocks)
        exists, rows, columns = system.tangent.places()
        blocks[exists] = stiffness[self._dofs.ravel()[rows], self._dofs.ravel()[columns]]
        blocks[(pattern.rows == pattern.columns) & (pattern.offsets == 0)] /= 2
        system.tangent.blocks[...] += blocks
        system.forces += forces[self._dofs]
