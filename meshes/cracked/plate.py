"""A cracked rectangle, on which the exact solutions are known."""

import numpy as np

from .cracks import Crack
from .triangles import CrackedMesh, Loop, cracked_mesh


def plate_mesh(width: float, height: float, cracks: tuple[Crack, ...], refine: float = 1.0) -> CrackedMesh:
    """From (0, −height/2) to (width, height/2). An edge crack starts on the side x = 0."""
    corners = np.array([(0, -1), (1, -1), (1, 1), (0, 1), (0, -1)]) * (width, height / 2)
    marks = np.cumsum([0, width, height, width, height])
    mouths = [marks[3] + height / 2 - crack.path[0, 1] for crack in cracks if not crack.is_buried]

    def point_at(mark: float) -> np.ndarray:
        return np.array([np.interp(mark % marks[-1], marks, side) for side in corners.T])

    def clearance(point: np.ndarray) -> float:
        return float(min(point[0], width - point[0], height / 2 - abs(point[1])))

    outline = Loop(point_at, marks[-1], [*marks[:-1], *mouths], lambda _: np.inf)
    return cracked_mesh([outline], cracks, clearance, min(width, height) / 5, refine)
