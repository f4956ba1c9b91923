"""Dang Van's criterion of endurance, at every point, on all cores."""

import math
from dataclasses import dataclass

import numpy as np

from ...solvers.compiled import compiled, inner
from ...solvers.errors import SolveError
from ...solvers.threads import shared_out
from .loading import Loading, Sampled, sampled, superpose

# Shares of a squared length: by which a sample may lie outside the sphere, and under which samples are in line.
_GAP, _FLAT, _MOST_MOVES = 1e-6, 1e-10, 1000


@dataclass(frozen=True)
class DangVan:
    """No crack starts while τ(t) + a p(t) ≤ t₋₁ throughout, with a = 3 (t₋₁/f₋₁ − ½). For ductile metals.

    τ is the largest shear of the deviator less the centre of the smallest sphere round its path, and p the hydrostatic
    stress. f₋₁ and t₋₁ are the fatigue limits in fully reversed `bending` and `torsion`, as amplitudes in MPa. The
    `residual` stress is equal in both directions of the surface.
    """

    bending: float
    torsion: float
    residual: float = 0.0

    @property
    def slope(self) -> float:
        return 3 * (self.torsion / self.bending - 0.5)

    def safety_factors(self, loading: Loading) -> np.ndarray:
        """(point,): the limit over the largest τ + a p; infinite where that is not above 0."""
        loads, points = loading.extreme_loads, np.arange(len(loading.unit))
        largest = np.concatenate(
            shared_out(lambda some: _largest(loading.unit, some, sampled(loads), self.slope), points)
        )
        if np.isnan(largest).any():
            raise SolveError("the centre of a path of stress was not found, so Dang Van's criterion has no value.")
        largest += self.slope * 2 / 3 * self.residual
        return np.where(largest > 0, self.torsion / np.maximum(largest, 1e-300), np.inf)

    def path(self, loading: Loading, point: int) -> tuple[np.ndarray, np.ndarray]:
        """p and τ (sample,), in MPa."""
        pressure, shear = _path(loading.unit[point], sampled(loading.extreme_loads), sampled(loading.loads))
        return pressure + 2 / 3 * self.residual, shear


@inner
def _distance(s: np.ndarray, t: int, centre: np.ndarray) -> float:
    """Squared, between two tensors."""
    normal = (s[0, t] - centre[0]) ** 2 + (s[1, t] - centre[1]) ** 2 + (s[2, t] - centre[2]) ** 2
    return normal + 2 * ((s[3, t] - centre[3]) ** 2 + (s[4, t] - centre[4]) ** 2 + (s[5, t] - centre[5]) ** 2)


@inner
def _split(unit: np.ndarray, room: Sampled) -> None:
    """Leave the deviator in the room's stress, and the hydrostatic stress in its signal."""
    superpose(unit, room)
    s = room.stress
    for t in range(s.shape[1]):
        room.signal[t] = pressure = (s[0, t] + s[1, t] + s[2, t]) / 3
        for component in range(3):
            s[component, t] -= pressure


@inner
def _through(s: np.ndarray, far: int, others: np.ndarray, count: int, system: np.ndarray, centre: np.ndarray) -> float:
    """The squared radius of the smallest sphere through these samples, or −1 unless its centre lies among them."""
    for i in range(count):
        for j in range(count):
            system[i, j] = 0.0
            for k in range(6):
                system[i, j] += (1 + k // 3) * (s[k, others[i]] - s[k, far]) * (s[k, others[j]] - s[k, far])
        system[i, count], system[i, count + 1] = system[i, i] / 2, system[i, i]
    for i in range(count):
        if system[i, i] <= _FLAT * system[i, count + 1]:
            return -1.0
        for j in range(count):
            factor = system[j, i] / system[i, i] * (j != i)
            for k in range(count + 1):
                system[j, k] -= factor * system[i, k]
    left = 1.0
    for k in range(6):
        centre[k] = s[k, far]
    for i in range(count):
        weight = system[i, count] / system[i, i]
        left -= weight
        if min(weight, left) < -_FLAT:
            return -1.0
        for k in range(6):
            centre[k] += weight * (s[k, others[i]] - s[k, far])
    return _distance(s, far, centre)


@compiled
def _centre(s: np.ndarray) -> np.ndarray:
    """Of the smallest sphere round all samples. It rests on a few: add the furthest, and keep those of them that make
    the largest sphere. NaN if that never ends."""
    centre, tried, system = np.zeros(6), np.zeros(6), np.empty((7, 9))
    rests, others, kept = np.zeros(8, np.int64), np.zeros(8, np.int64), np.zeros(8, np.int64)
    noise, held, radius = 1e-20 * _distance(s, 0, centre), 0, -1.0
    for _ in range(_MOST_MOVES):
        far, furthest, was = 0, -1.0, radius
        for t in range(s.shape[1]):
            if _distance(s, t, centre) > furthest:
                far, furthest = t, _distance(s, t, centre)
        if furthest <= radius * (1 + _GAP) + noise:
            return centre
        candidates = held
        for subset in range(1 << candidates):
            count = 0
            for member in range(candidates):
                others[count] = rests[member]
                count += subset >> member & 1
            found = _through(s, far, others, count, system, tried)
            if found > radius and count < 7:
                radius, held, others[count] = found, count + 1, far
                centre, tried, kept, others = tried, centre, others, kept
        if radius == was:
            break
        rests, kept = kept, rests
    return np.full(6, np.nan)


@inner
def _shear(s: np.ndarray, t: int, centre: np.ndarray) -> float:
    """Half the spread of a deviator's principal values, from its invariants."""
    second = _distance(s, t, centre) / 2
    if second == 0:
        return 0.0
    xx, yy, zz = s[0, t] - centre[0], s[1, t] - centre[1], s[2, t] - centre[2]
    xy, yz, xz = s[3, t] - centre[3], s[4, t] - centre[4], s[5, t] - centre[5]
    third = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    return math.sqrt(second) * math.cos(math.asin(min(max(1.5 * 3**0.5 * third / second**1.5, -1.0), 1.0)) / 3)


@compiled
def _path(unit: np.ndarray, extremes: Sampled, room: Sampled) -> tuple[np.ndarray, np.ndarray]:
    _split(unit, extremes)
    centre, shear = _centre(extremes.stress), np.empty(len(room.signal))
    _split(unit, room)
    for t in range(len(shear)):
        shear[t] = _shear(room.stress, t, centre)
    return room.signal, shear


@compiled
def _largest(unit: np.ndarray, points: np.ndarray, room: Sampled, slope: float) -> np.ndarray:
    largest = np.empty(len(points))
    for index in range(len(points)):
        pressure, shear = _path(unit[points[index]], room, room)
        largest[index] = (shear + slope * pressure).max()
    return largest
