"""A half ellipse at the bore, in the plane of the axle, as the integrator sees it.

A crack is (depth, the z of its end towards the web, that towards the mouth), in mm. Each grows by its own K.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ...meshes.drum.section import Section
from ...solvers.drum.web.cycling import Cycled
from ...solvers.drum.web.iron import HOOP
from ...solvers.drum.web.waves import Waves
from ..growth.integrate import StopReason
from ..growth.laws import TO_MPA_SQRT_M, GrowthLaw
from ..loads.rainflow import ranked_cycles
from ..stress.newman_raju import Plate
from ..stress.weight_function import profile_weights
from .cycles import at_extremes, cycles_in_a_turn, extreme_instants, turning_stress

# Shares of the depth, closer at both ends: the stress is steep at the bore, and the weight at the front.
_DEPTHS = np.sin(np.linspace(0, np.pi / 2, 13)) ** 2
_ACROSS = np.pi * ((np.arange(25) + 0.5) / 25 - 0.5)


def intensity_weights(section: Section, crack: np.ndarray) -> np.ndarray:
    """(tip, corner): K in MPa√mm for 1 MPa of the sound drum's hoop stress at each corner.

    Shen and Glinka's weight functions serve in depth. Along the axle, each depth's stress is averaged as on a circular
    crack: by √(1 − ρ²) over the square of the distance to the tip. A stress that varies in depth alone is unchanged.
    """
    outline, (a, low, high) = section.outline, crack
    centre, c = (low + high) / 2, (high - low) / 2
    plate = Plate(outline.least_wall, 2 * (section.bore_span[1] - centre), "surface")
    depths = a * _DEPTHS
    by_depth = profile_weights(plate, a, c, depths)[[0, 1, 1]]
    along = c * np.sqrt(1 - _DEPTHS**2)[:, None] * np.sin(_ACROSS)
    tips = np.array([(0, a), (-c, 0), (c, 0)])[..., None, None]
    across = np.cos(_ACROSS) ** 2 / ((along - tips[:, 0]) ** 2 + (depths[:, None] - tips[:, 1]) ** 2 + 1e-12)
    weights = (by_depth[..., None] * across / across.sum(axis=-1, keepdims=True)).reshape(3, -1, 1)
    corners, shares = section.shares_at(
        np.column_stack([(centre + along).ravel(), outline.bore + depths.repeat(len(_ACROSS))])
    )
    return np.array([np.bincount(corners.ravel(), (each * shares).ravel(), len(section.corners)) for each in weights])


@dataclass(frozen=True)
class HalfEllipse:
    """Forces are the ends (tip, low/high, cycle) of the cycles of K in one block, in MPa√m. K_min may be negative."""

    waves: Waves
    cycled: Cycled
    law: GrowthLaw
    one_cycle: bool

    @cached_property
    def _hoops(self) -> list[list[np.ndarray]]:
        """For each leg of each run, (corner, instant, angle)."""
        return [
            [
                np.stack(
                    [turning_stress(self.waves, each, at)[:, HOOP].copy() for at in range(len(each.stress))], axis=1
                )
                for each in run
            ]
            for run in self.cycled.runs
        ]

    @cached_property
    def counts(self) -> np.ndarray:
        """(cycle,), in one block: each run's slow cycles, and then those of its turns."""
        counts = []
        for run, weight in zip(self.cycled.runs, self.cycled.weights, strict=True):
            turns = [each.leg.turns.repeat(cycles_in_a_turn(self.waves)) for each in run if each.leg.rubbing]
            counts.append(weight * np.concatenate([np.ones(len(run)), *([] if self.one_cycle else turns)]))
        return np.concatenate(counts)

    def driving_force(self, crack: np.ndarray) -> np.ndarray:
        weights = csr_array((TO_MPA_SQRT_M * intensity_weights(self.waves.section, crack)).astype(np.float32))
        cycles = []
        for run in self._hoops:
            legs = [(weights @ hoop.reshape(len(hoop), -1)).reshape(3, *hoop.shape[1:]) for hoop in run]
            bounds = [(leg.min(axis=-1), leg.max(axis=-1)) for leg in legs]
            slow = np.hstack([at_extremes(*pair, extreme_instants(*pair)) for pair in bounds])
            cycles.append(np.stack(ranked_cycles(slow, len(legs)), axis=1))
            if not self.one_cycle:
                turning = np.concatenate([leg for leg in legs if leg.shape[-1] > 1], axis=1)
                cycles.append(np.stack(ranked_cycles(turning, cycles_in_a_turn(self.waves)), axis=1).reshape(3, 2, -1))
        return np.concatenate(cycles, axis=-1)

    def rates(self, forces: np.ndarray) -> np.ndarray:
        return self.law.rate(forces.min(axis=-2), forces.max(axis=-2)) @ self.counts

    def scales(self, crack: np.ndarray) -> np.ndarray:
        return np.array([crack[0], *[(crack[2] - crack[1]) / 2] * 2])

    def room(self, crack: np.ndarray) -> tuple[np.ndarray, list[StopReason]]:
        section = self.waves.section
        back, mouth = section.bore_span
        room = np.array([section.outline.least_wall - crack[0], crack[1] - back, mouth - crack[2]])
        return room, ["through the wall", "through the width", "through the width"]

    def advanced(self, crack: np.ndarray, extensions: np.ndarray) -> np.ndarray:
        return crack + extensions * (1, -1, 1)
