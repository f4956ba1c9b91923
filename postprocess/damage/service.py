"""How fast life is used over calendar time, as the rubber ages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

import numpy as np

from ..errors import DataError
from .curve import FatigueCurve

SECONDS_A_YEAR = 365.25 * 86400
AgeingLaw = Literal["hyperbolic", "exponential"]
_GAS_CONSTANT = 8.314462618e-3  # kJ/(mol K)
ZERO_C = 273.15
# A β below this, in 1/year, does nothing within the longest life, and dividing by it would lose all digits.
_NO_AGEING = 1e-100
_PANELS = np.concatenate([[0], np.geomspace(1e-9, 1, 28)])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def arrhenius(temperature_c: np.ndarray, reference_c: float, activation_kj_mol: float) -> np.ndarray:
    """β(T)/β(T_ref) = exp[(E_a/R)(1/T_ref − 1/T)]. Good to about 70 °C, above which oxygen runs short."""
    return np.exp(activation_kj_mol / _GAS_CONSTANT * (1 / (reference_c + ZERO_C) - 1 / (temperature_c + ZERO_C)))


@dataclass(frozen=True)
class AgeingRate:
    """β in 1/year at a temperature in °C. It is `beta` at `reference_c`, and follows Arrhenius.

    Above `oxygen_limit_c` it rises only as oxygen's permeation does. The energies are in kJ/mol.
    """

    beta: float
    reference_c: float
    activation: float
    oxygen_limit_c: float
    permeation: float

    def at(self, temperature_c: np.ndarray | float) -> np.ndarray:
        return self.beta * self._over_the_limit(temperature_c) / self._over_the_limit(self.reference_c)

    def _over_the_limit(self, temperature_c: np.ndarray | float) -> np.ndarray:
        limit, starved = self.oxygen_limit_c, min(self.activation, self.permeation)
        below, above = np.minimum(temperature_c, limit), np.maximum(temperature_c, limit)
        return arrhenius(below, limit, self.activation) * arrhenius(above, limit, starved)


def strength_left(law: AgeingLaw, age: np.ndarray) -> np.ndarray:
    """φ = 1/(1 + a) or exp(−a), where the age a is ∫β dt."""
    return 1 / (1 + age) if law == "hyperbolic" else np.exp(-age)


@dataclass(frozen=True)
class Phase:
    """A stretch of steady service. `use_per_year` (of a new, mean part) and `beta` have a value for each point.

    The rate of cycles swings with coefficient of variation `speed_cov`, and with a correlation time that is given in
    calendar years: the one in driving time, over the share of time spent driving.
    """

    years: float
    use_per_year: np.ndarray
    beta: np.ndarray
    speed_cov: float = 0.0
    correlation_years: float = 0.0

    def __post_init__(self) -> None:
        # A NaN fails every comparison, and would pass for an unlimited life.
        if not (np.all(self.use_per_year >= 0) and np.all(self.beta >= 0)):
            raise DataError("a rate of damage or of ageing is negative or not a number.")


@dataclass(frozen=True)
class Service:
    """Phases in order; the last goes on for ever. U(t) = ∫ use_per_year · weakening(χ φ(t)) dt / ν."""

    curve: FatigueCurve
    phases: Sequence[Phase]
    law: AgeingLaw = "hyperbolic"

    def at(self, point: int) -> "Service":
        picked = [replace(p, use_per_year=p.use_per_year[point], beta=p.beta[point]) for p in self.phases]
        return replace(self, phases=picked)

    def _spans(self, years: np.ndarray) -> list[tuple[Phase, np.ndarray, np.ndarray]]:
        """Each phase, with the age at its start and the time spent in it."""
        spans, start, age = [], 0.0, np.zeros(())
        for phase in self.phases[:-1]:
            spans.append((phase, age, np.clip(years - start, 0, phase.years)))
            start, age = start + phase.years, age + phase.beta * phase.years
        return [*spans, (self.phases[-1], age, np.maximum(years - start, 0))]

    def strength(self, years: np.ndarray) -> np.ndarray:
        return strength_left(self.law, np.asarray(sum(phase.beta * spent for phase, _, spent in self._spans(years))))

    def log_used(self, years: np.ndarray, strength: np.ndarray | float = 1.0) -> np.ndarray:
        """ln U at the mean speed and ν = 1, for an initial strength χ."""
        with np.errstate(divide="ignore"):
            parts = [
                np.log(phase.use_per_year) + self._log_integral(age, phase.beta, spent, np.asarray(strength), 1)
                for phase, age, spent in self._spans(years)
            ]
        return reduce(np.logaddexp, parts)

    def years_to(self, log_used: float) -> np.ndarray:
        """The inverse of `log_used` for the mean part, in closed form, for a curve that is a power of strength."""
        q = self.curve.strength_exponent
        assert q is not None
        years, start, age, left = np.array(np.inf), 0.0, np.zeros(()), np.ones(())
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for phase in self.phases[:-1]:
                log_allowed = log_used - np.log(phase.use_per_year)
                spent = self._time_for(log_allowed + np.log(left), age, phase.beta, q)
                years = np.where(np.isinf(years) & (spent <= phase.years), start + spent, years)
                whole = self._log_integral(age, phase.beta, np.array(phase.years), np.ones(()), 1)
                left = np.maximum(left - np.exp(whole - log_allowed), 1e-300)
                start, age = start + phase.years, age + phase.beta * phase.years
            last = self.phases[-1]
            spent = self._time_for(log_used - np.log(last.use_per_year) + np.log(left), age, last.beta, q)
        return np.where(np.isinf(years), start + spent, years)

    def _time_for(self, log_integral: np.ndarray, age: np.ndarray, beta: np.ndarray, q: float) -> np.ndarray:
        """The years into a phase at which ln ∫ weakening dt reaches a value."""
        if self.law == "exponential":
            log_ageless = log_integral - q * age
            aged = np.logaddexp(0, np.log(q * beta) + log_ageless) / (q * beta)
        else:
            log_ageless, rate = log_integral - q * np.log1p(age), beta / (1 + age)
            aged = np.expm1(np.logaddexp(0, np.log((q + 1) * rate) + log_ageless) / (q + 1)) / rate
        return np.where(beta > _NO_AGEING, aged, np.exp(log_ageless))

    def speed_variance(self, years: np.ndarray) -> np.ndarray:
        """Var U/⟨U⟩² from the random speed: 2 V² τ ∫g² dt / (∫g dt)², less what a time short beside τ cuts off."""
        variance, total = np.zeros(np.shape(years)), self.log_used(years)
        for phase, age, spent in self._spans(years):
            if phase.speed_cov * phase.correlation_years > 0:
                lags = np.maximum(spent / phase.correlation_years, 1e-6)
                with np.errstate(divide="ignore", invalid="ignore"):
                    squares = self._log_integral(age, phase.beta, spent, np.ones(()), 2)
                    share = np.nan_to_num(np.exp(np.minimum(2 * (np.log(phase.use_per_year) - total) + squares, 700)))
                variance += 2 * phase.speed_cov**2 * phase.correlation_years * share * (1 + np.expm1(-lags) / lags)
        return variance

    def _log_integral(
        self, age: np.ndarray, beta: np.ndarray, spent: np.ndarray, strength: np.ndarray, power: int
    ) -> np.ndarray:
        """ln ∫ weakening^power dt over one phase."""
        if self.curve.strength_exponent is None:
            shares = (_PANELS[:-1, None] + np.diff(_PANELS)[:, None] * (_NODES + 1) / 2).ravel()
            left = strength_left(self.law, np.asarray(age)[..., None] + np.asarray(beta * spent)[..., None] * shares)
            logs = power * self.curve.log_weakening(strength[..., None] * left)
            weights = np.outer(np.diff(_PANELS), _WEIGHTS / 2).ravel()
            return np.log(spent) + logs[..., -1] + np.log(np.exp(logs - logs[..., -1:]) @ weights)
        q = power * self.curve.strength_exponent
        if self.law == "exponential":
            mean = q * age + _log_exprel(q * beta * spent)
        else:
            gained = np.log1p(beta * spent / (1 + age))
            mean = q * np.log1p(age) + _log_exprel((q + 1) * gained) - _log_exprel(gained)
        return np.log(spent) + mean - q * np.log(strength)


def _log_exprel(x: np.ndarray) -> np.ndarray:
    """ln[(eˣ − 1)/x], without overflow."""
    x = np.maximum(x, 1e-300)
    return x + np.log(-np.expm1(-x) / x)
