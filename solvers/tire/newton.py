"""Newton's method on the whole ring. It knows terms, and not which they are."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..krylov import Accuracy
from .linear import LinearSolver
from .ring import Ring, closed, unclosed
from .terms import Assembler, System, Term

_MOST_ITERATIONS = 25
# GMRES judges energy and Newton's method judges force, which falls more slowly.
_FINISHING_MARGIN = 0.1


@dataclass
class Effort:
    iterations: int = 0
    load_steps: int = 0
    cut_backs: int = 0
    krylov_steps: int = 0
    assembly_s: float = 0.0
    linear_s: float = 0.0


@dataclass(frozen=True)
class Pace:
    """A linear solve's relative tolerance is `loosest`, or what would finish if that is no less than `tightest`.

    However far off it starts, it leaves no more than the `ceiling`, a root of energy in √(N mm).
    The solve is given up after `patience` iterations that bring it no nearer.
    """

    loosest: float = 1e-2
    tightest: float = 1e-2
    ceiling: float = np.inf
    patience: int = _MOST_ITERATIONS

    def accuracy(self, imbalance: float, tolerance: float) -> Accuracy:
        """Tight where one more step may finish, since GMRES gains speed as it goes."""
        finishing = _FINISHING_MARGIN * tolerance / max(imbalance, tolerance)
        return Accuracy(finishing if finishing >= self.tightest else self.loosest, self.ceiling)


_STEADY = Pace()


@dataclass(frozen=True)
class Balance:
    """`positions` is (node, xyz, plane); `imbalance` the norm of the forces left; `rim_load` the lift on the rim."""

    positions: np.ndarray
    imbalance: float
    rim_load: float


class Newton:
    """`body` is the terms that stay the same from one solve to the next."""

    def __init__(self, ring: Ring, body: Sequence[Term], solver: LinearSolver, effort: Effort) -> None:
        self.solver, self._body, self._held, self._effort = solver, body, ring.held, effort
        self._assembler = Assembler(ring.section.cells, ring.sectors, [term.links for term in body], solver.precision)

    def balance(
        self,
        further: Sequence[Term],
        positions: np.ndarray,
        before: np.ndarray,
        tolerance: float,
        report: Callable[[str], None],
        pace: Pace = _STEADY,
    ) -> Balance | None:
        """Equilibrium to a tolerance in N, from `positions` that were reached from `before`, or None."""
        terms, imbalances = (*self._body, *further), []
        for iteration in range(_MOST_ITERATIONS):
            system = self._system(terms, positions, before)
            imbalance = float(np.hypot(np.linalg.norm(self._wanting(system)), system.unmet))
            if not np.isfinite(imbalance):
                return None
            report(f"iteration {iteration}, out of balance {imbalance:.2g} N")
            if iteration and imbalance <= tolerance and system.admissible:
                return Balance(positions, imbalance, -float(system.forces[self._held, 2].sum()))
            imbalances.append(imbalance if iteration else np.inf)
            if iteration - np.argmin(imbalances) >= pace.patience:
                return None
            step = self._step(terms, system, pace.accuracy(imbalances[-1], tolerance))
            if step is None:
                return None
            before, positions = positions, positions + step
        return None

    def predict(self, further: Sequence[Term], positions: np.ndarray, accuracy: Accuracy) -> np.ndarray | None:
        """One step from an equilibrium, towards that with these terms."""
        terms = (*self._body, *further)
        return self._step(terms, self._system(terms, positions, positions), accuracy)

    def _system(self, terms: Sequence[Term], positions: np.ndarray, before: np.ndarray) -> System:
        clock = time.perf_counter()
        system = self._assembler.system(terms, unclosed(positions), unclosed(before))
        self._effort.assembly_s += time.perf_counter() - clock
        return system

    def _wanting(self, system: System) -> np.ndarray:
        wanting = -closed(system.forces)
        wanting[self._held] = 0
        return wanting

    def _step(self, terms: Sequence[Term], system: System, accuracy: Accuracy) -> np.ndarray | None:
        clock, steps_before = time.perf_counter(), self.solver.steps
        try:
            for term in terms:
                term.aim(system)
            step = self.solver.solve(system, self._wanting(system), accuracy)
        except np.linalg.LinAlgError:
            step = None
        if step is not None:
            for term in terms:
                term.follow(system, step)
        self._effort.iterations += 1
        self._effort.krylov_steps += self.solver.steps - steps_before
        self._effort.linear_s += time.perf_counter() - clock
        return step
