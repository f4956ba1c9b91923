"""Several runs in one figure."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..results.life_colours import LEGEND, draw_life_map, life_bar, life_range, life_scale, life_title
from ..results.outcome import LifeMap, Picture
from ..results.read import Results, life_map_of
from ..text import literal

MOST_DRAWN = 10


def shared_pictures(runs: Sequence[Results], names: Sequence[str], most_maps: int = MOST_DRAWN) -> list[Picture]:
    """Of the first few runs."""
    names = [literal(name).lstrip("_") for name in names]
    maps = [(name, flat) for name, run in zip(names[:most_maps], runs, strict=False) if (flat := life_map_of(run))]
    unit = next((run.contents["fields"]["life_unit"] for run in runs if run.contents["fields"]), "")
    limits = life_range(life for _, flat in maps for life in flat.lives.values()) if maps else (1, 1)
    pages = [
        _life_maps(f"life_maps_{page + 1}" if page else "life_maps", maps[start : start + MOST_DRAWN], unit, limits)
        for page, start in enumerate(range(0, len(maps), MOST_DRAWN))
    ]
    runs, names = runs[:MOST_DRAWN], names[:MOST_DRAWN]
    curves = {curve["name"]: curve for run in runs for curve in run.contents["curves"] if curve["overlay"]}
    return pages + [_overlay(runs, names, curve, number) for number, curve in enumerate(curves.values(), 1)]


def _life_maps(file: str, maps: list[tuple[str, LifeMap]], unit: str, limits: tuple[float, float]) -> Picture:
    panels = [
        (name + (f"\n{title}" if len(flat.lives) > 1 else ""), flat, life)
        for name, flat in maps
        for title, life in flat.lives.items()
    ]
    width, height = np.ptp(maps[0][1].points, axis=0)
    columns = 1 if width > 4 * height else 3 if len(panels) in (3, 9) else 2
    rows = -(-len(panels) // columns)

    def draw(figure: Figure) -> None:
        grid = list(figure.subplots(rows, columns, squeeze=False, sharex=True, sharey=True).flat)
        scale = life_scale(limits)
        for axes, (title, flat, life) in zip(grid, panels, strict=False):
            draw_life_map(axes, flat, life, scale)
            axes.set_title(title, fontsize=9)
            axes.label_outer()
        for axes in grid[len(panels) :]:
            axes.set_axis_off()
        life_bar(grid, scale, literal(life_title(unit)), location="bottom", shrink=0.5, aspect=30, pad=0.02)

    size = (10, 1.3 + rows * (9.3 / columns * min(height / width, 1.2) + 0.5))
    return Picture(file, f"Life maps on one scale. {LEGEND}", draw, size)


def _overlay(runs: Sequence[Results], names: Sequence[str], curve: dict[str, Any], number: int) -> Picture:
    # Curves of one name may be of different places: a tire's are of whichever zone fails first.
    titles = {
        index: own["title"]
        for index, run in enumerate(runs)
        for own in run.contents["curves"]
        if (own["name"], own["overlay"]) == (curve["name"], curve["overlay"])
    }
    is_alike = len(set(titles.values())) == 1
    caption = curve["title"] if is_alike else ". ".join(f"{names[index]}: {title}" for index, title in titles.items())

    def draw(figure: Figure) -> None:
        axes, positive = figure.subplots(), False
        for index in titles:
            columns = runs[index].curve(curve["name"])
            header, y = next(iter(columns)), columns[curve["overlay"]]
            shown = np.isfinite(y) & (y > (0.02 if curve["log_y"] else -np.inf))
            axes.plot(columns[header][shown], y[shown], color=f"C{index}", label=names[index])
            if {"band_low", "band_high"} <= set(columns):
                x, low, high = (columns[title][shown] for title in (header, "band_low", "band_high"))
                axes.fill_between(x, low, high, color=f"C{index}", alpha=0.2, linewidth=0)
            axes.set(xlabel=literal(header), ylabel=literal(curve["overlay"]))
            positive |= bool(shown.any())
        axes.set(
            xscale="log" if curve["log_x"] else "linear", yscale="log" if curve["log_y"] and positive else "linear"
        )
        figure.legend(loc="outside right upper", fontsize=8)

    return Picture(f"curves_{number}", f"{caption}.", draw, (10, 3.8))
