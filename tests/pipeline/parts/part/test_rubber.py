import meshio
import numpy as np
import pytest

from durafem.pipeline import run_case
from durafem.postprocess.stress.states import free_stretches
from durafem.solvers.rubber import Rubber

CUBE = 10.0 * np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
SKIM = {"c10_mpa": 0.8, "c01_mpa": 0.1, "bulk_mpa": 160.0}
BLOCK = {"results": "block.vtu"}
FIVE_HERTZ = 5 * 31_557_600.0


@pytest.fixture
def pulled(tmp_path):
    def written(stretches, size=1.0):
        states = free_stretches(Rubber(0.8, 160.0, 0.1), np.array(stretches))
        steps = {f"U_{step}": size * CUBE * (state - 1) for step, state in enumerate(states, 1)}
        meshio.Mesh(CUBE, [("hexahedron", [range(8)])], steps).write(tmp_path / "block.vtu")

    return written


@pytest.mark.parametrize("model", ["damage", "tearing"])
@pytest.mark.parametrize(("stretches", "beta"), [([2.0, 3.0], 0.0), ([1.0, 1.3, 1.6, 1.3], 5.0), ([0.8, 1.8], 0.0)])
def test_a_block_has_the_life_of_the_specimen(run, summary_of, pulled, model, stretches, beta):
    cycle = {"cycle__stretch_min": min(stretches), "cycle__stretch_max": max(stretches)}
    specimen = run("specimen", fatigue__model=model, sn={"basis": "range"}, ageing__beta_per_year=beta, **cycle)
    pulled(stretches)
    fatigue = {"model": model, "blocks_per_year": FIVE_HERTZ}
    life = summary_of(BLOCK, rubber=SKIM, fatigue=fatigue, ageing={"beta_per_year": beta})["life"]
    assert life["blocks"] == pytest.approx(specimen.value("life.b50_cycles"), rel=0.02)
    assert life["b10_blocks"] == pytest.approx(specimen.value("life.b10_cycles"), rel=0.02)


def test_one_solved_state_cycles_from_rest(summary_of, pulled):
    pulled([1.0, 2.0])
    ways = [{}, {"field": "U_2", "from_rest": True}, {"field": "U_2", "min": 0.0, "max": 1.0}]
    lives = [summary_of(BLOCK | way, rubber=SKIM, fatigue={"model": "damage"})["life"]["blocks"] for way in ways]
    assert lives == pytest.approx([lives[0]] * 3)


@pytest.mark.parametrize(
    ("size", "tables", "words"),
    [(1000.0, {}, "implausible"), (-3.0, {}, "inside out"), (1.0, {"ageing": {}}, "fatigue.blocks_per_year")],
)
def test_what_cannot_be_rubbers_history_is_refused(durafem, part_case, pulled, size, tables, words):
    pulled([1.0, 2.0], size)
    assert durafem("run", part_case(BLOCK, fatigue={"model": "damage"}, **tables)).refuses(words)


def test_the_shipped_bush_cracks_at_the_inner_sleeve_where_the_push_pulls_the_rubber(cases, tmp_path):
    spot = run_case(cases / "part_rubber_bush", tmp_path, overrides={"tearing.planes": 20}).value("hot_spots.0")
    assert np.hypot(spot["x_mm"], spot["y_mm"]) < 12.5
    assert spot["x_mm"] < 0


@pytest.mark.parametrize(("model", "key"), [("tearing", "tearing.flaw_mm"), ("damage", "sn.strength_cov")])
def test_the_constants_of_a_table_that_is_left_out_are_varied(varied_in, pulled, model, key):
    pulled([1.0, 2.0])
    assert key in varied_in(BLOCK, rubber=SKIM, fatigue={"model": model})
