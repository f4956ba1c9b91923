import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from durafem.postprocess.initiation import critical
from durafem.postprocess.initiation.bound import envelope_of, most_damage
from durafem.postprocess.initiation.critical import critical_planes
from durafem.postprocess.initiation.dang_van import DangVan
from durafem.postprocess.initiation.law import law_of
from durafem.postprocess.initiation.loading import Loading
from durafem.postprocess.initiation.loops import history_damages
from durafem.postprocess.initiation.metal import CyclicCurve, StrainLife, StressLife
from durafem.postprocess.stress.tensors import as_matrices, turned, von_mises

CONSTANTS = (CyclicCurve(203_000.0, 1200.6, 0.2), 915.0, -0.095, 0.26, -0.47)
STEEL = StrainLife(*CONSTANTS)
METALS = [
    STEEL,
    StrainLife(*CONSTANTS, "morrow", residual=-150.0),
    StressLife(120.0, 1e6, 4.0, 1e6, mean_stress="goodman", intercept=900.0),
    StressLife(120.0, 1e6, 4.0, 2e6, 7.0, 0.1, "fkm", sensitivity=0.4, residual=80.0),
    StressLife(120.0, 1e6, 6.0, mean_stress="gerber", intercept=2000.0),
]
TURN = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix()


def loading_of(points, cases, samples, seed=0):
    random = np.random.default_rng(seed)
    return Loading(random.uniform(-60, 60, (points, cases, 6)), random.normal(0.5, 1, (cases, samples)))


@pytest.mark.parametrize("cases", [1, 3])
def test_the_search_finds_the_worst_of_very_many_planes(cases):
    loading, normals = loading_of(6, cases, 30), np.random.default_rng(1).normal(size=(20_000, 3))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    for point, found in enumerate(critical_planes(STEEL, loading, 1.0).damage):
        signals = np.einsum("ni,tij,nj->nt", normals, as_matrices(loading.history(point)), normals, optimize=True)
        assert 0.9999 < found / history_damages(STEEL, signals).max() < 1.01


@pytest.mark.parametrize("cases", [1, 3])
def test_turning_a_model_does_not_change_its_life_or_its_safety(cases):
    loading = loading_of(20, cases, 40)
    moved = Loading(turned(loading.unit, TURN), loading.loads)
    before, after = (critical_planes(STEEL, each, 1.3) for each in (loading, moved))
    assert after.damage == pytest.approx(before.damage, rel=1e-3)
    assert abs(np.einsum("pi,pi->p", after.normal, before.normal @ TURN.T)).min() > 0.999
    criterion = DangVan(300.0, 190.0)
    assert criterion.safety_factors(moved) == pytest.approx(criterion.safety_factors(loading), rel=1e-4)


def test_one_load_has_the_same_life_by_principal_planes_as_by_the_search():
    one = loading_of(20, 1, 40)
    halves = Loading(one.unit.repeat(2, axis=1) / 2, one.loads.repeat(2, axis=0))
    assert critical_planes(STEEL, halves, 1.6).damage == pytest.approx(
        critical_planes(STEEL, one, 1.6).damage, rel=1e-3
    )
    assert halves.simplified().unit == pytest.approx(one.unit)


@pytest.mark.parametrize(
    ("stress", "amplitude"),
    [
        ([100, 0, 0, 0, 0, 0], 100),
        ([100, 100, 0, 0, 0, 0], 100),
        ([0, 0, 0, 0, 100, 0], 170),
        ([100, -50, 0, 0, 0, 0], 135),
    ],
)
def test_shear_is_weighed_by_its_factor(stress, amplitude):
    loading = Loading(np.array([[stress]], float), np.array([[-1.0, 1.0]]))
    assert critical_planes(StressLife(100.0, 1.0, 5.0), loading, 1.7).damage == pytest.approx((amplitude / 100) ** 5)


@given(st.integers(0, 10**6), st.integers(1, 8), st.integers(2, 60), st.sampled_from(METALS), st.floats(1, 150))
def test_no_mixture_of_the_loads_does_more_damage_than_the_bound(seed, cases, samples, metal, size):
    random = np.random.default_rng(seed)
    loads = random.standard_t(3, (cases, samples)).cumsum(axis=1) if seed % 2 else random.normal(1, 1, (cases, samples))
    envelope = envelope_of(Loading(np.zeros((1, cases, 6)), loads).whitened, 100)
    signals = size * random.normal(size=(20, cases)) @ loads
    for signal, damage in zip(signals, history_damages(metal, signals), strict=True):
        assert abs(signal - signal.mean()).max() <= signal.std() * envelope.reach
        assert damage <= most_damage(law_of(metal), envelope, signal.std(), abs(signal).max())


@pytest.mark.parametrize("metal", METALS[:3])
def test_screening_keeps_the_worst_point_even_inside_the_part(metal, monkeypatch):
    loading = loading_of(150, 3, 120)
    whole = critical_planes(metal, loading, 1.3, screens=False).damage
    outer = (np.arange(150) % 2 == 0) & (whole < np.sort(whole)[-5])
    monkeypatch.setattr(critical, "_SMALL_JOB", 0)
    monkeypatch.setattr(critical, "_SEARCHED", 8)
    screened = critical_planes(metal, loading, 1.3, outer).damage
    assert np.nanargmax(screened) == whole.argmax()
    assert np.nanmax(screened) == pytest.approx(whole.max(), rel=1e-3)
    assert np.isnan(screened[~outer]).any()
    assert np.median(screened[outer] / whole[outer]) > 0.97


def test_many_scales_of_one_record_are_interpolated_between_counted_ones(monkeypatch):
    loading = loading_of(6000, 1, 30)
    whole = critical_planes(STEEL, loading, 1.3).damage
    monkeypatch.setattr(critical, "_SMALL_PROPORTIONAL_JOB", 0)
    quick = critical_planes(STEEL, loading, 1.3)
    assert not quick.is_searched.all()
    assert quick.is_searched[whole.argmax()]
    assert quick.damage == pytest.approx(whole, rel=1e-3)


def test_dang_van_is_that_of_a_general_minimiser_on_the_whole_history():
    loading, criterion = loading_of(3, 3, 60), DangVan(300.0, 190.0, -50.0)
    for point, found in enumerate(criterion.safety_factors(loading)):
        stress = as_matrices(loading.history(point))
        pressure = np.trace(stress, axis1=1, axis2=2) / 3
        path = (stress - pressure[:, None, None] * np.eye(3)).reshape(-1, 9) / 100
        inside = {"type": "ineq", "fun": lambda x, path=path: x[9] - ((path - x[:9]) ** 2).sum(axis=1)}
        centre = minimize(lambda x: x[9], np.r_[path.mean(axis=0), 100], constraints=inside, tol=1e-12).x[:9]
        shear = 100 * np.ptp(np.linalg.eigvalsh((path - centre).reshape(-1, 3, 3)), axis=1) / 2
        assert found == pytest.approx(190 / (shear + 0.4 * (pressure - 100 / 3)).max(), rel=1e-4)


@pytest.mark.parametrize("oval", [1.0, 1 + 1e-7, 1.0005, 1.2])
@pytest.mark.parametrize("samples", [4, 72, 361])
def test_dang_van_finds_the_centre_of_a_nearly_circular_path(oval, samples):
    turn = 2 * np.pi * np.arange(samples) / samples
    loads = np.array([300 + 100 * oval * np.cos(turn), 100 * np.sin(turn) - 50])
    factor = DangVan(300.0, 190.0).safety_factors(Loading(np.eye(6)[None, [3, 5]], loads))
    assert factor == pytest.approx(1.9 / oval, rel=1e-3)


def test_the_largest_von_mises_stress_is_among_the_extreme_loads():
    loading = loading_of(5, 3, 500)
    assert loading.extreme_loads.shape[1] < 100
    assert loading.von_mises()[0] == pytest.approx([von_mises(loading.history(point)).max() for point in range(5)])


def test_a_few_instants_have_the_mean_and_the_covariance_of_all():
    loads = loading_of(1, 3, 500).loads
    loads = np.vstack([loads, loads[0] - 2 * loads[1], np.full(500, 7.0)])
    alike = Loading(np.zeros((1, 5, 6)), loads).alike_loads
    assert alike.shape == (5, 6)
    assert alike.mean(axis=1) == pytest.approx(loads.mean(axis=1))
    assert np.cov(alike, bias=True) == pytest.approx(np.cov(loads, bias=True))


def test_the_brief_of_a_record_holds_its_deepest_valley_as_well_as_its_highest_peak():
    loads = np.random.default_rng(0).uniform(-1, 1, (2, 2000))
    loads[:, 700], loads[:, 1500] = 10.0, -9.0
    brief = critical._brief(Loading(np.random.default_rng(1).uniform(1, 2, (5, 2, 6)), loads))
    assert (brief.max(), brief.min()) == (10.0, -9.0)
