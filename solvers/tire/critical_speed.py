"""The speed at which a wave round the tire stands still, and the steady state is lost."""

from collections.abc import Callable

import numpy as np

from ..errors import SolveError
from .fourier import FourierFactors
from .inflation import Inflated
from .manoeuvre import KMH
from .ring import Ring

_PRECISION = 0.01
# Half the speed of shear waves in soft rubber. Below it only pressure can unsettle a tire, and the solve tells that.
_SAFE_SPEED = 50 * KMH
# Far beyond any tire's critical speed, where inflation itself may fail, and slowly.
_HOPELESS_SPEED = 1000 * KMH


def _is_stable(ring: Ring, inflated: Inflated) -> bool:
    """Whether the unloaded tire's tangent is positive definite in every harmonic."""
    try:
        FourierFactors(inflated.tangent, ring.held, ring.sectors, np.zeros(1, int))
    except SolveError:
        return False
    return True


def _if_stable(ring: Ring, inflated_at: Callable[[float], Inflated], speed: float) -> Inflated | None:
    try:
        inflated = inflated_at(speed)
    except SolveError:
        return None
    return inflated if _is_stable(ring, inflated) else None


def critical_speed(ring: Ring, inflated_at: Callable[[float], Inflated], above: float) -> float:
    """By bisection, from a speed that is `above` it. The tire must be stable at rest."""
    below = 0.0
    while above - below > _PRECISION * above:
        middle = (below + above) / 2
        below, above = (middle, above) if _if_stable(ring, inflated_at, middle) else (below, middle)
    return (below + above) / 2


def subcritical(ring: Ring, inflated_at: Callable[[float], Inflated], speed: float) -> Inflated:
    """The inflated tire whose tread runs at `speed`, in mm/s. Raises SolveError if that is past the critical speed."""
    if speed < _SAFE_SPEED:
        return inflated_at(speed)
    if speed < _HOPELESS_SPEED and (inflated := _if_stable(ring, inflated_at, speed)):
        return inflated
    if not _is_stable(ring, inflated_at(0.0)):
        raise SolveError("the inflated tire is unstable: it buckles even at rest.")
    critical = critical_speed(ring, inflated_at, min(speed, _HOPELESS_SPEED))
    raise SolveError(
        f"the tire has no steady state with its tread at {speed / KMH:.4g} km/h. It is stable up to its critical "
        f"speed, about {critical / KMH:.0f} km/h, where standing waves form. Lower the speed or raise the pressure."
    )
