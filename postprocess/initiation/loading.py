"""Histories of stress at many points, as unit cases times their loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...solvers.compiled import compiled, inner
from ...solvers.threads import shared_out

_MOST_HULL_RANK = 4


@dataclass(frozen=True)
class Loading:
    """σ(point, t) = Σ `unit` (point, case, 6) × `loads` (case, sample), in MPa, in the order xx yy zz xy yz xz.

    The samples are one repeat. A solver's own steps are cases whose load is 1 at one sample and 0 at the others.
    """

    unit: np.ndarray
    loads: np.ndarray

    def history(self, point: int) -> np.ndarray:
        """(sample, 6)."""
        return self.loads.T @ self.unit[point]

    def simplified(self) -> "Loading":
        """Loads that all rise and fall in proportion are one case."""
        leader = self.loads[abs(self.loads).max(axis=1).argmax()]
        shares = self.loads @ leader / max(leader @ leader, 1e-300)
        if (abs(self.loads - np.outer(shares, leader)).max(axis=1) > 1e-12 * abs(self.loads).max(axis=1)).any():
            return Loading(np.ascontiguousarray(self.unit, float), self.loads)
        return Loading(np.ascontiguousarray((shares @ self.unit)[:, None]), leader[None])

    def divided(self, samples: int = 200) -> "Loading":
        """With samples between its own, if it has fewer than these, and its first again at the end."""
        own = self.loads.shape[1]
        at = np.linspace(0, own, own * max(samples // own, 1) + 1)
        return Loading(self.unit, np.array([np.interp(at, np.arange(own), load, period=own) for load in self.loads]))

    @cached_property
    def whitened(self) -> np.ndarray:
        """Uncorrelated signals (rank, sample) of mean 0 and variance 1, of which every load's swing is a mixture."""
        swings = self.loads - self.loads.mean(axis=1, keepdims=True)
        swings = swings[np.ptp(self.loads, axis=1) > 0]
        if not len(swings):
            return swings
        _, sizes, signals = np.linalg.svd(swings / np.linalg.norm(swings, axis=1, keepdims=True), full_matrices=False)
        return signals[sizes > 1e-12 * sizes[0]] * self.loads.shape[1] ** 0.5

    @cached_property
    def extreme_loads(self) -> np.ndarray:
        """(case, instant): the corners of the loads' convex hull, among which any convex measure has its largest."""
        signals = self.whitened
        if len(signals) < 2:
            return self.loads[:, [signals.argmin(), signals.argmax()] if len(signals) else [0]].copy()
        if len(signals) > _MOST_HULL_RANK or signals.shape[1] < 20:
            return self.loads
        try:
            return np.ascontiguousarray(self.loads[:, ConvexHull(signals.T).vertices])
        except QhullError:
            return self.loads

    @cached_property
    def alike_loads(self) -> np.ndarray:
        """(case, instant): two instants for each uncorrelated signal, with the loads' own mean and covariance."""
        signals, mean = self.whitened, self.loads.mean(axis=1, keepdims=True)
        if not 0 < 2 * len(signals) < signals.shape[1]:
            return self.loads
        reach = (self.loads - mean) @ signals.T * (len(signals) ** 0.5 / signals.shape[1])
        return np.hstack([mean + reach, mean - reach])

    def von_mises(self) -> tuple[np.ndarray, np.ndarray]:
        """(point,): its largest value, and that of the stress less its mean over the extreme instants."""
        loads = self.extreme_loads
        shares = shared_out(lambda some: _von_mises(self.unit, some, sampled(loads)), np.arange(len(self.unit)))
        return tuple(np.concatenate(shares, axis=1))


class Sampled(NamedTuple):
    """Room for one point's `stress` (6, sample), and a `signal` (sample,). A load is zero outside its `span`."""

    loads: np.ndarray
    span: np.ndarray
    stress: np.ndarray
    signal: np.ndarray


def sampled(loads: np.ndarray) -> Sampled:
    acts, samples = loads != 0, loads.shape[1]
    span = np.column_stack([acts.argmax(axis=1), (samples - acts[:, ::-1].argmax(axis=1)) * acts.any(axis=1)])
    return Sampled(np.ascontiguousarray(loads, float), span, np.empty((6, samples)), np.empty(samples))


@inner
def superpose(unit: np.ndarray, into: Sampled) -> None:
    for component in range(6):
        row = into.stress[component]
        for sample in range(len(row)):
            row[sample] = 0.0
        for case in range(len(unit)):
            first, last = into.span[case, 0], into.span[case, 1]
            total, load, factor = row[first:last], into.loads[case, first:last], unit[case, component]
            for sample in range(len(total)):
                total[sample] += factor * load[sample]


@compiled
def _von_mises(unit: np.ndarray, points: np.ndarray, room: Sampled) -> np.ndarray:
    found, s = np.empty((2, len(points))), room.stress
    for index in range(len(points)):
        superpose(unit[points[index]], room)
        for about_mean in range(2):
            for component in range(6 * about_mean):
                mean = 0.0
                for t in range(s.shape[1]):
                    mean += s[component, t] / s.shape[1]
                for t in range(s.shape[1]):
                    s[component, t] -= mean
            largest = 0.0
            for t in range(s.shape[1]):
                normal = (s[0, t] - s[1, t]) ** 2 + (s[1, t] - s[2, t]) ** 2 + (s[2, t] - s[0, t]) ** 2
                largest = max(largest, normal / 2 + 3 * (s[3, t] ** 2 + s[4, t] ** 2 + s[5, t] ** 2))
            found[about_mean, index] = largest**0.5
    return found
