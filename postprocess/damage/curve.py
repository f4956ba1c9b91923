"""A fatigue curve with its scatter."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..stress.measures import Measure

Basis = Literal["peak", "range", "amplitude"]


@dataclass(frozen=True)
class FatigueCurve:
    """N = N0 ν (S_c (χφ)^p / S)^m, where S is each cycle's `basis` of the `measure`, in MPa or as a stretch.

    χ is the initial strength (lognormal, mean 1), ν the scatter of N0 (normal, mean 1, cut off below 0.05), and φ what
    ageing leaves. p is 2 for S_eq and otherwise 1; for a peak stretch, χφ scales the strain S_c − 1. Good near the
    tests that it was fitted to: it has no endurance limit.
    """

    measure: Measure
    basis: Basis
    exponent: float
    reference: float
    reference_cycles: float
    strength_cov: float = 0.0
    cycles_cov: float = 0.0

    @property
    def strength_exponent(self) -> float | None:
        """pm, or None where life is no power of the strength."""
        if self.measure == "stretch" and self.basis == "peak":
            return None
        return self.exponent * (2 if self.measure == "s_eq" else 1)

    def cycle_value(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        if self.basis == "peak":
            return np.where(high > low, high, 0.0)
        return (high - low) / (2 if self.basis == "amplitude" else 1)

    def use(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """The share of a new, mean part's life that each cycle takes."""
        return (self.cycle_value(low, high) / self.reference) ** self.exponent / self.reference_cycles

    def log_weakening(self, strength: np.ndarray) -> np.ndarray:
        """The logarithm of how much faster life is used at a relative strength χφ."""
        if self.strength_exponent is None:
            return -self.exponent * np.log((1 + (self.reference - 1) * strength) / self.reference)
        return -self.strength_exponent * np.log(strength)

    def damage(self, used: np.ndarray) -> np.ndarray:
        """D = 1 − (1 − U)^(1/(m+1))."""
        return 1 - (1 - np.minimum(used, 1)) ** (1 / (self.exponent + 1))

    def used(self, damage: np.ndarray) -> np.ndarray:
        return 1 - (1 - damage) ** (self.exponent + 1)
