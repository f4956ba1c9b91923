"""durafem fit sn."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ...postprocess.damage.scatter import normal_score
from ...postprocess.fitting.sn import fit_sn
from ..results.brief import Brief
from ..results.outcome import Picture
from ..results.pictures import plain_ticks
from ..tables import units
from ..tables.table import Table
from ..text import literal
from .brief import chosen, fit_brief, naming, require_size

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RAN_OUT = (
    "runout runouts ro run survived survivor suspended suspension "
    "censored unbroken intact nofailure notfailed durchläufer"
)
_FAILED = "failure failed fail f fracture fractured broken broke crack cracked bruch"
_YES, _NO = ("1", "1.0", "yes", "y", "true", "x"), ("0", "0.0", "no", "n", "false", "")
_BASES = {"range": "range delta δs δσ", "amplitude": "amplitude amp sa", "peak": "peak max maximum smax"}


def _status_column(table: Table, name: str | None) -> int | None:
    if name is not None:
        return table.named(name, "status_column")
    everything = range(len(table.titles))
    counts = set(table.matching("cycles cycle life kilocycles stress", everything))
    named = table.matching(
        f"status result outcome event {_RAN_OUT.replace(' run ', ' out ')} failed failure fracture broken", everything
    )
    return next((index for index in named if index not in counts), None)


def _run_outs(
    table: Table, status: int | None, lines: np.ndarray, cycles: np.ndarray, limit: float | None
) -> np.ndarray:
    marked = None
    for column in (
        [status] if status is not None else [index for index, kind in enumerate(table.kinds) if kind == "text"]
    ):
        texts = table.texts(column, lines)
        ran_out, failed = set(_RAN_OUT.split()), set(_FAILED.split())
        if table.matching(f"{_RAN_OUT} out", [column]):
            ran_out, failed = ran_out | set(_YES), failed | set(_NO)
        elif table.matching(f"{_FAILED} event", [column]):
            ran_out, failed = ran_out | set(_NO), failed | set(_YES)
        else:
            failed.add("")
        words = [text.casefold() if text[:1].isdigit() else "".join(units.words(text)) for text in texts]
        if status is not None or any(word in ran_out for word in words):
            problem = (
                f"{table.label(column)} should say failure or runout. Mend it, or name another with --status-column."
            )
            table.require(np.array([word in ran_out | failed for word in words]), lines, problem)
            marked = np.array([word in ran_out for word in words])
    if limit is not None:
        return (cycles >= limit) | (False if marked is None else marked)
    if marked is not None:
        return marked
    longest = cycles == cycles.max()
    if longest.sum() > 1:
        table.notes.append(
            f"{longest.sum()} tests end at exactly {cycles.max():,.0f} cycles, "
            "and are taken as run-outs. --runout sets another limit."
        )
        return longest
    if cycles.max() >= 1e6 and cycles.max() == float(f"{cycles.max():.0e}"):
        table.notes.append(
            f"The test of {cycles.max():,.0f} cycles is taken as a failure. If it ran out, give --runout."
        )
    return np.zeros(len(cycles), bool)


def sn_brief(
    table: Table,
    level: str | None,
    life: str | None,
    status: str | None,
    unit: str | None,
    cycles_unit: str | None,
    measure: str | None,
    basis: str | None,
    runout: float | None,
) -> Brief:
    flags = _status_column(table, status)
    if not any(table.titles) and len(table.numeric) == 2 and level is None and life is None:
        first, second = table.read(*table.numeric)[0]
        life = str(table.numeric[int(second.max() > first.max())] + 1)
        table.notes.append(
            f"{table.path.name} has no header. Column {life}, with the larger numbers, is read as the cycles."
        )
    known = [flags, table.named(level, "stress_column") if level else None]
    counted = table.find(
        life,
        "cycles_column",
        "cycles cycle life nf kilocycles циклы" if table.matching("cycles life") else "cycles n nf",
        known,
    )
    applied = table.find(
        level, "stress_column", "stress amplitude range stretch s sa seq level напряжение", [flags, counted]
    )
    title = table.label(applied)
    said = (
        "stretch" if table.matching("stretch", [applied]) else "s_eq" if "seq" in "".join(units.words(title)) else None
    )
    measure = chosen("--measure", measure or said or "von_mises", ("s_eq", "von_mises", "stretch"))
    stated = [name for name, keywords in _BASES.items() if table.matching(keywords, [applied])]
    if basis is None and len(stated) != 1:
        basis = "amplitude" if measure == "von_mises" else "peak"
        table.notes.append(
            f"{title} is taken as each cycle's {basis}, of the measure {measure}. --basis and --measure say otherwise."
        )
    basis = chosen("--basis", basis or stated[0], _BASES)
    (levels, cycles), lines = table.read(applied, counted)
    require_size(table, len(lines))
    levels = levels * (1 if measure == "stretch" else table.factor(applied, "stress", unit, "unit", assume=True))
    cycles = cycles * table.count_factor(counted, cycles_unit)
    table.require(
        (levels > (measure == "stretch" and basis == "peak")) & (cycles > 0),
        lines,
        "the level and the cycles must be above 0, and a peak stretch above 1.",
    )
    ran_out = _run_outs(table, flags, lines, cycles, runout)
    with naming(table):
        fit = fit_sn(levels, cycles, ran_out)
    # All the scatter goes to the strength: its lognormal is the one that was fitted.
    power = fit.exponent.value * (
        2 if measure == "s_eq" else 1 - 1 / fit.reference if (measure, basis) == ("stretch", "peak") else 1
    )
    spread = fit.spread.value / power
    if spread > 0.8 or not 0.5 <= fit.exponent.value <= 100:
        raise table.refuse(
            f"an exponent of {fit.exponent.value:.3g} with this scatter is no fatigue curve. Check the columns."
        )
    keys = {"measure": measure, "basis": basis, "exponent": fit.exponent.value, "reference": fit.reference}
    keys |= {
        "reference_cycles": fit.median_cycles.value * math.exp(power * spread**2 / 2),
        "cycles_cov": 0.0,
        "strength_cov": math.sqrt(math.expm1(spread**2)),
    }
    if ran_out.mean() > 0.2:
        table.notes.append(
            "Many tests ran out. If that is an endurance limit, this straight curve is too flat above it."
        )

    def draw(figure: "Figure") -> None:
        axes, ends = figure.subplots(), np.array([levels.min() / 1.02, levels.max() * 1.02])
        median = fit.median_cycles.value * (fit.reference / ends) ** fit.exponent.value
        decile = math.exp(normal_score(0.9) * fit.spread.value)
        axes.fill_betweenx(ends, median / decile, median * decile, alpha=0.2, label="10 to 90 % failed")
        axes.loglog(median, ends, label=f"median, m = {fit.exponent.value:.3g}")
        axes.plot(cycles[~ran_out], levels[~ran_out], "ko", markersize=4, label="failures")
        if ran_out.any():
            axes.plot(cycles[ran_out], levels[ran_out], ">", color="C3", label=f"{ran_out.sum()} run-outs")
        axes.set(xlabel="cycles", ylabel=literal(f"{measure} {basis}" + ("" if measure == "stretch" else ", MPa")))
        plain_ticks(axes.yaxis)
        axes.legend()

    constants = {"exponent": fit.exponent, "median_cycles": fit.median_cycles, "log_life_deviation": fit.spread}
    facts = {"reference": fit.reference, "failures": int((~ran_out).sum()), "runouts": int(ran_out.sum())}
    return fit_brief(constants, {"sn": keys}, facts, table.notes, Picture("fit", "", draw))
