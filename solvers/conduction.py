"""Heat conduction in SI units. Each form takes `girth`: 1 in a plane body, and 2πr in a body of revolution."""

from typing import Any

import numpy as np
from scipy.linalg import eigh
from skfem import BilinearForm, LinearForm
from skfem.helpers import dot


@BilinearForm
def conduction(u: Any, v: Any, w: Any) -> np.ndarray:
    return w["k"] * dot(u.grad, v.grad) * w["girth"]


@BilinearForm
def product(u: Any, v: Any, w: Any) -> np.ndarray:
    """Heat capacity in the body, and a film on its surface."""
    return u * v * w["girth"]


@LinearForm
def heating(v: Any, w: Any) -> np.ndarray:
    return w["q"] * v * w["girth"]


class Transient:
    """M Ṫ + K T = load · g(t), for several K at once.

    Exact in time, by eigenmodes, where g is linear between samples.
    """

    def __init__(self, capacity: np.ndarray, conductances: np.ndarray, load: np.ndarray) -> None:
        rates, shapes = zip(*(eigh(conductance, capacity) for conductance in conductances), strict=True)
        self.rates, self.shapes = np.maximum(np.array(rates), 1e-12), np.array(shapes)
        self._load = load @ self.shapes

    def amplitudes(self, times: np.ndarray, drive: np.ndarray) -> np.ndarray:
        """The modes' amplitudes (time, system, mode) from a cold start, for g given as (time, system)."""
        history = np.zeros((len(times), *self.rates.shape), drive.dtype)
        for index, step in enumerate(np.diff(times)):
            x = self.rates * step
            whole = -np.expm1(-x) / x
            late = np.where(x < 1e-5, 0.5, (1 - whole) / x)
            gain = (whole - late) * drive[index, :, None] + late * drive[index + 1, :, None]
            history[index + 1] = np.exp(-x) * history[index] + step * self._load * gain
        return history

    def temperatures(self, amplitudes: np.ndarray) -> np.ndarray:
        """(time, system, node)."""
        return (amplitudes.swapaxes(0, 1) @ self.shapes.swapaxes(1, 2)).swapaxes(0, 1)
