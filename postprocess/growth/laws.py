"""Laws of crack growth, behind one interface. Constants are in MPa√m and m/cycle; rates come out in mm/cycle.

Each equation is written once, with no branch, so that NumPy can run it on arrays and Numba on one cycle.
In every law, a cycle does nothing unless its open range passes `range_threshold`.
"""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numba.extending import register_jitable

MM_PER_M = 1000.0
# Times a stress intensity in MPa√mm.
TO_MPA_SQRT_M = MM_PER_M**-0.5
Constants = tuple[float, ...]


class GrowthLaw(Protocol):
    @property
    def critical(self) -> float:
        """The driving force at fracture."""
        ...

    def rate(self, low: np.ndarray, high: np.ndarray, size: np.ndarray | float = np.inf) -> np.ndarray:
        """The growth in mm in each cycle of the driving force, of a crack of this size in mm; by default a long one."""
        ...


def constants_of(law: object) -> Constants:
    """A law's fields, in their order."""
    return tuple(vars(law).values())


@register_jitable
def open_range(low: Any, high: Any) -> Any:
    """The part of a cycle in which the crack is open."""
    return np.maximum(high - np.maximum(low, 0.0), 0.0)


@register_jitable
def open_share(low: Any, high: Any) -> Any:
    """1 − R with R ≥ 0, and zero for a cycle that never opens the crack."""
    return open_range(low, high) / np.maximum(high, 1e-300)


@dataclass(frozen=True)
class PowerLaw:
    """The constants of a rate that is a power of K_max (1 − R)^`ratio_exponent`."""

    coefficient: float
    exponent: float
    ratio_exponent: float
    threshold: float
    critical: float
    range_threshold: float = 0.0


class ThresholdLaw(PowerLaw):
    """dl/dN = A [K_max (1 − R)^n − K_th]^m, from the threshold to K_max = K_fc."""

    def rate(self, low: np.ndarray, high: np.ndarray, size: np.ndarray | float = np.inf) -> np.ndarray:
        return threshold_rate(low, high, constants_of(self))


@register_jitable
def threshold_rate(low: Any, high: Any, constants: Constants) -> Any:
    coefficient, exponent, ratio_exponent, threshold, _, range_threshold = constants[:6]
    excess = np.maximum(high * open_share(low, high) ** ratio_exponent - threshold, 0.0)
    return MM_PER_M * coefficient * excess**exponent * (open_range(low, high) > range_threshold)


class WalkerLaw(PowerLaw):
    """dl/dN = C [K_max (1 − R)^γ]^m where the bracket exceeds K_th. γ = 1 is Paris' law, C ΔK^m.

    Good for the straight middle of the growth curve: it does not speed up towards fracture.
    """

    def rate(self, low: np.ndarray, high: np.ndarray, size: np.ndarray | float = np.inf) -> np.ndarray:
        return walker_rate(low, high, constants_of(self))


@register_jitable
def walker_rate(low: Any, high: Any, constants: Constants) -> Any:
    coefficient, exponent, ratio_exponent, threshold, _, range_threshold = constants[:6]
    effective = np.maximum(high, 0.0) * open_share(low, high) ** ratio_exponent
    grows = (effective > threshold) & (open_range(low, high) > range_threshold)
    return MM_PER_M * coefficient * effective**exponent * grows


@dataclass(frozen=True)
class EnergyLaw:
    """dl/dN = 0.03 α g(R) (K_max⁴ − K_th⁴) / [σ0² (K_Ic² − K_max²)], σ0 in MPa. For small-scale yielding.

    g is (1 − R)⁴, as the law's derivation gives it, or (1 − R)² (1 − R⁴), as its source seems to print it.
    """

    alpha: float
    yield_stress: float
    threshold: float
    critical: float
    range_threshold: float = 0.0
    as_printed: bool = False

    def rate(self, low: np.ndarray, high: np.ndarray, size: np.ndarray | float = np.inf) -> np.ndarray:
        return energy_rate(low, high, constants_of(self))


@register_jitable
def energy_factor(share: Any, as_printed: float) -> Any:
    """g, from 1 − R."""
    return share**2 * (1 - ((1 - share) ** 2) ** 2 if as_printed else share**2)


@register_jitable
def energy_rate(low: Any, high: Any, constants: Constants) -> Any:
    alpha, yield_stress, threshold, critical, range_threshold, as_printed = constants[:6]
    excess = np.maximum((high**2) ** 2 - threshold**4, 0.0)
    driving = 0.03 * alpha * energy_factor(open_share(low, high), as_printed) * excess
    resisting = yield_stress**2 * np.maximum(critical**2 - high**2, 1e-12 * critical**2)
    return MM_PER_M * driving / resisting * (open_range(low, high) > range_threshold)
