"""The figures of a drum with its web."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ......meshes.topology import outline
from ......postprocess.heat_checks.extremes import BoreHistory
from ......solvers.drum.web.iron import HOOP
from .....results.life_colours import LEGEND, draw_life_map, life_bar, life_colours, life_range, life_scale
from .....results.outcome import LifeMap, Picture
from .....results.pictures import paint_faces, plain_ticks
from .....text import rounded
from ..model import WebResult
from .fields import front_of, in_space
from .summary import followed

_MOST_FRONTS = 8
_FATES = {
    "never starts": "does not grow",
    "arrest": "stops by itself",
    "fracture": "breaks the drum",
    "through the wall": "grows through the wall",
    "reaches the mouth": "reaches the mouth",
    "through the width": "crosses the web",
}


def life_map(flat: LifeMap) -> Picture:
    def draw(figure: Figure) -> None:
        axes, (life,) = figure.subplots(), flat.lives.values()
        scale = life_scale(life_range([life]))
        draw_life_map(axes, flat, life, scale)
        for number, spot in enumerate(flat.spots, 1):
            axes.plot(*spot.point, "ko", markersize=11, markerfacecolor="w", alpha=0.85, clip_on=False)
            axes.text(*spot.point, str(number), ha="center", va="center_baseline", fontsize=8)
        labels = "\n".join(f"{number}  {spot.label}" for number, spot in enumerate(flat.spots, 1))
        axes.text(0.98, 0.03, labels, transform=axes.transAxes, ha="right", ma="left", fontsize=8)
        life_bar(axes, scale, "stops to a crack", shrink=0.8)

    caption = f"The life to a crack over the section, with the worst place in each region. {LEGEND}"
    return Picture("life_map", caption, draw, (10, 3.8))


def life_in_3d(result: WebResult, flat: LifeMap, stops: float) -> Picture:
    def draw(figure: Figure) -> None:
        axes, (life,) = figure.subplots(), flat.lives.values()
        angles, (z, r) = np.radians(np.linspace(150, 420, 55)), flat.points.T[..., None]
        points, scale, edges = in_space(z, r, 0.0, angles), life_scale(life_range([life])), outline(flat.polygons)
        skin = np.stack(
            [points[edges[:, 0], :-1], points[edges[:, 1], :-1], points[edges[:, 1], 1:], points[edges[:, 0], 1:]],
            axis=2,
        )
        cuts = [points[flat.polygons[:, [0, 1, 2, 2]], end] for end in (0, -1)]
        lives = np.concatenate(
            [stops * np.fmin(*result.initiation.blocks[edges].T).repeat(len(angles) - 1), life, life]
        )
        paint_faces(
            axes,
            np.concatenate([skin.reshape(-1, 4, 3), *cuts]),
            life_colours(lives, scale),
            np.array([0.75, -0.2, 0.63]),
        )
        life_bar(axes, scale, "stops to a crack", shrink=0.7)

    return Picture("life_3d", "The same life on the drum, seen into its mouth, with a quarter cut away.", draw, (7, 5))


def section_fields(result: WebResult) -> Picture:
    def draw(figure: Figure) -> None:
        section, state = result.waves.section, result.hottest
        shown = {
            f"hottest round the drum at {state.time:,.1f} s, °C": state.celsius.max(axis=1),
            "least hoop stress round the drum then, MPa": state.stress[:, HOOP].min(axis=1),
            "residual hoop stress in the cold drum, MPa": result.cycled.residual[:, HOOP],
        }
        for axes, (title, values) in zip(figure.subplots(3, sharex=True), shown.items(), strict=True):
            limit = max(float(abs(values).max()), 1.0)
            colours = {"cmap": "inferno"} if "°C" in title else {"cmap": "coolwarm", "vmin": -limit, "vmax": limit}
            image = axes.tripcolor(*section.corners.T, section.triangles[:, :3], values, shading="gouraud", **colours)
            axes.set(aspect="equal", title=title, ylabel="radius, mm")
            axes.grid(False)
            figure.colorbar(image, ax=axes, aspect=10)
        figure.axes[2].set_xlabel("along the axle, mm")

    return Picture("section", "Heat squeezes the bore. Where it yields, it cools into tension.", draw, (8, 7.5))


def history(bore: BoreHistory, braked: float) -> Picture:
    def draw(figure: Figure) -> None:
        panels = {
            "°C": {"hottest point": bore.hottest, "mean": bore.mean},
            "hoop stress, MPa": {"largest": bore.hoop_max, "least": bore.hoop_min},
            "mm": {"coning": bore.coning, "ovality": bore.ovality},
        }
        for axes, (label, lines) in zip(figure.subplots(3, sharex=True), panels.items(), strict=True):
            for name, values in lines.items():
                axes.plot(bore.times, values, label=name)
            axes.set(ylabel=label)
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        if bore.times[-1] > 2 * braked:
            for axes in figure.axes:
                axes.axvline(braked, color="0.3", linestyle=":", linewidth=1)
            figure.axes[-1].set_xscale("symlog", linthresh=braked, linscale=4)
            ticks = np.array(MaxNLocator(4).tick_values(0, braked))
            decades = 10.0 ** np.arange(np.ceil(np.log10(3 * braked)), np.log10(bore.times[-1]))
            marks = [*ticks[ticks <= braked], *(decades if len(decades) else [np.floor(bore.times[-1])])]
            figure.axes[-1].set_xticks(marks, [f"{mark:,g}" for mark in marks])
        figure.axes[-1].set(xlabel="time, s", xlim=(0, bore.times[-1]))

    caption = "The bore through the braking, and as it cools. Past a dotted line, time is on a logarithmic scale."
    return Picture("history", caption, draw, (8, 6))


def pressure(result: WebResult) -> Picture:
    def draw(figure: Figure) -> None:
        state, brake, section = result.hottest, result.waves.brake, result.waves.section
        pressed, heated = figure.subplots(2, sharex=True)
        by_shoe, top = np.split(state.pressure, len(brake.edges)), max(state.pressure.max(), 1e-9)
        bands = np.r_[section.stations[0], (section.stations[1:] + section.stations[:-1]) / 2, section.stations[-1]]
        images = [
            pressed.pcolormesh(np.degrees(edges) + turn, bands, values.T, vmin=0, vmax=top)
            for edges, values in zip(brake.edges, by_shoe, strict=True)
            for turn in (0, 360)
        ]
        figure.colorbar(images[0], ax=pressed, label="pressure, MPa", aspect=10)
        degrees, celsius = np.degrees(brake.angles), state.celsius[section.layers[0]]
        round_ = np.r_[degrees - 360, degrees, degrees + 360]
        image = heated.pcolormesh(round_, section.stations, np.tile(celsius, 3), shading="gouraud", cmap="inferno")
        figure.colorbar(image, ax=heated, label="°C", aspect=10)
        heated.set(xlabel="round the drum, the way that it turns, °", xlim=(0, 360))
        for axes in (pressed, heated):
            axes.set(ylabel="along the axle, mm")
            axes.grid(False)

    order = " The hinges are at 0°: the first shoe trails, and the second leads." if result.waves.brake.pivots else ""
    return Picture("pressure", f"The unrolled bore at its hottest, with the web below.{order}", draw, (8, 5))


def loops(result: WebResult) -> Picture:
    def draw(figure: Figure) -> None:
        axes, born = figure.subplots(), result.initiation
        for site, strain, stress in zip(born.sites[:3], born.strains, born.stresses, strict=False):
            # The side of the turn's swing that lies further from zero.
            side = int(stress.max() > -stress.min())
            axes.plot(
                100 * np.r_[strain[-1:, side], strain[:, side]],
                np.r_[stress[-1:, side], stress[:, side]],
                label=site.region,
            )
        axes.set(xlabel="mechanical strain, %", ylabel="stress, MPa")
        axes.legend()

    return Picture(
        "loops", "The closed loops across the first cracks, at the worse extreme of each turn.", draw, (6, 4)
    )


def growth(result: WebResult, stops: float) -> Picture:
    def draw(figure: Figure) -> None:
        (fronts, lives), checks, section = (
            figure.subplots(2, height_ratios=(1, 2.2)),
            result.checks,
            result.waves.section,
        )
        path, wall = followed(result), section.outline.least_wall
        fronts.fill_between(section.bore_span, 0, wall, color="0.9")
        for step in np.unique(np.linspace(0, len(path.cracks) - 1, _MOST_FRONTS).round().astype(int)):
            fronts.plot(*front_of(path.cracks[step]).T, color="C3" if step else "k", linewidth=1)
        fronts.set(
            aspect="equal", xlabel="along the axle, mm", ylabel="depth, mm", title=f"The crack {_FATES[path.ending]}"
        )
        fronts.grid(False)
        for site, column in zip(result.initiation.checks, checks.lives.T, strict=True):
            runs = "" if np.isfinite(column).any() else ": every crack stops"
            label = f"at z = {section.corners[site.corner, 0]:.0f} mm{runs}"
            lives.plot(checks.depths, np.where(column > 0, column * stops, np.nan), ".-", label=label)
        if 0 < checks.allowable < np.inf:
            label = f"allowable, up to {checks.allowable:.2g} mm: every crack stops"
            lives.axvspan(0, checks.allowable, color="0.9", zorder=0, label=label)
        if (np.isfinite(checks.lives) & (checks.lives > 0)).any():
            lives.set_yscale("log")
            plain_ticks(lives.yaxis)
            lives.yaxis.set_major_formatter(lambda life, _: rounded(life))
        else:
            lives.set_yticks([])
            if np.isinf(checks.lives).all():
                note = f"every crack that was tried stops, up to {checks.depths[-1]:.2g} mm deep"
                lives.text(0.5, 0.5, note, transform=lives.transAxes, ha="center")
        lives.set(xlabel="initial depth, mm", ylabel="stops left", xlim=(0, wall))
        lives.legend()

    caption = "The crack as it starts (black) and grows (red), and the life of one that is found at each depth."
    return Picture("crack_growth", caption, draw, (8, 5.5))
