"""Each table holds an exact law, written in one of the ways that engineers write it."""

import tomllib

import numpy as np
import pytest

STRESS = np.repeat([500, 400, 320, 250], 2)
CYCLES = (2e5 * (400 / STRESS) ** 5 * np.tile([1.25, 0.8], 4)).round(-2)
HEADER = "Stress amplitude [MPa],Cycles"


def rows(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(*(columns or (STRESS, CYCLES)), strict=True))


def value(found, name):
    return found["constants"][name]["value"]


def life_at(found, stress):
    return value(found, "median_cycles") * (found["reference"] / stress) ** value(found, "exponent")


def warns(found, *words):
    return any(all(word in warning for word in words) for warning in found["warnings"])


CURVES = {
    "millions": "Stress amplitude (MPa),Life (10⁶ cycles)\n" + rows("{},{}", STRESS, CYCLES / 1e6),
    "a scale in the row of units": "Sa\tN\nMPa\tx1000\n" + rows("{}\t{}", STRESS, CYCLES / 1e3),
    "kcycles first": "kcycles,ksi\n" + rows("{},{}", CYCLES / 1e3, STRESS / 6.894757),
    "reversals": "Stress amplitude [MPa],Reversals to failure (2Nf)\n" + rows("{},{}", STRESS, 2 * CYCLES),
    "logarithms": "log10 Sa [MPa],log N\n" + rows("{},{}", np.log10(STRESS), np.log10(CYCLES)),
    "commas that group": "Stress amplitude [MPa]\tCycles\n" + rows("{}\t{:,.0f}"),
    "points that group": "Spannungsamplitude [MPa]\tLastwechsel\n" + rows("{}\t{:,.0f}").replace(",", "."),
    "powers written out": f"{HEADER}\n" + rows("{},{}×10^5", STRESS, CYCLES / 1e5),
    "half the range": "Δσ/2 [MPa],Nf\n" + rows("{},{}"),
    "amplitude among other values": "No.,Max stress,Min stress,Stress amplitude,Stress ratio,Nf\n"
    + rows("1,{0},-{0},{0},-1,{1}"),
    "summaries in the midst": f"ID,{HEADER}\n"
    + rows("a,{},{}").replace("a,320", "Mean,450,1\nStd Dev,50,2\na,320", 1)
    + "Total,,9\n",
    "thousands before the word": "Stress amplitude [MPa],1000 cycles\n" + rows("{},{}", STRESS, CYCLES / 1e3),
    "an average with no label": f"{HEADER}\n" + rows("{},{}") + f"{STRESS.mean()},{CYCLES.mean()}\n",
    "summaries in other words": f"No.,{HEADER},Note\n"
    + rows("1,{},{},")
    + "Mean of all,1,2,\nS.D.,3,4,\n,5,6,average\n",
    "numbers and names": f"Specimen,{HEADER}\n" + rows("{},{},{}", [1, 2, 3, "R3", 4, 5, 6, "R6"], STRESS, CYCLES),
    "labels that start with #": f"Specimen,{HEADER}\n" + rows("#1,{},{}"),
    "remarks with none": f"{HEADER},Remarks\n" + rows("{},{},"),
    "a test with no life": f"{HEADER}\n" + rows("{},{}") + "200,\n",
}


@pytest.mark.parametrize("form", CURVES)
def test_one_curve_in_many_forms(told, form):
    found = told("fit sn", CURVES[form]).json
    assert (value(found, "exponent"), life_at(found, 400), found["failures"]) == pytest.approx((5, 2e5, 8), rel=1e-3)
    assert 'basis = "amplitude"' in found["toml"]
    assert not warns(found, "not understood")


def with_run_outs(header, failure, run_out):
    return f"{header}\n" + rows(run_out, [150, 160], [1_100_000, 1_200_000]) + rows(failure)


RUN_OUTS = {
    "a sign": with_run_outs(HEADER, "{},{}", "{},>{}"),
    "a word with the cycles": with_run_outs(HEADER, "{},{}", "{},{} (run-out)"),
    "remarks": with_run_outs(f"{HEADER},Notes", "{},{},broke", "{},{},No crack found"),
    "German remarks": with_run_outs(f"{HEADER},Bemerkung", "{},{},Bruch", "{},{},kein Bruch"),
    "a column with no header": with_run_outs(HEADER, "{},{}", "{},{},stopped"),
    "a late column with no header": f"{HEADER}\n" + rows("{},{}") + "150,1100000,*\n160,1200000,*\n",
    "failed, yes or no": with_run_outs(f"{HEADER},Failed?", "{},{},yes", "{},{},no"),
    "run-out, 0 or 1": with_run_outs(f"{HEADER},Run out", "{},{},0", "{},{},1"),
    "F or S": with_run_outs(f"{HEADER},Status", "{},{},F", "{},{},S"),
    "a number of specimens": f"No. of specimens,{HEADER},Result\n"
    + rows("1,{},{},failed")
    + "2,150,1100000,survived\n",
}


@pytest.mark.parametrize("form", RUN_OUTS)
def test_marks_of_a_run_out(told, form):
    found = told("fit sn", RUN_OUTS[form]).json
    assert (value(found, "exponent"), found["failures"], found["runouts"]) == pytest.approx((5, 8, 2), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Shear stress amplitude [MPa],Cycles to initiation\n" + rows("{},{}"), ["'shear'"]),
        ("Stress amplitude [MPa],Cycles to initiation\n" + rows("{},{}"), ["'initiation'"]),
        (f"Lives in thousands\n{HEADER}\n" + rows("{},{}"), ["line 1", "thousands"]),
        (f"{HEADER},Hardness\n" + rows("{0},{1},{0}"), ["Hardness", "not used"]),
        (f"{HEADER},Comment\n" + rows("{},{},").replace(",\n", ",failed in the grip\n", 1), ["grip", "line 2"]),
        (f"{HEADER}\n" + rows("{},{}") + "Batch 7 was lost\n", ["line 10", "Batch 7"]),
        (f"{HEADER}\n" + rows("{},{}", STRESS, CYCLES / 1e4), ["--cycles-unit"]),
    ],
)
def test_what_is_not_understood_is_named(told, text, words):
    assert warns(told("fit sn", text).json, *words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Amplitude [%],Cycles\n" + rows("{},{}", STRESS / 1000, CYCLES), ["is a strain"]),
        ("Mean stress [MPa],Cycles\n" + rows("{},{}"), ["mean value"]),
        ("Stress x10^-3 [psi],Cycles\n" + rows("{},{}"), ["multiply or divide"]),
        (f"{HEADER},Status\n" + rows("{},{},invalid"), ["line 2", "Status"]),
        (f"{HEADER}\n" + rows("{},{}") + "600,<1000\n", ["line 10", "'<'"]),
    ],
)
def test_what_cannot_be_fitted_is_refused(told, text, words):
    assert told("fit sn", text).refuses(*words)


def two_kinds(header, first, second):
    return f"{header}\n" + rows(first) + rows(second, STRESS, CYCLES / 10)


GROUPS = {
    "R = 0.5": two_kinds(f"{HEADER},Load ratio", "{},{},0", "{},{},0.5"),
    "300 °C": two_kinds(f"{HEADER},T (°C)", "{},{},RT", "{},{},300"),
    "Material B": two_kinds(f"Material,{HEADER}", "A,{},{}", "B,{},{}"),
    "mean 200 MPa": two_kinds(f"{HEADER},Mean stress [MPa]", "{},{},0", "{},{},200"),
    "R = 0": two_kinds("Smax [MPa],Smin [MPa],Cycles", "{0},-{0},{1}", "{},0,{}"),
    "R = 0.1": f"{HEADER}\nR = -1,\n" + rows("{},{}") + "R = 0.1,\n" + rows("{},{}", STRESS, CYCLES / 10),
}


@pytest.mark.parametrize("label", GROUPS)
def test_unlike_tests_are_fitted_apart(told, tmp_path, label):
    first, second = told("fit sn", GROUPS[label]).json["groups"]
    assert (life_at(first, 400), life_at(second, 400)) == pytest.approx((2e5, 2e4), rel=1e-3)
    assert second["label"] == label
    assert (tmp_path / "fit/fit_2.toml").read_text(encoding="utf-8") == second["toml"]
    assert told("fit sn", GROUPS[label], "--pool").json["failures"] == 16


DAYS = np.array([0, 7, 14, 28, 56])


def left(celsius):
    """0.2 a year at 40 °C, with 80 kJ/mol."""
    return 1 / (1 + 0.2 * np.exp(80 / 8.31446e-3 * (1 / 313.15 - 1 / (celsius + 273.15))) * DAYS / 365.25)


OVENS = {
    "kelvin, and controls at room temperature": "Oven [K],Age [days],Tensile strength [MPa]\n296,0,25\n"
    + "".join(rows(f"{t + 273.15},{{}},{{}}", DAYS[1:], 25 * left(t)[1:]) for t in (55, 70, 85)),
    "a column for each": "Days,Retention 55 °C [%],Retention 85 °C [%]\n"
    + rows("{},{},{}", DAYS, 100 * left(55), 100 * left(85)),
    "losses": "Temp (°F),Hours,Strength loss [%]\n"
    + "".join(rows(f"{1.8 * t + 32},{{}},{{}}", 24 * DAYS, 100 - 100 * left(t)) for t in (55, 85)),
}


@pytest.mark.parametrize("form", OVENS)
def test_several_ovens_give_the_activation_energy(told, form):
    keys = tomllib.loads(told("fit ageing", OVENS[form], "--reference-c", 40).json["toml"])["ageing"]
    assert (keys["beta_per_year"], keys["activation_kj_mol"], keys["reference_c"]) == pytest.approx(
        (0.2, 80, 40), rel=1e-3
    )


@pytest.mark.parametrize(
    ("title", "flags", "reference"), [("Aged at 70 °C\n", [], 70), ("", ["--temperature-c", 70], 70), ("", [], 33)]
)
def test_one_oven_s_toml_holds_its_temperature(told, title, flags, reference):
    found = told("fit ageing", f"{title}Days,Strength\n" + rows("{},{}", DAYS, left(70)), *flags).json
    assert tomllib.loads(found["toml"])["ageing"]["reference_c"] == reference


UP = np.linspace(1, 3, 21)
SQUEEZED, THERE_AND_BACK = np.linspace(1, 0.6, 9), np.r_[UP, UP[::-1], UP]


def uniaxial(stretch):
    return 2 * 0.7 * (stretch - stretch**-2)


RUBBERS = {
    "percent signs": "Strain,Stress [MPa]\n" + rows("{:.0%},{}", UP - 1, uniaxial(UP)),
    "compression in a column": "Mode,Strain,Stress [MPa]\n"
    + rows("compression,{},{}", 1 - SQUEEZED, -uniaxial(SQUEEZED))
    + rows("tension,{},{}", UP - 1, uniaxial(UP)),
    "compression in the title": "Uniaxial compression\nStrain,Stress [MPa]\n"
    + rows("{},{}", 1 - SQUEEZED, -uniaxial(SQUEEZED)),
    "compression with its signs": "Compression strain,Stress [MPa]\n" + rows("{},{}", SQUEEZED - 1, uniaxial(SQUEEZED)),
    "from compression to tension": "Stretch,Stress [MPa]\n" + rows("{},{}", UP - 0.5, uniaxial(UP - 0.5)),
    "biaxial in the header": "Stretch,Biaxial stress [MPa]\n" + rows("{},{}", UP, 1.4 * (UP - UP**-5)),
    "simple shear": "Shear strain,Shear stress [MPa]\n" + rows("{},{}", UP - 1, 1.4 * (UP - 1)),
    "two specimens that tear slowly": "Stretch,Stress [MPa]\n"
    + 2 * (rows("{},{}", UP, uniaxial(UP)) + "3.1,3.7\n3.2,2\n3.3,-0.01\n"),
    "unloading and loading again": "Stretch,Stress [MPa]\n"
    + rows("{},{}", THERE_AND_BACK, uniaxial(THERE_AND_BACK) * np.r_[np.ones(22), np.full(40, 0.7), 1]),
}


@pytest.mark.parametrize("form", RUBBERS)
def test_one_rubber_in_many_forms(told, form):
    found = told("fit rubber", RUBBERS[form]).json
    assert (found["law"], value(found, "c10_mpa")) == ("neo_hookean", pytest.approx(0.7, rel=1e-6))


HALF = np.linspace(4, 12, 30)
GROWN = 2 * (4e-3**-0.5 - (HALF / 1000) ** -0.5) / (2e-11 * 100**3 * np.pi**1.5)


@pytest.mark.parametrize(
    ("title", "lengths"),
    [("Total crack length (mm)", 2 * HALF), ("2·a [in]", HALF / 12.7), ("Half length a [mm]", HALF)],
)
def test_a_crack_from_tip_to_tip(told, title, lengths):
    text = f"Kilocycles,{title},Max stress [MPa],R\n" + rows("{},{},100,0", GROWN / 1000, lengths)
    found = told("fit growth", text, "--geometry", "wide").json
    assert (value(found, "coefficient_m") / 2e-11, value(found, "exponent")) == pytest.approx((1, 3), rel=5e-3)


RATES = np.geomspace(1e-9, 1e-6, 5)
AT_0, AT_HALF = (RATES / 2e-11) ** (1 / 3), (RATES / 2e-11) ** (1 / 3) * 0.5**0.3
BY_RATIO = {
    "ratios as headers": "Rates in mm/cycle and dK in MPa√m\nda/dN,0,0.5\n"
    + rows("{:.4e},{},{}", 1e3 * RATES, AT_0, AT_HALF),
    "a column of ΔK for each": "da/dN [m/cycle],ΔK (R=0) [MPa√m],ΔK (R=0.5) [MPa√m]\n"
    + rows("{},{},{}", RATES, AT_0, AT_HALF)
    + "8e-6,73.68063,\n",
    "a column of rates for each": "dK [MPa√m],da/dN R=0 [m/cycle],da/dN R=0.5 [m/cycle]\n"
    + rows("{},{},{}", AT_0, RATES, RATES * 2**0.9),
    "R from the peak": "Delta K [MPa√m],Kmax [MPa√m],da/dN [m/cycle]\n"
    + rows("{0},{0},{1}", AT_0, RATES)
    + rows("{},{},{}", AT_HALF, 2 * AT_HALF, RATES),
}


@pytest.mark.parametrize("form", BY_RATIO)
def test_rates_at_two_ratios(told, form):
    found = told("fit growth", BY_RATIO[form], "--law", "walker").json
    constants = (value(found, "coefficient_m") / 2e-11, value(found, "exponent"), value(found, "ratio_exponent"))
    assert constants == pytest.approx((1, 3, 0.7), rel=1e-3)
    assert [group["label"] for group in told("fit growth", BY_RATIO[form]).json["groups"]] == ["R = 0", "R = 0.5"]


@pytest.mark.parametrize(
    ("title", "measure"),
    [("Von Mises equivalent stress amplitude", "von_mises"), ("S_eq amplitude", "s_eq"), ("Seq amplitude", "s_eq")],
)
def test_an_equivalent_stress_is_rubbers_only_by_its_symbol(told, title, measure):
    table = f"{title} [MPa],Cycles\n4,1100\n3,5200\n2,41000\n1.5,160000"
    assert f'measure = "{measure}"' in told("fit sn", table).json["toml"]


def test_a_constant_that_the_law_cannot_hold_is_warned_of(told):
    table = "dK [MPa√m],da/dN [m/cycle]\n10,1e-8\n15,3.5e-8\n20,8e-8\n30,2.6e-7"
    assert "--threshold is not used by --law paris" in told("fit growth", table, "--threshold", "4").err
