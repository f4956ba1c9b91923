"""The stress on one plane at one point, and its damage. All compiled.

A plane's signal is its normal stress, times 1 + (k − 1) s. The share of shear s, from 0 to 1, is how far the sum of the
two other normal stresses moves against this one: 0 in tension and in any biaxial tension, and 1 in pure shear. So k is
the fatigue strength in tension over that in shear. With k = 1 + ν, proportional loads give the largest normal strain.
"""

import math
from typing import NamedTuple

import numpy as np

from ...solvers.compiled import inner
from .law import Law
from .loading import Sampled, superpose
from .memory import Trace

Normal = tuple[float, float, float]
Weights = tuple[float, float, float, float, float, float]


class Point(NamedTuple):
    """With room for the mean (6,) and the covariance (6, 6) of its stress."""

    law: Law
    shear_factor: float
    trace: Trace
    mean: np.ndarray
    covariance: np.ndarray


@inner
def take_moments(point: Point, unit: np.ndarray, room: Sampled) -> None:
    """Also leaves the point's stress in the room."""
    superpose(unit, room)
    s, samples = room.stress, room.stress.shape[1]
    for i in range(6):
        row, total = s[i], 0.0
        for t in range(samples):
            total += row[t]
        point.mean[i] = mean = total / samples
        for j in range(i + 1):
            other, centre, total = s[j], point.mean[j], 0.0
            for t in range(samples):
                total += (row[t] - mean) * (other[t] - centre)
            point.covariance[i, j] = point.covariance[j, i] = total / samples


@inner
def resolved(point: Point, normal: Normal) -> tuple[Weights, float, float, float]:
    """The weights that make the signal of the six stresses, its deviation and its mean; and the factor for shear,
    which all three include."""
    x, y, z = normal
    w, covariance = (x * x, y * y, z * z, 2 * x * y, 2 * y * z, 2 * x * z), point.covariance
    variance = with_trace = mean = 0.0
    for i in range(6):
        row = 0.0
        for j in range(6):
            row += covariance[i, j] * w[j]
        variance += w[i] * row
        with_trace += row if i < 3 else 0.0
        mean += w[i] * point.mean[i]
    k = 1 + (point.shear_factor - 1) * min(max(1 - with_trace / variance, 0.0), 1.0) if variance > 0 else 1.0
    weights = (k * w[0], k * w[1], k * w[2], k * w[3], k * w[4], k * w[5])
    return weights, k * math.sqrt(max(variance, 0.0)), k * mean, k


@inner
def fill_signal(room: Sampled, w: Weights) -> None:
    s, signal = room.stress, room.signal
    for t in range(len(signal)):
        signal[t] = w[0] * s[0, t] + w[1] * s[1, t] + w[2] * s[2, t] + w[3] * s[3, t] + w[4] * s[4, t] + w[5] * s[5, t]


@inner
def largest_size(signal: np.ndarray) -> float:
    largest = 0.0
    for t in range(len(signal)):
        largest = max(largest, abs(signal[t]))
    return largest


@inner
def largest_norm(room: Sampled) -> float:
    """Of the stress in the room. No normal stress exceeds it."""
    s, largest = room.stress, 0.0
    for t in range(s.shape[1]):
        shears = s[3, t] * s[3, t] + s[4, t] * s[4, t] + s[5, t] * s[5, t]
        largest = max(largest, s[0, t] * s[0, t] + s[1, t] * s[1, t] + s[2, t] * s[2, t] + 2 * shears)
    return math.sqrt(largest)
