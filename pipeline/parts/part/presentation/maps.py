"""Life on the user's own mesh, and its hot spots."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .....postprocess.on_mesh import least_at_nodes
from ....results.life_colours import LEGEND, draw_cells, life_bar, life_colours, life_range, life_scale, life_title
from ....results.outcome import Fields, Grid, LifeMap, Listing, Picture, Spot
from ..model import Part
from .view import View, views_of

_FACES = {1: "bottom face", 2: "top face"}


@dataclass(frozen=True)
class Mapped:
    """By site: `life` in `unit`, and further fields by their name and title. `cycles` go with the `ranked` sites."""

    life: np.ndarray
    unit: str
    others: Mapping[tuple[str, str], np.ndarray]
    ranked: Sequence[int]
    cycles: Sequence[Mapping[str, Any]]
    on_nodes: Mapping[str, np.ndarray] = field(default_factory=dict)


def place_of(part: Part, site: int) -> dict[str, Any]:
    """A hot spot's keys in the summary."""
    node, layer = part.sites.node[site], int(part.sites.layer[site])
    place: dict[str, Any] = {}
    if part.has_positions:
        place.update(zip(("x_mm", "y_mm", "z_mm"), part.positions[site], strict=True))
    if part.sources and node >= 0:
        place["node"] = part.sources[0].contents.node_ids[node]
    return place | ({"face": layer} if layer else {})


def worded_place(part: Part, site: int) -> str:
    place, words = place_of(part, site), []
    if "node" in place:
        words.append(f"node {place['node']}")
    if "x_mm" in place:
        shown = np.round(part.positions[site], max(3 - int(np.log10(part.mesh.size or 1)), 0)) + 0.0
        words.append(f"({', '.join(f'{x:g}' for x in shown)}) mm")
    if "face" in place:
        channel = part.keys.channels[part.sources[0].channel]
        names = {1: part.sources[0].field, 2: channel.other_face} if channel.other_face else _FACES
        words.append(names.get(place["face"], f"layer {place['face']}"))
    return ", ".join(words) or "the one point that is given"


def spot_table(part: Part, ranked: Sequence[int], columns: Mapping[str, Sequence[str]]) -> Listing:
    rows = zip(ranked, *columns.values(), strict=True)
    worded = [[str(number), worded_place(part, site), *cells] for number, (site, *cells) in enumerate(rows, 1)]
    return Listing("Hot spots", ["", "Where", *columns], worded)


def map_of(part: Part, mapped: Mapped) -> tuple[Fields | None, list[Picture]]:
    if not part.has_positions:
        return None, []
    mesh, title, places = part.mesh, life_title(mapped.unit), part.positions[list(mapped.ranked)]
    life = least_at_nodes(mesh, part.sites, mapped.life)
    others = {names: -least_at_nodes(mesh, part.sites, -values) for names, values in mapped.others.items()}
    views = views_of(part, places, life)
    front, labels = views[0], [str(number + 1) for number in range(len(places))]
    flat = LifeMap(
        front.outlines.reshape(-1, 2),
        np.arange(4 * len(front.outlines)).reshape(-1, 4),
        {part.keys.fatigue.model.replace("_", " "): np.fmin.reduce(life[front.nodes], axis=1)},
        "",
        "",
        fields={label: np.fmax.reduce(values[front.nodes], axis=1) for (_, label), values in others.items()},
        spots=[
            Spot(label, front.place(at), cycle) for label, at, cycle in zip(labels, places, mapped.cycles, strict=True)
        ],
    )
    first, *more = mesh.cells.items() or [("vertex", np.arange(len(mesh.points))[:, None])]
    data = {"life": life, **{name: np.nan_to_num(values) for (name, _), values in others.items()}, **mapped.on_nodes}
    spots = [(label, (x, y, z)) for label, (x, y, z) in zip(labels, places.tolist(), strict=True)]
    fields = Fields(Grid(mesh.points, *first, data, more_cells=more), mapped.unit, flat, hot_spots=spots)
    sides = " Left from the side of the worst point, and right from behind." if len(views) > 1 else ""
    caption = f"The {title}, with the hot spots by number. Each face shows its worst node.{sides} {LEGEND}"
    return fields, [Picture("life_map", caption, lambda figure: _draw(figure, views, life, places, title), (10.0, 4.8))]


def _draw(figure: Figure, views: list[View], life: np.ndarray, places: np.ndarray, title: str) -> None:
    scale, panels = life_scale(life_range([life])), list(figure.subplots(1, len(views), squeeze=False)[0])
    for axes, view in zip(panels, views, strict=True):
        colours = life_colours(np.fmin.reduce(life[view.nodes], axis=1), scale)
        colours[:, :3] *= np.minimum(0.6 + 0.55 * view.facing[:, None], 1)
        draw_cells(axes, view.outlines, colours)
        shown = [at for at in range(len(places[:5])) if view.seen[at] or not any(other.seen[at] for other in views)]
        _draw_spots(axes, {str(at + 1): view.place(places[at]) for at in shown})
        low, high = axes.get_ylim()
        axes.set(aspect="equal", ylim=(low - 0.2 * (high - low), high))
        axes.set_axis_off()
        _draw_triad(axes, view)
    life_bar(panels, scale, title, shrink=0.8)


def _draw_spots(axes: Axes, spots: Mapping[str, tuple[float, float]]) -> None:
    """Each number stands on the side away from the nearest other spot."""
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center", "bbox": box, "zorder": 5}
    for label, place in spots.items():
        ways = [np.subtract(place, other) for other in spots.values() if other != place]
        away = min(ways, key=np.linalg.norm, default=np.ones(2))
        axes.plot(*place, "o", markersize=9, markerfacecolor="none", color="k", zorder=4)
        axes.annotate(label, place, tuple(14 * away / np.linalg.norm(away)), **style)


def _draw_triad(axes: Axes, view: View) -> None:
    arrow = {"arrowstyle": "<-", "color": "0.3", "shrinkB": 0}
    style: dict[str, Any] = {
        "xycoords": ("axes fraction", "figure fraction"),
        "textcoords": "offset points",
        "ha": "center",
        "va": "center",
    }
    for name, (right, up) in zip("xyz", view.axes[:2].T, strict=True):
        if np.hypot(right, up) > 0.1:
            axes.annotate(name, (0.08, 0.1), (36 * right, 36 * up), arrowprops=arrow, color="0.3", **style)
