"""Inflation and spin. They are axisymmetric, so one sector with its planes tied together solves them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from ...meshes.tire.revolve import frames, in_top_plane, revolved
from ..errors import SolveError
from ..factors import symmetric_factors
from .cavity import Pressure
from .inertia import Centrifugal, Inertia
from .matrix import RingMatrix
from .ring import Ring
from .solid import KernelSolid, Solid
from .terms import Assembler, Term

_TOLERANCE = 1e-8
_MOST_ITERATIONS = 30
_SMALLEST_STEP = 1 / 256


@dataclass(frozen=True)
class Inflated:
    """`positions` is (node, 3), in the top plane, and the tangent is of the first sector.

    `terms` are all that act on it but the solid.
    """

    pressure: float
    terms: tuple[Term, ...]
    positions: np.ndarray
    tangent: RingMatrix
    iterations: int


class _OneSector:
    """Newton's method on the free components of the top plane."""

    def __init__(self, ring: Ring, solid: Solid, terms: Sequence[Term], held: np.ndarray) -> None:
        self.iterations = 0
        self._solid, self._angles = solid, np.array([0, ring.pitch])
        to_both_planes = frames(self._angles).transpose(0, 2, 1).reshape(6, 3)
        self._tie = csr_array(kron(eye_array(len(ring.section.points)), to_both_planes))[:, np.flatnonzero(~held)]
        self._assembler = Assembler(ring.section.cells, 1, [term.links for term in terms])

    def balance(
        self, terms: Sequence[Term], start: np.ndarray, tolerance: float, is_slack: bool
    ) -> tuple[np.ndarray, RingMatrix] | None:
        tie = self._tie
        now = before = revolved(start, self._angles)
        for iteration in range(_MOST_ITERATIONS):
            system = self._assembler.system((self._solid, *terms), now, before, is_slack=is_slack and not iteration)
            residual = tie.T @ system.forces.ravel()
            if not np.isfinite(residual).all():
                return None
            if iteration and np.linalg.norm(residual) <= tolerance:
                return now[..., 0], system.tangent
            self.iterations += 1
            try:
                step = symmetric_factors(tie.T @ system.tangent.sparse() @ tie, least_pivot=1e-3).solve(-residual)
            except RuntimeError:
                return None
            before, now = now, now + (tie @ step).reshape(now.shape)
        return None


def inflate(
    ring: Ring,
    pressure: float,
    spin: Centrifugal | Inertia | None = None,
    solid_type: type[Solid] = KernelSolid,
    held: np.ndarray | None = None,
    terms: Sequence[Term] = (),
    near: np.ndarray | None = None,
) -> Inflated:
    """`held` (node, 3) marks the components that cannot move; by default, all those on the rim.

    The pressure and the spin rise in steps if need be. Further `terms` act in full throughout.
    Positions (node, 3) that are `near` the answer are tried first.
    """

    def acting(share: float) -> tuple[Term, ...]:
        spinning = () if spin is None else (replace(spin, spin=spin.spin * share**0.5),)
        return (Pressure(ring.section.cavity, share * pressure), *spinning, *terms)

    sector = _OneSector(ring, solid_type(ring, 1), terms, ring.held.repeat(3) if held is None else held.ravel())
    tolerance = _TOLERANCE * pressure * float(np.linalg.norm(ring.edge_areas(ring.section.cavity))) + 1e-6
    if near is not None and (solved := sector.balance(acting(1.0), near, tolerance, is_slack=False)):
        return Inflated(pressure, acting(1.0), *solved, sector.iterations)
    positions, done, step = in_top_plane(ring.section), 0.0, 1.0
    while step >= _SMALLEST_STEP:
        share = min(done + step, 1.0)
        solved = sector.balance(acting(share), positions, tolerance, is_slack=done == 0)
        if solved is None:
            step /= 4
        elif share == 1:
            return Inflated(pressure, acting(1.0), *solved, sector.iterations)
        else:
            positions, done, step = solved[0], share, 2 * step
    raise SolveError(
        f"inflation converged up to {done * pressure:.3g} of {pressure:g} MPa. The cords may be too weak for it."
    )


def rough_tangent(ring: Ring, inflated: Inflated) -> RingMatrix:
    """The tangent that preconditions, in which each term stands between the states that the load will bring."""
    positions = revolved(inflated.positions, np.array([0, ring.pitch]))
    terms = (KernelSolid(ring, 1), *inflated.terms)
    assembler = Assembler(ring.section.cells, 1, [term.links for term in terms])
    return assembler.system(terms, positions, positions, is_rough=True).tangent
