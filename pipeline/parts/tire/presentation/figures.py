"""A tire's figures. All are drawn by Matplotlib, the 3D one too, so that none needs OpenGL."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .....meshes.tire.section import Section
from .....meshes.tire.zones import ZONES
from .....meshes.topology import directed_edges, edge_keys, outline
from ....results.life_colours import LEGEND, draw_cells, life_bar, life_colours, life_range, life_scale
from ....results.outcome import Picture
from ....results.pictures import paint_faces
from ....text import literal

_ZOOM_MM = np.array([22.0, 20.0])
_EYE = np.array([0.62, -0.70, 0.354])


def _draw_section(axes: Axes, section: Section, colours: np.ndarray) -> None:
    draw_cells(axes, section.points[section.cells], colours)
    borders = np.concatenate([outline(section.cells[section.cells_of(name)]) for name in section.region_names])
    # One line, broken by NaN, is far quicker to draw than a line for each edge.
    broken = np.pad(section.points[borders], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    axes.plot(*broken.reshape(-1, 2).T, "k", linewidth=0.25)
    axes.set(aspect="equal", xlabel="y, mm", ylabel="r, mm")


def section_picture(section: Section, zones: np.ndarray) -> Picture:
    def draw(figure: Figure) -> None:
        panels = ((section.region_names, section.region, "tab20", 2), (ZONES, zones, "Set2", 1))
        for axes, (names, by_cell, palette, columns) in zip(figure.subplots(2), panels, strict=True):
            colours = colormaps[palette](np.arange(len(names)) % 20)
            draw_cells(axes, section.points[section.cells], colours[by_cell], edges=(0, 0, 0, 0.35))
            axes.set(aspect="equal", xlabel="y, mm", ylabel="r, mm")
            patches = [Patch(color=tuple(colours[at]), label=literal(names[at])) for at in np.unique(by_cell)[:24]]
            axes.legend(handles=patches, loc="center", ncols=columns, frameon=False)

    return Picture("section", "The section's regions and cells, and below them its zones.", draw, (9, 10))


def life_map_picture(section: Section, life: np.ndarray, ranked: list[int], model: str, name: str) -> Picture:
    def draw(figure: Figure) -> None:
        figure.set_layout_engine("compressed")
        whole, close = figure.subplots(1, 2, width_ratios=(2, 1))
        scale = life_scale(life_range([life]))
        for axes in (whole, close):
            _draw_section(axes, section, life_colours(life, scale))
        low, span, shown = section.points.min(axis=0), np.ptp(section.points, axis=0), ranked[:5]
        for row, cell in enumerate(
            sorted(shown, key=lambda cell: (-section.centres[cell, 1] // 15, abs(section.centres[cell, 0])))
        ):
            place = section.centres[cell]
            label_at = low + span * (0.5 + 0.22 * np.sign(place[0] - low[0] - span[0] / 2), 0.7 - 0.11 * row)
            line = {"arrowstyle": "-", "shrinkB": 0, "linewidth": 0.7}
            whole.annotate(str(shown.index(cell) + 1), tuple(place), tuple(label_at), arrowprops=line, ha="center")
        centre = section.centres[ranked[0] if ranked else 0]
        centre = np.clip(
            centre, section.points.min(axis=0) + 0.7 * _ZOOM_MM, section.points.max(axis=0) - 0.7 * _ZOOM_MM
        )
        (left, bottom), (right, top) = centre - _ZOOM_MM, centre + _ZOOM_MM
        close.set(xlim=(left, right), ylim=(bottom, top), ylabel="", title="around hot spot 1" if ranked else "")
        if np.isfinite(life).any():
            life_bar(close, scale, f"B50 life, years ({model} model)", shrink=0.9)
        else:
            whole.text(0.5, 0.1, "unlimited life everywhere", transform=whole.transAxes, ha="center")

    caption = f"Life on the section by the {model} model, with the worst hot spots numbered. {LEGEND}"
    return Picture(name, caption, draw, (11, 3.9))


def section_field_picture(
    section: Section, values: np.ndarray, name: str, label: str, caption: str, log: bool = False
) -> Picture:
    """With `log`, low values are the bad ones, as in a life map."""

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        if log:
            least = life_range([values])[0]
            scale = life_scale((least, 30 * least))
            _draw_section(axes, section, life_colours(values, scale))
            life_bar(axes, scale, label, shrink=0.8)
        else:
            scale = ScalarMappable(Normalize(values.min(), values.max()), "inferno")
            _draw_section(axes, section, np.asarray(scale.to_rgba(values)))
            figure.colorbar(scale, ax=axes, label=label, shrink=0.8)

    return Picture(name, caption, draw, (8.5, 4.4))


def cutaway_picture(section: Section, nodes: np.ndarray, life: np.ndarray) -> Picture:
    def draw(figure: Figure) -> None:
        positions = np.moveaxis(nodes, 1, 2)
        sectors = positions.shape[1]
        planes = np.arange(round(0.22 * sectors), round(0.94 * sectors) + 1)
        edges, owner = directed_edges(section.cells)
        on_surface = np.isin(edge_keys(edges), edge_keys(outline(section.cells)))
        start, end = positions[edges[on_surface, 0]], positions[edges[on_surface, 1]]
        skin = np.stack([start[:, planes[:-1]], end[:, planes[:-1]], end[:, planes[1:]], start[:, planes[1:]]], axis=2)
        faces = np.concatenate(
            [skin.reshape(-1, 4, 3), positions[section.cells[:, ::-1], planes[0]], positions[section.cells, planes[-1]]]
        )
        cells = np.r_[owner[on_surface].repeat(len(planes) - 1), : len(life), : len(life)]
        shown = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1]) @ _EYE > 0
        axes, scale = figure.subplots(), life_scale(life_range([life]))
        paint_faces(axes, faces[shown], life_colours(life, scale)[cells[shown]], _EYE)
        if np.isfinite(life).any():
            life_bar(axes, scale, "B50 life, years", shrink=0.6)

    return Picture("life_3d", "Life on the loaded tire, cut away. The road is below.", draw, (7.5, 6.5))


def sector_angles(sectors: int) -> np.ndarray:
    """In degrees from the footprint's centre."""
    return 360 * (np.arange(sectors) + 0.5) / sectors - 180


def cycle_picture(angles: np.ndarray, history: np.ndarray, unit: str, caption: str) -> Picture:
    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.plot(angles, history, ".-", markersize=3)
        axes.set(
            xlabel="angle from the footprint's centre, degrees",
            ylabel=unit,
            xticks=range(-180, 181, 45),
            ylim=(0, None),
        )

    return Picture("hot_spot_cycle", caption, draw, (8, 3.6))
