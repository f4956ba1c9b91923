import math
import shutil
import subprocess

import meshio
import numpy as np
import pytest
import pyvista as pv
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from durafem.pipeline import InputError, compare, run_case, run_study
from durafem.postprocess.loads.spectrum import Spectrum
from durafem.postprocess.stress.tensors import turned

PULL = [1.0, 0, 0, 0, 0, 0]
REVERSED = {"min": -1.0, "max": 1.0}
UNIT = {"results": "part.vtu", "stress_unit": "MPa"}
STRESS_LIFE = {"model": "stress_life"}
CURVE = {"basis": "range", "exponent": 5.0, "reference": 400.0, "reference_cycles": 1e6}


def by_hand(low, high):
    """Man-Ten's life by Neuber and Smith-Watson-Topper, where `high` is the larger in size."""

    def strain(stress):
        return stress / 203e3 + (stress / 1200.6) ** 5

    amplitude, top = (brentq(lambda s, e=e: s * strain(s) - e**2 / 203e3, 0, e) for e in ((high - low) / 2, high))
    return brentq(lambda x: 915**2 / 203e3 * x**-0.19 + 915 * 0.26 * x**-0.565 - top * strain(amplitude), 1, 1e20) / 2


def block(cells=(8, 3, 3), size=(80, 30, 30)):
    grid = pv.ImageData(dimensions=np.add(cells, 1), spacing=np.divide(size, cells)).cast_to_unstructured_grid()
    return np.array(grid.points, float), grid.cells.reshape(-1, 9)[:, [1, 2, 4, 3, 5, 6, 8, 7]]


@pytest.fixture
def results(tmp_path):
    """Write a block whose stress is `peak` at (40, 0, 0) and falls away from there."""

    def written(peak=300.0, name="part.vtu", stress=PULL, turn=None, **mesh):
        points, cells = block(**mesh)
        field = peak * np.outer(1 / (1 + np.linalg.norm(points - (40, 0, 0), axis=1) / 20), stress)
        if turn is not None:
            points, field = points @ turn.T, turned(field, turn)
        meshio.Mesh(points, [("hexahedron", cells)], {"S": field}).write(tmp_path / name)

    return written


def test_one_point_under_a_cycle_a_record_and_two_channels_that_add(summary_of, write):
    write("load.csv", "time (s),force (kN)\n0,1\n1,4\n2,1\n3,4\n")
    expected, point = by_hand(100, 400), {"stress_mpa": PULL}
    assert summary_of(point | {"min": 100.0, "max": 400.0})["life"]["blocks"] == pytest.approx(expected, rel=1e-4)
    life = summary_of(point | {"record": "load.csv", "scale": 100.0})["life"]
    assert (life["blocks"], life["cycles"]) == pytest.approx((expected / 2, expected), rel=1e-4)
    assert life["b10_blocks"] == pytest.approx(life["blocks"] * math.exp(-1.28155 * math.log(1.25) ** 0.5), rel=1e-4)
    steady, swing = point | {"min": 250.0, "max": 250.0}, point | REVERSED | {"scale": 150.0}
    assert summary_of(steady, swing)["life"]["blocks"] == pytest.approx(expected, rel=1e-4)


def test_two_cycles_a_quarter_turn_apart_add_as_vectors(summary_of):
    first, second = ({"stress_mpa": PULL, "scale": scale} | REVERSED for scale in (300.0, 400.0))
    life = summary_of(first, second | {"phase_deg": 90.0})["life"]["blocks"]
    assert life == pytest.approx(by_hand(-500, 500), rel=0.005)


def test_tension_and_shear_out_of_phase_are_warned_of(summary_of):
    pull, twist = {"stress_mpa": [300.0, 0, 0, 0, 0, 0]} | REVERSED, {"stress_mpa": [0.0, 0, 0, 150, 0, 0]} | REVERSED
    assert "out of phase" in summary_of(pull, twist | {"phase_deg": 90.0})["warnings"]
    assert "out of phase" not in summary_of(pull, twist)["warnings"]


def test_a_spectrum_on_a_stress_life_curve_is_miners_sum(summary_of):
    channel = {"stress_mpa": PULL, "scale": 300.0, "kw": 0.4, "block_cycles": 1000} | REVERSED
    damage = ((300 * Spectrum(0.4, 1000).fractions() / 200) ** 5).sum() / 1e6
    assert summary_of(channel, fatigue=STRESS_LIFE, sn=CURVE)["life"]["blocks"] == pytest.approx(1 / damage)


def test_stress_life_with_no_curve_is_basquins_line(summary_of):
    life = summary_of({"stress_mpa": PULL, "scale": 200.0} | REVERSED, fatigue=STRESS_LIFE)["life"]["blocks"]
    assert life == pytest.approx((200 / 915) ** (-1 / 0.095) / 2)


def test_what_fit_sn_gives_can_be_pasted_in(durafem, write, part_case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [
        f"{level},{1e6 * (200 / level) ** 6 * spread:.0f}" for level in (200, 250, 300) for spread in (0.6, 1, 1 / 0.6)
    ]
    fitted = durafem("fit", "sn", write("tests.csv", "\n".join(["stress amplitude (MPa),cycles", *rows])))
    case = part_case({"stress_mpa": PULL, "scale": 200.0} | REVERSED, fatigue=STRESS_LIFE)
    pasted = fitted.out[fitted.out.index("[sn]") :].split("\n\n")[0]
    case.write_text(f"{case.read_text()}\n{pasted}\n")
    assert run_case(case).value("life.blocks") == pytest.approx(1e6, rel=0.005)


@pytest.mark.parametrize("worse", [{"surface_factor": 0.7}, {"residual_stress_mpa": 100.0}, {"shear_factor": 1.73}])
def test_a_rough_surface_residual_tension_or_weakness_in_shear_shortens_life(summary_of, worse):
    channel = {"stress_mpa": [150.0, 0, 0, 150, 0, 0]} | REVERSED
    assert summary_of(channel, fatigue=worse)["life"]["blocks"] < 0.7 * summary_of(channel)["life"]["blocks"]


def test_the_hot_spot_is_at_the_peak_and_moves_when_that_is_left_out(summary_of, results):
    results(300e6)
    channel = UNIT | REVERSED | {"stress_unit": "Pa", "length_unit": "mm"}
    summary = summary_of(channel)
    assert summary["life"]["blocks"] == pytest.approx(by_hand(-300, 300), rel=1e-4)
    assert [[spot[f"{axis}_mm"] for axis in "xyz"] for spot in summary["hot_spots"]] == [[40, 0, 0]]
    without = summary_of(channel, fatigue={"exclude_mm": [[35.0, -5, -5, 45, 5, 5]]})
    assert without["life"]["blocks"] == pytest.approx(by_hand(-200, 200), rel=1e-4)


def test_turning_a_model_does_not_change_its_life(summary_of, results, write):
    np.savetxt(write("load.csv", ""), np.random.default_rng(0).normal(size=(50, 2)), delimiter=",")
    channels, lives = [UNIT | {"results": f"{n}.vtu", "record": "load.csv", "column": n} for n in (1, 2)], []
    for turn in (None, Rotation.from_rotvec([0.4, 1.0, -0.7]).as_matrix()):
        results(100, "1.vtu", [1, 0.2, -0.3, 0.4, 0.5, 0.6], turn)
        results(100, "2.vtu", [-0.5, 1, 0, 0.7, -0.2, 0.1], turn)
        lives.append(summary_of(*channels)["life"]["blocks"])
    assert lives[1] == pytest.approx(lives[0], rel=1e-3)


def test_a_tables_own_steps_run_in_order(summary_of, write):
    rows = [f"{step},{node},{node * load},0,0" for step, load in enumerate((100, 200, 50), 1) for node in (1, 2)]
    write("nodes.csv", "\n".join(["step,node,sxx,syy,sxy", *rows]))
    channel = {"results": "nodes.csv", "stress_unit": "MPa"}
    for keys, ends in (({}, (100, 400)), ({"from_rest": True}, (0, 400)), ({"last_step": 2}, (200, 400))):
        summary = summary_of(channel | keys)
        assert (summary["life"]["blocks"], summary["hot_spots"][0]["node"]) == (pytest.approx(by_hand(*ends), 1e-4), 2)


def test_the_worse_face_of_a_shell_sets_its_life_and_beams_are_passed_over(summary_of, tmp_path):
    points = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 1], [2, 0, 0], [5, 5, 5]], float)
    cells = [("quad", [[0, 1, 2, 3]]), ("triangle", [[1, 4, 2]]), ("line", [[4, 5]])]
    top = np.outer([100, 100, 100, 100, 100, 900], PULL)
    meshio.Mesh(points, cells, {"top": top, "bottom": 3 * top}).write(tmp_path / "part.vtu")
    assert "other_face" in summary_of(UNIT | REVERSED | {"field": "top"})["warnings"]
    both = summary_of(UNIT | REVERSED | {"field": "top", "other_face": "bottom"})
    assert (both["life"]["blocks"], both["hot_spots"][0]["face"]) == (pytest.approx(by_hand(-300, 300), rel=1e-4), 2)
    assert "1 line" in both["warnings"]


@pytest.mark.parametrize(("peak", "factor"), [(200.0, 1.5), (400.0, 0.75)])
def test_dang_van_maps_a_safety_factor_and_calls_life_unlimited_only_above_one(part_case, results, peak, factor):
    results(peak)
    limits = {"bending_limit_mpa": 300.0, "torsion_limit_mpa": 190.0}
    run = run_case(part_case(UNIT | REVERSED, material=limits, fatigue={"model": "dang_van"}))
    assert run.value("safety_factor") == pytest.approx(factor)
    assert run.value("life") == ({"blocks": None} if factor > 1 else {})
    assert meshio.read(run.file("fields.vtu")).point_data["life"].min() == pytest.approx(factor)


@pytest.mark.parametrize(
    ("channels", "words"),
    [
        ([UNIT | REVERSED | {"field": "Stress"}], ["part.vtu", "no field 'Stress'"]),
        ([{"results": "part.vtu"} | REVERSED], ["channels.0.stress_unit", "missing"]),
        ([UNIT | REVERSED | {"stress_unit": "GPa"}], ["channels.0.stress_unit", "implausible"]),
        ([UNIT | REVERSED | {"stress_unit": "Pa"}], ["channels.0.stress_unit", "implausible"]),
        ([UNIT | REVERSED | {"scale": 1e300}], ["implausible"]),
        ([UNIT | REVERSED, UNIT | REVERSED | {"results": "finer.vtu"}], ["channels.1.results", "differs"]),
        ([UNIT | REVERSED, UNIT | REVERSED | {"results": "longer.vtu"}], ["channels.1.results", "mm apart"]),
        ([UNIT], ["one step is no history"]),
        ([UNIT | REVERSED | {"step": 2}], ["channels.0.step", "only 1 step"]),
        ([UNIT | {"record": "3.csv"}, UNIT | {"record": "4.csv"}], ["channels.1", "in step"]),
        ([UNIT | {"record": "3.csv"}, UNIT | REVERSED], ["channels.1.min"]),
        ([{"stress_mpa": PULL, "step": 1} | REVERSED], ["channels.0.step", "only with results"]),
        ([{"stress_mpa": PULL, "stress_unit": "Pa"} | REVERSED], ["channels.0.stress_unit", "is in MPa"]),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(durafem, part_case, results, write, channels, words):
    results()
    results(name="finer.vtu", cells=(9, 3, 3))
    results(name="longer.vtu", size=(81, 30, 30))
    write("3.csv", "load\n0\n1\n0\n")
    write("4.csv", "load\n0\n1\n0\n1\n")
    case = part_case(*channels)
    assert durafem("check", case).refuses(*words)
    assert durafem("run", case).refuses(*words)


def test_a_stored_result_reruns_compares_and_starts_a_study(part_case, write, tmp_path, durafem):
    points, cells = block()
    meshio.Mesh(points, [("hexahedron", cells)], {"S": np.outer(points[:, 0], PULL)}).write(tmp_path / "part.xdmf")
    write("a/load.csv", "load\n0\n3\n")
    write("b/load.csv", "load\n0\n2\n")
    case = part_case(*(UNIT | {"results": "part.xdmf", "record": f"{folder}/load.csv"} for folder in "ab"))
    assert "field S: 6 components" in durafem("check", case).out
    first = run_case(case, tmp_path / "first")
    (tmp_path / "part.h5").unlink()
    again = run_case(first.directory, tmp_path / "again", overrides={"channels.1.scale": 2.0})
    assert [run.value("life.blocks") for run in (first, again)] == pytest.approx(
        [by_hand(0, 400), by_hand(0, 560)], 1e-4
    )
    compare([first.directory, again.directory], tmp_path / "compared")
    assert list((tmp_path / "compared").glob("*.png"))
    write("study/study.toml", 'format = 1\nbase = "../first"\n[grid]\n"channels.1.scale" = [2.0]\n')
    run_study(tmp_path / "study", jobs=1)
    assert f"{again.value('life.blocks')}" in (tmp_path / "study/results/study.json").read_text()


def test_the_shipped_bracket_cracks_at_a_notch_on_the_side_in_tension(run):
    spots = run("part").value("hot_spots")
    assert (spots[0]["x_mm"], spots[0]["y_mm"]) == pytest.approx((35, -14), abs=1.5)
    assert spots[0]["normal"] == pytest.approx([1, 0, 0], abs=0.2)
    assert next(spot for spot in spots if spot["y_mm"] > 0)["blocks"] > 1.5 * spots[0]["blocks"]


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX: apt-get install calculix-ccx")
def test_a_bar_in_tension_and_bending_by_calculix_has_the_life_of_the_hand_calculation(summary_of, tmp_path):
    """100 × 10 × 20 mm, under 30 kN and then 150 N m: 150 MPa and 225 MPa. The moment is a couple at the end."""
    points, cells = block((20, 2, 4), (100, 10, 20))
    end = np.flatnonzero(points[:, 0] == 100)
    y, z = points[end, 1:].T
    across, up = np.where(y == 5, 5.0, 2.5), np.where(z % 20 == 0, 2.5, 5.0)
    lever = up * (z - 10 + np.select([z == 0, z == 20], [5 / 3, -5 / 3]))
    deck = ["*NODE", *(f"{n},{x},{y},{z}" for n, (x, y, z) in enumerate(points, 1)), "*ELEMENT,TYPE=C3D8I,ELSET=ALL"]
    deck += [",".join(map(str, (n, *cell))) for n, cell in enumerate(cells + 1, 1)]
    deck += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "203000,0.3", "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL", "*BOUNDARY"]
    held = {tuple(place): node for node, place in enumerate(points, 1) if place[0] == 0}
    deck += [f"{node},1,1" for node in held.values()] + [f"{held[0, 5, 10]},2,3", f"{held[0, 5, 20]},2,2"]
    for forces in (30e3 / 200 * across * up, 150e3 / (10 * 20**3 / 12) * across * lever):
        loads = [f"{node + 1},1,{force:.6f}" for node, force in zip(end, forces, strict=True)]
        deck += ["*STEP", "*STATIC", "*CLOAD,OP=NEW", *loads, "*EL FILE", "S", "*END STEP"]
    (tmp_path / "bar.inp").write_text("\n".join(deck) + "\n")
    subprocess.run(["ccx", "bar"], cwd=tmp_path, check=True, capture_output=True, timeout=60)
    bar = {"results": "bar.frd", "stress_unit": "MPa"}
    summary = summary_of(bar | {"step": 1, "min": 0.0, "max": 1.0}, bar | {"step": 2} | REVERSED)
    assert summary["life"]["blocks"] == pytest.approx(by_hand(-225, 375), rel=0.01)
    assert summary["hot_spots"][0]["z_mm"] == 20


def test_a_plane_matrix_is_not_taken_for_four_components(summary_of, tmp_path):
    matrix = np.tile([200.0, 50, 50, -80], (3, 1))
    meshio.Mesh(np.eye(3) * [1, 1, 0], [("triangle", [[0, 1, 2]])], {"S": matrix}).write(tmp_path / "part.vtu")
    with pytest.raises(InputError, match="2 × 2 matrix"):
        summary_of(UNIT | REVERSED)
    told = summary_of(UNIT | REVERSED | {"order": ["xx", "xy", "yx", "yy"]})
    assert told["life"] == pytest.approx(summary_of({"stress_mpa": [200.0, -80, 0, 50, 0, 0]} | REVERSED)["life"])


@pytest.mark.parametrize(
    ("columns", "named"),
    [([0, 1, 2, 3, 4, 5], None), ([0, 1, 2, 4, 5, 3], "Voigt"), ([0, 3, 5, 1, 4, 2], "row by row")],
)
def test_the_free_faces_of_a_plate_show_its_order_of_components(summary_of, tmp_path, columns, named):
    plate = pv.ImageData(dimensions=(2, 11, 11), spacing=(0.1, 1, 1)).cast_to_unstructured_grid()
    plate["S"] = np.tile(np.array([0.0, 100, 60, 0, 40, 0])[columns], (plate.n_points, 1))
    plate.save(tmp_path / "part.vtu")
    warnings = summary_of(UNIT | REVERSED)["warnings"]
    assert named in warnings if named else "traction" not in warnings


def test_a_table_of_nodes_is_read_in_the_units_of_its_headers(summary_of, write):
    channel = {"results": "nodes.csv", "stress_unit": "MPa"} | REVERSED
    write("nodes.csv", "node,x [m],y [m],sxx [MPa],syy,sxy\n1,0,0,100,0,0\n2,0.25,0,200,0,0\n2,0.25,0,150,0,0")
    summary = summary_of(channel)
    assert summary["hot_spots"][0]["x_mm"] == 250
    assert "name a node again" in summary["warnings"]
    write("nodes.csv", "node,sxx [MPa],syy [MPa],sxy [ksi]\n1,100,0,10\n2,200,0,10")
    with pytest.raises(InputError, match="different units"):
        summary_of(channel)


def test_a_curve_or_a_power_of_ten_that_is_not_used_is_warned_of(summary_of, write):
    write("load.csv", "Force [10^3 N]\n1\n-1\n2\n0")
    warnings = summary_of({"stress_mpa": [100.0, 0, 0, 0, 0, 0], "record": "load.csv"}, sn=CURVE)["warnings"]
    assert "[sn] is not used by strain_life" in warnings
    assert "channels.0.scale must hold it" in warnings


@pytest.mark.parametrize(
    ("model", "key"),
    [
        ("strain_life", "fatigue.shear_factor"),
        ("stress_life", "material.fatigue_strength_mpa"),
        ("dang_van", "material.fatigue_strength_mpa"),
    ],
)
def test_a_default_that_the_answer_hangs_on_is_varied(varied_in, model, key):
    twisted = {"stress_mpa": [0.0, 0, 0, 200, 0, 0]} | REVERSED
    assert key in varied_in(twisted, material={"name": "man_ten"}, fatigue={"model": model})
