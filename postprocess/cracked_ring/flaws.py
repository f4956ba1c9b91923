"""The life of one flaw, tried at each depth through the wall."""

from dataclasses import dataclass

import numpy as np

from ...meshes.cracked.cracks import Crack, turned
from ...solvers.drum.ring import BrakedRing
from ..growth.laws import TO_MPA_SQRT_M
from ..growth.mixed_mode import driving_force
from .growing import Growing, Report
from .rates import StopRates
from .side_by_side import side_by_side

# A map spans decades, so its steps are long.
_CONTROL = (0.45, 0.45**2 / 40)
_ANGLES = np.radians(np.arange(-75, 91, 15))


@dataclass(frozen=True)
class Flaws:
    """Flaws of one length, centred at `depths`, in mm. The first and the last are open to their surface."""

    length: float
    depths: np.ndarray

    @classmethod
    def through(cls, wall: float, length: float, count: int) -> "Flaws":
        buried = np.linspace(length / 2, wall - length / 2, count)[1:-1].clip(0.65 * length, wall - 0.65 * length)
        return cls(length, np.r_[length / 2, buried, wall - length / 2])


@dataclass(frozen=True)
class FlawLives(Flaws):
    """At each depth, the life, and the flaw's angle from the radius."""

    stops: np.ndarray
    angles_deg: np.ndarray


def _worst_angle(stress: np.ndarray, length: float, stops: StopRates) -> float:
    """The angle at which the sound ring's stress would drive a buried flaw hardest."""
    radial, hoop, shear = stress
    cos, sin = (part(2 * _ANGLES)[:, None, None, None] for part in (np.cos, np.sin))
    normal = (hoop + radial) / 2 + (hoop - radial) / 2 * cos - shear * sin
    sliding = (hoop - radial) / 2 * sin + shear * cos
    force = np.sqrt(np.pi * length / 2) * TO_MPA_SQRT_M * driving_force(normal, sliding)
    return float(_ANGLES[np.lexsort((force.max(axis=(1, 2, 3)), stops.rates(force)))[-1]])


def flaw_lives(drum: BrakedRing, flaws: Flaws, stress: np.ndarray, stops: StopRates, report: Report) -> FlawLives:
    """Each is grown by finite elements. `stress` is the sound ring's, at their depths. Open flaws are radial."""
    ring = drum.ring

    def life_and_angle(index: int) -> tuple[float, float]:
        is_buried = 0 < index < len(flaws.depths) - 1
        angle = _worst_angle(stress[index], flaws.length, stops) if is_buried else 0.0
        span = flaws.length * turned(np.array([1.0, 0]), angle)
        if is_buried:
            path = np.array([ring.bore + flaws.depths[index], 0]) + np.outer((-0.5, 0.5), span)
        else:
            path = np.array([ring.bore + (ring.wall if index else 0), 0]) + np.outer((0, -1 if index else 1), span)
        return Growing(drum, ring, stops).to_the_end((Crack(path, is_buried),), _CONTROL, lambda _: None).life, angle

    found = side_by_side(
        life_and_angle, range(len(flaws.depths)), lambda index: report(f"a flaw at {flaws.depths[index]:.3g} mm")
    )
    lives, angles = np.array(found).T
    return FlawLives(flaws.length, flaws.depths, lives, np.degrees(angles))
