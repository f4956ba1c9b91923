"""A study's trends, and its trade-off."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..results.metrics import metric_label
from ..results.outcome import Picture
from ..text import literal, shown
from .analysis import is_number, varying
from .ranking import Entry, Metric, Ranking

_MOST_LINES, _MOST_PANELS, _MOST_LABELS = 8, 9, 30


def _scale_y(axes: Axes, values: Sequence[float]) -> None:
    finite = [value for value in values if value < math.inf]
    if finite and min(finite) > 0 and max(finite) > 20 * min(finite):
        axes.set_yscale("log")


def _lines(entries: Sequence[Entry], key: str) -> list[list[Entry]]:
    """Variants that differ in this key alone. Nothing unless they all fall into a few such lines."""
    others, lines = [other for other in varying(entries) if other != key], {}
    for entry in entries:
        lines.setdefault(repr([entry.keys[other] for other in others]), []).append(entry)
    is_clear = not others or (len(lines) <= _MOST_LINES and all(len(line) > 1 for line in lines.values()))
    return list(lines.values()) if is_clear else []


def _draw_trend(axes: Axes, entries: Sequence[Entry], key: str, metric: Metric) -> None:
    lines, others = _lines(entries, key), [other for other in varying(entries) if other != key]
    numeric = all(is_number(entry.keys[key]) for entry in entries)

    def x_of(entry: Entry) -> Any:
        return entry.keys[key] if numeric else literal(shown(entry.keys[key]))[:20]

    for line in lines or [entries]:
        points = sorted((x_of(entry), float(entry.figures[metric["key"]])) for entry in line)
        held = ", ".join(f"{other.rpartition('.')[2]} {shown(line[0].keys[other])}" for other in others)
        axes.plot(*zip(*points, strict=True), "o-" if lines else "o", markersize=4, label=literal(held))
    axes.set_xlabel(literal(key))
    if len(lines) > 1:
        axes.legend(fontsize=7, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    elif not lines:
        also = literal(", ".join(other.rpartition(".")[2] for other in others))
        axes.set_title(textwrap.fill(f"Not this key alone: {also} changed too", 48), fontsize=8, color="C3")


def trends(entries: Sequence[Entry], metric: Metric) -> Picture:
    keys = varying(entries)[:_MOST_PANELS]
    columns = 2 if len(keys) == 4 else min(len(keys), 3)
    rows = -(-len(keys) // columns)

    def draw(figure: Figure) -> None:
        grid = list(figure.subplots(rows, columns, squeeze=False, sharey=True).flat)
        for axes, key in zip(grid, keys, strict=False):
            _draw_trend(axes, entries, key, metric)
        for axes in grid[len(keys) :]:
            axes.set_axis_off()
        for axes in grid[::columns]:
            axes.set_ylabel(literal(metric_label(metric)))
        _scale_y(grid[0], [entry.figures[metric["key"]] for entry in entries])

    caption = "The ranked figure against each key. Unlimited lives are left out."
    if mixed := [key for key in keys if not _lines(entries, key)]:
        caption += (
            f" Several keys change at once from point to point, so a slope against {' or '.join(mixed)}"
            " is not the effect of that key alone."
        )
    return Picture("trends", caption, draw, (10, 3.6 * rows))


def trade_off(ranking: Ranking) -> Picture:
    metric, other = ranking.metrics[:2]

    def points(entries: Sequence[Entry]) -> np.ndarray:
        pairs = sorted([entry.figures[other["key"]], entry.figures[metric["key"]]] for entry in entries)
        return np.array(pairs, float).reshape(-1, 2).T

    def draw(figure: Figure) -> None:
        axes, done = figure.subplots(), ranking.done
        if beaten := [entry for entry in done if entry.is_within_limits and not entry.is_unbeaten]:
            axes.plot(*points(beaten), "o", color="0.6", label="beaten")
        if outside := [entry for entry in done if not entry.is_within_limits]:
            axes.plot(*points(outside), "x", color="0.6", label="outside the limits")
        if ranking.front:
            is_a_line = set(ranking.goals.signs) == {metric["key"], other["key"]}
            axes.plot(*points(ranking.front), "o-" if is_a_line else "o", color="C3", label="unbeaten")
        if ranking.default:
            axes.plot(*points([ranking.default]), "*", color="C0", markersize=14, label="default")
        for entry in (ranking.front if ranking.default else done)[:_MOST_LABELS]:
            if np.isfinite(point := points([entry])[:, 0]).all():
                axes.annotate(str(entry.rank), tuple(point), (5, 4), textcoords="offset points", fontsize=8)
        axes.legend()
        axes.set(xlabel=literal(metric_label(other)), ylabel=literal(metric_label(metric)))
        _scale_y(axes, points(done)[1].tolist())

    return Picture("trade_off", "The trade-off. Numbers are ranks; unlimited lives are left out.", draw, (8, 4.2))
