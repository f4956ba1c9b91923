"""The distribution of damage and of life at one point, and one quantile of life at many."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from .curve import FatigueCurve
from .scatter import SCORE_WEIGHTS, SCORES, log_nu_quadrature, lognormal, normal_cdf, normal_score, nu_cdf
from .service import Phase, Service

Closure = Literal["true", "gaussian"]
# A life beyond this is given as unlimited.
LONGEST_YEARS = 1e30
_SHORTEST_YEARS = 1e-30
# In the logarithm of time. Only the random speed takes a life further than this from that of `life_map`.
_FIRST_STEP = 1e-5


def first_where(
    is_past: Callable[[np.ndarray], np.ndarray],
    low: float,
    high: float,
    shape: tuple[int, ...] = (),
    halvings: int = 36,
) -> np.ndarray:
    """The value between two positive bounds at which a test turns true, by bisection; infinity if it never does."""
    below, above = np.full(shape, np.log(low)), np.full(shape, np.log(high))
    reached = is_past(np.exp(above))
    for _ in range(halvings):
        middle = (below + above) / 2
        past = is_past(np.exp(middle))
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return np.where(reached, np.exp(above), np.inf)


@dataclass(frozen=True)
class UsedLife:
    """U at one time. `logs` is ln(U ν) at each of SCORES: the strength's scatter and the random speed's, together."""

    logs: np.ndarray
    cycles_cov: float
    closure: Closure

    def moments(self) -> tuple[float, float]:
        """The mean and standard deviation of U."""
        log_nu, weights = log_nu_quadrature(self.cycles_cov)
        middle = self.logs[len(SCORES) // 2]
        relative = np.exp(np.minimum(self.logs - middle, 300))
        first, second = ((SCORE_WEIGHTS @ relative**k) * (weights @ np.exp(-k * log_nu)) for k in (1, 2))
        scale = np.exp(min(middle, 300))
        return float(scale * first), float(scale * np.sqrt(max(second - first**2, 0)))

    def exceeds(self, used: np.ndarray) -> np.ndarray:
        """Pr[U > used]. Exact in the wider of the two scatters, and by quadrature over the narrower."""
        if not np.isfinite(self.logs).all():
            return np.asarray(used < 0, float)
        if self.closure == "gaussian":
            mean, deviation = self.moments()
            return normal_cdf((mean - used) / max(deviation, 1e-12 * mean, 1e-300))
        level = np.log(np.maximum(used, 1e-300))[..., None]
        middle = len(SCORES) // 2
        if (self.logs[middle + 10] - self.logs[middle - 10]) / 2 < self.cycles_cov:
            return nu_cdf(np.exp(np.minimum(self.logs - level, 300)), self.cycles_cov) @ SCORE_WEIGHTS
        log_nu, weights = log_nu_quadrature(self.cycles_cov)
        return normal_cdf(-np.interp(level + log_nu, self.logs + 1e-12 * SCORES, SCORES)) @ weights

    @cached_property
    def _rough_distribution(self) -> tuple[np.ndarray, np.ndarray]:
        """Values of ln U that span all parts, and the share below each."""
        grid = np.linspace(self.logs[len(SCORES) // 4] - 2, self.logs[-len(SCORES) // 4] + 3, 160)
        return grid, 1 - self.exceeds(np.exp(np.minimum(grid, 300)))

    def quantiles(self, probabilities: np.ndarray) -> np.ndarray:
        """U at these probabilities, capped at 1. The Gaussian closure can give less than zero."""
        if self.closure == "gaussian" and np.isfinite(self.logs).all():
            mean, deviation = self.moments()
            return np.minimum(mean + deviation * np.array([normal_score(p) for p in probabilities]), 1)
        if not np.isfinite(self.logs).all():
            return np.zeros(len(probabilities))
        grid, below = self._rough_distribution
        ends = (np.searchsorted(below, [probabilities.min(), probabilities.max()]) + np.array([-1, 0])).clip(0, 159)
        grid = np.linspace(grid[ends[0]], grid[ends[1]], 160)
        return np.exp(np.minimum(np.interp(probabilities, 1 - self.exceeds(np.exp(np.minimum(grid, 300))), grid), 0))


@dataclass(frozen=True)
class LifeDistribution:
    """For the service of one point. The random speed makes a lognormal factor on U with its exact variance."""

    service: Service
    closure: Closure = "true"

    def used(self, years: float) -> UsedLife:
        service, time = self.service, np.asarray(years)
        logs = service.log_used(time, lognormal(service.curve.strength_cov, -SCORES))
        if np.isfinite(logs).all():
            noise, middle = np.log1p(service.speed_variance(time)), logs[len(SCORES) // 2]
            logs = middle - noise / 2 + np.sign(SCORES) * np.sqrt((logs - middle) ** 2 + noise * SCORES**2)
        return UsedLife(logs, service.curve.cycles_cov, self.closure)

    def failed(self, years: float) -> float:
        """1 − P(t): the share of parts with a crack."""
        return float(np.clip(self.used(years).exceeds(np.ones(())), 0, 1))

    def life(self, share_failed: float) -> float:
        """In years: B10 for 0.1."""
        return self.life_near(float(life_map(self.service, share_failed, self.closure)), share_failed)

    def life_near(self, guess: float, share_failed: float) -> float:
        """The same life from any guess at it, by ever longer steps until it is passed, and then by Brent's method."""

        @cache
        def surplus(log_years: float) -> float:
            return self.failed(math.exp(log_years)) - share_failed

        shortest, longest = math.log(_SHORTEST_YEARS), math.log(LONGEST_YEARS)
        here = math.log(min(max(guess, _SHORTEST_YEARS), LONGEST_YEARS))
        is_past = surplus(here) >= 0
        step = -_FIRST_STEP if is_past else _FIRST_STEP
        while (there := min(max(here + step, shortest), longest)) != here:
            if (surplus(there) >= 0) != is_past:
                return math.exp(np.asarray(brentq(surplus, here, there, xtol=1e-10, maxiter=200)))
            here, step = there, 30 * step
        return _SHORTEST_YEARS if is_past else math.inf

    def life_density(self, years: float) -> float:
        """−dP/dt, per year."""
        return (self.failed(years * 1.002) - self.failed(years * 0.998)) / (0.004 * years) if years > 0 else 0.0

    def damage(self, years: float, confidence: float) -> tuple[float, float, float]:
        """The mean of D, counting a cracked part as 1, and the ends of the band that holds `confidence` of parts."""
        used, curve = self.used(years), self.service.curve
        low, high = curve.damage(used.quantiles(np.array([1 - confidence, 1 + confidence]) / 2))
        if high <= low:
            return float(low), float(low), float(high)
        lowest, highest = curve.damage(used.quantiles(np.array([1e-7, 1 - 1e-7])))
        grid = lowest + (highest - lowest) * np.linspace(0, 1, 121) ** (4 if lowest >= 0 else 1)
        return float(lowest + np.trapezoid(used.exceeds(curve.used(grid)), grid)), float(low), float(high)

    def damage_density(self, years: float, edges: np.ndarray) -> np.ndarray:
        """The mean density of D between these edges. Cracked parts stand apart, at D = 1."""
        return -np.diff(self.used(years).exceeds(self.service.curve.used(edges))) / np.diff(edges)


def log_used_at_failure(curve: FatigueCurve, share_failed: float, closure: Closure) -> float:
    """ln U of the mean part when this share of parts has failed."""
    return _log_used_at_failure(replace(curve, reference=1.0, reference_cycles=1.0), share_failed, closure)


@lru_cache
def _log_used_at_failure(curve: FatigueCurve, share_failed: float, closure: Closure) -> float:
    unit = Service(curve, [Phase(np.inf, np.ones(()), np.zeros(()))])
    return float(np.log(LifeDistribution(unit, closure).life_near(1.0, share_failed)))


def life_map(service: Service, share_failed: float, closure: Closure = "true") -> np.ndarray:
    """That quantile of life in years at every point, at the mean speed.

    It is exact for a curve that is a power of strength. For another it leaves out the scatter of strength.
    """
    level = log_used_at_failure(service.curve, share_failed, closure)
    if service.curve.strength_exponent is None:
        shape = service.phases[0].use_per_year.shape
        return first_where(lambda years: service.log_used(years) >= level, _SHORTEST_YEARS, LONGEST_YEARS, shape)
    years = service.years_to(level)
    return np.where(years <= LONGEST_YEARS, np.maximum(years, _SHORTEST_YEARS), np.inf)
