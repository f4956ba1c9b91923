import numpy as np
import pytest

from durafem.pipeline.verification.rolling import arch
from durafem.solvers import threads
from durafem.solvers.errors import SolveError
from durafem.solvers.reinforcement import Material, orthotropic, orthotropic_stiffness, with_cords
from durafem.solvers.rubber import Rubber
from durafem.solvers.tire import newton, standing
from durafem.solvers.tire.cavity import Pressure
from durafem.solvers.tire.inertia import Centrifugal, Inertia
from durafem.solvers.tire.linear import DirectSolver
from durafem.solvers.tire.manoeuvre import Standing
from durafem.solvers.tire.ring import Ring, closed, unclosed
from durafem.solvers.tire.solid import FormSolid, KernelSolid
from durafem.solvers.tire.terms import Assembler
from durafem.solvers.tire.tire import Tire

MOONEY = Rubber(c10=0.8, c01=0.1, bulk=160)
YEOH = Rubber(c10=0.6, c20=-0.05, c30=0.02, bulk=100)
LAYER = orthotropic_stiffness((900, 9, 8), (0.4, 0.4, 0.6), (2.5, 2, 2))
PRESSURE = 0.15


def small_ring(sectors, cords=None):
    ply = cords or with_cords(MOONEY, 1500, np.radians(90), 0.05)
    return Ring(arch(), {"liner": Material(YEOH), "ply": ply, "cover": Material(MOONEY)}, sectors)


def shaken(ring, seed, size=0.03):
    positions = ring.revolved()
    return positions + size * np.random.default_rng(seed).normal(size=positions.shape)


def linearised(ring, terms, now, before=None, precision=np.float64):
    assembler = Assembler(ring.section.cells, ring.sectors, [term.links for term in terms], precision)
    system = assembler.system(terms, unclosed(now), unclosed(now if before is None else before))
    return closed(system.forces), system.tangent


PLIES = {"cords": with_cords(MOONEY, 1500, 0.4, 0.05), "orthotropic": orthotropic(LAYER, 0.4)}


@pytest.mark.parametrize("ply", PLIES)
def test_the_kernel_equals_the_scikit_fem_forms(ply):
    ring = small_ring(12, PLIES[ply])
    now, before = shaken(ring, 1), shaken(ring, 2)
    (forces, tangent), (by_forms, tangent_by_forms) = (
        linearised(ring, [solid(ring, ring.sectors)], now, before) for solid in (KernelSolid, FormSolid)
    )
    assert abs(forces - by_forms).max() < 1e-10 * abs(by_forms).max()
    assert abs(tangent.sparse() - tangent_by_forms.sparse()).max() < 1e-10 * abs(tangent_by_forms.sparse()).max()


def test_single_precision_rounds_the_tangent_and_leaves_the_forces_alone():
    ring = small_ring(12, PLIES["cords"])
    state = (ring, [KernelSolid(ring, ring.sectors)], shaken(ring, 1), shaken(ring, 2))
    (forces, tangent), (same_forces, rounded) = linearised(*state), linearised(*state, np.float32)
    assert np.array_equal(forces, same_forces)
    assert abs(rounded.blocks - tangent.blocks).max() < 1e-6 * abs(tangent.blocks).max()


@pytest.mark.parametrize("ply", PLIES)
def test_the_tangent_against_finite_differences(ply):
    ring = small_ring(12, PLIES[ply])
    solid, positions = KernelSolid(ring, ring.sectors), shaken(ring, 3)
    free = ~np.isin(np.arange(len(positions)), ring.section.rim)
    direction = np.random.default_rng(4).normal(size=positions.shape) * free[:, None, None]

    terms = [solid, Pressure(ring.section.cavity, 20.0), Inertia(ring, np.full(len(ring.section.cells), 1e-9), 3e3)]
    ahead, behind = (linearised(ring, terms, positions + nudge * direction)[0] for nudge in (1e-6, -1e-6))
    differences, product = (ahead - behind) / 2e-6, closed(linearised(ring, terms, positions)[1] @ unclosed(direction))
    assert abs(product - differences)[free].max() < 1e-6 * abs(differences).max()


def test_a_rigid_turn_makes_no_force():
    ring = small_ring(12, PLIES["cords"])
    turned = np.einsum("ij,njs->nis", [[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]], ring.revolved()).copy()
    assert abs(linearised(ring, [KernelSolid(ring, 12)], turned)[0]).max() < 1e-6


def test_an_orthotropic_layer_has_the_stiffness_of_its_constants():
    layer, strain = orthotropic(LAYER, 0.0), np.array([[1, 0.2, -0.4], [0.2, -0.5, 0.3], [-0.4, 0.3, 0.7]])
    trace = np.trace(strain)
    energy = layer.rubber.shear_modulus * ((strain**2).sum() - trace**2 / 3) + layer.rubber.bulk * trace**2 / 2
    energy += layer.stiffness[:, 0] @ (layer.tensors * strain).sum(axis=(1, 2)) ** 2 / 2
    mandel = np.r_[np.diag(strain), np.sqrt(2) * strain[[0, 0, 1], [1, 2, 2]]]
    assert energy == pytest.approx(mandel @ LAYER @ mandel / 2)
    assert 1 / np.linalg.inv(LAYER)[0, 0] == pytest.approx(900)


@pytest.mark.parametrize("term", [Centrifugal, Inertia])
def test_the_centrifugal_force_is_that_of_a_spinning_ring(term):
    ring = small_ring(720)
    section = ring.section
    forces, _ = linearised(ring, [term(ring, np.full(len(section.cells), 1e-9), 70.0)], ring.revolved())
    total = -forces[:, 2, 0].sum() * ring.sectors
    assert total == pytest.approx(2 * np.pi * 1e-9 * 70**2 * section.areas @ section.centres[:, 1] ** 2, rel=1e-3)


def tire_of(ring, friction=0.7, **more):
    return Tire(ring, PRESSURE, friction, np.full(len(ring.section.cells), 1.1e-9), **more)


def pressed(ring, load, friction=0.7, **paths):
    return tire_of(ring, friction, **paths).solve(Standing(load))


@pytest.mark.parametrize(("sectors", "friction"), [(24, 0.7), (25, 0.0), (36, 0.1)])
def test_the_fast_solve_equals_a_direct_one(sectors, friction):
    ring = small_ring(sectors)
    fast, direct = pressed(ring, 500, friction), pressed(ring, 500, friction, solver_type=DirectSolver)
    assert fast.deflection > 3
    assert abs(fast.positions - direct.positions).max() < 1e-3 * fast.deflection
    assert fast.road_forces[:, 2].sum() == pytest.approx(500, rel=1e-4)
    assert (np.hypot(*fast.road_forces[:, :2].swapaxes(0, 1)) <= friction * fast.road_forces[:, 2] + 1e-3).all()


def test_the_solve_does_not_depend_on_the_threads(monkeypatch):
    states = []
    for count in (1, 3):
        monkeypatch.setattr(threads, "thread_count", lambda count=count: count)
        states.append(pressed(small_ring(36), 300))
    assert states[0].positions == pytest.approx(states[1].positions, abs=1e-9, rel=0)


def test_the_path_by_forms_gives_the_same_tire():
    ring = small_ring(16)
    assert pressed(ring, 200, solid_type=FormSolid).positions == pytest.approx(pressed(ring, 200).positions, abs=1e-6)


def test_a_step_that_is_too_long_is_cut_back(monkeypatch):
    ring = small_ring(24)
    usual = pressed(ring, 500, 0.0)
    monkeypatch.setattr(standing, "_STEP_SHARE", 1.0)
    monkeypatch.setattr(newton, "_MOST_ITERATIONS", 5)
    hasty = tire_of(ring, 0.0)
    assert hasty.solve(Standing(500)).deflection == pytest.approx(usual.deflection, rel=1e-3)
    assert hasty.effort.cut_backs > 0


def test_a_solve_that_does_not_converge_returns_nothing(monkeypatch):
    monkeypatch.setattr(newton, "_MOST_ITERATIONS", 1)
    with pytest.raises(SolveError, match="It reached 0 N"):
        pressed(small_ring(16), 500)
