import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from durafem.postprocess.rubber.flaws import FlawLoad
from durafem.postprocess.rubber.planes import PlaneHistory, critical_planes, hemisphere
from durafem.postprocess.rubber.tearing_law import TearingLaw
from durafem.postprocess.stress.measures import strain_energy
from durafem.postprocess.stress.states import Strains, homogeneous_test
from durafem.solvers.rubber import Rubber

RUBBER, LAW, FLAW = Rubber(c10=0.8, c01=0.1, bulk=160), TearingLaw(1e-3, 2, 2, 0.05, 10), 0.04
TURN = 2 * np.pi * np.arange(64) / 64


def out_of_phase(points=12):
    """C (point, sample, 3, 3) of seeded histories whose principal axes turn."""
    parts = 0.22 * np.random.default_rng(3).normal(size=(4, points, 3, 3))
    waves = np.array([0.5 + 0 * TURN, np.sin(TURN), np.cos(TURN), 0.5 * np.sin(3 * TURN)])
    deformation = np.eye(3) + 0.7 * np.einsum("ws,wpij->psij", waves, parts)
    return deformation.swapaxes(-1, -2) @ deformation


def history_of(cauchy_green):
    return PlaneHistory.of(RUBBER, Strains.of(cauchy_green, np.full(cauchy_green.shape[:2], 1.002)))


def searched(history, planes=150):
    normals = critical_planes(history, LAW, FLAW, 1.0, planes)
    return FlawLoad(LAW, *history.cycles(normals)).life(FLAW, 1.0).min(axis=1), normals[:, 0]


def test_hydrostatic_compression_does_no_damage():
    history = PlaneHistory.of(RUBBER, Strains.of((0.9 + 0.08 * np.sin(TURN))[None, :, None, None] * np.eye(3)))
    assert history.energy_density(hemisphere(200)[None]).max() < 1e-12
    assert searched(history)[0] == np.inf


def test_in_tension_the_crack_is_normal_to_the_pull():
    stretch, pull = 1.5 - 0.5 * np.cos(TURN), np.array([2, -1, 2]) / 3
    along = np.outer(pull, pull)
    tensors = stretch[:, None, None] ** 2 * along + (np.eye(3) - along) / stretch[:, None, None]
    assert abs(searched(history_of(tensors[None]))[1][0] @ pull) > np.cos(np.radians(2))


def test_in_compression_a_shut_flaw_slides_on_a_plane_at_45_degrees():
    # The shear stress there is σ/2 and the tensor shear strain 3ε/4, so W_c = (3/8) E ε²/2.
    strain = 0.001 - 0.001 * np.cos(TURN)
    rubber = Rubber(0.5, 1e6)
    history = PlaneHistory.of(rubber, homogeneous_test(rubber, 1 - strain[None], "uniaxial"))
    normals = np.array([[[1, 0, 0], [0, 1, 0], [0.5**0.5, 0.5**0.5, 0]]])
    exact = 3 / 8 * 3 * 0.002**2 / 2
    assert history.energy_density(normals).max(axis=-1)[0] == pytest.approx([0, 0, exact], abs=0.01 * exact)


def test_the_default_approach_gives_the_strain_energy_at_an_inflated_tire_s_stretches():
    """In simple tension, the plane across the pull takes all the work."""
    held = homogeneous_test(RUBBER, np.array([[1.05], [1.15]]).repeat(4, axis=1), "uniaxial")
    across = PlaneHistory.of(RUBBER, held).energy_density(np.tile([1.0, 0, 0], (2, 1, 1)))[:, 0]
    assert across == pytest.approx(strain_energy(RUBBER, held.stretches), rel=0.007)


def test_life_is_the_same_in_a_rotated_frame():
    turn, tensors = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix(), out_of_phase()
    (life, normals), (turned_life, _) = searched(history_of(tensors)), searched(history_of(turn @ tensors @ turn.T))
    assert np.isfinite(life).sum() > 6
    assert turned_life == pytest.approx(life, rel=0.005)
    on_turned_plane = history_of(turn @ tensors @ turn.T).energy_density(normals[:, None] @ turn.T)
    assert on_turned_plane == pytest.approx(history_of(tensors).energy_density(normals[:, None]), abs=1e-9)


def test_a_far_finer_search_moves_life_by_under_2_percent():
    history = history_of(out_of_phase())
    every = FlawLoad(LAW, *history.cycles(np.broadcast_to(hemisphere(4000), (12, 4000, 3)))).life(FLAW, 1.0).min(axis=1)
    assert searched(history)[0] == pytest.approx(every, rel=0.02)


def test_a_flaw_grows_as_it_does_cycle_by_cycle():
    load = FlawLoad(LAW, np.array([0.0, 0.2, 1.0]), np.array([6.0, 1.2, 4.0]), np.array([1.0, 5, 2]))
    size, blocks = FLAW, 0
    while size < 1:
        size, blocks = size + load.count @ LAW.rate(load.low * size, load.high * size), blocks + 1
    assert load.life(FLAW, 1.0) == pytest.approx(blocks, rel=0.01)
