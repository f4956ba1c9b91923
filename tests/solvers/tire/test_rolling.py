from dataclasses import replace

import numpy as np
import pytest

from durafem.pipeline.verification.rolling import arch
from durafem.solvers.errors import SolveError
from durafem.solvers.reinforcement import Material, with_cords
from durafem.solvers.rubber import Rubber
from durafem.solvers.tire import newton
from durafem.solvers.tire.critical_speed import critical_speed
from durafem.solvers.tire.inertia import Inertia
from durafem.solvers.tire.inflation import inflate
from durafem.solvers.tire.linear import DirectSolver
from durafem.solvers.tire.manoeuvre import KMH, Rolling, Standing
from durafem.solvers.tire.patch import Patch
from durafem.solvers.tire.ring import Ring, closed, unclosed
from durafem.solvers.tire.solid import KernelSolid
from durafem.solvers.tire.surface import Surface
from durafem.solvers.tire.terms import Assembler
from durafem.solvers.tire.tire import Tire

RUBBER = Rubber(c10=0.8, c01=0.1, bulk=160)
LOAD, SPEED, FRICTION = 500.0, 40 * KMH, 0.6


def small_tire(sectors=48, belt_deg=0.0, pressure=0.15, along=14, **more):
    """The cover doubles as one soft belt."""
    belt = with_cords(RUBBER, 20, np.radians(belt_deg))
    materials = {"liner": Material(RUBBER), "ply": with_cords(RUBBER, 1500, np.pi / 2, 0.05), "cover": belt}
    ring = Ring(arch(along), materials, sectors)
    return Tire(ring, pressure, FRICTION, np.full(len(ring.section.cells), 1.1e-9), **more)


def test_the_contacts_slopes_against_finite_differences():
    draw, (rows, rings) = np.random.default_rng(0), np.divmod(np.arange(12), 2)
    points = np.column_stack([25.0 - 10 * rows, 8.0 * rings, -300 + 0 * rows]) + 0.01 * draw.normal(size=(12, 3))
    surface = Surface(1 / 8500, 4.0, 0.01, 0.001)
    patch = Patch(rings, rows, np.where(rows, 80.0, 0), surface, 0.5, 100.0, is_free=True)
    controls, move, change = np.array([-299.93, 10.1]), draw.normal(size=points.shape), draw.normal(size=2)
    _, law = patch.linearised(points, controls)

    def nudged(size):
        forces = patch.forces(points + size * move, controls + size * change)
        return np.r_[forces.ravel(), patch.unmet(points + size * move, forces)]

    slopes = np.r_[
        law.by_controls @ change - law.stiffness @ move.ravel(), law.conditions @ move.ravel() + law.pivot @ change
    ]
    assert slopes == pytest.approx((nudged(1e-7) - nudged(-1e-7)) / 2e-7, abs=2e-4 * abs(slopes).max())


def test_reversing_the_slip_angle_the_camber_and_the_belt_mirrors_the_forces():
    left, right = (small_tire(belt_deg=25 * way).solve(Rolling(LOAD, SPEED, 0.05 * way, 0.03 * way)) for way in (1, -1))
    assert abs(left.fy) > 0.1 * LOAD
    assert (left.fx, left.fy, left.mz) == pytest.approx((right.fx, -right.fy, -right.mz), rel=1e-3, abs=0.02)
    assert left.rolling_radius == pytest.approx(right.rolling_radius, rel=1e-6)


def test_forces_have_the_signs_of_iso_8855_and_stay_within_friction():
    tire = small_tire(72)
    free = tire.solve(Rolling(LOAD, SPEED))
    assert abs(free.axle_torque) < 1e-4 * LOAD * free.free_radius
    assert abs(free.fx) < 0.01 * LOAD
    assert free.free_radius - free.deflection < free.rolling_radius < free.free_radius
    cornering = tire.solve(Rolling(LOAD, SPEED, np.radians(3)))
    assert cornering.fy < 0 < cornering.mz
    assert tire.solve(Rolling(LOAD, SPEED, camber=np.radians(4))).fy < 0
    for ratio in (0.1, -0.1):
        state = tire.solve(Rolling(LOAD, SPEED, slip_ratio=ratio))
        assert 0.3 * LOAD < state.fx * np.sign(ratio) < FRICTION * LOAD
        assert state.axle_torque == pytest.approx(state.fx * (state.free_radius - state.deflection), rel=0.1)
        assert state.distance_per_turn == pytest.approx(free.distance_per_turn / (1 + ratio))
        assert state.road_forces.sum(axis=(0, 2)) == pytest.approx([state.fx, state.fy, LOAD], abs=0.01)
        assert (np.hypot(*state.road_forces[:, :2].swapaxes(0, 1)) <= FRICTION * state.road_forces[:, 2] + 1e-9).all()


def test_the_state_does_not_depend_on_the_way_there():
    goal, roundabout = Rolling(LOAD, SPEED, 0.04, 0.02, -0.03), small_tire()
    direct = small_tire().solve(goal)
    for manoeuvre in (Standing(300.0), Rolling(700.0, 2 * SPEED, -0.03, slip_ratio=0.02)):
        roundabout.solve(manoeuvre)
    assert roundabout.solve(goal).positions == pytest.approx(direct.positions, abs=2e-3)


def test_the_fast_solve_equals_a_direct_one():
    goal = Rolling(300.0, 2 * SPEED, 0.02)
    fast, direct = small_tire(20, along=8).solve(goal), small_tire(20, along=8, solver_type=DirectSolver).solve(goal)
    assert fast.positions == pytest.approx(direct.positions, abs=2e-3)


@pytest.mark.parametrize("manoeuvre", [Standing(LOAD), Rolling(LOAD, SPEED, 0.05)])
def test_a_start_from_another_tire_saves_iterations_and_a_bad_one_costs_nothing_else(manoeuvre):
    from_rest, from_near, misled = (small_tire() for _ in range(3))
    state, near = from_rest.solve(manoeuvre), small_tire(pressure=0.155).solve(manoeuvre)
    assert from_near.solve(manoeuvre, near).deflection == pytest.approx(state.deflection, rel=2e-3)
    assert from_near.effort.iterations < from_rest.effort.iterations
    inside_out = replace(near, positions=near.positions * np.array([1, -1, 1])[:, None])
    assert misled.solve(manoeuvre, inside_out).deflection == pytest.approx(state.deflection, rel=1e-4)


def test_the_rolling_stiffness_is_the_slope_of_the_load():
    tire = small_tire(72)
    lower, upper = (tire.solve(Rolling(load, SPEED)) for load in (LOAD - 10, LOAD))
    assert upper.stiffness == pytest.approx(10 / (upper.deflection - lower.deflection), rel=0.01)


@pytest.mark.parametrize("manoeuvre", [Standing(LOAD), Rolling(LOAD, SPEED)])
def test_a_drum_sinks_in_further_and_a_huge_one_is_a_flat_road(manoeuvre):
    flat, huge, drum = (small_tire(96, drum_diameter=size).solve(manoeuvre) for size in (None, 1e7, 600.0))
    assert huge.positions == pytest.approx(flat.positions, abs=5e-3)
    assert drum.deflection > 1.05 * flat.deflection
    assert drum.footprint.length < 0.95 * flat.footprint.length
    assert drum.rim_load == pytest.approx(LOAD, rel=1e-4)


def test_the_critical_speed_is_where_the_whole_tangent_turns_singular():
    tire = small_tire(16, along=6)
    ring, radius = tire.ring, tire.ring.section.points[:, 1].max()

    def inflated_at(spin):
        return inflate(ring, tire.pressure, Inertia(ring, tire.density, spin))

    def least_eigenvalue(spin):
        inflated, free = inflated_at(spin), np.flatnonzero(~ring.held.repeat(3 * ring.sectors))
        positions = unclosed(ring.revolved(inflated.positions))
        terms = (KernelSolid(ring, ring.sectors), *inflated.terms)
        tangent = Assembler(ring.section.cells, ring.sectors).system(terms, positions, positions).tangent
        units = np.eye(ring.unknowns)[free].reshape(len(free), -1, 3, ring.sectors)
        return np.linalg.eigvalsh([closed(tangent @ unclosed(unit)).ravel()[free] for unit in units])[0]

    critical = critical_speed(ring, inflated_at, 400 * KMH / radius)
    assert least_eigenvalue(0.99 * critical) > 0 > least_eigenvalue(1.01 * critical)
    for speed in (1.1 * critical * radius, 3000 * KMH):
        with pytest.raises(SolveError, match=r"critical speed, about \d+ km/h") as refusal:
            tire.solve(Rolling(LOAD, speed))
        named = float(str(refusal.value).split("about ")[1].split()[0])
        assert named == pytest.approx(critical * radius / KMH, rel=0.05)


def test_a_manoeuvre_with_no_steady_state_says_how_far_it_got(monkeypatch):
    tire = small_tire(16, along=8)
    with pytest.raises(SolveError, match=r"cannot roll steadily under 50,000 N.*It reached [\d,]+ N at 40 km/h"):
        tire.solve(Rolling(50_000.0, SPEED))
    assert tire.solve(Rolling(LOAD, SPEED)).load == LOAD
    monkeypatch.setattr(newton, "_MOST_ITERATIONS", 1)
    with pytest.raises(SolveError, match="It reached no load"):
        small_tire(16, along=8).solve(Rolling(LOAD, SPEED))


def test_what_cannot_roll_is_refused():
    with pytest.raises(ValueError, match="not locked"):
        Rolling(LOAD, SPEED, slip_ratio=-1.0)
    with pytest.raises(ValueError, match="friction"):
        replace(small_tire(), friction=0.0).solve(Rolling(LOAD, SPEED))
