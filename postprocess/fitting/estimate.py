"""A fitted constant with its 95 % interval."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.stats import t

from ..errors import DataError

CONFIDENCE = 0.95
_FEWEST_GROUPS = 5


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float

    def exp(self) -> "Estimate":
        return Estimate(*(math.exp(min(end, 700)) for end in (self.value, self.low, self.high)))

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


def with_intervals(values: np.ndarray, covariance: np.ndarray, freedom: int) -> list[Estimate]:
    reach = t.ppf((1 + CONFIDENCE) / 2, freedom) * np.sqrt(np.abs(np.diag(covariance)))
    return [
        Estimate(float(value), float(value - half), float(value + half))
        for value, half in zip(values, reach, strict=True)
    ]


def least_squares_intervals(
    values: np.ndarray, jacobian: np.ndarray, residuals: np.ndarray, groups: np.ndarray | None = None
) -> list[Estimate]:
    """Linearised.

    Points of one specimen share their errors, so with several `groups` each counts as one observation.
    """
    count, constants = jacobian.shape
    if count <= constants:
        raise DataError(
            f"{count} points are too few to fix {constants} constants "
            f"with their uncertainty. Give at least {constants + 1}."
        )
    scale = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300)
    if np.linalg.cond(jacobian / scale) > 1e7:
        raise DataError("these points cannot tell the constants apart. Test over a wider range.")
    inverse = np.linalg.inv((jacobian / scale).T @ (jacobian / scale)) / np.outer(scale, scale)
    if groups is not None and (specimens := len(np.unique(groups))) >= _FEWEST_GROUPS:
        scores = np.column_stack([np.bincount(groups, column * residuals) for column in jacobian.T])
        return with_intervals(
            values, inverse @ scores.T @ scores @ inverse * specimens / (specimens - 1), specimens - 1
        )
    return with_intervals(values, inverse * (residuals @ residuals) / (count - constants), count - constants)
