import meshio
import numpy as np
import pytest
from scipy.optimize import brentq

NEW = {
    "initiation": {},
    "material__yield_mpa": 1300,
    "load": {"max_stress_mpa": 1000.0, "ratio": 0.1, "bending_share": 1.0},
}


def swt_cycles(low, high, b=-0.071):
    """Neuber's rule and Smith-Watson-Topper for SAE 5160, each by a root finder."""

    def strain(stress):
        return stress / 206e3 + (stress / 2310) ** (1 / 0.15)

    top, amplitude = (brentq(lambda s, e=e: s * strain(s) - e**2 / 206e3, 1, 3e3) for e in (high, (high - low) / 2))
    energy = top * strain(amplitude)
    return brentq(lambda n: 1930**2 / 206e3 * n ** (2 * b) + 1930 * 0.4 * n ** (b - 0.57) - energy, 1, 1e20) / 2


def peened(stress):
    return {"depth_mm": [0.0, 0.2, 0.3], "stress_mpa": [stress, stress, 0.0]}


def test_a_life_from_new_is_initiation_and_then_growth(run):
    summary = run("leaf", **NEW).summary
    cracked = run("leaf", **NEW | {"initiation": {"enabled": False}}).value("life.cycles")
    assert summary["initiation"] == pytest.approx({"cycles": swt_cycles(100, 1000), "depth_mm": 0}, rel=1e-3)
    assert summary["life"]["growth_cycles"] == cracked
    assert summary["life"]["cycles"] == pytest.approx(summary["initiation"]["cycles"] + cracked)
    b10 = cracked + summary["initiation"]["cycles"] * np.exp(-1.2816 * np.sqrt(np.log(1.25)))
    assert summary["life"]["b10_cycles"] == pytest.approx(b10, rel=0.01)
    assert "scatter of the life to a crack alone" in summary["answer"]["confidence"]


def test_a_rough_surface_and_a_notch_shorten_it(run):
    life = run("leaf", **NEW | {"initiation": {"surface_factor": 0.7, "notch_factor": 1.2}}).value("initiation.cycles")
    assert life == pytest.approx(swt_cycles(120, 1200, -0.071 + np.log(0.7) / np.log(2e6)), rel=1e-3)


def test_peening_helps_until_the_crack_starts_below_its_layer(run):
    rough = NEW | {"initiation": {"surface_factor": 0.8}}
    light, hard = (run("leaf", **rough, residual_stress=peened(stress)).summary for stress in (-100.0, -700.0))
    at_surface = swt_cycles(0, 900, -0.071 + np.log(0.8) / np.log(2e6))
    assert light["initiation"] == pytest.approx({"cycles": at_surface, "depth_mm": 0}, rel=1e-3)
    assert hard["initiation"] == pytest.approx({"cycles": swt_cycles(94, 940), "depth_mm": 0.3}, rel=1e-3)


def test_with_no_load_no_crack_starts(run):
    summary = run("leaf", initiation={}, load__max_stress_mpa=0).summary
    assert (summary["life"]["cycles"], summary["answer"]["life"]) == (None, "Unlimited: no crack starts.")


def test_the_map_shows_both_lives_and_is_worst_where_the_leaf_is_too_thin(run):
    beam = {"length_mm": 400.0, "end_thickness_mm": 2.5, "cells_along": 10, "cells_across": 1}
    results = run("leaf", **NEW | {"load": {"max_stress_mpa": 1000.0, "ratio": 0.1}}, beam=beam)
    cells = {name: blocks[0] for name, blocks in meshio.read(results.file("fields.vtu")).cell_data.items()}
    assert cells["life"].min() == pytest.approx((cells["initiation_cycles"] + cells["growth_cycles"]).min())
    assert cells["life"].min() == pytest.approx(results.value("life.cycles"), rel=0.01)
    # Beam theory's stress peaks where the thickness has fallen to twice the end's.
    assert results.value("beam.worst_x_mm") == pytest.approx(400 * 5 / 7.5, abs=25)
