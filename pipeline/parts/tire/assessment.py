"""A tire's cells as points of the life model, and what that finds in each zone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....meshes.topology import neighbours
from ....postprocess.damage.curve import FatigueCurve
from ....postprocess.hot_spots import hot_spots, worst_first
from ....postprocess.rubber.by_damage import DamageLives
from ....postprocess.rubber.by_tearing import TearingLives
from ....postprocess.rubber.histories import Counted, measure_cycles, plane_cycles
from ....postprocess.rubber.material import Flaws, Patch, patch_at
from ....postprocess.rubber.over_time import DamageOverTime, FlawsOverTime, damage_over_time, flaws_over_time
from ....postprocess.rubber.tearing_law import TearingLaw
from ....postprocess.stress.averaging import averaging_matrix
from ....postprocess.stress.measures import share_of_pressure
from ...context import RunContext
from .in_service import InService
from .model import Tire
from .solve import Solved

_APART_MM = 8.0
OverTime = DamageOverTime | FlawsOverTime | None


@dataclass(frozen=True)
class ByDamage:
    """`ageless` is B50 by cell. The rest is at the worst cell, whose largest cycle is `ratio` times its reference.

    `earliest` is the cell that sets B1, where that is another. `used` and `failed` are the most after the duty.
    `otherwise` is the first zone to fail, and its B50, were the compounds to borrow their curve by the other rule.
    `squeezed` is the share of the cycle's peak that is hydrostatic compression.
    """

    curve: FatigueCurve
    ratio: float
    ageless: np.ndarray
    ageless_years: dict[str, float]
    strength_at_b50: float
    earliest: int | None
    used: float
    failed: float
    otherwise: tuple[str, float]
    squeezed: float


@dataclass(frozen=True)
class ByTearing:
    """By cell, the `margin` to unlimited life and the crack's `normals`. The rest is at the worst cell.

    `grown` is its median flaw in mm after the duty's history.
    """

    margin: np.ndarray
    normals: np.ndarray
    flaws: Flaws
    grown: float


@dataclass(frozen=True)
class ZoneLife:
    """A zone's worst cell, and its B lives in years."""

    cell: int
    years: dict[str, float]


@dataclass(frozen=True)
class LifeMaps:
    """By cell, with NaN where no rubber is assessed. Lives are in years, and `damage` is after `at_years`.

    `history` (cell, sector) is a revolution in the ordinary `manoeuvre` that gives the cell its largest cycle.
    """

    b50: np.ndarray
    b10: np.ndarray
    cycle_range: np.ndarray
    history: np.ndarray
    manoeuvre: np.ndarray
    damage: np.ndarray
    at_years: float


@dataclass(frozen=True)
class Assessment:
    """`ranked` holds the hot spots' cells, worst first, and is empty where nothing cycles. So go the `zones`.

    `by_level` is what each level of ordinary service does to the `worst` cell. `over_time` is by zone; the first is the
    one that the case asks for. It is empty in a trial.
    """

    model: str
    maps: LifeMaps
    ranked: list[int]
    worst: int
    years: dict[str, float]
    zones: dict[str, ZoneLife]
    by_level: np.ndarray
    over_time: dict[str, OverTime]
    found: ByDamage | ByTearing


def counted_measures(tire: Tire, solves: Sequence[Solved], context: RunContext) -> dict[str, Counted]:
    """The cycles of each compound's own measure, by the solve's key."""
    length, patches = tire.keys.fatigue.averaging_mm, tire.construction.curves(tire.keys.fatigue.borrowing)
    measures = [(patch.points, patch.life.measure) for patch in patches]

    def count(solved: Solved) -> Counted:
        return measure_cycles(solved.strains, patches, averaging_matrix(tire.section, length))

    return {each.key: context.cached("cycles", (each.key, length, measures), partial(count, each)) for each in solves}


def counted_planes(
    tire: Tire, patches: Sequence[Patch[Flaws]], solves: Sequence[Solved], context: RunContext
) -> tuple[dict[str, Counted], np.ndarray]:
    """The cycles on the planes that are critical in any of the solves, by the solve's key, and their normals."""
    length, keys = tire.keys.fatigue.averaging_mm, [solved.key for solved in solves]
    planes = context.cached(
        "planes",
        (keys, length, [replace(each, life=_at_unit_rate(each.life)) for each in patches]),
        lambda: plane_cycles([solved.strains for solved in solves], patches, averaging_matrix(tire.section, length)),
    )
    return dict(zip(keys, planes.counted, strict=True)), planes.normals


def _at_unit_rate(flaws: Flaws) -> Flaws:
    """What the search for planes depends on, so that other rates and scatter find it cached."""
    law = flaws.law
    return replace(flaws, cov=0.0, law=TearingLaw(1.0, law.exponent, law.crystallisation, law.threshold, law.critical))


def assess(model: str, running: InService, context: RunContext, over_time: bool = True) -> Assessment:
    with context.stage("life"):
        return (_by_damage if model == "damage" else _by_tearing)(running, context, over_time)


def _hot_spots(tire: Tire, life: np.ndarray, nearness: np.ndarray) -> list[int]:
    """Of a mirrored pair, the worse stands."""
    section = tire.section
    folded = np.abs(section.centres - ((section.points[:, 0].min() + section.points[:, 0].max()) / 2, 0))
    return hot_spots(life, nearness, folded, neighbours(section.cells), section.region, _APART_MM)


def _worst_cells(tire: Tire, life: np.ndarray, nearness: np.ndarray) -> dict[str, int]:
    """Of each zone, the worst zone first."""
    rank = np.argsort(worst_first(life, nearness))
    worst = {name: int(cells[rank[cells].argmin()]) for name, cells in tire.construction.zones.items()}
    return dict(sorted(worst.items(), key=lambda item: rank[item[1]]))


def _drawn(tire: Tire, zones: Mapping[str, ZoneLife]) -> list[str]:
    return [name for name in dict.fromkeys([tire.keys.fatigue.zone or next(iter(zones)), "belt_edge"]) if name in zones]


def _maps(
    running: InService, b50: np.ndarray, b10: np.ndarray, ordinary: list[Counted], lives: DamageLives | TearingLives
) -> LifeMaps:
    """`ordinary` has each manoeuvre's cycles, on one plane for a cell."""
    ranges, cells = np.array([each.largest_range for each in ordinary]), np.arange(len(b50))
    hardest, early = np.nan_to_num(ranges).argmax(axis=0), np.nanmin(b10)
    history = np.array([each.history for each in ordinary])[hardest, cells]
    when = running.tire.keys.fatigue.at_years or (float(early) if 0 < early < np.inf else 1.0)
    largest = np.where(np.isnan(b50), np.nan, ranges[hardest, cells])
    return LifeMaps(b50, b10, largest, history, hardest, lives.damage_at(when), when)


def _by_damage(running: InService, context: RunContext, over_time: bool) -> Assessment:
    tire, keys = running.tire, running.tire.keys.fatigue
    counted = counted_measures(tire, running.distinct, context)
    lives = DamageLives(tire.construction.curves(keys.borrowing), running.cycles(counted), running.usage, keys.closure)
    ordinary = [counted[solved.key] for solved in running.ordinary.solves]
    maps, years = _maps(running, lives.maps["b50"], lives.maps["b10"], ordinary, lives), lives.years()
    cells = _worst_cells(tire, maps.b50, lives.nearness)
    zones = {name: ZoneLife(cell, lives.years(tire.construction.zones[name])) for name, cell in cells.items()}
    curves: dict[str, OverTime] = {
        name: damage_over_time(lives.distribution_at(cells[name]), zones[name].years, keys.confidence, keys.at_years)
        for name in _drawn(tire, zones)
        if over_time
    }
    worst, ranked = next(iter(cells.values())), _hot_spots(tire, maps.b50, lives.nearness)
    found = _on_damage(running, lives, maps, worst, years)
    return Assessment("damage", maps, ranked, worst, years, zones, lives.by_level(worst), curves, found)


def _on_damage(running: InService, lives: DamageLives, maps: LifeMaps, worst: int, years: dict[str, float]) -> ByDamage:
    tire, hardest = running.tire, running.ordinary.solves[maps.manoeuvre[worst]]
    at_peak = hardest.strains.strains(-1, np.array([worst])).stretches[0, maps.history[worst].argmax()]
    service, past, b1 = lives.distribution_at(worst).service, tire.schedule.history_years, lives.maps["b1"]
    rule = "strain" if tire.keys.fatigue.borrowing == "energy" else "energy"
    other = replace(lives, patches=tire.construction.curves(rule))
    zone, cell = next(iter(_worst_cells(tire, other.maps["b50"], other.nearness).items()))
    return ByDamage(
        service.curve,
        float(service.curve.cycle_value(np.zeros(()), maps.cycle_range[worst]) / service.curve.reference),
        lives.ageless_maps["b50"],
        lives.years(ages=False),
        float(service.strength(np.array(years["b50"]))) if np.isfinite(years["b50"]) else 1.0,
        int(np.nanargmin(b1)) if b1[worst] > 1.01 * years["b1"] else None,
        float(np.nanmax(lives.used_at(past))),
        lives.share_failed(past),
        (zone, float(other.maps["b50"][cell])),
        float(share_of_pressure(patch_at(lives.patches, worst).rubber, at_peak)),
    )


def _by_tearing(running: InService, context: RunContext, over_time: bool) -> Assessment:
    tire, patches = running.tire, running.tire.construction.flaws()
    counted, normals = counted_planes(tire, patches, running.distinct, context)
    lives = TearingLives(patches, running.cycles(counted), running.usage)
    every, plane, j_m2 = np.arange(len(normals)), lives.maps.plane, 1000 * lives.median_flaws()[:, None]
    ordinary = [
        Counted(j_m2 * each.low[:, every, plane], j_m2 * each.high[:, every, plane], j_m2 * each.history[every, plane])
        for each in (counted[solved.key] for solved in running.ordinary.solves)
    ]
    maps = _maps(running, lives.maps.b50, lives.maps.b10, ordinary, lives)
    cells, within = _worst_cells(tire, maps.b50, lives.nearness), tire.construction.zones
    zones = {name: ZoneLife(cell, lives.years(within[name])) for name, cell in cells.items()}
    curves: dict[str, OverTime] = {
        name: flaws_over_time(lives, within[name]) for name in _drawn(tire, zones) if over_time
    }
    worst, ranked = next(iter(cells.values())), _hot_spots(tire, maps.b50, lives.nearness)
    grown = float(lives.size_at(tire.schedule.history_years)[worst])
    found = ByTearing(lives.maps.margin, normals[every, plane], patch_at(patches, worst).life, grown)
    return Assessment("tearing", maps, ranked, worst, lives.years(), zones, lives.by_level(worst), curves, found)
