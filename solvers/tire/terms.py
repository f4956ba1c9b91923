"""The one interface behind which every force on the tire stands: the solid, the pressure, inertia and each contact."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from .matrix import Pattern, RingMatrix
from .springs import Springs


@dataclass
class System:
    """The equations at one iterate, on a ring that is cut open: arrays are (node, xyz, sectors + 1).

    `forces` are those that resist, ∂energy/∂x, so they vanish in equilibrium, and `tangent` is their symmetric
    stiffness. `springs` is a stiffness on few nodes that does not fit in it. `unmet` is what a term's own equations
    lack, in N, and `admissible` is False while a term's law is bent to help the iteration.
    A system that `is_rough` serves only to precondition. One that `is_slack` is of the unstressed tire, which the
    stiffness of a load would make indefinite. Once a step is solved, `lacking` (node, xyz, plane) estimates its error.
    """

    positions: np.ndarray
    before: np.ndarray
    forces: np.ndarray
    tangent: RingMatrix
    is_rough: bool = False
    is_slack: bool = False
    springs: Springs | None = None
    unmet: float = 0.0
    admissible: bool = True
    lacking: np.ndarray = field(init=False)

    @property
    def planes(self) -> np.ndarray:
        """The positions, with each plane once."""
        return self.positions[..., :-1]

    def add_in_planes(self, groups: np.ndarray, forces: np.ndarray, stiffness: np.ndarray) -> None:
        """Add what acts among the nodes (group, k) of each plane.

        `forces` is (group, k, xyz, plane), and `stiffness` (group, k, 3, k, 3, plane) is symmetric.
        """
        np.add.at(self.forces[..., :-1], groups, forces)
        for a, b in np.ndindex(groups.shape[1], groups.shape[1]):
            rows, columns = groups[:, a], groups[:, b]
            upper = rows <= columns
            share = np.where(rows == columns, 0.5, 1.0)[upper, None, None, None]
            blocks = self.tangent.pattern.blocks_at(rows[upper], columns[upper], 0)
            planes = self.tangent.blocks[..., :-1]
            np.add.at(planes, blocks, (share * stiffness[upper, a, :, b]).astype(planes.dtype))


class Term:
    """A force on the tire. `links` (group, k) are nodes of the section that it couples, though they share no cell."""

    links: np.ndarray = np.zeros((0, 2), int)

    def add(self, system: System) -> None:
        """Add its forces and their stiffness."""
        raise NotImplementedError

    def aim(self, system: System) -> None:
        """Before a step: a term with unknowns of its own adds what their change will bring."""

    def follow(self, system: System, step: np.ndarray) -> None:
        """After a step (node, xyz, plane): such a term moves them on."""


class Assembler:
    """Sums terms over a run of sectors. Each system overwrites the tangent of the last."""

    def __init__(
        self, cells: np.ndarray, sectors: int, links: Sequence[np.ndarray] = (), precision: type = np.float64
    ) -> None:
        pattern = Pattern.of(cells, links)
        self._tangent = RingMatrix(pattern, np.empty((len(pattern.rows), 3, 3, sectors + 1), precision))

    def system(
        self,
        terms: Sequence[Term],
        positions: np.ndarray,
        before: np.ndarray,
        *,
        is_rough: bool = False,
        is_slack: bool = False,
    ) -> System:
        self._tangent.clear()
        system = System(positions, before, np.zeros_like(positions), self._tangent, is_rough, is_slack)
        for term in terms:
            term.add(system)
        return system
