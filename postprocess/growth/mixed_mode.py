"""The maximum hoop stress criterion."""

import numpy as np


def _half_tangent(opening: np.ndarray, sliding: np.ndarray) -> np.ndarray:
    """tan(β/2) = (1 − √(1 + 8k²))/(4k), k = K_II/K_I, in a form that holds at k = 0 and as K_I → 0. Zero if shut."""
    return -2 * sliding / np.where(opening > 0, opening + np.sqrt(opening**2 + 8 * sliding**2), np.inf)


def kink_angle(opening: np.ndarray, sliding: np.ndarray) -> np.ndarray:
    return 2 * np.arctan(_half_tangent(opening, sliding))


def driving_force(opening: np.ndarray, sliding: np.ndarray) -> np.ndarray:
    """K_p = cos³(β/2) [K_I − 3 K_II tan(β/2)]. A shut crack has none."""
    tangent = _half_tangent(opening, sliding)
    squared_secant = 1 + tangent**2
    return (np.maximum(opening, 0) - 3 * sliding * tangent) / (squared_secant * np.sqrt(squared_secant))
