import json
import shutil

import numpy as np
import pytest
from matplotlib.figure import Figure

from durafem.pipeline import compare, load_results
from durafem.pipeline.comparison.figures import shared_pictures
from durafem.pipeline.comparison.tables import metric_rows
from durafem.pipeline.results.life_colours import life_bar, life_range, life_scale


def with_summary(results, name, metrics=(), **more):
    """A copy in memory, with further keys in its summary."""
    copy = load_results(results.directory)
    copy.summary.update(more, name=name)
    copy.contents["metrics"] += [
        {"key": key, "label": key, "unit": unit, "more_is_better": True} for key, unit in metrics
    ]
    return copy


def zones(**lives):
    return {name: {"b50_km": life, "b50_years": life and life / 1e4} for name, life in lives.items()}


def test_a_zone_that_gets_worse_is_flagged_though_the_life_rises(run):
    before = with_summary(
        run("leaf"), "before", zones=zones(bead=4e4, belt_edge=9e4, tread=None, shoulder=8e4, turn_up=1e5)
    )
    after = with_summary(run("leaf"), "after", zones=zones(bead=5e4, belt_edge=6e4, tread=7e5, shoulder=7.99e4))
    found = compare([before, after, with_summary(run("leaf"), "older")])
    assert [[(each["zone"], each["ratio"]) for each in run["worse_zones"]] for run in found["runs"]] == [
        [],
        [("belt_edge", pytest.approx(2 / 3)), ("tread", None)],
        [],
    ]
    assert found["warnings"] == [
        "after is worse than before in these zones: belt_edge (× 0.67), tread (unlimited to 700,000 km)."
    ]
    assert not compare([with_summary(run("leaf"), "older"), after])["warnings"]


def test_curves_of_different_places_are_not_captioned_as_of_one(run):
    runs = [load_results(run("specimen").directory) for _ in range(2)]
    assert shared_pictures(runs, ["a", "b"])[0].caption == "Reliability."
    for results, zone in zip(runs, ("bead", "shoulder"), strict=True):
        results.contents["curves"][0]["title"] += f" in the {zone}"
    assert shared_pictures(runs, ["a", "b"])[0].caption == "a: Reliability in the bead. b: Reliability in the shoulder."


def test_a_verdict_and_a_null_are_compared_in_words(run, tmp_path):
    metrics = [("test.passed", ""), ("test.hours_to_failure", "hours")]
    failed = with_summary(run("leaf"), "failed", metrics, test={"passed": False, "hours_to_failure": 12.34})
    passed = with_summary(run("leaf"), "passed", metrics, test={"passed": True, "hours_to_failure": None})
    rows = metric_rows(compare([passed, failed], tmp_path))
    assert [row[1:] for row in rows[-2:]] == [["yes", "no"], ["unlimited", "12"]]
    assert json.loads((tmp_path / "comparison.json").read_text())["metrics"][-2]["values"] == [True, False]


def test_the_table_rounds_a_figure_as_the_answer_does(run):
    results = run("leaf")
    interval = next(row[1] for row in metric_rows(compare([results, results])) if row[0].startswith("Inspection"))
    assert f"every {interval} cycles" in results.summary["answer"]["life"]


@pytest.mark.parametrize(("name", "kept"), [("life_map.npz", 0), ("life_map.npz", 300), ("growth.csv", 0)])
def test_a_truncated_file_is_named_and_leaves_no_comparison(durafem, run, tmp_path, name, kept):
    damaged = shutil.copytree(run("leaf").directory, tmp_path / "damaged")
    (damaged / name).write_bytes((damaged / name).read_bytes()[:kept])
    command = ["compare", run("leaf").directory, damaged, "--out", tmp_path / "out", "--assumptions", "none"]
    assert durafem(*command).refuses(name, "damaged", "Run the case again")
    assert [path.name for path in tmp_path.iterdir()] == ["damaged"]


@pytest.mark.parametrize(("lives", "bars"), [([np.inf, np.nan], 0), ([np.inf, 1.0], 1)])
def test_a_life_that_is_unlimited_everywhere_has_no_colour_bar(lives, bars):
    figure = Figure()
    life_bar(figure.subplots(), life_scale(life_range([np.array(lives)])), "life")
    assert len(figure.axes) == 1 + bars
