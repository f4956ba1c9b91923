import meshio
import numpy as np
import pytest

from durafem.meshes.cracked.ring import Roughness
from durafem.postprocess.loads.driving import stop_decelerations

COLD = {"thermal__enabled": False}


def test_the_shipped_drum_on_a_coarse_mesh(run):
    results = run("drum")
    summary, curve = results.summary, results.curve("life_against_depth")
    assert summary["stop_reason"] == "fracture"
    assert summary["cracks"][0]["final_driving_force_mpa_sqrt_m"] == pytest.approx(32, rel=1e-3)
    assert summary["life"]["km"] == pytest.approx(2 * summary["life"]["stops"])
    assert 0.25 < summary["allowable_depth_mm"] < 1 < summary["critical_depth_mm"] < 16
    assert 45 < summary["peak_temperature_c"] - 20 < 70
    # The curve integrates a table of K for a straight crack, apart from the growth that remeshes.
    from_curve = np.exp(np.interp(1.0, curve["depth_mm"][:-1], np.log(curve["smooth_stops"][:-1])))
    assert summary["life"]["stops"] == pytest.approx(from_curve, rel=0.03)
    assert "life" in meshio.read(results.file("fields.vtu")).cell_data


def test_halving_the_step_moves_life_by_under_2_percent(run):
    assert run("drum", growth__step=0.1).value("life.stops") == pytest.approx(run("drum").value("life.stops"), rel=0.02)


def test_a_crack_under_the_threshold_does_not_grow(run):
    summary = run("drum", cracks=[{"depth_mm": 0.1}]).summary
    assert (summary["stop_reason"], summary["life"]) == ("never starts", {"stops": None, "km": None})
    assert "does not grow" in summary["answer"]["life"]


def test_kw_of_one_is_the_constant_stop(run):
    assert run("drum", irregular__kw=1.0).value("life.stops") == pytest.approx(run("drum").value("life.stops"))


def test_stops_too_gentle_to_count_only_thin_out_the_others(run):
    mixed = run("drum", irregular__blocks=[{"deceleration_m_s2": 5.0, "count": 1}, {"fraction": 0.1, "count": 3}])
    assert mixed.value("life.blocks") == pytest.approx(run("drum").value("life.stops"), rel=0.01)


def test_cracks_say_when_they_meet(run):
    summary = run("drum", cracks=[{"depth_mm": 1.5}, {"length_mm": 2.0, "buried_mm": 2.5}]).summary
    assert summary["stop_reason"] == "cracks met"
    assert len(summary["cracks"]) == 2


def test_a_leaning_crack_goes_radial(run):
    path = np.array(run("drum", cracks=[{"depth_mm": 1.0, "angle_deg": 60.0}]).value("cracks.0.path_mm")) @ (1, 1j)
    assert abs(np.angle((path[-1] - path[-2]) / path[-1], deg=True)) < 5


def test_an_even_pressure_and_a_residual_stress_against_api_579(run):
    even = {"shoes__count": 1, "shoes__wrap_deg": 360, "shoes__friction": 0, "shoes__pressure_mpa": 1.0}
    profile = {"depth_mm": [0, 4.0], "stress_mpa": [20.0, 0.0]}
    results = run("drum", **COLD, **even, geometry__wall_mm=20, cracks=[{"depth_mm": 4.0}], residual_stress=profile)
    share = np.linspace(0, 1, 50)
    lame = 200**2 / (220**2 - 200**2) * (1 + (220 / (200 + 4 * share)) ** 2)
    powers = np.polynomial.polynomial.polyfit(share, lame + 20 * (1 - share), 2)
    exact = np.sqrt(np.pi * 0.004) * powers @ (1.3327, 0.7632, 0.5698)
    assert results.value("cracks.0.initial_k1_max_mpa_sqrt_m") == pytest.approx(exact, rel=0.02)


def test_a_stress_past_the_strength_is_warned_of(run):
    results = run("drum", **COLD, shoes__pressure_mpa=2.0, cracks=[])
    assert results.value("bore_hoop_max_mpa") == pytest.approx(2 * 224.5, rel=0.02)
    assert any("tensile strength" in warning for warning in results.summary["warnings"])


def test_a_crack_in_a_valley_of_a_rough_bore_is_driven_harder(run):
    rough = run("drum", roughness__rms_um=30, roughness__realisations=2, cracks=[{"depth_mm": 0.1}])
    smooth, key = run("drum", cracks=[{"depth_mm": 0.1}]), "cracks.0.initial_k1_max_mpa_sqrt_m"
    assert rough.value(key) > 1.05 * smooth.value(key)
    assert rough.value("allowable_depth_mm") < smooth.value("allowable_depth_mm")
    assert "rough_median_stops" in rough.curve("life_against_depth")


def test_a_rough_profile_has_its_height_and_correlation_length():
    heights = Roughness.random(200, 0.02, 0.5, 1, None).heights
    lag = round(0.5 / (400 * np.pi) * len(heights))
    assert (heights.mean(), heights.std()) == pytest.approx((0, 0.02))
    assert np.mean(heights * np.roll(heights, lag)) / 0.02**2 == pytest.approx(np.exp(-1), abs=0.05)
    assert (heights == Roughness.random(200, 0.02, 0.5, 1, None).heights).all()
    assert (heights != Roughness.random(200, 0.02, 0.5, 2, None).heights).any()


@pytest.mark.parametrize("rate_hz", [1, 10, 50])
def test_rounded_speeds_give_the_deceleration_of_each_stop(rate_hz):
    time = np.arange(0, 100, 1 / rate_hz)
    speed = np.interp(time, [0, 10, 20, 35, 40, 50, 60, 63, 80, 81], [0, 54, 54, 0, 0, 56, 56, 2, 2, 0]).round()
    assert stop_decelerations(time, speed) == pytest.approx([1, 5], rel=0.08)


def test_a_rough_drum_never_has_the_smooth_one_s_allowable_depth(run):
    assert run("drum", roughness__rms_um=50).value("allowable_depth_mm") < 0.9 * run("drum").value("allowable_depth_mm")


def test_in_a_hot_ring_the_answer_leads_with_the_outside(run):
    inside, outside = run("drum"), run("drum", cracks=[{"depth_mm": 1.0, "surface": "outside"}])
    assert inside.value("surfaces.worse") == "outside"
    assert outside.value("life.stops") < inside.value("life.stops") / 2
    assert inside.value("surfaces.outside.stops") == pytest.approx(outside.value("life.stops"), rel=0.05)
    assert "crack outside, the worse surface" in inside.value("answer.life")
    critical = inside.value("surfaces.outside.critical_depth_mm")
    assert critical < inside.value("critical_depth_mm")
    assert f"{critical:.2g} mm is critical outside" in inside.value("answer.life")
    assert outside.value("cracks.0.path_mm")[0] == pytest.approx([216, 0])
    assert "web would cut" in inside.value("answer.confidence")


def test_a_table_and_nasgro_grow_the_ring_s_crack(run):
    power = {"growth__coefficient_m": 1e-10, "growth__exponent": 3.0, "growth__threshold_mpa_sqrt_m": 0.0}
    table = {"ratios": [0.0], "rates_m": [1e-10, 1e-7], "ranges_mpa_sqrt_m": [[1.0, 10.0]]}
    tabled = run("drum", growth__law="table", growth__table=table)
    # With p = q = 0, and R = 0 in every cycle, NASGRO is Paris' law on the open share 1 − A0 of the range.
    plain = {"threshold_exponent": 0.0, "toughness_exponent": 0.0, "constraint": 2.0, "stress_share": 0.3}
    nasgro = run("drum", growth__law="nasgro", growth__nasgro=plain, **power)
    opened = 1 - (0.825 - 0.68 + 0.2) * np.cos(0.15 * np.pi) ** 0.5
    assert nasgro.value("life.stops") * opened**3 == pytest.approx(tabled.value("life.stops"), rel=0.02)
    assert any("outside growth.table" in warning for warning in tabled.summary["warnings"])
