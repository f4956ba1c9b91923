"""The rate of ageing, from strength against age."""

import numpy as np
from scipy.optimize import least_squares

from ..damage.service import AgeingLaw, strength_left
from ..errors import DataError
from .estimate import Estimate, least_squares_intervals


def fit_ageing(law: AgeingLaw, years: np.ndarray, strength: np.ndarray) -> tuple[Estimate, Estimate, float]:
    """β per year, the new strength, and the strength's coefficient of variation, by least squares on its logarithm."""
    if len(years) < 3 or np.ptp(years) == 0:
        raise DataError("these tests are too few to fix a rate of ageing. Give at least 3, at two ages or more.")
    span = years.max()
    found = least_squares(
        lambda unknown: unknown[1] + np.log(strength_left(law, unknown[0] * years / span) / strength),
        (0.5, np.log(strength.max())),
        bounds=((-0.9, -np.inf), (500, np.inf)),
    )
    beta, new = least_squares_intervals(found.x, found.jac, found.fun)
    if not found.success or beta.low <= 0:
        raise DataError(
            "the tests do not show strength falling with age, beyond their scatter. Add tests, or older ones."
        )
    return beta.times(1 / span), new.exp(), float(np.sqrt(np.expm1(found.fun @ found.fun / (len(years) - 2))))
