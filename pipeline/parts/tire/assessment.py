"""What both life models take, and what each gives back."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....meshes.tire.section import Section
from ....meshes.topology import neighbours
from ...results.outcome import Curve, Picture
from .construction import Construction
from .heat import Heat
from .schedule import Schedule
from .schema import Schema
from .solve import Solved

_MOST_HOT_SPOTS = 8
_APART_MM = 8.0


@dataclass(frozen=True)
class InService:
    """A solved tire.

    `solves` and `heats` have an entry for each of the schedule's legs; `heats` is empty with no heat.
    """

    keys: Schema
    tire: Construction
    schedule: Schedule
    solves: list[Solved]
    heats: list[Heat]

    @property
    def revolutions_per_year(self) -> list[float]:
        return [
            leg.km_per_year * solved.revolutions_per_km(leg)
            for leg, solved in zip(self.schedule.legs, self.solves, strict=True)
        ]

    def blocks(self, years: float) -> float:
        """How many blocks of the irregular load the distance to this time is worth."""
        leg, seconds = self.schedule.legs[0], self.schedule.block_s
        block_km = (
            seconds * leg.mean_kmh / 3600 if seconds else leg.loads.total / self.solves[0].revolutions_per_km(leg)
        )
        return self.schedule.km(years) / block_km


@dataclass(frozen=True)
class Assessment:
    """Arrays are by cell, with NaN where no rubber is assessed.

    `life` is B50 in years. `ranked` holds the hot spots' cells, worst first; `years`, the B lives of the worst.
    `history` is its cycle, in `unit`, and `level_damage` what each load level does to it. `nearness` ranks cells whose
    life is unlimited.
    """

    model: str
    life: np.ndarray
    nearness: np.ndarray
    cycle_range: np.ndarray
    ranked: list[int]
    years: dict[str, float]
    history: np.ndarray
    unit: str
    level_damage: np.ndarray
    cell_data: dict[str, np.ndarray]
    spot_data: dict[str, np.ndarray]
    summary: dict[str, Any]
    why: str
    confidence: str
    curves: list[Curve] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)


def hot_spots(section: Section, life: np.ndarray, nearness: np.ndarray) -> list[int]:
    """Cells that are worse than all their neighbours in a region, worst first. Of a mirrored pair, the worse stands."""
    order = np.lexsort((-np.nan_to_num(nearness), np.nan_to_num(life, nan=np.inf, posinf=np.inf)))
    rank = np.argsort(order)
    pairs = neighbours(section.cells)
    pairs = pairs[section.region[pairs[:, 0]] == section.region[pairs[:, 1]]]
    beaten = np.zeros(len(life), bool)
    beaten[np.where(rank[pairs[:, 0]] > rank[pairs[:, 1]], pairs[:, 0], pairs[:, 1])] = True
    folded = np.abs(section.centres - ((section.points[:, 0].min() + section.points[:, 0].max()) / 2, 0))
    spots: list[int] = []
    for cell in order[~beaten[order] & (nearness[order] > 0)].tolist():
        near = (spot for spot in spots if section.region[spot] == section.region[cell])
        if len(spots) < _MOST_HOT_SPOTS and all(
            np.linalg.norm(folded[spot] - folded[cell]) > _APART_MM for spot in near
        ):
            spots.append(cell)
    return spots
