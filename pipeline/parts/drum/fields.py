"""A drum's fields, and its life map."""

import numpy as np

from ....meshes.cracked.cracks import Crack
from ....meshes.cracked.ring import DrumRing
from ...cache import Arrays
from ...results.outcome import Fields, Frame, Grid, LifeMap
from ...text import rounded


def band_edges(depths: np.ndarray, wall: float) -> np.ndarray:
    """The band of the wall that each depth of the life map stands for."""
    return np.r_[0, (depths[1:] + depths[:-1]) / 2, wall]


def fields_of(
    ring: DrumRing, cracks: tuple[Crack, ...], grown: Arrays, depths: np.ndarray, lives: np.ndarray, ambient: float
) -> Fields:
    edges = band_edges(depths, ring.wall)

    def grid(prefix: str) -> Grid:
        points, triangles, values = (grown[f"{prefix} {name}"] for name in ("points", "triangles", "values"))
        stresses = dict(
            zip(("hoop_stress_mpa", "radial_stress_mpa", "shear_stress_mpa"), values[:, 2:5].T, strict=True)
        )
        point_data = {"displacement_mm": values[:, :2], **stresses, "temperature_c": ambient + values[:, 5]}
        band = np.digitize(np.linalg.norm(points[triangles].mean(axis=1), axis=1) - ring.bore, edges[1:-1])
        return Grid(points, "triangle", triangles, point_data, {"life": lives[band]})

    series = {
        "stop": [Frame(f"{time:.2f} s", grid(f"stop {index}")) for index, time in enumerate(grown["stop_times"])],
        "growth": [
            Frame(f"{rounded(stops, 3)} stops", grid(f"step {n}"))
            for n, stops in enumerate(grown["stops"])
            if f"step {n} points" in grown
        ],
    }
    # An arc of the wall, three times as long as it is thick.
    angles = np.linspace(-1.5, 1.5, 13) * ring.wall / (ring.bore + ring.wall)
    points = ((ring.bore + edges)[:, None, None] * np.column_stack([np.sin(angles), np.cos(angles)])).reshape(-1, 2)
    first = (np.arange(len(depths))[:, None] * len(angles) + np.arange(len(angles) - 1)).ravel()
    polygons = first[:, None] + (0, 1, len(angles) + 1, len(angles))
    flat = LifeMap(
        points, polygons, {"life of a flaw": lives.repeat(len(angles) - 1)}, "round the drum, mm", "radius, mm"
    )
    spots = [(f"crack {number}", (*crack.path[-1].tolist(), 0.0)) for number, crack in enumerate(cracks)]
    return Fields(grid("step 0"), "stops", flat, (), spots, series)  # pyright: ignore[reportArgumentType]
