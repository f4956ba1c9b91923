"""Bring a tire to a steady manoeuvre. The state does not depend on the way there, so steps serve only to converge."""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import SolveError
from ..krylov import Accuracy
from .inertia import Inertia
from .manoeuvre import Rolling
from .newton import Balance, Pace
from .rig import OnRoad, Rig
from .rolling_road import RollingRoad
from .state import State

# A first guess of the rolling radius over the free one.
ROLLING_SHARE = 0.98
_TOLERANCE_ON_THE_WAY = 0.1
_SMALLEST_STEP = 1 / 16
_MOST_CUT_BACKS = 10
# A full step's change of slip angle, camber and slip ratio, and of the deflection over the section's height.
_FULL_STEP = np.array([np.radians(3.1), np.radians(6.1), 0.08, 0.25])
_PACE = Pace(loosest=0.02, tightest=2e-4, patience=4)
# Of the root of the load's work. A long step stretches the cords, and a solve that leaves more than this mispredicts
# their stress so badly that the next tangent kinks the sidewall.
_LINEAR_CEILING = 0.03
_STIFFNESS_OVER, _STIFFNESS_ACCURACY = 0.01, Accuracy(0.005)
_SLIDING_ABOVE = 0.9


@dataclass(frozen=True)
class _Point:
    """On the way: `pose` is the load, the slip angle and the camber; `controls` are the road's height and travel."""

    pose: np.ndarray
    controls: np.ndarray
    positions: np.ndarray
    carried: np.ndarray


@dataclass(frozen=True)
class _Reached:
    found: Balance
    road: RollingRoad


class RollingPath:
    """Each manoeuvre starts from the last.

    `free_travels` remembers how far the road moves in one sector of straight free rolling, by load and speed.
    """

    def __init__(self, rig: Rig, tread_speed: float, free_travels: dict[tuple[float, float], float]) -> None:
        self.tread_speed, self.free_travels, self._rig = tread_speed, free_travels, rig
        self._inertia = next(term for term in rig.inflated.terms if isinstance(term, Inertia))
        controls = np.array([-rig.free_radius, ROLLING_SHARE * rig.free_radius * rig.ring.pitch])
        positions = rig.ring.revolved(rig.inflated.positions)
        self._at = self._rest = _Point(np.zeros(3), controls, positions, 0 * rig.tread.points(positions))
        self._is_borrowed = False

    def roll(self, manoeuvre: Rolling, start: State | None = None, stiffness: float | None = None) -> State:
        """Raises SolveError, saying how far it got. A `stiffness` that is given is not solved for."""
        if start is not None and start.load > 0:
            self._borrow(start)
        forward, straight = np.cos(manoeuvre.slip_angle), Rolling(manoeuvre.load, manoeuvre.speed)
        if manoeuvre.slip_ratio is None:
            reached = self._reach(manoeuvre, None, manoeuvre)
            return self._state(manoeuvre, reached, reached.road.controls[1] * forward, stiffness)
        if (straight.load, straight.speed) not in self.free_travels:
            self._reach(straight, None, manoeuvre)
        free_travel = self.free_travels[straight.load, straight.speed]
        reached = self._reach(manoeuvre, free_travel / forward / (1 + manoeuvre.slip_ratio), manoeuvre)
        return self._state(manoeuvre, reached, free_travel, stiffness)

    def _borrow(self, start: State) -> None:
        way = start.manoeuvre if isinstance(start.manoeuvre, Rolling) else Rolling(start.load, self.tread_speed)
        controls = np.array([start.deflection - start.free_radius, start.distance_per_turn / self._rig.ring.sectors])
        carried, _ = self._road(way, controls).forces_at(self._rig.tread.points(start.positions))
        self._at = _Point(np.array([way.load, way.slip_angle, way.camber]), controls, start.positions, carried)
        self._is_borrowed = True

    def _reach(self, goal: Rolling, travel: float | None, asked: Rolling) -> _Reached:
        """`travel` is the road's in one sector, or None for a wheel that rolls free."""
        rig, pose = self._rig, np.array([goal.load, goal.slip_angle, goal.camber])
        if self._steps(self._rest, pose, travel) + 1 < self._steps(self._at, pose, travel):
            self._at, self._is_borrowed = self._rest, False
        length, cut_backs = 1.0, 0
        while length >= _SMALLEST_STEP and cut_backs <= _MOST_CUT_BACKS:
            at, left = self._at, self._steps(self._at, pose, travel)
            share = 1 / max(np.ceil(left / length), 1)
            here = pose if share == 1 else at.pose + share * (pose - at.pose)
            way = replace(goal, load=float(here[0]), slip_angle=float(here[1]), camber=float(here[2]))
            rise = (way.load - at.pose[0]) / rig.guessed_stiffness
            controls = at.controls + np.array([rise, 0 if travel is None else share * (travel - at.controls[1])])
            reached = self._balance(way, controls, rig.tolerance if share == 1 else _TOLERANCE_ON_THE_WAY)
            if reached is None:
                rig.effort.cut_backs, cut_backs = rig.effort.cut_backs + 1, cut_backs + 1
                if self._is_borrowed:
                    self._at, self._is_borrowed = self._rest, False
                else:
                    length = min(length, share * left) / 2
                continue
            found, road = reached.found, reached.road
            if (obstacle := rig.obstacle(found.positions, road.surface, road.controls[0])) is not None:
                raise self._stuck(asked, f"at {way.load:,.0f} N {obstacle}")
            rig.effort.load_steps += 1
            self._at, self._is_borrowed = _Point(here, road.controls, found.positions, road.carried), False
            length = min(1.3 * length, 1)
            if share == 1:
                if goal == Rolling(goal.load, goal.speed):
                    self.free_travels[goal.load, goal.speed] = road.controls[1]
                return reached
        raise self._stuck(asked, "beyond that no steady state was found, as when a tire buckles or its tread chatters")

    def _steps(self, origin: _Point, pose: np.ndarray, travel: float | None) -> float:
        """How many full steps lie between."""
        load, *angles = pose - origin.pose
        sinking = load / self._rig.guessed_stiffness / self._rig.section_height
        changes = np.array([*angles, 0 if travel is None else origin.controls[1] / travel - 1, sinking])
        return float(np.linalg.norm(changes / _FULL_STEP, np.inf))

    def _road(self, way: Rolling, controls: np.ndarray) -> RollingRoad:
        rig = self._rig
        surface = rig.surface(way.slip_angle, way.camber)
        tools = (self._at.carried, rig.preconditioner, self._inertia)
        return RollingRoad(rig.tread, surface, rig.friction, way, controls.copy(), *tools)

    def _balance(self, way: Rolling, controls: np.ndarray, tolerance: float) -> _Reached | None:
        rig, road, start = self._rig, self._road(way, controls), self._at.positions
        pace = replace(_PACE, ceiling=_LINEAR_CEILING * way.load / np.sqrt(rig.guessed_stiffness))
        found = rig.newton.balance(
            [road], start, start, tolerance * way.load + 1e-3, lambda text: rig.report(f"{way}, {text}"), pace
        )
        return found and _Reached(found, road)

    def _stuck(self, asked: Rolling, reason: str) -> SolveError:
        (load, slip_angle, camber), (height, travel) = map(float, self._at.pose), self._at.controls
        reached = "no load"
        if load:
            free_travel = None if asked.slip_ratio is None else self.free_travels.get((asked.load, asked.speed))
            ratio = free_travel and round(free_travel / travel / np.cos(slip_angle) - 1, 3)
            way = Rolling(load, asked.speed, slip_angle, camber, ratio)
            reached = f"{way}, with {height + self._rig.free_radius:.1f} mm of deflection"
        return SolveError(
            f"the tire cannot roll steadily under {asked}. It reached {reached}; {reason}. "
            "Ease the manoeuvre, lower the load or raise the pressure."
        )

    def _stiffness(self, reached: _Reached) -> float:
        """From one step of Newton's method towards a slightly lighter load."""
        way, controls = reached.road.manoeuvre, reached.road.controls
        lighter = self._road(replace(way, load=(1 - _STIFFNESS_OVER) * way.load), controls)
        if self._rig.newton.predict([lighter], reached.found.positions, _STIFFNESS_ACCURACY) is None:
            return way.load / (controls[0] + self._rig.free_radius)
        return _STIFFNESS_OVER * way.load / (controls[0] - lighter.controls[0])

    def _state(self, manoeuvre: Rolling, reached: _Reached, free_travel: float, stiffness: float | None) -> State:
        rig, road, (height, travel) = self._rig, reached.road, reached.road.controls
        points, per_row = rig.tread.points(reached.found.positions), len(rig.tread.nodes)
        places, axes = road.surface.locate(points, height)
        forces = np.einsum("nij,ni->nj", axes, road.forces_at(points)[0])
        slip = ((places - np.roll(places, per_row, axis=0))[:, :2] / travel + np.array([1, 0])) * manoeuvre.speed
        # The slip of each sector works against the mean of the forces at its ends.
        power = -(slip * (forces + np.roll(forces, per_row, axis=0))[:, :2]).sum(axis=1) / 2
        slipping = np.hypot(*forces[:, :2].T) > _SLIDING_ABOVE * rig.friction * forces[:, 2]
        contact = OnRoad(road.surface, height, forces, slip * (forces[:, 2:] > 0), slipping, power)
        radius_and_turn = (free_travel / rig.ring.pitch, travel * rig.ring.sectors)
        return rig.state(manoeuvre, reached.found, contact, stiffness or self._stiffness(reached), radius_and_turn)
