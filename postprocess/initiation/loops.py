"""Uniaxial histories of stress to closed loops, their damage, and lives."""

from dataclasses import dataclass

import numpy as np

from ...solvers.compiled import compiled
from ...solvers.threads import shared_out
from ..errors import DataError
from ..loads.block import Block
from .law import Law, law_of, local_strain, local_stress, loop_damage
from .memory import Trace, empty_trace, find_reversals, follow, history_damage
from .metal import Metal

# A longer life, in repeats of the history, is called unlimited.
LONGEST_LIFE = 1e20


@dataclass(frozen=True)
class Loops:
    """The closed loops (loop,) of one repeat. `low` and `high` are the ends of the given history, with the residual
    stress; the others are local. Stresses are in MPa. Stress-life knows no strain, and leaves it 0."""

    low: np.ndarray
    high: np.ndarray
    stress_amplitude: np.ndarray
    stress_max: np.ndarray
    strain_amplitude: np.ndarray
    strain_max: np.ndarray
    count: np.ndarray

    @property
    def stress_mean(self) -> np.ndarray:
        return self.stress_max - self.stress_amplitude

    def damage(self, metal: Metal) -> np.ndarray:
        """The share of the median life that all the cycles of each loop take."""
        return self.count * _damages(law_of(metal), self.stress_amplitude, self.strain_amplitude, self.stress_max)

    def life(self, metal: Metal) -> float:
        """The median life, in repeats."""
        return float(life_of(self.damage(metal).sum()))


def life_of(damage: np.ndarray) -> np.ndarray:
    return np.where(damage > 1 / LONGEST_LIFE, 1 / np.maximum(damage, 1 / LONGEST_LIFE), np.inf)


def history_loops(metal: Metal, history: np.ndarray) -> Loops:
    """Of a history of stress (sample,) that repeats."""
    law, history = law_of(metal), _finite(history)
    trace = empty_trace(len(history))
    strain, loops = _followed(law, history, trace)
    tips = np.stack([trace.origin[trace.tip[:loops]], trace.tip[:loops]])
    given, swing = trace.given[tips], abs(trace.swing[tips[1]])
    strain_amplitude = _on_curve(law, np.ptp(given, axis=0) / 2)[1]
    top, stretched = trace.local[tips].max(axis=0), strain[tips].max(axis=0)
    return Loops(given.min(axis=0), given.max(axis=0), swing, top, strain_amplitude, stretched, np.ones(loops))


def block_loops(metal: Metal, block: Block) -> Loops:
    """Of cycles whose order is not known. Each hangs from the rising branch of the largest loop, its worst place."""
    law, low, high = law_of(metal), _finite(block.low) + metal.residual, _finite(block.high) + metal.residual
    least, most = low.min(keepdims=True), high.max(keepdims=True)
    foot = _on_curve(law, least) if -least >= most else _on_curve(law, most) - 2 * _on_curve(law, (most - least) / 2)
    top, stretched = foot + 2 * _on_curve(law, (high - least) / 2)
    amplitude, strain = _on_curve(law, (high - low) / 2)
    return Loops(low, high, amplitude, top, strain, stretched, block.count)


def history_damages(metal: Metal, histories: np.ndarray) -> np.ndarray:
    """The damage (...) of one repeat of each history (..., sample), on all cores."""
    law, rows = law_of(metal), _finite(histories).reshape(-1, histories.shape[-1])
    shares = shared_out(lambda some: _row_damages(law, rows, some, empty_trace(rows.shape[1])), np.arange(len(rows)))
    return np.concatenate(shares).reshape(histories.shape[:-1])


def scaled_damages(metal: Metal, history: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """The damage (point,) of one history (sample,) times each scale (point,), on all cores."""
    law, trace, scales = law_of(metal), empty_trace(len(history)), _finite(scales)
    peaks = _peaks(_finite(history), trace)
    return np.concatenate(shared_out(lambda some: _scaled_damages(law, peaks, some, empty_trace(len(peaks))), scales))


def _finite(values: np.ndarray) -> np.ndarray:
    if not np.isfinite(values).all() or not np.shape(values)[-1]:
        raise DataError("a history is empty, or holds a value that is not a finite number.")
    return np.ascontiguousarray(values, dtype=float)


@compiled
def _on_curve(law: Law, given: np.ndarray) -> np.ndarray:
    """Local stress and strain (2, value)."""
    found = np.empty((2, len(given)))
    for index in range(len(given)):
        found[0, index] = local_stress(law.constants, law.relief, given[index])
        found[1, index] = local_strain(law.constants, given[index], found[0, index])
    return found


@compiled
def _peaks(history: np.ndarray, trace: Trace) -> np.ndarray:
    return trace.given[: find_reversals(history, 0.0, trace)]


@compiled
def _followed(law: Law, history: np.ndarray, trace: Trace) -> tuple[np.ndarray, int]:
    """Fill the trace. Returns the local strain at each reversal, and the number of loops."""
    reversals, loops = follow(law, history, trace)
    strain = np.empty(reversals)
    for new in range(reversals):
        origin = trace.origin[new]
        if origin == new:
            strain[new] = local_strain(law.constants, trace.given[new], trace.swing[new])
        else:
            half = (trace.given[new] - trace.given[origin]) / 2
            strain[new] = strain[origin] + 2 * local_strain(law.constants, half, trace.swing[new])
    return strain, loops


@compiled
def _damages(law: Law, amplitude: np.ndarray, strain: np.ndarray, top: np.ndarray) -> np.ndarray:
    damage, constants, table = np.empty(len(top)), law.constants, law.reversals
    for loop in range(len(top)):
        damage[loop] = loop_damage(constants, table, amplitude[loop], strain[loop], top[loop])
    return damage


@compiled
def _row_damages(law: Law, rows: np.ndarray, chosen: np.ndarray, trace: Trace) -> np.ndarray:
    damage = np.empty(len(chosen))
    for index in range(len(chosen)):
        damage[index] = history_damage(law, rows[chosen[index]], trace)
    return damage


@compiled
def _scaled_damages(law: Law, peaks: np.ndarray, scales: np.ndarray, trace: Trace) -> np.ndarray:
    damage, scaled = np.empty(len(scales)), np.empty(len(peaks))
    for index in range(len(scales)):
        for peak in range(len(peaks)):
            scaled[peak] = scales[index] * peaks[peak]
        damage[index] = history_damage(law, scaled, trace)
    return damage
