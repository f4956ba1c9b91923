"""A specimen as one point of the life model."""

from dataclasses import dataclass

import numpy as np

from ....postprocess.rubber.by_damage import DamageLives
from ....postprocess.rubber.by_tearing import TearingLives
from ....postprocess.rubber.material import Patch
from ....postprocess.rubber.over_time import DamageOverTime, FlawsOverTime, damage_over_time, flaws_over_time
from ....postprocess.rubber.piece import stress_cycles, stretch_cycles, tearing_cycles
from ...rubber.model import flaws_of
from .model import Specimen

_POINT = np.zeros(1, int)


@dataclass(frozen=True)
class ByDamage:
    """B lives in years. `cycle_value` is the largest cycle as the curve takes it; `by_level`, each level's damage."""

    years: dict[str, float]
    ageless_years: dict[str, float]
    cycle_value: float
    by_level: np.ndarray
    over_time: DamageOverTime | None


@dataclass(frozen=True)
class ByTearing:
    """The median flaw is `flaw` mm in size, and releases up to `energy` J/m² on the plane with this `normal`."""

    years: dict[str, float]
    flaw: float
    margin: float
    energy: float
    normal: np.ndarray
    by_level: np.ndarray
    over_time: FlawsOverTime | None


def by_damage(piece: Specimen, over_time: bool) -> ByDamage:
    curve, keys = piece.curve, piece.keys.fatigue
    if piece.stretches is None:
        cycles = stress_cycles(curve, piece.driven, piece.cycles_a_year)
    else:
        cycles = stretch_cycles(curve, piece.rubber, piece.stretches, piece.keys.cycle.mode, piece.cycles_a_year)
    lives = DamageLives([Patch(_POINT, piece.rubber, curve)], [cycles], piece.usage, keys.closure)
    years, tested_years = lives.years(), 0.0 if piece.measured is None else piece.measured[0].max()
    return ByDamage(
        years,
        lives.years(ages=False),
        float(curve.cycle_value(cycles.low, cycles.high).max()),
        lives.by_level(0),
        damage_over_time(lives.distribution_at(0), years, keys.confidence, keys.at_years, tested_years)
        if over_time
        else None,
    )


def by_tearing(piece: Specimen, over_time: bool) -> ByTearing:
    flaws, stretches = flaws_of(piece.keys.tearing, piece.rubber), piece.stretches or piece.driven
    cycles, normals = tearing_cycles(piece.rubber, flaws, stretches, piece.keys.cycle.mode, piece.cycles_a_year)
    lives = TearingLives([Patch(_POINT, piece.rubber, flaws)], [cycles], piece.usage)
    plane = lives.maps.plane[0]
    return ByTearing(
        lives.years(),
        flaws.median,
        float(lives.maps.margin[0]),
        float(1000 * flaws.median * cycles.high[:, 0, plane].max()),
        normals[plane],
        lives.by_level(0),
        flaws_over_time(lives) if over_time else None,
    )
