"""A leaf's cracked cross-section: the fronts, and the life that is left when the front reaches each point."""

import numpy as np

from ....postprocess.stress.newman_raju import Plate
from ...results.outcome import Fields, Frame, Grid, LifeMap
from ...text import rounded
from .beam import quadrilaterals

_ACROSS, _THROUGH, _FRAMES = 120, 40, 12


def span_shown(plate: Plate, sizes: np.ndarray) -> tuple[float, float]:
    reach = min(
        1.25 * max(sizes[:, 1].max(), plate.thickness), plate.width / 2 if plate.shape == "surface" else plate.width
    )
    return -reach if plate.shape == "surface" else 0.0, reach


def section_fields(
    plate: Plate, sizes: np.ndarray, cycles: np.ndarray, life: float, stresses: tuple[float, float]
) -> Fields:
    """`sizes` (step, 2) are a and c at `cycles`. Beyond the last front, nothing is assessed."""
    y, depth = np.meshgrid(
        np.linspace(*span_shown(plate, sizes), _ACROSS + 1),
        np.linspace(0, plate.thickness, _THROUGH + 1),
        indexing="ij",
    )
    points, cells = np.column_stack([y.ravel(), depth.ravel()]), quadrilaterals(_ACROSS, _THROUGH)
    centres = points[cells].mean(axis=1)
    # Over 1 outside a front; it falls from step to step.
    outside = np.hypot(centres[:, :1] / sizes[:, 1], centres[:, 1:] / sizes[:, 0])
    reached = np.array([np.interp(-1, -row, np.minimum(cycles, 1e300), right=np.nan) for row in outside])
    reached[outside[:, 0].argmin()] = 0
    left = np.maximum(life - reached, 1e-2 * life)
    stress = stresses[0] + stresses[1] * (1 - 2 * centres[:, 1] / plate.thickness)

    def grid(step: int) -> Grid:
        return Grid(
            points,
            "quad",
            cells,
            {},
            {"life": left, "stress_mpa": stress, "cracked": (outside[:, step] <= 1).astype(np.uint8)},
        )

    steps = np.unique(np.linspace(0, len(sizes) - 1, _FRAMES).round().astype(int))
    series = {"growth": [Frame(f"{rounded(float(cycles[step]), 3)} cycles", grid(step)) for step in steps]}
    flat = LifeMap(points, cells, {"life left as the front passes": left}, "across, mm", "depth, mm")
    return Fields(grid(0), "cycles", flat, (), [("the crack's deepest point", (0.0, float(sizes[0, 0]), 0.0))], series)
