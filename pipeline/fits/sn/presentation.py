"""What the fit of a fatigue curve shows."""

import math
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ....postprocess.damage.scatter import normal_score
from ....postprocess.fitting.sn import SnCurve, ratio_at
from ...results.brief import Brief
from ...results.outcome import Picture
from ...results.pictures import plain_ticks
from ...tables.table import Table
from ...text import literal
from ..brief import Shown, fit_brief
from ..conditions import MEAN, RATIO
from ..groups import Group
from .reading import SnTests

# No rubber lasts at this stress. Only a metal's curve has a key for its load ratio.
_LEAST_METAL_MPA = 15.0
_LEVELS = {"von_mises": "stress {}, MPa", "s_eq": "S_eq {}, MPa", "stretch": "stretch {}"}


def present(tests: SnTests, fits: list[tuple[Group, SnCurve]], table: Table) -> Brief:
    return fit_brief([_shown(tests, *each) for each in fits], [table], Picture("fit", "", partial(_draw, tests, fits)))


def _shown(tests: SnTests, group: Group, curve: SnCurve) -> Shown:
    fit, ran_out, warnings = curve.fit, tests.ran_out[group.rows], []
    keys = {"measure": tests.measure, "basis": tests.basis, "exponent": fit.exponent.value, "reference": fit.reference}
    keys |= {"reference_cycles": curve.reference_cycles, "cycles_cov": 0.0, "strength_cov": curve.strength_cov}
    if tests.measure == "von_mises" and fit.reference >= _LEAST_METAL_MPA:
        if RATIO in group.conditions:
            keys["ratio"] = group.conditions[RATIO]
        elif MEAN in group.conditions:
            keys["ratio"] = ratio_at(fit.reference, tests.basis, float(group.conditions[MEAN]))
            warnings.append("The tests share their mean stress, so the curve's ratio is R at its reference stress.")
        elif tests.basis != "amplitude":
            warnings.append("No load ratio is stated, and a metal's case takes R = -1. --ratio gives another.")
    if ran_out.mean() > 0.2:
        warnings.append("Many tests ran out. If that is an endurance limit, this straight curve is too flat above it.")
    constants = {"exponent": fit.exponent, "median_cycles": fit.median_cycles, "log_life_deviation": fit.spread}
    facts = {"reference": fit.reference, "failures": int((~ran_out).sum()), "runouts": int(ran_out.sum())}
    return Shown(group, constants, {"sn": keys}, facts, warnings)


def _draw(tests: SnTests, fits: list[tuple[Group, SnCurve]], figure: Figure) -> None:
    axes = figure.subplots()
    for number, (group, curve) in enumerate(fits):
        levels, cycles, ran_out = tests.levels[group.rows], tests.cycles[group.rows], tests.ran_out[group.rows]
        fit, colour, ends = curve.fit, f"C{number}", np.array([levels.min() / 1.02, levels.max() * 1.02])
        median = np.exp(
            np.clip(math.log(fit.median_cycles.value) + fit.exponent.value * np.log(fit.reference / ends), -60, 90)
        )
        decile, hidden = math.exp(normal_score(0.9) * fit.spread.value), "_" * bool(number)
        axes.fill_betweenx(
            ends, median / decile, median * decile, color=colour, alpha=0.15, label=f"{hidden}10 to 90 % failed"
        )
        axes.loglog(
            median, ends, color=colour, label=f"{literal(group.label) or 'median'}, m = {fit.exponent.value:.3g}"
        )
        axes.plot(cycles[~ran_out], levels[~ran_out], "o", color=colour, markersize=4, label=f"{hidden}failures")
        if ran_out.any():
            axes.plot(
                cycles[ran_out], levels[ran_out], ">", color=colour, fillstyle="none", label=f"{ran_out.sum()} run-outs"
            )
    axes.set(xlabel="cycles", ylabel=_LEVELS[tests.measure].format(tests.basis))
    plain_ticks(axes.yaxis)
    axes.legend()
