import meshio
import numpy as np
import pytest

from durafem.pipeline import InputError, load_case, run_case
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.context import RunContext
from durafem.pipeline.parts.drum.web.model import web_drum
from durafem.pipeline.parts.drum.web.presentation.summary import summary_of
from durafem.pipeline.parts.drum.web.recipe import solved
from durafem.pipeline.run import check_case

CASE = SHIPPED / "drum_with_web"
COARSE = {"mesh.refine": 0.5}
UNIFORM = {"shoes.distribution": "uniform"}
SNUBS = {"speed_kmh": 80.0, "end_speed_kmh": 25.0, "deceleration_m_s2": 2.7, "count": 3}


def solve(changes):
    """The summary and the result, with no figures drawn."""
    case = load_case(CASE, COARSE | changes)
    model = web_drum(case, lambda _: None)
    result = solved(model, RunContext())
    return summary_of(case.keys, model, result), result


def first_crack(changes):
    return solve(changes)[0]["initiation"]["stops"]


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    return run_case(CASE, tmp_path_factory.mktemp("web"), overrides=COARSE)


def test_the_shipped_drum_checks_where_it_is_hottest_and_the_check_stops(shipped):
    summary = shipped.summary
    assert (summary["initiation"]["region"], summary["heat_check"]["stop_reason"]) == ("bore", "arrest")
    assert summary["initiation"]["z_mm"] < 40
    assert summary["initiation"]["b10_stops"] < summary["initiation"]["stops"] < summary["life"]["stops"]
    assert summary["stop"]["work_kj"] == pytest.approx(15305 / 6 * 27.778**2 / 2000)
    assert meshio.read(shipped.file("fields.vtu")).cell_data["life"][0].min() == pytest.approx(
        summary["initiation"]["stops"]
    )


def test_mass_by_pappus(shipped):
    corner, centre = 64 * (1 - np.pi / 4), 8 * (10 - 3 * np.pi) / (12 - 3 * np.pi)
    moments = 170 * 16 * 208 + 14 * 32 * 184 + 16 * 8 * 220 + corner * (200 - centre + 216 + centre)
    assert shipped.value("mass_kg") == pytest.approx(2 * np.pi * moments * 7.2e-6, rel=1e-4)


def test_a_faster_stop_cracks_sooner_and_a_slow_one_leaves_no_stress(shipped):
    slow, middle = (solve({"vehicle.speed_m_s": speed})[0] for speed in (11.111, 22.0))
    assert slow["initiation"]["stops"] > middle["initiation"]["stops"] > shipped.value("initiation.stops")
    assert slow["life"]["stops"] > middle["life"]["stops"] > shipped.value("life.stops")
    assert slow["residual_hoop_max_mpa"] == 0 < middle["residual_hoop_max_mpa"] < shipped.value("residual_hoop_max_mpa")


def test_halving_cells_and_steps_moves_the_lives_by_under_10_percent(shipped):
    fine = solve({"mesh.refine": 1.0, "growth.step": 0.1})[0]
    assert fine["initiation"]["stops"] == pytest.approx(shipped.value("initiation.stops"), rel=0.1)
    assert fine["life"]["stops"] == pytest.approx(shipped.value("life.stops"), rel=0.1)
    assert fine["heat_check"]["final_depth_mm"] == pytest.approx(shipped.value("heat_check.final_depth_mm"), rel=0.1)


def test_a_hotter_schedule_cracks_sooner():
    cool, hot = (first_crack(UNIFORM | {"schedule.steps": [SNUBS | {"interval_s": s}]}) for s in (900.0, 15.0))
    assert hot < cool / 2


def test_stops_in_a_row_leap_to_where_a_schedule_marches():
    stop = {"speed_kmh": 40.0, "deceleration_m_s2": 5.0, "count": 12, "interval_s": 30.0}
    row = {"vehicle.speed_m_s": 40 / 3.6, "thermal.interval_s": 30.0, **UNIFORM}
    marched, leapt = solve(UNIFORM | {"schedule.steps": [stop]})[0], solve(row | {"thermal.stops_in_a_row": 12})[0]
    assert leapt["peak_temperature_c"] == pytest.approx(marched["peak_temperature_c"], rel=0.01)
    assert marched["life"]["stops"] == pytest.approx(12 * marched["life"]["blocks"])
    # In a steady cycle, the outside ends its pause as it began the stop, before the new heat reached it.
    steady = solve(row)[1]
    (stop, pause), outside = steady.heated[0].legs, steady.waves.section.corners[:, 1].argmax()
    assert pause.celsius[-1, outside] == pytest.approx(stop.celsius[0, outside], rel=0.003)
    assert stop.celsius[0, outside] > leapt["peak_temperature_c"]


def test_a_descent_turns_its_fall_into_heat():
    heated = solve(UNIFORM | {"schedule.steps": [{"speed_kmh": 36.0, "grade_percent": 3.0, "duration_s": 300.0}]})[1]
    fall = 10 * (300 - 0.15) * np.sin(np.arctan(0.03))
    assert heated.heated[0].stored + heated.heated[0].lost == pytest.approx(0.94 * 15305 / 6 * 9.80665 * fall, rel=1e-3)


def test_an_iron_that_softens_when_hot_is_left_with_more_stress():
    hot = {"temperature_c": [20.0, 300.0], "compressive_yield_mpa": [400.0, 150.0], "young_mpa": [110e3, 100e3]}
    soft, steady = (solve(UNIFORM | changes)[0] for changes in ({"material.hot": hot}, {}))
    assert soft["residual_hoop_max_mpa"] > steady["residual_hoop_max_mpa"] + 20


def test_a_sharper_fillet_cracks_sooner_there():
    wide, sharp = (
        next(spot for spot in solve(UNIFORM | {"web.fillet_mm": size})[0]["hot_spots"] if spot["region"] == "fillet")
        for size in (8.0, 1.5)
    )
    assert sharp["stops"] < wide["stops"]


def test_gentle_stops_only_thin_out_the_hard_ones():
    blocks = [{"fraction": 1.0, "count": 1}, {"fraction": 0.0, "count": 3}]
    assert first_crack(UNIFORM | {"irregular.blocks": blocks}) == pytest.approx(4 * first_crack(UNIFORM), rel=1e-3)


def test_its_own_section_file_gives_the_same_drum(shipped):
    own = solve({"web.section": str(shipped.file("section.msh")), "geometry.wall_mm": 30.0})[0]
    assert own["mass_kg"] == pytest.approx(shipped.value("mass_kg"), rel=1e-4)
    assert own["initiation"]["stops"] == pytest.approx(shipped.value("initiation.stops"), rel=0.03)


def test_a_table_and_nasgro_grow_a_given_crack_as_the_paris_law_that_they_copy():
    given = UNIFORM | {"cracks": [{"depth_mm": 4.0}], "growth.step": 0.4}
    power = {"growth.coefficient_m": 1e-10, "growth.exponent": 3.0, "growth.threshold_mpa_sqrt_m": 0.0}
    table = {"ratios": [0.0], "rates_m": [1e-10, 1e-7], "ranges_mpa_sqrt_m": [[1.0, 10.0]]}
    paris, tabled, nasgro = (
        solve(given | law)[0]
        for law in (
            {"growth.law": "paris", **power},
            {"growth.law": "table", "growth.table": table},
            {"growth.law": "nasgro", **power},
        )
    )
    lives = [each["cracks"][0]["growth_stops"] for each in (paris, tabled, nasgro)]
    assert paris["cracks"][0]["stop_reason"] == "reaches the mouth"
    assert paris["inspection_interval"]["stops"] == pytest.approx(lives[0] / 2)
    assert lives[1] == pytest.approx(lives[0], rel=0.3)
    # Closure leaves about 0.73 of the range open, and nearing the toughness wins some of that back.
    assert lives[0] < lives[2] < lives[0] / 0.7**3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"web.fillet_mm": 12.0}, "web.fillet_mm"),
        ({"web.hub_radius_mm": 199.0}, "web.hub_radius_mm"),
        ({"shoes.friction": 1.4}, "lock the leading shoe"),
        ({"shoes.wrap_deg": 175.0}, "overlap"),
        ({"cracks": [{"depth_mm": 15.0}]}, "cracks.0"),
        ({"cracks": [{"depth_mm": 1.0, "buried_mm": 2.0}]}, "radial and open"),
        ({"schedule.steps": [SNUBS | {"interval_s": 2.0}]}, "steps.0.interval_s"),
        ({"schedule.steps": [SNUBS]}, "interval_s"),
        ({"schedule.steps": [{"speed_kmh": 30.0, "grade_percent": 6.0}]}, "duration_s"),
        ({"material.hot": {"temperature_c": [20.0, 300.0], "young_mpa": [1e5]}}, "material.hot.young_mpa"),
        ({"web.section": "case.toml"}, "not a Gmsh mesh"),
    ],
)
def test_bad_input_is_refused_by_name(changes, words):
    with pytest.raises(InputError, match=words):
        check_case(load_case(CASE, changes))


def test_a_ring_refuses_what_only_a_web_can_do():
    with pytest.raises(InputError, match=r"shoes\.distribution.*web"):
        load_case(SHIPPED / "drum_kamaz5320", {"shoes.distribution": "contact"})


def test_fmvss_121_has_its_31_brakings():
    (run,) = web_drum(load_case(SHIPPED / "drum_fmvss121"), lambda _: None).duty.runs
    periods = [each.duration + each.pause for each in run.applications]
    assert len(periods) == 31
    assert periods[:9] + periods[11:30] == pytest.approx([72] * 9 + [60] * 19)


def test_a_deep_allowable_crack_comes_with_a_caution(shipped):
    share = shipped.value("allowable_depth_mm") / 16
    assert share > 0.25
    assert any(f"{share:.0%} of the wall, with no safety factor" in each for each in shipped.summary["warnings"])
