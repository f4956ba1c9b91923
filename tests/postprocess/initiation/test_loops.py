import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import norm

from durafem.postprocess.errors import DataError
from durafem.postprocess.initiation.loops import (
    block_loops,
    history_damages,
    history_loops,
    scaled_damages,
)
from durafem.postprocess.initiation.metal import CyclicCurve, StrainLife, StressLife
from durafem.postprocess.initiation.scatter import b_lives
from durafem.postprocess.loads.block import Block
from durafem.postprocess.loads.rainflow import count_cycles

E, K, N, SF, B, EF, C = 203_000.0, 1200.6, 0.2, 915.0, -0.095, 0.26, -0.47
STEEL = StrainLife(CyclicCurve(E, K, N), SF, B, EF, C)
CURVE = StressLife(200.0, 1e6, 5.0)
histories = st.lists(st.integers(-9, 9), min_size=2, max_size=40).map(lambda values: 100.0 * np.array(values))


def strain_at(stress):
    return stress / E + (stress / K) ** (1 / N)


def neuber(elastic):
    return math.copysign(brentq(lambda s: s * strain_at(s) - elastic**2 / E, 0, abs(elastic) + 1), elastic)


def cycles_by_hand(rule, amplitude, top, b=B):
    def miss(log):
        x = math.exp(log)
        if rule == "swt":
            return SF**2 / E * x ** (2 * b) + SF * EF * x ** (b + C) - top * strain_at(amplitude)
        return (SF - (top - amplitude) * (rule == "morrow")) / E * x**b + EF * x**C - strain_at(amplitude)

    return math.exp(brentq(miss, -10, 80)) / 2


def life(metal, *history, **changes):
    metal = dataclasses.replace(metal, **changes)
    return history_loops(metal, np.array(history, float)).life(metal)


@pytest.mark.parametrize("rule", ["swt", "morrow", "none"])
@pytest.mark.parametrize(("low", "high"), [(-60, 60), (-400, 400), (100, 900), (-900, -100), (-3000, 2000)])
def test_one_cycle_has_the_life_of_a_hand_calculation(rule, low, high):
    amplitude = neuber((high - low) / 2)
    top = neuber(high) if high >= -low else neuber(low) + 2 * amplitude
    assert life(STEEL, low, high, mean_stress=rule) == pytest.approx(cycles_by_hand(rule, amplitude, top), rel=1e-4)


def test_a_small_loop_hangs_where_the_large_one_left_it_and_is_then_forgotten():
    loops = history_loops(STEEL, np.array([900.0, -200, 300, -700, 100, -100]))
    peak = neuber(900)
    trough = peak - 2 * neuber(800)
    falling, rising = peak - 2 * neuber(550) + 2 * neuber(250), trough + 2 * neuber(400)
    assert loops.stress_max == pytest.approx([falling, rising, peak], rel=1e-5)
    assert loops.stress_amplitude == pytest.approx([neuber(250), neuber(100), neuber(800)], rel=1e-5)
    assert loops.strain_max[-1] == pytest.approx(strain_at(peak), rel=1e-5)


@given(histories)
def test_the_loops_are_the_rainflow_cycles_wherever_the_history_starts(history):
    loops, cycles = history_loops(STEEL, history), count_cycles(history, "repeat")
    assert sorted(zip(loops.low, loops.high, strict=True)) == sorted(zip(cycles.low, cycles.high, strict=True))
    damage = loops.damage(STEEL).sum()
    assert history_damages(STEEL, np.stack([history, np.roll(history, 3)])) == pytest.approx(damage, rel=1e-9)
    assert scaled_damages(STEEL, history / -2, np.array([-2.0])) == pytest.approx(damage, rel=1e-9)


@given(histories.filter(np.ptp))
def test_cycles_of_unknown_order_do_at_least_the_damage_of_their_true_order(history):
    cycles = count_cycles(history, "repeat")
    mixed = block_loops(STEEL, Block(cycles.low, cycles.high, cycles.count)).life(STEEL)
    assert mixed <= life(STEEL, *history) * (1 + 1e-6)
    assert len(cycles.low) > 1 or mixed == pytest.approx(life(STEEL, *history))


def test_elastic_plastic_stresses_skip_neuber():
    expected = cycles_by_hand("swt", 300, 400)
    assert life(STEEL, -200, 400, neuber=False) == pytest.approx(expected, rel=1e-4)


def test_the_surface_factor_scales_the_elastic_line_at_a_million_cycles():
    amplitude, b = neuber(250), B + math.log(0.7) / math.log(2e6)
    assert life(STEEL, -250, 250, surface_factor=0.7) == pytest.approx(
        cycles_by_hand("swt", amplitude, amplitude, b), rel=1e-4
    )


def test_residual_compression_helps_until_yielding_wipes_it_out():
    top = 2 * neuber(200) - neuber(300)
    assert life(STEEL, -200, 200, residual=-100.0) == pytest.approx(cycles_by_hand("swt", neuber(200), top), rel=1e-4)
    assert 1 < life(STEEL, -2000, 2000, residual=-100.0) / life(STEEL, -2000, 2000) < 1.05


def test_a_steady_or_wholly_compressive_stress_lasts():
    assert life(STEEL, 300, 300) == life(STEEL, -150, -50) == math.inf


def test_a_nan_is_refused():
    with pytest.raises(DataError, match="finite"):
        life(STEEL, 0, math.nan)


@pytest.mark.parametrize(
    ("rule", "mean", "equivalent"),
    [
        ("none", 100, 200),
        ("swt", 100, math.sqrt(300 * 200)),
        ("goodman", 100, 200 / 0.8),
        ("goodman", -100, 200),
        ("morrow", -100, 200 / 1.2),
        ("gerber", 100, 200 / 0.96),
        ("fkm", 100, 230),
        ("fkm", -300, 140),
        ("fkm", 400, 1.3 * 240 / 1.1),
    ],
)
def test_the_mean_stress_rules_of_stress_life(rule, mean, equivalent):
    metal = dataclasses.replace(CURVE, mean_stress=rule, intercept=500.0, sensitivity=0.3)
    assert life(metal, mean - 200, mean + 200) == pytest.approx(1e6 * (200 / equivalent) ** 5)
    assert life(metal, 40, 400, ratio=0.1) == pytest.approx(1e6 * (200 / 180) ** 5)


def test_the_knee():
    knee = 200 * 0.5**0.2
    assert life(CURVE, -150, 150, knee_cycles=2e6, exponent_past_knee=9.0) == pytest.approx(2e6 * (knee / 150) ** 9)
    assert life(CURVE, -150, 150, knee_cycles=2e6) == math.inf
    assert life(CURVE, -190, 190, knee_cycles=2e6) == pytest.approx(1e6 * (200 / 190) ** 5)


@pytest.mark.parametrize(("strength_cov", "life_cov"), [(0.1, 0.0), (0.0, 0.5), (0.1, 0.5)])
def test_b_lives_are_lognormal_on_a_straight_curve(strength_cov, life_cov):
    metal = dataclasses.replace(CURVE, strength_cov=strength_cov, life_cov=life_cov)
    strength = math.log1p(strength_cov**2)
    median, spread = 1e6 * math.exp(-5 * strength / 2), math.sqrt(25 * strength + math.log1p(life_cov**2))
    lives = b_lives(metal, history_loops(metal, np.array([-200.0, 200])))
    assert list(lives.values()) == pytest.approx(median * np.exp(spread * norm.ppf([0.01, 0.1, 0.5])), rel=0.01)


def test_only_the_weak_parts_crack_just_under_an_endurance_limit():
    metal = dataclasses.replace(CURVE, knee_cycles=1e6, strength_cov=0.1)
    lives = b_lives(metal, history_loops(metal, np.array([-190.0, 190])))
    assert lives["b1"] < lives["b10"] < 1e6
    assert lives["b50"] == math.inf
