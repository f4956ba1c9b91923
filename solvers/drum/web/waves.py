"""What a point of the drum feels in each turn, beyond the mean: the shoes' push and drag, and the flash of their heat.

Each harmonic is solved once, for a unit load at each station of the bore. Any instant is then a sum of those.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import diags_array, kron

from ....meshes.drum.section import Section
from .body import Body
from .iron import Iron
from .shoes import Brake

# The flash has a cusp where a shoe ends, so its series is long.
_FLASH_HARMONICS = 480
_IN_SURFACE = np.array([1.0, 0.0, 1.0, 0.0])


@dataclass(frozen=True)
class Rubbing:
    """One instant: `pressure` (cell, station), the `spin` in rad/s, and the bore's hottest mean, in °C."""

    pressure: np.ndarray
    spin: float
    celsius: float


@dataclass(frozen=True)
class Waves:
    """`stresses` (order, corner × 4, load) and `movements` (order, corner × 3, load) of the cold drum.

    The loads are a unit pressure, with its friction, at each station; then a unit tension in the bore's skin at each.
    `compliance` (order, station, station) is the bore's answer to the first. `share` of the heat enters the drum.
    """

    section: Section
    iron: Iron
    brake: Brake
    share: float
    stresses: np.ndarray
    movements: np.ndarray
    compliance: np.ndarray

    @cached_property
    def _flash_series(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        orders = np.arange(1, _FLASH_HARMONICS + 1) * self.brake.orders[0]
        return orders, self.brake.harmonics(orders), np.exp(1j * np.outer(self.brake.angles, orders))

    def _heating(self, now: Rubbing) -> tuple[np.ndarray, np.ndarray]:
        """β of each harmonic, and the flux over kβ² for a unit pressure: the flash's integral through the wall.

        A harmonic reaches about √(2κ/nω) into the wall, so it is a problem in depth alone, and steady within a turn.
        """
        bore, orders, conductivity = (
            self.section.outline.bore,
            self._flash_series[0],
            self.iron.conductivity(now.celsius),
        )
        squared = 1j * orders * now.spin * self.iron.capacity(now.celsius) / conductivity + (orders / bore) ** 2
        return np.sqrt(squared), self.share * self.brake.shoes.friction * now.spin * bore / (conductivity * squared)

    def flash(self, now: Rubbing) -> np.ndarray:
        """In K, (depth, station, angle) at the section's layers: T_n = q_n cosh β(h − x)/(kβ sinh βh)."""
        (decay, held), (_, loading, turning) = self._heating(now), self._flash_series
        depths, wall = self.section.depths[:, None], self.section.outline.least_wall
        profile = held * decay * (np.exp(-decay * depths) + np.exp(decay * (depths - 2 * wall)))
        profile /= 1 - np.exp(-2 * decay * wall)
        amplitudes = profile.astype(np.complex64)[:, None] * np.ascontiguousarray(
            (loading @ now.pressure).T, np.complex64
        )
        # Re(a b) is the product of a and the conjugate of b as pairs of reals, which is half the work.
        return amplitudes.view(np.float32) @ turning.astype(np.complex64).conj().view(np.float32).T

    def _skin_modulus(self, now: Rubbing) -> float:
        """The stress of a thin layer, held in its plane, for each K."""
        return float(self.iron.young(now.celsius) * self.iron.swelling_rate(now.celsius) / (1 - self.iron.poisson))

    def _summed(self, influence: np.ndarray, now: Rubbing) -> np.ndarray:
        count, (_, loading, turning) = len(influence), self._flash_series
        pressure = loading[:count] @ now.pressure
        loads = np.hstack([pressure, -self._skin_modulus(now) * self._heating(now)[1][:count, None] * pressure])
        by_order = (influence @ loads.astype(influence.dtype)[..., None])[..., 0]
        return np.real(by_order.T @ turning[:, :count].T.astype(influence.dtype))

    def stress(self, now: Rubbing) -> np.ndarray:
        """(corner, 4, angle). The flash stresses its own thin layer, and the drum answers to that layer's force."""
        stress = self._summed(self.stresses, now).reshape(-1, 4, len(self.brake.angles)).copy()
        if self.share:
            stress[self.section.layers] -= self._skin_modulus(now) * self.flash(now)[:, :, None] * _IN_SURFACE[:, None]
        return stress

    def movement(self, now: Rubbing) -> np.ndarray:
        """(corner, z r θ, angle), in mm."""
        moved = self._summed(self.movements, now) / self.iron.stiffness_share(now.celsius)
        return moved.reshape(-1, 3, len(self.brake.angles))

    def ovality(self, now: Rubbing, corners: np.ndarray) -> float:
        """Half the range of the radius round the drum, in mm, at the worst of these corners. A shift is no ovality."""
        radial = self.movements[:, 3 * corners + 1] * (self.brake.orders != 1)[:, None, None]
        return float(np.ptp(self._summed(radial, now), axis=1).max() / 2 / self.iron.stiffness_share(now.celsius))


def waves_of(body: Body, brake: Brake, share: float) -> Waves:
    pushing, count, corners = body.forcing(1), len(body.areas), len(body.corners.z)
    stresses, movements, compliance = [], [], []
    for order in brake.orders:
        in_skin = body.surface.strains(order).T @ kron(
            _IN_SURFACE[:, None], diags_array(body.surface.weights) @ body.hats
        )
        found = body.solver(order).moved(np.hstack([pushing, body.forcing(2), -in_skin.toarray()]))
        moved = np.hstack([found[:, :count] - 1j * brake.shoes.friction * found[:, count:-count], found[:, -count:]])
        strain = (body.corners.strains(order) @ moved).reshape(4, corners, -1)
        stresses.append(
            np.einsum("ij,jcl->cil", body.iron.moduli, strain).reshape(4 * corners, -1).astype(np.complex64)
        )
        at_corners = moved.reshape(3, -1, 2 * count)[:, :corners] * np.array([1, 1, -1j])[:, None, None]
        movements.append(at_corners.swapaxes(0, 1).reshape(3 * corners, -1).astype(np.complex64))
        compliance.append(pushing.T @ moved[:, :count] / body.areas[:, None])
    return Waves(body.section, body.iron, brake, share, np.array(stresses), np.array(movements), np.array(compliance))
