"""Sentences, tables and the tornado plot."""

import math
import re
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..results.metrics import metric_label, metric_text
from ..results.outcome import Picture
from ..results.pictures import plain_ticks
from ..text import literal, rounded
from .tornado import reached, swing

_END_COLOURS = ("#4c78a8", "#f58518")


def _at(value: Any) -> str:
    return rounded(value, 3) if isinstance(value, float) else str(value)


def _gives(metric: dict[str, Any], end: dict[str, Any]) -> str:
    return metric_text(metric, end["value"]) if "value" in end else "no answer"


def _left_out(found: dict[str, Any], how: str) -> list[str]:
    names = "; ".join(found["not_varied"])
    return [f"Not varied, since each needs a new solve ({how} does that): {names}."] if names else []


def run_sentences(found: dict[str, Any]) -> list[str]:
    metric, left_out = found["metric"], _left_out(found, "--assumptions all")
    if found["too_slow"]:
        return ["The assumed constants were not varied, to save time: --assumptions quick does that.", *left_out]
    if not found["effects"]:
        return left_out or ["No constant with a plausible range is assumed here: --vary takes a range of your own."]
    worst = found["effects"][0]
    lost = [each["label"] for each in found["effects"] if any("reason" in end for end in each["ends"])]
    faults = [f"No answer at an end of its range: {'; '.join(lost)}."] if lost else []
    if swing(worst, found["value"]) == 1:
        return ["No constant that was varied moves it.", *faults, *left_out]
    low, high = worst["ends"]
    label = re.sub("^[A-Z](?=[a-z])", lambda first: first[0].lower(), metric["label"])
    moves = (
        f"{'Of those varied, most' if left_out else 'Most'} on {worst['label']}: "
        f"from {_at(low['at'])} to {_at(high['at'])}, it takes "
        f"the {label} from {_gives(metric, low)} to {_gives(metric, high)} {metric['unit']}"
    )
    test = f" To pin it down: {worst['test']}." if worst["test"] else ""
    return [f"{moves.rstrip()}.{test}", *faults, *left_out]


def effect_rows(found: dict[str, Any]) -> list[list[str]]:
    metric = found["metric"]
    return [["Constant", "Key", "Used", "Plausible", metric_label(metric), "To pin it down"]] + [
        [
            effect["label"],
            effect["key"],
            f"{_at(effect['used'])} ({'your own' if effect['source'] == 'user' else effect['source']})",
            " to ".join(_at(end["at"]) for end in effect["ends"]),
            " to ".join(
                _gives(metric, end) + (f" ({end['reason']})" if "reason" in end else "") for end in effect["ends"]
            ),
            effect["test"],
        ]
        for effect in found["effects"]
    ]


def tornado(found: dict[str, Any]) -> list[Picture]:
    """Of the constants that move the figure, if any does."""
    effects = [effect for effect in found["effects"] if swing(effect, found["value"]) > 1]
    finite = [value for effect in effects for value in _figures(effect, found["value"]) if 0 < value < math.inf]
    if not finite:
        return []
    margin = max((max(finite) / min(finite)) ** 0.2, 1.05)
    left, right = min(finite) / margin, max(finite) * margin

    def placed(value: float | None) -> float:
        return min(max(right if value is None else value, left), right)

    def draw(figure: Figure) -> None:
        axes, centre = figure.subplots(), placed(found["value"])
        for row, effect in enumerate(effects):
            for end, colour, shift in zip(effect["ends"], _END_COLOURS, (-0.19, 0.19), strict=True):
                tip = placed(end["value"]) if "value" in end else centre
                axes.barh(row + shift, tip - centre, 0.38, centre, color=colour)
                note = {left: ": none", right: ": unlimited"}.get(tip, "") if "value" in end else ": no answer"
                side = (1 if tip >= centre else -1) * (-1 if tip in (left, right) else 1)
                style: Any = {"textcoords": "offset points", "ha": "left" if side > 0 else "right", "va": "center"}
                axes.annotate(literal(_at(end["at"])) + note, (tip, row + shift), (3 * side, 0), fontsize=8, **style)
        axes.axvline(centre, color="k", linewidth=1)
        axes.set_yticks(range(len(effects)), [literal(effect["label"]) for effect in effects])
        axes.set(
            xscale="log", xlim=(left, right), ylim=(len(effects) - 0.4, -0.6), xlabel=metric_label(found["metric"])
        )
        axes.grid(False, axis="y")
        if right < 300 * left:
            plain_ticks(axes.xaxis)
            axes.xaxis.set_major_formatter(lambda value, _: rounded(value, 3))
        ends = [Patch(color=colour) for colour in _END_COLOURS]
        figure.legend(ends, ["low end of its range", "high end"], loc="outside upper right", ncols=2, frameon=False)

    caption = "Each constant over its plausible range, with the others held. The line is this run."
    return [Picture("tornado", caption, draw, (9, 1.4 + 0.5 * len(effects)))]


def _figures(effect: dict[str, Any], value: float | None) -> list[float]:
    return [*reached(effect, value), *(end.get("value") or math.inf for end in effect["ends"]), value or math.inf]


def ranking_sentences(found: dict[str, Any], how: str) -> list[str]:
    """`how` names what varies the constants that reach the solve."""
    if found["too_slow"]:
        return ["The ranking was not tried under other assumed constants, to save time: --assumptions quick does that."]
    count = found["draws"]
    lines = [f"{metric_label(each['metric'])}: {_how_it_holds(each, count)}." for each in found["rankings"]]
    if count:
        lines.append(f"Drawn: {'; '.join(found['varied'])}.")
    lines += found["faults"] + _left_out(found, how)
    return lines or ["These designs share no assumed constant with a plausible range, so none was drawn."]


def _how_it_holds(ranking: dict[str, Any], count: int) -> str:
    if not ranking["moves"]:
        return "none of the constants that were drawn moves it"
    designs = ranking["designs"]
    held = f"the order of the {len(designs)} designs tried holds in {round(ranking['holds'] * count)} of {count} draws"
    held += f" of the assumed constants ({ranking['holds']:.0%})"
    if len(designs) == 2:
        return held
    best = next(design for design in designs if design["is_best"])
    beats = "" if best is designs[0] else f", and beats {designs[0]['name']} in {best['beats_first']:.0%}"
    return f"{held}; {best['name']} stays best in {best['best']:.0%}{beats}"


def ranking_tables(found: dict[str, Any]) -> list[list[list[str]]]:
    """One for each figure that the draws move, with its header."""
    return [
        [
            [metric_label(ranking["metric"]), "Best in", f"Beats {ranking['designs'][0]['name']} in", "Ratio to it"],
            *(
                [design["name"], f"{design['best']:.0%}", *(_against_first(design) if at else ("", ""))]
                for at, design in enumerate(ranking["designs"])
            ),
        ]
        for ranking in found["rankings"]
        if ranking["moves"]
    ]


def _against_first(design: dict[str, Any]) -> tuple[str, str]:
    ratios = dict.fromkeys(rounded(ratio, 3) for ratio in design["ratio_to_first"] or ())
    return f"{design['beats_first']:.0%}", " to ".join(ratios) or "–"
