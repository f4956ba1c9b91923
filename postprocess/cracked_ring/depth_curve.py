"""Life against the initial depth of one radial crack at a surface, from K at a few depths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from ...meshes.cracked.cracks import Crack
from ...meshes.cracked.ring import DrumRing
from ...solvers.drum.ring import BrakedRing
from ..growth.mixed_mode import driving_force
from .growing import Report
from .histories import intensities_of
from .rates import StopRates
from .side_by_side import side_by_side

_FINE = 400
_AT_ONCE = 20


@dataclass(frozen=True)
class DepthTable:
    """K (row, mode, stop, start, sample) in MPa√m, at these `rows` of the solved depths."""

    rows: np.ndarray
    intensities: np.ndarray


def _solved_depths(wall: float) -> np.ndarray:
    """Evenly spaced in the logarithm of depth over ligament, in which K/√a is smooth."""
    odds = np.geomspace(min(0.04 / wall, 0.004), 9, 15)
    return wall * odds / (1 + odds)


def depth_table(drum: BrakedRing, ring: DrumRing, outside: bool, report: Report) -> DepthTable:
    """A rough bore is solved at fewer depths. Far below its correlation length, it matters no more."""
    depths = _solved_depths(ring.wall)
    rows, surface = np.arange(len(depths)), "outside" if outside else "rough bore" if ring.roughness else "smooth bore"
    if ring.roughness:
        rows = rows[::2][depths[::2] < max(6 * ring.roughness.correlation, depths[2] * 1.01)]
    mouth = ring.bore + ring.wall if outside else ring.bore_radius(0)

    def solved(depth: float) -> np.ndarray:
        crack = Crack(np.array([[mouth, 0], [mouth + (-depth if outside else depth), 0]]), False)
        return intensities_of(drum, drum.loaded(ring, (crack,)))[0]

    found = side_by_side(solved, depths[rows].tolist(), lambda depth: report(f"{surface}, {depth:.2g} mm"))
    return DepthTable(rows, np.array(found, np.float32))


@dataclass(frozen=True)
class DepthCurve:
    """On fine depths in mm: the peak of K_p, the growth in a stop, and the stops that are left."""

    depths: np.ndarray
    peak: np.ndarray
    rate: np.ndarray
    life: np.ndarray

    def depth_at(self, force: float) -> float:
        """Where the peak first reaches a value; infinity if it never does. Below the first depth, K goes with √a."""
        if self.peak[0] >= force:
            return float(self.depths[0] * (force / self.peak[0]) ** 2) if force else 0.0
        past = int(np.argmax(self.peak >= force))
        return (
            float(np.interp(force, self.peak[past - 1 : past + 1], self.depths[past - 1 : past + 1]))
            if past
            else np.inf
        )

    def life_at(self, depths: np.ndarray) -> np.ndarray:
        life = np.interp(depths, self.depths, np.minimum(self.life, 1e300))
        return np.where(life > 1e200, np.inf, life)

    def depth_for(self, life: float) -> float:
        """The depth up to which every crack lasts so many stops."""
        short = int(np.argmax(self.life < life))
        if not short:
            return 0.0 if self.life[0] < life else float(self.depths[-1])
        pair = [short, short - 1]
        return float(np.interp(life, np.minimum(self.life[pair], 1e300), self.depths[pair]))


@dataclass(frozen=True)
class Surface:
    """Depths in mm: the largest that never grows, the one that breaks, and the largest that lasts as required.

    A crack of `depth` lasts so many `stops`.
    """

    allowable: float
    critical: float
    lasting: float
    depth: float
    stops: float


def surface_of(
    curves: Sequence[DepthCurve], threshold: float, critical: float, required: float, depth: float
) -> Surface:
    """The least of several curves'."""
    allowable = min(curve.depth_at(threshold) for curve in curves)
    stops = min(float(curve.life_at(np.array(depth))) for curve in curves) if depth > allowable else np.inf
    breaking, lasting = (
        min(each.depth_at(critical) for each in curves),
        min(each.depth_for(required) for each in curves),
    )
    return Surface(allowable, breaking, lasting, depth, stops)


def depth_curve(wall: float, stops: StopRates, table: DepthTable, rough: DepthTable | None = None) -> DepthCurve:
    """A rough bore's difference from the smooth K fades to nothing below its last row."""
    depths, smooth = _solved_depths(wall), table.intensities
    places, scale = np.log(depths / (wall - depths)), np.sqrt(depths)[:, None, None, None, None]
    splines = [CubicSpline(places, smooth / scale)]
    if rough is not None:
        rows, found = rough.rows, rough.intensities
        knots = np.r_[rows, np.arange(rows[-1] + 2, len(depths) + 1, 2).clip(max=len(depths) - 1)]
        knots = np.unique(knots)
        extra = np.zeros((len(knots), *smooth.shape[1:]))
        extra[: len(rows)] = (found - smooth[rows]) / scale[rows]
        splines.append(CubicSpline(places[knots], extra))
    fine = np.linspace(places[0], places[-1], _FINE)
    sizes, peak, rate = wall / (1 + np.exp(-fine)), np.zeros(_FINE), np.zeros(_FINE)
    for start in range(0, _FINE, _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        intensities = np.sqrt(sizes[part])[:, None, None, None, None] * sum(spline(fine[part]) for spline in splines)
        force = driving_force(intensities[:, 0], intensities[:, 1])
        peak[part], rate[part] = force.max(axis=(1, 2, 3)), stops.rates(force)
    with np.errstate(divide="ignore"):
        spans = np.diff(sizes) / np.sqrt(rate[1:] * rate[:-1])
    life = np.zeros(_FINE)
    for index in range(_FINE - 2, -1, -1):
        life[index] = 0 if peak[index] >= stops.law.critical else life[index + 1] + spans[index]
    return DepthCurve(sizes, peak, rate, life)
