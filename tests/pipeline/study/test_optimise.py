import json
import os
import re
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

from durafem.pipeline import run_study
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.study.goals import Goals
from durafem.pipeline.study.keys import OptimiseKeys
from durafem.pipeline.study.plan import latin_hypercube
from durafem.pipeline.study.sampler import Tried, first_designs, next_designs

UNIT_CUBE = {name: [0, 1] for name in "abcd"}


def searched(keys, figures_of):
    tried, designs = [], first_designs(keys)
    while designs:
        tried += [Tried(design, figures_of(design)) for design in designs]
        designs = next_designs(keys, tried, min(keys.batch, keys.count - len(tried)))
    return tried


def zdt1(design):
    """Zitzler, Deb and Thiele's first problem. Its front is g = 1 − √f, where all but the first variable are 0."""
    first, *others = design.values()
    distance = 1 + 9 * np.mean(others)
    return {"f": first, "g": distance * (1 - np.sqrt(first / distance))}


def distance_from_the_front(figures):
    """The mean distance from the true front's points to the nearest that was found."""
    along = np.linspace(0, 1, 101)
    front, found = np.column_stack([along, 1 - np.sqrt(along)]), np.array([[each["f"], each["g"]] for each in figures])
    return np.linalg.norm(front[:, None] - found, axis=-1).min(axis=1).mean()


@pytest.mark.parametrize("seed", range(5))
def test_the_search_comes_nearer_a_known_front_than_a_latin_hypercube_of_its_count(seed):
    keys = OptimiseKeys(count=48, seed=seed, ranges=UNIT_CUBE, minimise=["f", "g"])
    found = distance_from_the_front([each.figures for each in searched(keys, zdt1)])
    assert found < distance_from_the_front(map(zdt1, latin_hypercube(keys, keys.count)))


def test_the_search_closes_in_on_a_limit_and_keeps_out_of_where_designs_fail():
    """The largest a + b with a² + b² ≤ 1/2 is 1. Half of all designs fail."""

    def figures(design):
        a, b, c, _ = design.values()
        return None if c > 0.5 else {"sum": a + b, "squares": a * a + b * b}

    keys = OptimiseKeys(count=60, ranges=UNIT_CUBE, maximise=["sum"], limits={"squares": [0, 0.5]})
    tried = searched(keys, figures)
    assert sum(each.figures is None for each in tried[-30:]) < 8
    assert max(each.figures["sum"] for each in tried if each.figures and each.figures["squares"] <= 0.5) > 0.95


def test_whole_numbers_are_tried_once_each_and_the_search_then_ends():
    keys = OptimiseKeys(count=50, ranges={"a": [1, 3], "b": [0, 1]}, integers=["a", "b"], maximise=["life"])
    tried = searched(keys, lambda design: {"life": np.inf if design["b"] else design["a"]})
    assert sorted(tuple(each.design.values()) for each in tried) == [(a, b) for a in (1, 2, 3) for b in (0, 1)]


def test_the_front_holds_the_unbeaten_designs_within_the_limits():
    goals = Goals({"life": 1, "loss": -1}, {"mass": [-np.inf, 10]})
    rows = [(np.inf, 9, 10), (5, 7, 9), (5, 8, 9), (4, 7, 9), (9, 1, 10.1), (1, 2, 3)]
    designs = [dict(zip(("life", "loss", "mass"), row, strict=True)) for row in rows]
    assert goals.unbeaten(designs) == [True, True, False, False, False, True]


@pytest.fixture
def study(write):
    def made(text):
        return write("study/study.toml", f"format = 1\nbase = '{SHIPPED / 'leaf_spring_50khg'}'\n{text}").parent

    return made


# A crack deeper than the leaf's 10 mm is no valid case.
SEARCH = """
[assumptions]
draws = 2
leaders = 1
[optimise]
count = 6
batch = 2
ranges = { "load.max_stress_mpa" = [200, 400], crack.depth_mm = [0.5, 14.0] }
maximise = ["life.cycles", "membrane_stress_mpa"]
limits = { "membrane_stress_mpa" = [220, inf] }
"""


def test_a_search_that_is_killed_goes_on_repeats_nothing_and_survives_failures(study):
    directory = study(SEARCH)
    command = [sys.executable, "-P", "-m", "durafem.pipeline.cli.app", "study", directory, "--jobs", "1"]
    with subprocess.Popen(command, start_new_session=True) as running:
        while running.poll() is None and len(list(directory.glob("results/variants/[!.]*/summary.json"))) < 3:
            time.sleep(0.02)
        os.killpg(running.pid, signal.SIGKILL)
    assert not (directory / "results/study.json").exists()
    finished = {file: file.stat().st_mtime_ns for file in directory.glob("results/variants/[!.]*/summary.json")}
    found = run_study(directory, jobs=1)
    assert len(finished) > 1
    assert finished == {file: file.stat().st_mtime_ns for file in finished}
    everything = [found["default"], *found["variants"]]
    assert len(everything) == 7
    assert sum(each["resumed"] for each in everything) == len(finished)
    assert [each["status"] == "failed" for each in everything] == [
        each["keys"]["crack.depth_mm"] >= 10 for each in everything
    ]
    assert {each["status"] for each in found["variants"]} == {"done", "failed"}

    allowed = {
        each["name"]: [each["metrics"][key] for key in found["optimise"]["maximise"]]
        for each in found["variants"]
        if each["rank"]
    }
    allowed = {name: pair for name, pair in allowed.items() if pair[1] >= 220}
    unbeaten = {
        name for name, own in allowed.items() if not any(np.greater(pair, own).all() for pair in allowed.values())
    }
    assert set(json.loads((directory / "results/study.json").read_text())["front"]) == unbeaten
    assert found["assumptions"]["draws"] == 2
    page = (directory / "results/report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("The front", "Life maps on one scale", "Several keys change at once"))
    assert re.search(r"Maximise: Life, cycles; .+ Limits: .+, at least 220\.", page)

    (directory / "study.toml").write_text((directory / "study.toml").read_text().replace("count = 6", "count = 7"))
    longer = run_study(directory, jobs=1)["variants"]
    assert [each["keys"] for each in longer[:6]] == [each["keys"] for each in found["variants"]]
    assert len(longer) == 7


def test_the_verdict_gives_the_gain_over_the_default_and_the_share_of_draws_that_keep_it(durafem, write):
    """Life is N0 (S_c/S)^m. Twice the N0 beats an S_c that is 8 % higher while m < 9.006: in 6 of 8 draws."""
    text = f"""
    format = 1
    base = '{SHIPPED / "rubber_specimen"}'
    set = {{ "sn.reference" = 1.296, "sn.reference_cycles" = 1e6, "sn.strength_cov" = 0.0 }}
    assumptions = {{ draws = 8, leaders = 1 }}
    [optimise]
    count = 2
    ranges = {{ "sn.reference" = [1.2, 1.20001], "sn.reference_cycles" = [2e6, 2.00001e6] }}
    maximise = ["life.b50_cycles", "life.b10_cycles"]
    """
    printed = " ".join(durafem("study", write("study/study.toml", text), "--jobs", 1).out.split())
    assert f"(× {2 / 1.08**8:.3g}). What it gains holds in 6 of 8 draws" in printed


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("maximise", "maximize", "Did you mean optimise.maximise?"),
        ('"life.cycles"', '"life.cycels"', "Did you mean life.cycles?"),
        ("crack.depth_mm", "crack.dept_mm", "Did you mean crack.depth_mm?"),
        ("[220, inf]", "[220]", "limits.membrane_stress_mpa"),
        ("[optimise]", "[grid]\nload.ratio = [0.1]\n[optimise]", "its own variants"),
    ],
)
def test_a_faulty_search_exits_2(durafem, study, old, new, named):
    assert durafem("study", study(SEARCH.replace(old, new)), "--jobs", 1).refuses("study.toml", named)
