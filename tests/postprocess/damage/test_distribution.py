import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from durafem.postprocess.damage.curve import FatigueCurve
from durafem.postprocess.damage.distribution import LifeDistribution, first_where, life_map
from durafem.postprocess.damage.service import Phase, Service

CURVES = st.builds(
    FatigueCurve,
    st.sampled_from(["s_eq", "von_mises"]),
    st.just("range"),
    st.floats(1, 12),
    st.just(1.0),
    st.just(1e6),
    st.floats(0.01, 0.5),
    st.floats(0, 0.5),
)
USES, BETAS = st.floats(-10, 3).map(lambda power: 10**power), st.just(0.0) | st.floats(0.01, 5)
LAWS, SHARES = st.sampled_from(["hyperbolic", "exponential"]), st.floats(0.005, 0.95)
few = settings(max_examples=25)


def service(curve, use, beta, law="hyperbolic", splits=()):
    return Service(curve, [Phase(years, np.array(use), np.array(beta)) for years in (*splits, np.inf)], law)


@few
@given(CURVES, USES, BETAS, LAWS, SHARES)
def test_a_b_life_is_when_its_share_has_failed(curve, use, beta, law, share):
    distribution = LifeDistribution(service(curve, use, beta, law))
    life = distribution.life(share)
    assert distribution.failed(life) == pytest.approx(share, rel=1e-4)
    assert distribution.failed(0.9 * life) < share < distribution.failed(1.1 * life)
    assert life_map(distribution.service, share) == pytest.approx(life, rel=1e-3)


@few
@given(CURVES, USES, BETAS, LAWS, SHARES)
def test_harder_use_and_ageing_shorten_life(curve, use, beta, law, share):
    usual, harder, older = (
        LifeDistribution(service(curve, *each, law)).life(share)
        for each in ((use, beta), (2 * use, beta), (use, beta + 1))
    )
    assert usual / 2.0001 <= harder < usual
    assert older <= usual


@few
@given(CURVES, USES, BETAS, LAWS, st.lists(st.floats(0.01, 5), max_size=3))
def test_cutting_steady_service_into_phases_changes_nothing(curve, use, beta, law, splits):
    whole, cut = (LifeDistribution(service(curve, use, beta, law, each)).life(0.1) for each in ((), splits))
    assert cut == pytest.approx(whole, rel=1e-6)


@few
@given(CURVES, LAWS, st.lists(st.tuples(st.floats(0.01, 5), st.just(0.0) | USES, BETAS), max_size=3), USES, BETAS)
def test_the_closed_form_of_life_agrees_with_bisection_through_unlike_phases(curve, law, history, use, beta):
    phases = [Phase(years, np.array(each), np.array(rate)) for years, each, rate in (*history, (np.inf, use, beta))]
    whole = Service(curve, phases, law)
    for level in (-12.0, -3.0, 0.0, 4.0):
        bisected = first_where(lambda years, level=level: whole.log_used(years) >= level, 1e-30, 1e30)
        assert whole.years_to(level) == pytest.approx(bisected, rel=1e-8)


@pytest.mark.parametrize("guess", [0.0, 1e-6, 3.0, np.inf])
def test_a_life_is_found_from_any_guess(guess):
    """With no scatter and no ageing, life is one over the use in a year."""
    curve = FatigueCurve("s_eq", "range", 6, 1.0, 1e6)
    lives = [LifeDistribution(service(curve, use, 0.0)).life_near(guess, 0.1) for use in (0.05, 0.0)]
    assert lives == pytest.approx([20, np.inf], rel=1e-8)
