import subprocess
import sys

import meshio
import numpy as np
import pytest

from durafem.pipeline.text import rounded

BEAM = {"beam": {"length_mm": 400.0, "cells_along": 10, "cells_across": 3}}


def test_the_shipped_leaf_is_the_first_row_of_the_table(run):
    results = run("leaf")
    summary, growth = results.summary, results.curve("growth")
    assert summary["life"]["cycles"] == pytest.approx(625_500, rel=0.01)
    assert growth["depth_mm"][[0, -1]] == pytest.approx([0.5, summary["final_depth_mm"]])
    from_1_mm = summary["life"]["cycles"] - np.interp(1, growth["depth_mm"], growth["cycles"])
    assert summary["inspection_interval_cycles"] == pytest.approx(from_1_mm / 2)
    assert any("0.8 of the thickness" in warning for warning in summary["warnings"])


def test_a_crack_that_is_already_critical_has_no_life(run):
    summary = run("leaf", material__toughness_mpa_sqrt_m=12).summary
    assert (summary["life"]["cycles"], summary["stop_reason"]) == (0, "fracture")


def test_the_shortcut_is_a_surface_crack_under_a_tenth_more_stress(run):
    shortcut = run("leaf", crack__shape="corner", crack__corner_shortcut=True).value("life.cycles")
    assert shortcut == pytest.approx(run("leaf", load__max_stress_mpa=385).value("life.cycles"), rel=1e-4)


def test_an_even_residual_stress_shifts_the_cycle(run):
    peened = run("leaf", residual_stress={"depth_mm": [0, 10.0], "stress_mpa": [-100.0, -100.0]})
    shifted = run("leaf", load__max_stress_mpa=250, load__ratio=0.3)
    assert peened.value("life.cycles") == pytest.approx(shifted.value("life.cycles"), rel=1e-3)


def test_scatter_of_the_rate_gives_a_lognormal_life(run):
    life = run("leaf", scatter__rate_cov=0.3).summary["life"]
    assert life["b10_cycles"] / life["cycles"] == pytest.approx(np.exp(-1.2816 * np.sqrt(np.log(1.09))), rel=0.01)


def test_kw_of_one_is_constant_amplitude(run):
    life = run("leaf", irregular__kw=1.0).summary["life"]
    assert (life["cycles"], life["blocks"]) == pytest.approx(run("leaf").value("life.cycles") * np.array([1, 1e-4]))


@pytest.mark.parametrize(
    ("values", "cycles"),
    [([175, 350], 625_500), ([175, 200, 260, 350], 625_500), ([350, 350, 350], None)],
    ids=["two points", "monotonic", "constant"],
)
def test_short_records(run, write, values, cycles):
    record = write("stress.csv", "Stress, MPa\n" + "\n".join(map(str, values)))
    life = run("leaf", irregular__record=str(record)).value("life.cycles")
    assert life == (cycles and pytest.approx(cycles, rel=0.01))


def test_the_life_map_of_a_flat_leaf_in_bending(run):
    results = run("leaf", **BEAM)
    beam, fields = results.summary["beam"], meshio.read(results.file("fields.vtu"))
    assert beam["force_n"] == pytest.approx(350 * 75 * 10**2 / 6 / 400)
    # A seat gives a little, so the leaf acts as if it were longer, by under a thickness.
    assert 400**3 < beam["deflection_mm"] * (3 * 206e3 * 75e3 / 12) / beam["force_n"] < 410**3
    assert beam["worst_x_mm"] < 80
    middle = fields.cell_data["life"][0].reshape(-1, 3, 2)[-5, 1, 0]
    plain = run("leaf", load__bending_share=1, load__max_stress_mpa=350 * 180 / 400).value("life.cycles")
    assert middle == pytest.approx(plain, rel=0.04)


def test_a_record_s_unit_is_converted_whatever_its_scale(run, write):
    scaled = run("leaf", irregular__record=str(write("gpa.csv", "stress [GPa]\n0.0875\n0.175\n")), irregular__scale=2)
    assert scaled.value("life.cycles") == pytest.approx(625_500, rel=0.01)


@pytest.mark.parametrize(("shape", "finer"), [("surface", (40, 3)), ("corner", (20, 6))])
def test_four_times_the_cells_barely_moves_a_beam_s_life(run, shape, finer):
    coarse, fine = (
        run("leaf", crack__shape=shape, beam={"length_mm": 400.0, "cells_along": along, "cells_across": across})
        for along, across in ((10, 3), finer)
    )
    assert fine.value("life.cycles") == pytest.approx(coarse.value("life.cycles"), rel=0.05)


NARROW = {"geometry__width_mm": 40, "load__max_stress_mpa": 550, "material__yield_mpa": 572}


def net_area_stress(summary):
    return 550 * 400 / (400 - np.pi / 2 * summary["final_depth_mm"] * summary["final_half_length_mm"])


def test_life_ends_when_the_ligament_yields(run):
    summary = run("leaf", **NARROW).summary
    assert summary["stop_reason"] == "net-section yield"
    assert "section yields" in summary["answer"]["life"]
    assert (net_area_stress(summary), summary["final_net_stress_mpa"]) == pytest.approx((572, 572), rel=1e-3)


def test_by_the_toughness_alone_a_yielded_ligament_is_warned_of(run):
    summary = run("leaf", **NARROW, growth__failure="toughness").summary
    assert (summary["stop_reason"], net_area_stress(summary) > 700) == ("fracture", True)
    assert any("yields before" in warning for warning in summary["warnings"])


def test_the_diagram_ends_life_on_its_curve(run):
    summary = run("leaf", growth__failure="diagram").summary
    l_r, k_r = summary["final_net_stress_mpa"] / 654, summary["final_k_max_mpa_sqrt_m"] / 93.12
    assert summary["stop_reason"] == "failure assessment"
    assert k_r == pytest.approx((1 - 0.14 * l_r**2) * (0.3 + 0.7 * np.exp(-0.65 * l_r**6)), rel=1e-3)
    assert summary["life"]["cycles"] < run("leaf").value("life.cycles")


TWO_RATIOS = [
    {"max_stress_mpa": 350.0, "ratio": 0.0, "count": 1.0},
    {"max_stress_mpa": 350.0, "ratio": 0.8, "count": 99.0},
]


def test_the_answer_says_what_the_reading_of_the_energy_law_is_worth(run):
    steady = run("leaf").summary
    assert steady["other_reading"] == pytest.approx({"life_ratio": 0.25 / (1 - 0.5**4), "refitted_life_ratio": 1})
    assert "keep their ratios" in steady["answer"]["confidence"]
    derived = run("leaf", irregular__blocks=TWO_RATIOS).summary
    printed = run("leaf", irregular__blocks=TWO_RATIOS, growth__ratio_factor="printed").summary
    exact = (1 + 99 * 0.2**4) / (1 + 99 * 0.2**2 * (1 - 0.8**4))
    assert printed["life"]["cycles"] / derived["life"]["cycles"] == pytest.approx(exact, rel=1e-3)
    assert derived["other_reading"] == pytest.approx({"life_ratio": exact, "refitted_life_ratio": exact}, rel=1e-3)
    assert "R varies" in derived["answer"]["confidence"]


def test_a_ripple_is_warned_of_and_a_threshold_on_the_range_stops_it(run):
    ripple = {"load__ratio": 0.95, "growth__threshold_mpa_sqrt_m": 5}
    assert any("range_threshold" in warning for warning in run("leaf", **ripple).summary["warnings"])
    assert run("leaf", **ripple, growth__range_threshold_mpa_sqrt_m=5).summary["stop_reason"] == "never starts"


def test_under_nasgro_a_higher_mean_shortens_life(run):
    lives = [
        run("leaf", growth={"law": "nasgro"}, load={"max_stress_mpa": peak, "ratio": 1 - 250 / peak})
        for peak in (200.0, 250.0, 400.0)
    ]
    low, middle, high = (each.value("life.cycles") for each in lives)
    assert low > 1.1 * middle > 1.2 * high


def test_a_table_of_paris_law_gives_its_life_and_warns_beyond_its_rows(run):
    table = {"rates_m": [1e-8, 8e-8], "ranges_mpa_sqrt_m": [[10.0, 20.0]]}
    tabulated = run("leaf", growth={"law": "table", "table": table}).summary
    paris = run("leaf", growth={"law": "paris", "coefficient_m": 1e-11, "exponent": 3.0})
    assert tabulated["life"]["cycles"] == pytest.approx(paris.value("life.cycles"), rel=1e-6)
    assert sum("outside growth.table" in warning for warning in tabulated["warnings"]) == 2


def test_retardation_is_set_beside_the_evenly_mixed_life(run):
    blocks = [{"max_stress_mpa": 400.0, "count": 1.0}, {"max_stress_mpa": 250.0, "count": 2000.0}]
    load = {"irregular__blocks": blocks, "load__ratio": 0.1, "scatter__rate_cov": 0.3}
    results = run("leaf", **load, growth={"law": "nasgro", "retardation": "willenborg"})
    life = results.summary["life"]
    mixed = run("leaf", **load, growth={"law": "nasgro"})
    assert life["mixed_cycles"] == mixed.value("life.cycles")
    interval = rounded(mixed.value("inspection_interval_cycles"))
    assert any(f"and inspect every {interval}." in warning for warning in results.summary["warnings"])
    assert life["b50_cycles"] == pytest.approx(life["cycles"])
    assert life["cycles"] > 1.1 * life["mixed_cycles"]
    assert "Evenly mixed" in results.file("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("depth", [1e-30, 5e-324, 1e-16])
def test_a_vanishing_layer_of_residual_stress_does_nothing(run, depth):
    life = run("leaf", residual_stress={"depth_mm": [0.0, depth], "stress_mpa": [-400.0, 100.0]}).value("life.cycles")
    assert life == pytest.approx(run("leaf").value("life.cycles"), rel=1e-6)


SHORT_OF_MEMORY = """
import resource, psutil
from durafem.meshes.leaf import Leaf, leaf_mesh
from durafem.solvers.leaf import Cantilever, Elastic, solve_leaf
beam = Cantilever(Leaf(400, 75, 10, 10, 30), Elastic(206e3, 0.3), 2e4, 1000, 0, (10, 3))
leaf_mesh(beam.leaf, 4, 1, 1)
used = psutil.Process().memory_info().vms
for spare in (10, 25, 40, 60, 90, 130, 170, 400):
    resource.setrlimit(resource.RLIMIT_AS, (used + spare * 2**20, resource.getrlimit(resource.RLIMIT_AS)[1]))
    try:
        print(solve_leaf(beam).deflection > 0)
    except MemoryError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on addresses")
def test_a_beam_that_is_short_of_memory_says_so_and_does_not_hang():
    ended = subprocess.run([sys.executable, "-P", "-c", SHORT_OF_MEMORY], capture_output=True, text=True, timeout=300)
    answers = ended.stdout.split()
    assert (len(answers), answers[0], answers[-1]) == (8, "refused", "True"), ended.stderr
