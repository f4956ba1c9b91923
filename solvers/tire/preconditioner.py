"""A cheap stand-in for the loaded tire's tangent: the inflated one, turned with the nodes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import SolveError
from .fourier import FourierFactors
from .inflation import Inflated, rough_tangent
from .ring import Ring
from .rotations import NodeRotations
from .springs import Springs
from .terms import System


@dataclass(frozen=True)
class Halves:
    """The preconditioner in two: from forces to a spectrum, and from that to displacements.

    A tire's forces are dominated by its cords and its displacements by its softest modes, so neither's norm tells when
    a step is good. The spectrum's is the body's energy, which does.
    """

    factors: FourierFactors
    turn: np.ndarray
    reactions: Callable[[np.ndarray], np.ndarray]

    def spectrum_of(self, forces: np.ndarray) -> np.ndarray:
        return self.factors.spectrum_of(np.einsum("nijs,nis->njs", self.turn, forces), self.reactions)

    def field_of(self, spectrum: np.ndarray) -> np.ndarray:
        return np.einsum("nijs,njs->nis", self.turn, self.factors.field_of(spectrum))


class Preconditioner:
    """Springs may act on the tread's nodes."""

    def __init__(self, ring: Ring, inflated: Inflated) -> None:
        self._probes = np.unique(ring.section.tread)
        try:
            self._factors = FourierFactors(rough_tangent(ring, inflated), ring.held, ring.sectors, self._probes)
        except SolveError:  # Only the true tangent can tell that the tire is unstable.
            self._factors = FourierFactors(inflated.tangent, ring.held, ring.sectors, self._probes)
        self.size = int(np.prod(self._factors.shape))
        self._rotations = NodeRotations(ring, ring.revolved(inflated.positions))
        self._turned: tuple[np.ndarray, np.ndarray] | None = None

    def compliance(self, system: System, nodes: np.ndarray, planes: np.ndarray) -> np.ndarray:
        """How these points, listed plane by plane, move under unit forces on them: (3 · point, 3 · point)."""
        frames, size = self._turn(system)[nodes, :, :, planes], 3 * len(nodes)
        matrix = self._factors.compliance(np.searchsorted(self._probes, nodes), planes)
        for _ in range(2):
            matrix = (frames @ matrix.reshape(-1, 3, size)).reshape(size, size).T
        return np.ascontiguousarray(matrix)

    def at(self, system: System) -> Halves:
        springs = system.springs
        reactions = np.zeros_like if springs is None else self._reactions(system, springs)
        return Halves(self._factors, self._turn(system), reactions)

    def _turn(self, system: System) -> np.ndarray:
        if self._turned is None or self._turned[0] is not system.positions:
            self._turned = system.positions, self._rotations.frames(system.planes)
        return self._turned[1]

    def _reactions(self, system: System, springs: Springs) -> Callable[[np.ndarray], np.ndarray]:
        """Woodbury: from the probes' free displacement u to the springs' forces (I + S C)⁻¹ S u, in their frames."""
        probes, planes = np.searchsorted(self._probes, springs.nodes), springs.planes
        frames = self._turn(system)[springs.nodes, :, :, planes]
        # Rounding in single precision would make the preconditioner nonlinear.
        inverse = springs.law.on_body(self.compliance(system, springs.nodes, planes).astype(float))

        def reactions(free: np.ndarray) -> np.ndarray:
            forces = np.zeros_like(free)
            pushed = inverse(springs.law @ np.einsum("nij,nj->ni", frames, free[probes, :, planes]).ravel())
            forces[probes, :, planes] = np.einsum("nij,ni->nj", frames, pushed.reshape(-1, 3))
            return forces

        return reactions
