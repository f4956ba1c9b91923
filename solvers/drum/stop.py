"""One stop, as the drum feels it: shoes that sweep its bore ever more slowly.

Angles are in the drum's frame. It turns anticlockwise, so the shoes move clockwise, and drag the bore that way.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_MOST_SAMPLES, _FINEST, _COARSEST = 1500, 240, 48


@dataclass(frozen=True)
class Shoes:
    """Evenly spaced.

    `wrap` is in radians. Sinusoidal pressure goes with the cosine of the angle from a shoe's middle.
    """

    count: int
    wrap: float
    friction: float
    sinusoidal: bool = False

    @property
    def period(self) -> float:
        return 2 * np.pi / self.count

    def swept(self, angle: np.ndarray) -> np.ndarray:
        """∫ g dθ from the first shoe's middle, for a mean pressure of 1 under the shoes."""
        shoe = np.round(angle / self.period)
        within = np.clip(angle - shoe * self.period, -self.wrap / 2, self.wrap / 2)
        return shoe * self.wrap + (
            np.sin(within) * self.wrap / 2 / np.sin(self.wrap / 2) if self.sinusoidal else within
        )

    def harmonics(self, orders: np.ndarray) -> np.ndarray:
        """g(θ) = Σ g_n cos nθ, for n a multiple of the count."""
        half = self.wrap / 2
        shape = np.sinc(orders * half / np.pi)
        if self.sinusoidal:
            shape = (
                (np.sinc((orders - 1) * half / np.pi) + np.sinc((orders + 1) * half / np.pi))
                * half
                / (2 * np.sin(half))
            )
        return np.where(orders == 0, 1, 2) * shape * self.wrap / self.period


@dataclass(frozen=True)
class Stop:
    """From `spin` in rad/s to rest in `duration` seconds, under a steady mean shoe pressure in MPa."""

    shoes: Shoes
    pressure: float
    spin: float
    duration: float

    @property
    def turns(self) -> float:
        return self.spin * self.duration / (4 * np.pi)

    @property
    def samples_a_turn(self) -> float:
        least = _COARSEST * max(self.shoes.count / 2, 1)
        return max(min(_MOST_SAMPLES / self.turns, _FINEST), least)

    @cached_property
    def turned(self) -> np.ndarray:
        """The angle through which the drum has turned at each sample."""
        return np.linspace(0, 2 * np.pi * self.turns, max(round(self.turns * self.samples_a_turn), 50))

    @cached_property
    def times(self) -> np.ndarray:
        return self.duration * (1 - np.sqrt(1 - self.turned / self.turned[-1]))

    def work(self, radius: float, width: float) -> float:
        """Friction's work in J, on a bore of this radius and width in mm."""
        torque = self.shoes.friction * self.pressure * self.shoes.wrap * self.shoes.count * radius**2 * width
        return torque * self.turned[-1] / 1000
