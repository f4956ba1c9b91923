"""Search the planes at each of some points. All compiled; each fills `found` (point, 4) with a normal and damage."""

import math

import numpy as np

from ...solvers.compiled import compiled, inner
from .bound import Envelope, most_damage
from .loading import Sampled, superpose
from .memory import history_damage
from .plane import Normal, Point, fill_signal, largest_norm, largest_size, resolved, take_moments

# In radians.
_ROUGH, _FINE, _APART, _ALIKE = 0.04, 0.001, 0.3, 0.05
_STARTS, _RIVAL = 4, 0.2
# Numba would compile each function again for a plain True or False.
_BY_SPREAD, _BY_DAMAGE = np.False_, np.True_


def hemisphere(count: int) -> np.ndarray:
    """Evenly spread normals (count, 3), on Fibonacci's spiral."""
    height, turn = (np.arange(count) + 0.5) / count, np.pi * (3 - 5**0.5) * np.arange(count)
    radius = np.sqrt(1 - height**2)
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])


@inner
def _value(point: Point, room: Sampled, normal: Normal, by_damage: np.bool_) -> float:
    """A plane's damage, or else its deviation."""
    weights, deviation, _, _ = resolved(point, normal)
    if not by_damage or deviation == 0:
        return deviation
    fill_signal(room, weights)
    return history_damage(point.law, room.signal, point.trace)


@inner
def _tilted(normal: Normal, angle: float, heading: float) -> Normal:
    x, y, z = normal
    sign = math.copysign(1.0, z)
    a, along, across = -1 / (sign + z), angle * math.cos(heading), angle * math.sin(heading)
    tx = x + along * (1 + sign * x * x * a) + across * x * y * a
    ty = y + along * sign * x * y * a + across * (sign + y * y * a)
    tz = z - along * sign * x - across * y
    size = math.sqrt(tx * tx + ty * ty + tz * tz)
    return tx / size, ty / size, tz / size


@inner
def _climb(point: Point, room: Sampled, normal: Normal, step: float, least: float, by_damage: np.bool_) -> Normal:
    """Step uphill, and halve the step once four headings have failed."""
    best, heading, failures = _value(point, room, normal, by_damage), 0.0, 0
    for _ in range(400):
        tried = _tilted(normal, step, heading)
        value = _value(point, room, tried, by_damage)
        if value > best * (1 + 1e-7):
            best, normal, failures = value, tried, 0
            continue
        heading, failures = heading + math.pi / 2, failures + 1
        if failures == 4:
            step, heading, failures = step / 2, heading + 0.6, 0
            if step < least:
                break
    return normal


@inner
def _row(table: np.ndarray, row: int) -> Normal:
    return table[row, 0], table[row, 1], table[row, 2]


@inner
def _cosine(first: Normal, second: Normal) -> float:
    return abs(first[0] * second[0] + first[1] * second[1] + first[2] * second[2])


@inner
def _keep(found: np.ndarray, damage: float, normal: Normal) -> None:
    if damage > found[3]:
        found[0], found[1], found[2], found[3] = normal[0], normal[1], normal[2], damage


@inner
def _rough_best(point: Point, room: Sampled, planes: np.ndarray, by_damage: np.bool_) -> Normal:
    best, largest = (0.0, 0.0, 1.0), -1.0
    for plane in range(len(planes)):
        value = _value(point, room, _row(planes, plane), by_damage)
        if value > largest:
            best, largest = _row(planes, plane), value
    return _climb(point, room, best, 1.2 / math.sqrt(len(planes)), _ROUGH, by_damage)


@inner
def _index_of_largest(values: np.ndarray) -> int:
    best = 0
    for index in range(len(values)):
        best = index if values[index] > values[best] else best
    return best


@compiled
def plane_signal(unit: np.ndarray, point: Point, room: Sampled, normal: Normal) -> None:
    """Leave in the room what is counted on this plane of one point."""
    take_moments(point, unit, room)
    fill_signal(room, resolved(point, normal)[0])


@compiled
def likely_planes(
    unit: np.ndarray,
    some: np.ndarray,
    point: Point,
    room: Sampled,
    alike: Sampled,
    brief: Sampled,
    planes: np.ndarray,
    found: np.ndarray,
) -> None:
    """Count the whole history on two planes: where the stress varies most, and where a `brief` of it does most harm."""
    for index in some:
        take_moments(point, unit[index], alike)
        superpose(unit[index], room)
        superpose(unit[index], brief)
        widest, harmed = _rough_best(point, room, planes, _BY_SPREAD), _rough_best(point, brief, planes, _BY_DAMAGE)
        _keep(found[index], _value(point, room, widest, _BY_DAMAGE), widest)
        if _cosine(widest, harmed) < math.cos(_ALIKE):
            _keep(found[index], _value(point, room, harmed, _BY_DAMAGE), harmed)


@compiled
def screened_planes(
    unit: np.ndarray,
    some: np.ndarray,
    point: Point,
    room: Sampled,
    alike: Sampled,
    extremes: Sampled,
    envelope: Envelope,
    floor: float,
    planes: np.ndarray,
    found: np.ndarray,
) -> None:
    """Count every plane that is not proven to take less than `floor`. The proof needs only a few instants."""
    for index in some:
        take_moments(point, unit[index], alike)
        superpose(unit[index], extremes)
        norm, safe_deviation, safe_peak, is_superposed = largest_norm(extremes), 0.0, 0.0, False
        for plane in range(len(planes)):
            weights, deviation, mean, factor = resolved(point, _row(planes, plane))
            peak = min(abs(mean) + deviation * envelope.reach, factor * norm)
            if deviation <= safe_deviation and peak <= safe_peak:
                continue
            if most_damage(point.law, envelope, deviation, peak) < floor:
                if deviation > safe_deviation:
                    safe_deviation, safe_peak = deviation, peak
                continue
            # The true peak costs far less than a count, and clears most of the planes that are left.
            fill_signal(extremes, weights)
            if most_damage(point.law, envelope, deviation, largest_size(extremes.signal)) < floor:
                continue
            if not is_superposed:
                superpose(unit[index], room)
                is_superposed = True
            fill_signal(room, weights)
            _keep(found[index], history_damage(point.law, room.signal, point.trace), _row(planes, plane))


@compiled
def all_planes(
    unit: np.ndarray, some: np.ndarray, point: Point, room: Sampled, planes: np.ndarray, found: np.ndarray
) -> None:
    """Count every plane, and close in on each that rivals the worst."""
    damages, step = np.empty(len(planes)), 1.2 / math.sqrt(len(planes))
    for index in some:
        take_moments(point, unit[index], room)
        for plane in range(len(planes)):
            damages[plane] = _value(point, room, _row(planes, plane), _BY_DAMAGE)
        # Just above an endurance limit, only planes close to this one take any damage.
        widest = _climb(point, room, _rough_best(point, room, planes, _BY_SPREAD), _ROUGH, _FINE, _BY_SPREAD)
        _keep(found[index], _value(point, room, widest, _BY_DAMAGE), widest)
        rival = _RIVAL * damages[_index_of_largest(damages)]
        for _ in range(_STARTS):
            worst = _index_of_largest(damages)
            if damages[worst] <= rival:
                break
            start = _row(planes, worst)
            for plane in range(len(planes)):
                damages[plane] *= _cosine(start, _row(planes, plane)) < math.cos(_APART + step)
            normal = _climb(point, room, start, step, _ROUGH, _BY_DAMAGE)
            _keep(found[index], _value(point, room, normal, _BY_DAMAGE), normal)
        if found[index, 3] > 0:
            normal = _climb(point, room, _row(found, index), _ROUGH, _FINE, _BY_DAMAGE)
            _keep(found[index], _value(point, room, normal, _BY_DAMAGE), normal)
