"""Solve a tire in one manoeuvre at a few loads, as a cached stage."""

import dataclasses
from dataclasses import dataclass, field

import numpy as np

from ....postprocess.loads.block import Block
from ....postprocess.rubber.histories import StrainHistory
from ....postprocess.rubber.levels import at_loads, loads_to_solve
from ....solvers.tire import linear, solid
from ....solvers.tire import tire as solver
from ....solvers.tire.manoeuvre import Rolling, Standing
from ....solvers.tire.newton import Effort
from ....solvers.tire.state import State
from ... import cache
from ...context import RunContext
from .model import Tire
from .schedule import Leg, Manoeuvre

_MM_S_PER_KMH = 1 / 3.6e-3


@dataclass(frozen=True)
class Conditions:
    """The running `pressure` in MPa, and the drum's diameter in mm, or None on a flat road."""

    pressure: float
    drum_diameter: float | None


@dataclass(frozen=True)
class Solved:
    """The tire's `states` at rising loads. `key` stands for all that the solve depends on.

    `strains` has a level for each load, a point for each cell and a sample for each sector. The `deformation` gradient
    (cell, sector, xyz, 3) is at the highest load.
    """

    key: str
    conditions: Conditions
    states: list[State]
    strains: StrainHistory
    deformation: np.ndarray
    inflation_iterations: int
    effort: Effort

    @property
    def state(self) -> State:
        return self.states[-1]

    @property
    def loads(self) -> np.ndarray:
        return np.array([state.load for state in self.states])

    def mean_over(self, loads: Block, values: np.ndarray) -> np.ndarray:
        """Values (solved load, ...) that vanish with the load, averaged over a block's loads."""
        return loads.count / loads.total @ at_loads(self.loads, values, loads.high)

    def revolutions_per_km(self, loads: Block) -> float:
        girth = 2 * np.pi * self.state.free_radius
        lost = self.mean_over(loads, np.array([girth - state.distance_per_turn for state in self.states]))
        return float(1e6 / (girth - lost))


def solver_tire(tire: Tire, conditions: Conditions, context: RunContext) -> solver.Tire:
    keys, built = tire.keys, tire.construction
    return solver.Tire(
        built.ring(keys.mesh.sectors),
        conditions.pressure,
        keys.load.friction,
        built.densities * 1e-12,
        conditions.drum_diameter,
        solid_type=solid.KernelSolid if keys.solver.assembly == "kernel" else solid.FormSolid,
        solver_type=linear.FourierSolver if keys.solver.linear == "fourier" else linear.DirectSolver,
        report=context.progress,
    )


def _motion(leg: Leg, manoeuvre: Manoeuvre, load: float) -> Rolling | Standing:
    speed = leg.spin_kmh * _MM_S_PER_KMH
    if not (leg.rolls and load):
        return Standing(load, speed)
    slip_angle, camber = np.radians([manoeuvre.slip_angle_deg, manoeuvre.camber_deg]).tolist()
    return Rolling(load, speed, slip_angle, camber, manoeuvre.slip_ratio)


@dataclass
class Solver:
    """Solves one tire again and again. A rolling state has no memory, so each starts from the last."""

    tire: Tire
    context: RunContext
    _done: dict[str, Solved] = field(default_factory=dict)
    _last: Solved | None = None
    _at_hand: tuple[Conditions, solver.Tire] | None = None

    def solved(self, leg: Leg, manoeuvre: Manoeuvre) -> Solved:
        keys, built = self.tire.keys, self.tire.construction
        loads = loads_to_solve(manoeuvre.loads.high, keys.irregular.solved_levels if keys.irregular else 1)
        motions = [_motion(leg, manoeuvre, load) for load in loads.tolist()]
        conditions = Conditions(leg.pressure, leg.drum_diameter)
        body = (built.section, built.materials, built.seat_radius, built.flange, keys.mesh.sectors, keys.solver)
        key = cache.fingerprint((body, built.densities * bool(leg.spin_kmh), keys.load.friction, conditions, motions))
        if key not in self._done:
            self._done[key] = self.context.cached("solve", key, lambda: self._solve(key, conditions, motions))
        self._last = self._done[key]
        return self._last

    def _solve(self, key: str, conditions: Conditions, motions: list[Rolling | Standing]) -> Solved:
        rolls, start = isinstance(motions[0], Rolling), None
        if not (rolls and self._at_hand and self._at_hand[0] == conditions):
            self._at_hand = None
            self.context.progress("inflating (the first run also compiles)")
            self._at_hand = conditions, solver_tire(self.tire, conditions, self.context)
            start = self._last.states[0] if rolls and self._last and self._last.states[0].load else None
        body = self._at_hand[1]
        before = dataclasses.asdict(body.effort)
        states = [body.solve(motions[0], start), *(body.solve(motion) for motion in motions[1:])]
        effort = Effort(**{name: value - before[name] for name, value in dataclasses.asdict(body.effort).items()})
        ring = body.ring
        gradients = [np.moveaxis(ring.mean_deformation(state.positions), -1, 1) for state in states]
        strains = StrainHistory(
            np.array([F.swapaxes(-1, -2) @ F for F in gradients]),
            np.array([ring.volume_ratios(state.positions) for state in states]),
        )
        return Solved(
            key, conditions, states, strains, gradients[-1].astype(np.float32), body.inflated.iterations, effort
        )
