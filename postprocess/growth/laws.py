"""Laws of crack growth, behind one interface. Constants are in MPa√m and m/cycle; rates come out in mm/cycle."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

MM_PER_M = 1000.0
# Times a stress intensity in MPa√mm.
TO_MPA_SQRT_M = MM_PER_M**-0.5


class GrowthLaw(Protocol):
    @property
    def critical(self) -> float:
        """The driving force at fracture."""
        ...

    def rate(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """The growth in mm in each cycle of the driving force. A shut crack feels none, so R ≥ 0."""
        ...


def open_share(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """1 − R, and zero for a cycle that never opens the crack."""
    return np.where(high > 0, np.clip((high - low) / np.where(high > 0, high, 1), 0, 1), 0.0)


@dataclass(frozen=True)
class ThresholdLaw:
    """dl/dN = A [K_max (1 − R)^n − K_th]^m, from the threshold to K_max = K_fc."""

    coefficient: float
    exponent: float
    ratio_exponent: float
    threshold: float
    critical: float

    def rate(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        share = open_share(low, high)
        excess = np.maximum(high * share**self.ratio_exponent * (share > 0) - self.threshold, 0)
        return MM_PER_M * self.coefficient * excess**self.exponent


@dataclass(frozen=True)
class WalkerLaw:
    """dl/dN = C [K_max (1 − R)^γ]^m where the bracket exceeds K_th. γ = 1 is Paris' law, C ΔK^m.

    Good for the straight middle of the growth curve: it does not speed up towards fracture.
    """

    coefficient: float
    exponent: float
    ratio_exponent: float
    threshold: float
    critical: float

    def rate(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        share = open_share(low, high)
        effective = np.maximum(high, 0) * share**self.ratio_exponent * (share > 0)
        return MM_PER_M * self.coefficient * effective**self.exponent * (effective > self.threshold)


@dataclass(frozen=True)
class EnergyLaw:
    """dl/dN = 0.03 α (1 − R)⁴ (K_max⁴ − K_th⁴) / [σ0² (K_Ic² − K_max²)], σ0 in MPa. For small-scale yielding."""

    alpha: float
    yield_stress: float
    threshold: float
    critical: float

    def rate(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        driving = 0.03 * self.alpha * open_share(low, high) ** 4 * np.maximum(high**4 - self.threshold**4, 0)
        resisting = self.yield_stress**2 * np.maximum(self.critical**2 - high**2, 1e-12 * self.critical**2)
        return MM_PER_M * driving / resisting


@dataclass(frozen=True)
class TearingLaw:
    """dc/dN = r_c (T_eq/T_c)^F0 where the range of T passes T0, with tearing energies in N/mm (kJ/m²) and r_c in mm a
    cycle.

    Rubber that crystallises has the exponent F = F0 exp(C R), so T_eq = T_c (T_max/T_c)^(F/F0). T_eq is never more than
    the range of T, which is the whole law for C = 0, and which keeps a steady load from doing damage.
    """

    critical_rate: float
    exponent: float
    crystallisation: float
    threshold: float
    critical: float

    def equivalent(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        share = open_share(low, high)
        power = np.exp(self.crystallisation * (1 - share))
        return np.minimum(high * share, self.critical * (np.maximum(high, 0) / self.critical) ** power)

    def rate(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        return (
            self.critical_rate
            * (self.equivalent(low, high) / self.critical) ** self.exponent
            * (high - low > self.threshold)
        )
