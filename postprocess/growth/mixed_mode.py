"""The maximum hoop stress criterion."""

import numpy as np


def kink_angle(opening: np.ndarray, sliding: np.ndarray) -> np.ndarray:
    """β = 2 atan[(1 − √(1 + 8k²))/(4k)], k = K_II/K_I, in a form that holds at k = 0 and as K_I → 0. Zero if shut."""
    angle = 2 * np.arctan2(-2 * sliding, opening + np.sqrt(opening**2 + 8 * sliding**2))
    return np.where(opening > 0, angle, 0.0)


def driving_force(opening: np.ndarray, sliding: np.ndarray) -> np.ndarray:
    """K_p = cos²(β/2) [K_I cos(β/2) − 3 K_II sin(β/2)]. A shut crack has none."""
    half = kink_angle(opening, sliding) / 2
    return np.where(opening > 0, np.cos(half) ** 2 * (opening * np.cos(half) - 3 * sliding * np.sin(half)), 0.0)
