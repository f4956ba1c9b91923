import numpy as np
import pytest

from durafem.pipeline import compare, load_case, load_results, run_case
from durafem.pipeline.assumptions import asked
from durafem.pipeline.assumptions.asked import Asked
from durafem.pipeline.assumptions.constants import constants_of
from durafem.pipeline.assumptions.trials import case_behind
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.case.kinds import module_of
from durafem.pipeline.case.load import changed
from durafem.pipeline.case.schema import entries
from durafem.pipeline.case.validate import tables_in
from durafem.pipeline.context import RunContext
from durafem.pipeline.results.formats import plain

LEAF = "leaf_spring_50khg"


def effects(results):
    return {effect["key"]: effect for effect in results.contents["hangs_on"]["effects"]}


def test_the_tornado_gives_each_constant_s_exact_effect(durafem, cases, tmp_path):
    printed = durafem("run", cases / LEAF, "--out", tmp_path, "--assumptions", "quick").out
    results = load_results(tmp_path)
    # Life goes inversely with α. At R = 0.5 the printed factor is 3.75 times the derived one.
    factors = {
        key: [end["value"] / results.value("life.cycles") for end in each["ends"]]
        for key, each in effects(results).items()
    }
    assert next(iter(factors)) == "growth.alpha"
    assert factors["growth.alpha"] == pytest.approx([3, 1 / 3], rel=1e-3)
    assert factors["growth.ratio_factor"] == pytest.approx([1, 1 / 3.75], rel=1e-3)
    assert "ASTM E647" in " ".join(printed.split())
    assert "What the answer hangs on" in results.file("report.html").read_text(encoding="utf-8")
    assert results.file("tornado.png").stat().st_size


def test_a_value_of_the_user_s_own_is_varied_only_over_their_own_range(durafem, cases, tmp_path):
    command = ["run", cases / LEAF, "--out", tmp_path, "--set", "growth.alpha=0.2", "--assumptions"]
    durafem(*command, "quick")
    assert "growth.alpha" not in effects(load_results(tmp_path))
    durafem(*command, "none", "--vary", "growth.alpha=0.1,0.25")
    results = load_results(tmp_path)
    (effect,) = effects(results).values()
    assert [end["value"] / results.value("life.cycles") for end in effect["ends"]] == pytest.approx([2, 0.8], rel=1e-3)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (["--assumptions", "quik"], "Did you mean quick?"),
        (["--vary", "growth.alpha=0.3"], "two numbers"),
        (["--vary", "growth.alpah=[0.05, 0.3]"], "Did you mean growth.alpha?"),
        (["--vary", "growth.alpha=[0.2, 0.3]"], "should hold"),
    ],
)
def test_a_faulty_request_exits_2(durafem, cases, tmp_path, flags, named):
    assert durafem("run", cases / LEAF, "--out", tmp_path, *flags).refuses(named)


def test_auto_gives_up_past_its_budget_and_says_how_to_go_on(durafem, cases, tmp_path, monkeypatch):
    monkeypatch.setattr(asked, "AUTO_BUDGET_S", 0.0)
    assert "--assumptions quick" in " ".join(
        durafem("run", cases / LEAF, "--out", tmp_path, "--set", "load.ratio=0.45").out.split()
    )
    assert not effects(load_results(tmp_path))


def keys_of(table, prefix=""):
    for name, field in table.model_fields.items():
        yield prefix + name
        for inner in tables_in(field.annotation):
            yield from keys_of(inner, f"{prefix}{name}.")


@pytest.mark.parametrize("example", sorted(file.parent.name for file in SHIPPED.glob("*/case.toml")))
def test_every_example_s_constants_are_keys_of_it_and_valid_at_both_ends(example):
    case = load_case(SHIPPED / example)
    declared = module_of(case.kind, "assumptions").assumed(case.keys)
    assert declared
    assert {key for each in declared for key in (each.key, *each.also)} <= set(keys_of(type(case.keys)))
    inputs = [vars(entry) for entry in entries(case.keys) if entry.value is not None]
    for constant in constants_of(case, inputs, Asked("all"))[0]:
        assert changed(case, constant.at(0)).keys != changed(case, constant.at(1)).keys


def test_a_constant_that_reaches_the_solve_is_left_out_unless_asked_for(run, cases):
    beam, inputs = load_case(cases / "leaf_spring_bending"), run("leaf").contents["inputs"]
    varied, left = constants_of(beam, inputs, Asked("quick"))
    assert not varied
    assert constants_of(beam, inputs, Asked("all")) == (left, [])


def test_the_share_of_draws_in_which_a_ranking_holds_is_that_of_the_exact_crossing(run, tmp_path):
    """Life is N0 (S_c/S)^m. Doubling N0 beats raising S_c by 8 % while m < ln 2/ln 1.08 = 9.006."""
    first = run("specimen", sn__reference=1.2, sn__reference_cycles=2e6, sn__strength_cov=0)
    second = run("specimen", sn__reference=1.2 * 1.08, sn__reference_cycles=1e6, sn__strength_cov=0)
    found = compare([first, second], tmp_path, assumptions="quick", draws=8)["assumptions"]
    (ranking,) = found["rankings"]
    # Half the draws of m lie from 8 to 10, evenly in its logarithm.
    exact = 0.5 + 0.5 * np.log(9.006 / 8) / np.log(10 / 8)
    assert found["varied"] == ["the fatigue curve's exponent"]
    assert ranking["holds"] == pytest.approx(exact, abs=0.5 / 8)
    assert ranking["designs"][1]["beats_first"] == pytest.approx(1 - ranking["holds"])
    assert ranking["designs"][1]["ratio_to_first"] == pytest.approx(
        1.08 ** (8 * 1.25 ** np.array([-7 / 8, 7 / 8])) / 2, rel=1e-3
    )
    assert "holds in 6 of 8 draws" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["specimen", "tire"])
def test_a_trial_s_shortcut_gives_the_summary_of_the_whole_run(run, kind):
    results = run(kind)
    found = plain(module_of(kind, "recipe").summary(case_behind(results), RunContext()))
    assert "life" in found
    assert found["life"] == pytest.approx(results.summary["life"], rel=1e-9)
    assert set(results.summary) - set(found) == {
        *("format", "kind", "version", "name", "answer", "warnings", "cached_stages", "timings_s")
    }


def test_a_stored_run_that_no_longer_repeats_is_not_drawn_for(run):
    old = load_results(run("leaf").directory)
    old.summary["life"]["cycles"] *= 2
    found = compare([old, run("leaf", load__ratio=0.4)], assumptions="quick", draws=2)["assumptions"]
    assert not found["rankings"]
    assert "Run it again" in found["faults"][0]


def test_what_a_run_worked_out_follows_a_changed_constant(cases, tmp_path):
    calibration = {"stretch_max": 2.0, "cycles": 1e5}
    overrides = {"fatigue.model": "tearing", "cycle.stretch_min": 1.0, "cycle.stretch_max": 2.0}
    results = run_case(cases / "rubber_specimen", tmp_path, overrides=overrides | {"tearing.calibration": calibration})
    other = changed(case_behind(results), {"tearing.critical_rate_mm": 5e-4})
    assert run_case(other, tmp_path / "other").value("life.b50_cycles") == pytest.approx(1e5, rel=0.01)
