"""K of a surface or corner crack under any stress that varies with depth, by Shen and Glinka's weight functions.

Deepest point: m = √(2/πa) Σ M_j s^((j−1)/2), s = 1 − x/a, with M_0 = 1 and M_2 = 3.
Surface:       m = √(4/πa) Σ M_j s^((j−1)/2), s = x/a, with M_0 = 1 and Σ M_j = 0.
The other two M_j of each come from the solutions for tension and bending, and share their range.
"""

import numpy as np

from .newman_raju import Plate

_POWERS = (np.arange(4) + 1) / 2
# For the deepest point and for the surface: the rows that fix M_0, and then M_2 or Σ M_j, with their values.
_CONDITIONS = np.array([[(1, 0, 0, 0), (0, 0, 1, 0)], [(1, 0, 0, 0), (1, 1, 1, 1)]])
_CONDITION_VALUES = np.array([(1, 3), (1, 0)])
# ∫ s^((j−1)/2) x/a ds, at each of the two.
_OF_DEPTH = np.array([1 / _POWERS - 1 / (_POWERS + 1), 1 / (_POWERS + 1)])


def _terms(plate: Plate, a: float, c: float) -> np.ndarray:
    """(end, j): the M_j, each times the factor before its sum and times a."""
    factors, known = np.sqrt(np.array([[2], [4]]) * a / np.pi), np.empty((2, 4))
    system = np.empty((2, 4, 4))
    system[:, 0], system[:, 1], system[:, 2:] = (
        1 / _POWERS,
        1 / _POWERS - 2 * a / plate.thickness * _OF_DEPTH,
        _CONDITIONS,
    )
    known[:, :2], known[:, 2:] = plate.unit_intensities(a, c).T, factors * _CONDITION_VALUES
    return np.linalg.solve(system, known[..., None])[..., 0]


def _moments(places: np.ndarray) -> np.ndarray:
    """(end, place, j): ∫ σ s^((j−1)/2) ds, for a σ that is 1 at each rising x/a and falls evenly to 0 at the next."""
    shares = np.array([1 - places, places])[..., None]
    powers = shares**_POWERS
    zeroth, first = (each[:, 1:] - each[:, :-1] for each in (powers / _POWERS, powers * shares / (_POWERS + 1)))
    widths, middles = shares[:, 1:] - shares[:, :-1], (shares[:, 1:] + shares[:, :-1]) / 2
    # A piece so thin that rounding would swamp its slope counts with its mean stress.
    tilt = (first - middles * zeroth) / np.where(abs(widths) > 1e-7 * middles + 1e-100, widths, np.inf)
    moments = np.zeros(powers.shape)
    moments[:, :-1] = zeroth / 2 - tilt
    moments[:, 1:] += zeroth / 2 + tilt
    moments[0] *= -1  # At the deepest point, s falls as x rises.
    return moments


def profile_weights(plate: Plate, a: float, c: float, depths: np.ndarray) -> np.ndarray:
    """(deepest point or surface, depth): K in MPa√mm for 1 MPa at each of the `depths`, which rise from 0."""
    reach = min(a, depths[-1])
    last = int(depths.searchsorted(reach * (1 - 1e-9)))
    weights = np.zeros((2, len(depths)))
    weights[:, : last + 1] = (_moments(np.append(depths[:last], reach) / a) @ _terms(plate, a, c)[..., None])[..., 0]
    # The stress at the front is a blend of those on its two sides.
    beyond = min((reach - depths[last - 1]) / (depths[last] - depths[last - 1]), 1.0)
    weights[:, last - 1] += (1 - beyond) * weights[:, last]
    weights[:, last] *= beyond
    return weights


def profile_intensities(plate: Plate, a: float, c: float, depths: np.ndarray, stresses: np.ndarray) -> np.ndarray:
    """K in MPa√mm at the deepest point and at the surface. The stress is linear between `depths`, and zero beyond."""
    return profile_weights(plate, a, c, depths) @ stresses
