"""On the coarsest meshes that show a trend, with a crack that stays within the wedge."""

import dataclasses

import meshio
import numpy as np
import pytest

from durafem.meshes.tire.msh import section_as_msh
from durafem.pipeline import load_case, run_case
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.context import RunContext
from durafem.pipeline.parts.tire import recipe
from durafem.pipeline.parts.tire.assumptions import assumed
from durafem.pipeline.parts.tire.belt_crack.model import site_of
from durafem.pipeline.parts.tire.belt_crack.stages import crack_in_service
from durafem.pipeline.parts.tire.in_service import in_service
from durafem.pipeline.parts.tire.model import tire_of

CASE = SHIPPED / "tire_belt_edge"
COARSE = {
    "mesh.sectors": 32,
    "mesh.refine": 0.3,
    "belt_crack.edge": "right",
    "belt_crack.lengths_mm": [4.3],
    "belt_crack.start_mm": 3.5,
}
STANDING = {"rolling.enabled": False, "rim.contact": False}


def cracked(changes):
    context = RunContext()
    tire = tire_of(load_case(CASE, COARSE | changes), context)
    return crack_in_service(site_of(tire, context.warn), in_service(tire, context), context)


def km(changes):
    result = cracked(changes)
    return result.running.tire.schedule.km(result.worst.median.life)


@pytest.mark.parametrize(
    "worse",
    [
        {"geometry.wedge_mm": 0.7},
        {"geometry.crown_drop_mm": 13.0},
        {"load.vertical_n": 6500.0, "load.pressure_mpa": 0.16},
        {"ageing.beta_per_year": 20.0},
        {"duty.blocks": [{"hours": 0.001, "parked_days": 6 * 365.0}]},
    ],
    ids=["thinner wedge", "rounder crown", "overload with low pressure", "faster ageing", "six years in store"],
)
def test_what_the_field_knows_to_shorten_the_life(worse):
    assert km(STANDING | worse) < 0.9 * km(STANDING)


def test_cornering_shortens_the_life_even_as_a_small_share_of_the_distance():
    mixed = km({"service.manoeuvres": [{"share": 0.9}, {"share": 0.1, "slip_angle_deg": 2.0}]})
    assert mixed < 0.9 * km({})


def test_the_faces_slide_round_the_tire_and_do_not_overlap():
    result = cracked(STANDING)
    tips = result.worst.tips[0]
    opening, across, around = abs(tips.modes[0]).max(axis=-1)
    assert around > 20 * (opening + across)
    assert abs(tips.counted.history[0].argmax() - 16) <= 2
    assert result.overlap < 0.02


def test_the_life_is_the_length_over_the_tearing_law_s_rate():
    effects = ("ageing.beta_per_year", "tearing.crystallisation", "tearing.rate_per_kelvin")
    plain = dict.fromkeys((*effects, "tearing.critical_per_kelvin"), 0.0)
    result = cracked(STANDING | plain | {"belt_crack.start_mm": 4.1})
    counted, state = result.worst.tips[0].counted, result.running.shown.state
    # With one length, G is in proportion to it; and only one cycle a turn passes the threshold.
    slope = np.ptp(counted.history) / 4.3
    turns = (1 / 4.1 - 1 / 4.3) / (1e-3 * (slope / 10) ** 2)
    distance = result.running.tire.schedule.km(result.worst.median.life)
    assert distance == pytest.approx(turns * state.distance_per_turn / 1e6, rel=2e-3)


def test_where_the_crack_comes_first_every_line_of_the_answer_is_about_it_and_so_is_the_tornado():
    case = load_case(CASE, COARSE | STANDING)
    answer = recipe.run(case, RunContext()).answer
    for line in (answer.life, answer.why, answer.confidence):
        assert "crack" in line.partition("In sound rubber:")[0].partition(".")[0]
        assert "In sound rubber:" in line
    constants = {each.key for each in assumed(case.keys)}
    assert {"belt_crack.start_mm", "tearing.crystallisation"} <= constants
    assert "tearing.flaw_mm" not in constants


def test_a_run_on_a_user_s_section_with_both_turn_ups_cracked(tmp_path, write):
    section = tire_of(load_case(CASE, COARSE), RunContext()).section
    renamed = tuple({"turn_up": "ply <up>"}.get(name, name) for name in section.region_names)
    file = write("own.msh", section_as_msh(dataclasses.replace(section, region_names=renamed)))
    own = {"file": str(file), "regions": [{"group": "ply <up>", "cords": "carcass"}]}
    keys = {"enabled": True, "at": "turn_up", "lengths_mm": [5, 2], "start_mm": 2}
    changes = STANDING | {"mesh.sectors": 16, "section": own, "belt_crack": keys, "tearing.threshold_j_m2": 1e-3}
    results = run_case(CASE, tmp_path / "results", overrides=changes)

    crack = results.value("belt_crack")
    assert (crack["layer"], crack["final_mm"]) == ("ply <up>", 5)
    assert [row["length_mm"] for row in crack["curve"]] == [2, 5]
    assert 0 < crack["life"]["b1_km"] <= crack["life"]["km"] == crack["curve"][-1]["km"]
    left, right = ([row["g_max_j_m2"] for row in edge["curve"]] for edge in crack["edges"].values())
    assert min(left) > 0
    assert left == pytest.approx(right, rel=0.01)
    assert "ply <up>" not in results.file("report.html").read_text(encoding="utf-8")

    faces = meshio.read(results.file("cracks.vtu")).points
    top = section.points[section.cells[section.cells_of("turn_up")], 1].max()
    radii = np.hypot(faces[:, 0], faces[:, 2])
    assert (radii.min(), radii.max()) == pytest.approx((top - 5, top), abs=0.6)
    assert faces[:, 1].min() == pytest.approx(-faces[:, 1].max(), abs=1e-3)
