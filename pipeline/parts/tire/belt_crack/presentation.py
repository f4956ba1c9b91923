"""Add the long crack to what is shown of a tire."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .....meshes.tire.revolve import flattened, in_top_plane, plane_angles, revolved, swept
from .....postprocess.lives import lives_in
from .....postprocess.rubber.tearing_law import OVERHEATED_C
from ....errors import Warn
from ....results.outcome import Answer, Grid, Listing, Metric, Outcome
from ....text import duration, rounded
from .figures import J_M2, by_length, curves_of, pictures_of
from .result import CrackResult, Grown

_METRICS = (
    Metric("belt_crack.life.km", "Long crack's B50 life", "km", True),
    Metric("belt_crack.life.years", "Long crack's B50 life", "years", True),
    Metric("belt_crack.g_range_j_m2", "Long crack's largest range of G", "J/m²", False),
)
_MOST_OVERLAP_MM = 0.05
# Here the default crystallisation has raised the law's exponent by three quarters.
_HIGH_RATIO = 0.28
_HOW_SURE = (
    "The long crack's B10 comes from the scatter of the rate of growth alone. "
    "Compare designs by ratios, unless the keys of `tearing` come from your own tests."
)


def with_crack(outcome: Outcome, result: CrackResult | None, warn: Warn) -> Outcome:
    if result is None:
        return outcome
    for warning in _warnings(result):
        warn(warning)
    crack, site = result.worst.edge.crack, result.site
    derived = {"layer": site.layer, "start_mm": crack.start, "final_mm": crack.final}
    derived |= {"lengths_mm": site.lengths[site.asked].tolist()}
    return replace(
        outcome,
        summary={**outcome.summary, "belt_crack": _summary(result)},
        answer=_answer(outcome, result),
        metrics=[*_METRICS, *outcome.metrics],
        curves=[*curves_of(result), *outcome.curves],
        pictures=[*outcome.pictures[:1], *pictures_of(result), *outcome.pictures[1:]],
        fields=outcome.fields and replace(outcome.fields, cracks=_faces(result)),
        derived={**outcome.derived, **{f"belt_crack.{name}": value for name, value in derived.items()}},
        tables=[*outcome.tables, _listing(result)],
        notes=[*[f"{_why(result)} {_HOW_SURE}"] * (not _comes_first(outcome, result)), *outcome.notes],
    )


def _summary(result: CrackResult) -> dict[str, Any]:
    worst, tire = result.worst, result.running.tire
    summary = {
        "layer": result.site.layer,
        "edge": worst.edge.name,
        "start_mm": worst.edge.crack.start,
        "final_mm": worst.edge.crack.final,
        "overlap_mm": result.overlap,
        **_of_an_edge(result, worst),
        "edges": {each.edge.name: _of_an_edge(result, each) for each in result.edges},
    }
    return summary | ({"after_duty_mm": worst.median.length_at(tire.schedule.history_years)} if tire.keys.duty else {})


def _of_an_edge(result: CrackResult, grown: Grown) -> dict[str, Any]:
    columns, temperature = by_length(result.site.lengths, grown.tips[0]), result.running.usage.ways[0].temperature
    if temperature is not None:
        columns["temperature_c"] = temperature[grown.edge.cells]
    columns["years"] = np.array([grown.median.time_to(length) for length in result.site.lengths])
    columns["km"] = result.running.tire.schedule.km(columns["years"])
    years = {name: history.life for name, history in grown.histories.items()}
    lives = lives_in(years, km=result.running.tire.schedule.km)
    return {
        "curve": [_row(columns, row, grown.edge.crack.final) for row in np.flatnonzero(result.site.asked).tolist()],
        "g_range_j_m2": J_M2 * grown.ranges.max(),
        "life": {"km": lives["b50_km"], "years": lives["b50_years"], **lives},
        "ending": grown.median.ending,
        "reached_mm": grown.median.lengths[-1],
    }


def _row(columns: dict[str, np.ndarray], row: int, final: float) -> dict[str, float]:
    """The crack is not followed past its final length."""
    unknown = ("years", "km") if columns["length_mm"][row] > final else ()
    return {name: values[row] for name, values in columns.items() if name not in unknown}


def _comes_first(outcome: Outcome, result: CrackResult) -> bool:
    """What comes first in the tire is said first, and overheating before all."""
    overheats = (result.running.peak_temperature or 0) > OVERHEATED_C
    return not overheats and result.worst.median.life < outcome.summary["life"]["b50_years"]


def _answer(outcome: Outcome, result: CrackResult) -> Answer:
    answer = outcome.answer
    if not _comes_first(outcome, result):
        return replace(answer, life=f"{answer.life} {_life(result)}")
    return replace(
        answer,
        life=f"{_life(result)} In sound rubber: {answer.life}",
        where=f"At the {result.worst.edge.name} end of {result.site.layer}. In sound rubber: {answer.where}",
        why=f"{_why(result)} In sound rubber: {answer.why}",
        confidence=f"{_HOW_SURE} In sound rubber: {answer.confidence}",
    )


def _life(result: CrackResult) -> str:
    worst, schedule = result.worst, result.running.tire.schedule
    crack, reached = worst.edge.crack, worst.median.lengths[-1]
    subject = f"A crack of {crack.start:g} mm at the {worst.edge.name} end of {result.site.layer}"
    has_grown = reached > 1.01 * crack.start
    if worst.median.ending == "lasts":
        return f"{subject} stops at {rounded(reached)} mm." if has_grown else f"{subject} does not grow."
    if worst.median.life == 0:
        return f"{subject} tears at once."
    lives = "; ".join(
        f"{name.upper()} {duration(life)} ({rounded(schedule.km(life))} km)"
        for name, life in ((name, worst.histories[name].life) for name in ("b50", "b10"))
    )
    if worst.median.ending == "final length":
        return f"{subject} grows to {crack.final:g} mm: {lives}."
    if has_grown:
        return f"{subject} grows to {rounded(reached)} mm, where G reaches the critical energy and it tears: {lives}."
    return f"{subject} does not grow. It tears only once the critical energy has fallen to its G: {lives}."


def _why(result: CrackResult) -> str:
    worst, lengths = result.worst, result.site.lengths
    tips, law = worst.tips[0], worst.edge.crack.law
    row = int(tips.counted.largest_range.argmax())
    energy, mode = J_M2 * tips.counted.history[row], abs(tips.modes[row]).max(axis=-1).argmax()
    how = ("opening (mode I)", "sliding across the tire (mode II)", "sliding round the tire (mode III)")[mode]
    return (
        f"The long crack runs all round the tire. At {lengths[row]:g} mm it releases {energy.min():.0f} to "
        f"{energy.max():.0f} J/m² in each turn of ordinary service, mostly by {how}, against a threshold range of "
        f"{J_M2 * law.threshold:g}."
    )


def _listing(result: CrackResult) -> Listing:
    rows = []
    for each in result.edges:
        columns = by_length(result.site.lengths, each.tips[0])
        for length, *energies in zip(*columns.values(), strict=True):
            km = result.running.tire.schedule.km(each.median.time_to(length))
            reached = rounded(km) if length <= each.edge.crack.final else ""
            rows.append((each.edge.name, f"{length:g}", reached, *(f"{energy:.0f}" for energy in energies)))
    header = ("Edge", "Length, mm", "B50, km", "Least G", "Largest G", "Opening", "Sliding across", "Sliding round")
    return Listing(
        "The long crack by length, with G in J/m² in ordinary service, and each mode's largest", header, rows
    )


def _warnings(result: CrackResult) -> Iterator[str]:
    worst, lengths = result.worst, result.site.lengths
    crack, ranges = worst.edge.crack, worst.ranges / worst.edge.crack.law.threshold
    at_start = np.interp(crack.start, np.r_[0, lengths], np.r_[0, ranges])
    on_the_way = ranges[(lengths > crack.start) & (lengths <= crack.final)]
    if 0.8 < (least := min([at_start, *on_the_way])) < 1.25:
        yield (
            f"The long crack's range of G falls to {least:.2g} times the threshold: so near it, "
            "a small change of input decides whether the crack grows."
        )
    if at_start < 1 and (growing := lengths[ranges > 1]).size:
        yield f"A crack of {crack.start:g} mm is below the threshold, but one of {growing[0]:g} mm would grow."
    history = worst.tips[0].counted.history
    ratio = np.interp(crack.final, lengths, history.min(axis=-1) / np.maximum(history.max(axis=-1), 1e-300))
    if crack.law.crystallisation and ratio > _HIGH_RATIO:
        yield (
            f"At {crack.final:g} mm the long crack's G never falls below {ratio:.0%} of its peak. Growth then hangs on "
            "tearing.crystallisation, and a thinner wedge can seem to last longer. "
            "Compare designs by the distance to a few mm, in belt_crack.curve."
        )
    if result.overlap > _MOST_OVERLAP_MM:
        yield f"The crack's faces are pressed so hard that they overlap by {result.overlap:.2g} mm, which affects G."


def _faces(result: CrackResult) -> Grid:
    """At the final length, moving with the whole tire that is drawn round them."""
    cut, positions = result.site.cut, result.running.shown.state.positions
    sectors, final = positions.shape[-1], result.worst.edge.crack.final
    runs = [slit.rubber[: abs(slit.distances - final).argmin() + 1] for slit in cut.slits]
    nodes = np.concatenate(runs)
    starts = np.setdiff1d(np.arange(len(nodes)), np.cumsum([len(run) for run in runs]) - 1)
    undeformed = revolved(in_top_plane(cut.section)[nodes], plane_angles(sectors))
    quads = swept(np.stack([starts, starts + 1], axis=1), sectors)[:, [0, 1, 3, 2]]
    moved = flattened(cut.carried(positions)[nodes] - undeformed)
    return Grid(flattened(undeformed), "quad", quads, {"displacement_mm": moved})
