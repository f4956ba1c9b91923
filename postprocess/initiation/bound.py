"""The most damage that a plane can take, known from its stress's mean and deviation alone, with nothing counted.

The sum T_k of a repeating signal's k largest rainflow ranges is the most that k rises can add up to. As a maximum of
linear functions it is convex, so its largest value over all mixtures of the loads follows from a net of them. The k-th
range is at most T_k/k; no loop's stress exceeds what the signal's largest magnitude leaves on the cyclic curve; and a
loop's damage rises with its range and with that stress.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ...solvers.compiled import inner
from ..loads.rainflow import count_cycles
from .law import Law, local_strain, local_stress, loop_damage

_RANK_GROWTH = 1.25
_MOST_DIVISIONS = 12
# For the rounding of sums, and the tables' own error.
_SLACK = 1.001


class Envelope(NamedTuple):
    """For any mixture of the loads with deviation 1: no sample is further than `reach` from the mean, and in each
    group of ranks (group,) there are at most `counts` cycles, of at most these `amplitudes`."""

    amplitudes: np.ndarray
    counts: np.ndarray
    reach: float


def envelope_of(whitened: np.ndarray, most_mixtures: int) -> Envelope:
    """`whitened` is (rank, sample)."""
    rank, most = len(whitened), max(whitened.shape[1] // 2, 1)
    if not rank:
        return Envelope(np.empty(0), np.empty(0), 0.0)
    ranks = np.unique(np.ceil(_RANK_GROWTH ** np.arange(np.log(most) / np.log(_RANK_GROWTH) + 1)).clip(max=most))
    ranks = ranks.astype(int)

    def sums(signal: np.ndarray) -> np.ndarray:
        ranges = np.sort(count_cycles(signal, "repeat").range)[::-1]
        return np.cumsum(np.append(0, ranges))[np.minimum(ranks, len(ranges))]

    largest = np.linalg.norm([sums(signal) for signal in whitened], axis=0)
    fitting = (n for n in range(_MOST_DIVISIONS, 1, -1) if rank * (n + 1) ** min(rank - 1, 9) <= most_mixtures)
    if divisions := next(fitting, 0):
        on_net = np.max([sums(mixture @ whitened) for mixture in _net(rank, divisions)], axis=0)
        largest = np.minimum(largest, on_net * np.sqrt(1 + (rank - 1) / divisions**2))
    counts = np.diff(ranks, append=most + 1).astype(float)
    return Envelope(_SLACK * largest / ranks / 2, counts, _SLACK * float(np.linalg.norm(whitened, axis=0).max()))


def _net(rank: int, divisions: int) -> np.ndarray:
    """Unit vectors through a grid on half the faces of a cube.

    Any direction is a mean of one mesh's corners, whose mean length exceeds its own by √(1 + (rank − 1)/divisions²)
    at most.
    """
    face = np.array(list(itertools.product(np.linspace(-1, 1, divisions + 1), repeat=rank - 1)))
    net = np.concatenate([np.insert(face, axis, 1.0, axis=1) for axis in range(rank)])
    return net / np.linalg.norm(net, axis=1, keepdims=True)


@inner
def most_damage(law: Law, envelope: Envelope, deviation: float, peak: float) -> float:
    """Of a signal with this deviation, and no magnitude above `peak` before the residual stress is added."""
    constants, relief, table = law.constants, law.relief, law.reversals
    top = local_stress(constants, relief, _SLACK * (peak + abs(constants.residual)))
    if top >= constants.intercept:
        return np.inf
    damage = 0.0
    for group in range(len(envelope.counts)):
        given = min(deviation * envelope.amplitudes[group], _SLACK * peak)
        amplitude = local_stress(constants, relief, given)
        strain = local_strain(constants, given, amplitude)
        damage += envelope.counts[group] * loop_damage(constants, table, amplitude, strain, top)
    return damage
