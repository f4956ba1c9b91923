"""A metal as compiled code takes it: the local stress that an elastic one leaves, and the damage of one loop.

Neuber's rule and the strain-life curve are implicit. Each is solved once, into a table that is good to 1e-5.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...solvers.compiled import inner
from ..errors import DataError
from .metal import CyclicCurve, Metal, StrainLife, StressLife

NONE, SWT, MORROW, GOODMAN, GERBER, FKM = range(6)
_RULES = {"none": NONE, "swt": SWT, "morrow": MORROW, "goodman": GOODMAN, "gerber": GERBER, "fkm": FKM}
# The damage of a loop that the metal cannot bear even once.
BROKEN = 1e6
_LOG_BROKEN = math.log(BROKEN)
_ROWS = 16_384
_REACH = 16.0


class Constants(NamedTuple):
    """Both strain-life rules read P = A (2N)^p + B (2N)^q. Stress-life is two lines of ln N on ln σ_a."""

    rule: int
    residual: float
    intercept: float
    by_strain: bool = False
    neuber: bool = False
    young: float = 1.0
    cyclic_strength: float = 1.0
    cyclic_exponent: float = 1.0
    proof_stress: float = 1.0
    log_a: float = 0.0
    log_b: float = 0.0
    p: float = -1.0
    q: float = -2.0
    log_knee_amplitude: float = 0.0
    log_knee_cycles: float = 0.0
    exponent: float = 1.0
    exponent_past_knee: float = 1.0
    sensitivity: float = 0.0
    tested_mean: float = 0.0


class Law(NamedTuple):
    """`relief` is the local over the elastic stress s, against s/(s + the proof stress).

    `reversals` is ln y against ln(y^p + y^q), from −16 to 16, where y is life over the life at which the terms cross.
    """

    constants: Constants
    relief: np.ndarray
    reversals: np.ndarray


@lru_cache(maxsize=32)
def law_of(metal: Metal) -> Law:
    return _by_strain(metal) if isinstance(metal, StrainLife) else Law(_by_stress(metal), np.ones(2), np.ones(2))


def _by_strain(metal: StrainLife) -> Law:
    curve, b, c = metal.cyclic, metal.finished_exponent, metal.ductility_exponent
    if not c < b < 0:
        raise DataError(f"the strength exponent, {b:.3g} with the surface factor, must lie between {c:.3g} and 0.")
    if metal.mean_stress not in ("swt", "morrow", "none"):
        raise DataError(f"strain-life has no mean-stress rule {metal.mean_stress}.")
    stress, power = (metal.strength, b) if metal.mean_stress == "swt" else (1.0, 0.0)
    constants = Constants(
        _RULES[metal.mean_stress],
        float(metal.residual),
        float(metal.strength),
        by_strain=True,
        neuber=metal.neuber,
        young=float(curve.young),
        cyclic_strength=float(curve.strength),
        cyclic_exponent=float(curve.exponent),
        proof_stress=curve.proof_stress,
        log_a=math.log(stress * metal.strength / curve.young),
        log_b=math.log(stress * metal.ductility),
        p=b + power,
        q=c + power,
    )
    levels = np.linspace(-_REACH, _REACH, _ROWS + 1)
    return Law(constants, _relief(curve), _solve_two_powers(levels, constants.p, constants.q))


def _by_stress(metal: StressLife) -> Constants:
    has_knee = math.isfinite(metal.knee_cycles)
    log_cycles = math.log(metal.knee_cycles if has_knee else metal.cycles)
    return Constants(
        _RULES[metal.mean_stress],
        float(metal.residual),
        float(metal.intercept),
        log_knee_amplitude=math.log(metal.median_amplitude) + (math.log(metal.cycles) - log_cycles) / metal.exponent,
        log_knee_cycles=log_cycles,
        exponent=float(metal.exponent),
        exponent_past_knee=float(metal.exponent_past_knee if has_knee else metal.exponent),
        sensitivity=float(metal.sensitivity),
        tested_mean=(1 + metal.ratio) / (1 - metal.ratio),
    )


def _solve_two_powers(levels: np.ndarray, p: float, q: float) -> np.ndarray:
    """x of ln(e^px + e^qx) = level. The left side is convex and monotone, so Newton's method cannot fail."""
    x = levels / p
    for _ in range(100):
        reached = np.logaddexp(p * x, q * x)
        x = x - (reached - levels) / (q + (p - q) * np.exp(p * x - reached))
        if abs(reached - levels).max() < 1e-11:
            return x
    raise DataError("these exponents give no curve. Check their signs.")


def _relief(curve: CyclicCurve) -> np.ndarray:
    """Neuber's rule is s² = σ² + E σ (σ/K′)^(1/n′): two powers of σ over the stress at which they cross."""
    place = np.arange(1, _ROWS) / _ROWS
    elastic, power = curve.proof_stress * place / (1 - place), 1 + 1 / curve.exponent
    log_crossing = (math.log(curve.strength) / curve.exponent - math.log(curve.young)) / (power - 2)
    local = np.exp(log_crossing + _solve_two_powers(2 * (np.log(elastic) - log_crossing), 2, power))
    return np.concatenate([[1.0], local / elastic, local[-1:] / elastic[-1:]])


@inner
def _between(table: np.ndarray, place: float) -> float:
    """Linear between the rows, and beyond the ends."""
    row = min(max(int(place), 0), len(table) - 2)
    return table[row] + (place - row) * (table[row + 1] - table[row])


@inner
def local_stress(law: Constants, relief: np.ndarray, stress: float) -> float:
    """On the cyclic curve, for a stress of the history."""
    if not law.neuber:
        return stress
    return stress * _between(relief, _ROWS * abs(stress) / (abs(stress) + law.proof_stress))


@inner
def local_strain(law: Constants, stress: float, local: float) -> float:
    if not law.by_strain or local == 0:
        return 0.0
    if law.neuber:
        return stress * stress / (law.young * local)
    return local / law.young + math.copysign((abs(local) / law.cyclic_strength) ** (1 / law.cyclic_exponent), local)


@inner
def loop_damage(law: Constants, reversals: np.ndarray, amplitude: float, strain: float, top: float) -> float:
    """1/N of a loop with these amplitudes of stress and strain, and this largest stress."""
    if not law.by_strain:
        return _damage_by_stress(law, amplitude, top - amplitude)
    level, log_a = strain * top if law.rule == SWT else strain, law.log_a
    if level <= 0:
        return 0.0
    if law.rule == MORROW:
        if top - amplitude >= law.intercept:
            return BROKEN
        log_a += math.log(1 - (top - amplitude) / law.intercept)
    crossing = (law.log_b - log_a) / (law.p - law.q)
    place = (math.log(level) - log_a - law.p * crossing + _REACH) * (_ROWS / (2 * _REACH))
    return min(2 * math.exp(min(-crossing - _between(reversals, place), _LOG_BROKEN)), BROKEN)


@inner
def _damage_by_stress(law: Constants, amplitude: float, mean: float) -> float:
    if amplitude <= 0:
        return 0.0
    if mean >= law.intercept:
        return BROKEN
    tested = _as_tested(law, _fully_reversed(law, amplitude, mean))
    if tested <= 0:
        return 0.0
    above = math.log(tested) - law.log_knee_amplitude
    exponent = law.exponent if above >= 0 else law.exponent_past_knee
    return math.exp(min(exponent * above - law.log_knee_cycles, _LOG_BROKEN))


@inner
def _fully_reversed(law: Constants, amplitude: float, mean: float) -> float:
    if law.rule == SWT:
        return math.sqrt(max(amplitude + mean, 0.0) * amplitude)
    if law.rule == MORROW:
        return amplitude / (1 - mean / law.intercept)
    if law.rule == GOODMAN:
        return amplitude / (1 - max(mean, 0.0) / law.intercept)
    if law.rule == GERBER:
        return amplitude / (1 - (max(mean, 0.0) / law.intercept) ** 2)
    if law.rule == FKM:
        slope, held = law.sensitivity, min(max(mean, -amplitude), 3 * amplitude)
        if held <= amplitude:
            return amplitude + slope * held
        return (1 + slope) * (amplitude + slope / 3 * held) / (1 + slope / 3)
    return amplitude


@inner
def _as_tested(law: Constants, fully_reversed: float) -> float:
    """The amplitude that is as harmful at the tests' own stress ratio."""
    if law.tested_mean == 0:
        return fully_reversed
    share = fully_reversed * law.tested_mean / law.intercept
    if law.rule == MORROW:
        return fully_reversed / max(1 + share, 1e-12)
    if law.rule == GOODMAN:
        return fully_reversed / (1 + max(share, 0.0))
    if law.rule == GERBER:
        return 2 * fully_reversed / (1 + math.sqrt(1 + 4 * max(share, 0.0) ** 2))
    return fully_reversed / _fully_reversed(law, 1.0, law.tested_mean)
