"""A drum's temperature through a stop. Cracks barely disturb radial heat flow, so it is solved once, on the whole ring.

T(r, θ, t) = Re Σ_n T_n(r, t) e^(inθ): each harmonic is a problem on scikit-fem line elements through the wall.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array
from skfem import Basis, ElementLineP2, MeshLine

from ..conduction import Transient, conduction, product
from .stop import Stop

_CELLS = 14


@dataclass(frozen=True)
class Thermal:
    """SI units. `share` of the friction's heat enters the drum; `film` cools the outside, and `bore_film` the inside.

    With an `interval` from one stop's start to the next, `earlier` stops (infinity for the steady cycle) come before.
    """

    conductivity: float
    capacity: float
    film: float
    bore_film: float
    share: float
    interval: float | None = None
    earlier: float = 0


class DrumTemperature:
    """The rise above the air, in K, at each of the stop's samples. Radii are given in mm."""

    def __init__(self, bore: float, wall: float, thermal: Thermal, stop: Stop) -> None:
        self._edges = bore + wall * np.linspace(0, 1, _CELLS + 1) ** 2.5
        basis = Basis(MeshLine(self._edges / 1000), ElementLineP2(), intorder=6)
        self._dofs, radius = basis.element_dofs.T, np.asarray(basis.global_coordinates())[0]
        inner, outer = np.eye(basis.N)[[0, _CELLS]]
        self.orders = np.arange(0, stop.samples_a_turn / 5, stop.shoes.count)
        capacity = thermal.capacity * product.assemble(basis, girth=radius).toarray()
        films = thermal.bore_film * bore * inner + thermal.film * (bore + wall) * outer
        radial = conduction.assemble(basis, k=thermal.conductivity, girth=radius).toarray() + np.diag(films) / 1000
        round_ = thermal.conductivity * product.assemble(basis, girth=1 / radius).toarray()
        system = Transient(capacity, radial + self.orders[:, None, None] ** 2 * round_, inner * bore / 1000)
        sliding = stop.spin * (1 - stop.times / stop.duration) * bore / 1000
        flux = (
            thermal.share
            * stop.shoes.friction
            * stop.pressure
            * 1e6
            * sliding[:, None]
            * stop.shoes.harmonics(self.orders)
        )
        amplitudes = system.amplitudes(stop.times, flux * np.exp(1j * np.outer(stop.turned, self.orders)))
        if thermal.interval is not None and thermal.earlier:
            # The wheel is at a new angle for each stop, so only the mean over the circumference builds up.
            rates = system.rates[0]
            sums = np.expm1(-rates * thermal.interval * thermal.earlier) / np.expm1(-rates * thermal.interval)
            left = amplitudes[-1, 0] * np.exp(-rates * (thermal.interval - stop.duration)) * sums
            amplitudes[:, 0] += left * np.exp(-np.outer(stop.times, rates))
        self.harmonics = system.temperatures(amplitudes)
        mean = np.real(self.harmonics[:, 0])
        # For each metre of the drum's width, in J.
        self.heat_stored = float(2 * np.pi * (capacity @ (mean[-1] - mean[0])).sum())
        self.heat_lost = float(2 * np.pi * np.trapezoid(mean @ films, stop.times) / 1000)

    def _radial_shapes(self, points: np.ndarray) -> csr_array:
        radii = np.clip(np.hypot(points[:, 0], points[:, 1]), self._edges[0], self._edges[-1])
        cell = np.clip(np.searchsorted(self._edges, radii) - 1, 0, _CELLS - 1)
        s = (radii - self._edges[cell]) / np.diff(self._edges)[cell]
        shapes = np.column_stack([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
        return csr_array(
            (shapes.ravel(), self._dofs[cell].ravel(), 3 * np.arange(len(s) + 1)), (len(s), 2 * _CELLS + 1)
        )

    def _waves(self, points: np.ndarray) -> np.ndarray:
        waves = np.ones((len(points), len(self.orders)), complex)
        waves[:, 1:] = np.exp(1j * self.orders[1:2] * np.arctan2(points[:, 1:], points[:, :1]))
        return waves.cumprod(axis=1)

    def at(self, points: np.ndarray, sample: int, start: float = 0.0) -> np.ndarray:
        """At points (..., 2), in a stop that starts with the first shoe at the angle `start`."""
        flat, harmonics = points.reshape(-1, 2), self.harmonics[sample].T * np.exp(-1j * self.orders * start)
        return ((self._radial_shapes(flat) @ harmonics) * self._waves(flat)).sum(axis=1).real.reshape(points.shape[:-1])

    def weighted(self, points: np.ndarray, weights: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """Σ weights · T(points), as (row of weights, start, sample)."""
        shapes, waves = self._radial_shapes(points), self._waves(points)
        moments = np.array([(diags_array(row) @ shapes).T @ waves.view(float) for row in weights]).view(complex)
        by_order = self.harmonics.swapaxes(0, 1) @ moments.T
        return np.einsum("ntw,ns->wst", by_order, np.exp(-1j * np.outer(self.orders, starts)), optimize=True).real

    def at_bore(self) -> tuple[np.ndarray, np.ndarray]:
        """The bore's mean and hottest, at each sample."""
        surface = self.harmonics[:, :, 0]
        return np.real(surface[:, 0]), np.real(
            surface @ np.exp(1j * np.outer(self.orders, np.radians(np.arange(360))))
        ).max(axis=1)
