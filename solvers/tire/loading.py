"""Press the inflated tire on the road with a given force: Newton's method, in steps that are cut back if need be."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from ..contact import Contact, Road
from ..errors import SolveError
from .cavity import add_pressure
from .inflation import Inflated
from .linear import FourierSolver, LinearSolver
from .ring import Ring, closed, unclosed
from .solid import KernelSolid, Solid

TOLERANCE = 1e-5
# A step on the way only settles where the tread sticks, which needs less.
_TOLERANCE_ON_THE_WAY = 1e-2
_LINEAR_TOLERANCE = 1e-2
_MOST_ITERATIONS = 25
_MOST_CUT_BACKS = 8
# Friction remembers the path, so a step adds no more deflection than this share of the section's height.
_STEP_SHARE = 0.07
# First guesses fall short on purpose: a footprint that is too large pulls on the road and throws Newton's method off.
_FIRST_REACH = 0.4
_EXTRAPOLATION = 0.6


@dataclass(frozen=True)
class Loaded:
    """A converged state. Arrays are (node, xyz, plane). `imbalance` is the norm of the out-of-balance forces.

    `stiffness` is the slope of load against deflection over the last step.
    """

    load: float
    deflection: float
    positions: np.ndarray
    road_forces: np.ndarray
    slipping: np.ndarray
    rim_load: float
    imbalance: float
    stiffness: float


@dataclass
class Effort:
    iterations: int = 0
    load_steps: int = 0
    cut_backs: int = 0
    krylov_steps: int = 0
    assembly_s: float = 0.0
    linear_s: float = 0.0


@dataclass
class Loading:
    """Carries a tire through rising loads, each from the last."""

    ring: Ring
    inflated: Inflated
    friction: float
    solid_type: type[Solid] = KernelSolid
    solver_type: type[LinearSolver] = FourierSolver
    report: Callable[[str], None] = lambda _: None
    effort: Effort = field(default_factory=Effort)

    def __post_init__(self) -> None:
        ring, section = self.ring, self.ring.section
        self._tread, self._held = np.unique(section.tread), ring.held
        positions = ring.revolved(self.inflated.positions)
        self._spin = ring.revolved(self.inflated.spin_forces)
        self._free_radius = float(self.inflated.positions[self._tread, 2].max())
        areas = np.tile(ring.edge_areas(section.tread)[self._tread], ring.sectors)
        self._road = Road(areas, self.friction, self._tread_points(positions)[:, :2])
        self.state = Loaded(
            0.0, 0.0, positions, np.zeros_like(positions), np.zeros(positions[:, 0].shape, bool), 0.0, 0.0, 0.0
        )
        self._previous: Loaded | None = None
        self._height = float(np.ptp(section.points[:, 1]))
        # A first guess from the footprint that the pressure alone would need.
        tread_width = float(np.ptp(section.points[self._tread, 0]))
        self._stiffness = 30 + 2.5 * self.inflated.pressure * np.sqrt(2 * self._free_radius * tread_width)
        self._tools: tuple[Solid, LinearSolver] | None = None

    def carry(self, load: float) -> Loaded:
        """The state under `load`, which is no less than the last. Raises SolveError, saying how far it got."""
        share, cut_backs = _STEP_SHARE, 0
        with threadpool_limits(1, "blas"):
            while self.state.load < load:
                left = load - self.state.load
                steps = np.ceil(left / (self._stiffness * share * self._height))
                target = load if steps == 1 else self.state.load + left / steps
                state = self._step(target, TOLERANCE if steps == 1 else _TOLERANCE_ON_THE_WAY)
                if state is None:
                    share, cut_backs = min(share, left / self._stiffness / self._height) / 2, cut_backs + 1
                    self.effort.cut_backs += 1
                    if cut_backs > _MOST_CUT_BACKS:
                        raise self._stuck(load, "beyond that the solve does not converge, as when a tire buckles")
                    continue
                if (obstacle := self._obstacle(state)) is not None:
                    raise self._stuck(load, f"at {target:,.0f} N {obstacle}")
                self._previous, self.state, share = self.state, state, min(1.5 * share, _STEP_SHARE)
                self.effort.load_steps += 1
        return self.state

    def _stuck(self, load: float, reason: str) -> SolveError:
        reached = f"{self.state.load:,.0f} N and {self.state.deflection:.1f} mm of deflection"
        return SolveError(
            f"the tire cannot carry {load:,.0f} N. It reached {reached}; "
            f"{reason}. Lower the load or raise the pressure."
        )

    def _obstacle(self, state: Loaded) -> str | None:
        """What the model has no contact for."""
        section = self.ring.section
        above_road = state.positions[:, 2].min(axis=1) + self._free_radius - state.deflection
        crown = self._free_radius - self.inflated.positions[np.unique(section.cavity), 2].max()
        if above_road[self._held].min() < 2 * crown:
            return "it is pinched between the rim and the road"
        if np.delete(above_road, self._tread).min() < 0:
            return "the road reaches a part of it that is not tread"
        return None

    def _tread_points(self, positions: np.ndarray) -> np.ndarray:
        return positions[self._tread].transpose(2, 0, 1).reshape(-1, 3)

    def _spread(self, contact: Contact, values: np.ndarray) -> np.ndarray:
        planes, index = np.divmod(contact.touching, len(self._tread))
        spread = np.zeros((len(self._held), *values.shape[1:], self.ring.sectors), values.dtype)
        spread[self._tread[index], ..., planes] = values
        return spread

    def _step(self, load: float, tolerance: float) -> Loaded | None:
        ring, effort, start = self.ring, self.effort, self.state
        if self._tools is None:
            self._tools = self.solid_type(ring, ring.sectors), self.solver_type(ring, self.inflated, self._tread)
        solid, solver = self._tools
        positions = before = start.positions
        deflection = start.deflection + _FIRST_REACH * (load - start.load) / self._stiffness
        if self._previous is not None:
            ahead = _EXTRAPOLATION * min((load - start.load) / (start.load - self._previous.load), 2)
            positions = positions + ahead * (positions - self._previous.positions)
            deflection = start.deflection + ahead * (start.deflection - self._previous.deflection)
        height = max(deflection - self._free_radius, self._tread_points(positions)[:, 2].min() + 1e-6)
        contact = None
        for iteration in range(_MOST_ITERATIONS):
            clock = time.perf_counter()
            cut_open = unclosed(positions)
            internal, tangent = solid.linearise(cut_open, unclosed(before))
            add_pressure(ring.section.cavity, self.inflated.pressure, cut_open, internal, tangent)
            points = self._tread_points(positions)
            last, contact = contact, self._road.contact(points, height, contact)
            wanting = self._spread(contact, contact.forces) + self._spin - closed(internal)
            rim_load = float(wanting[self._held, 2].sum())
            wanting[self._held] = 0
            imbalance = float(np.hypot(np.linalg.norm(wanting), load - contact.load))
            effort.assembly_s += time.perf_counter() - clock
            if not np.isfinite(imbalance) or not len(contact.touching):
                return None
            self.report(f"{load:,.0f} N, iteration {iteration}, out of balance {imbalance:.2g} N")
            if imbalance <= tolerance * load + 1e-3 and last is not None and contact.obeys_coulomb:
                self._road = self._road.after(points, contact)
                on_road, slipping = self._spread(contact, contact.forces), self._spread(contact, contact.slipping)
                deflection = float(height + self._free_radius)
                stiffness = (load - start.load) / (deflection - start.deflection)
                return Loaded(load, deflection, positions, on_road, slipping, rim_load, imbalance, stiffness)

            clock = time.perf_counter()
            rise = (load - contact.load) / contact.stiffness[:, 2, 2].sum()
            wanting += self._spread(contact, rise * contact.stiffness[:, :, 2])
            step = solver.solve(tangent, contact, positions, wanting, _LINEAR_TOLERANCE)
            effort.iterations, effort.krylov_steps = effort.iterations + 1, solver.steps
            effort.linear_s += time.perf_counter() - clock
            if step is None:
                return None
            height += rise + contact.shares() @ self._tread_points(step)[contact.touching, 2]
            before, positions = positions, positions + step
        return None
