"""Follow a repeating history through its reversals, as the metal remembers them. All compiled, and nothing allocated.

The history is read from its largest magnitude round to the same instant. That point lies on the cyclic curve; every
other lies on Masing's doubled curve, from the last reversal whose loop is still open. The loops are rainflow's cycles.
"""

from typing import NamedTuple

import numpy as np

from ...solvers.compiled import inner
from .law import Law, local_strain, local_stress, loop_damage


class Trace(NamedTuple):
    """For each reversal: its given and local stress, the reversal that its branch starts from (itself, on the cyclic
    curve), and half the local stress along that branch. For each loop: its later `tip`, whose origin is the other.
    The indices are unsigned, which spares compiled code a test for negative ones."""

    given: np.ndarray
    local: np.ndarray
    origin: np.ndarray
    swing: np.ndarray
    tip: np.ndarray


def empty_trace(samples: int) -> Trace:
    given, local, swing = np.empty((3, samples + 2))
    origin, tip = np.empty((2, samples + 2), np.uint32)
    return Trace(given, local, origin, swing, tip)


@inner
def find_reversals(history: np.ndarray, offset: float, trace: Trace) -> int:
    start, largest = 0, -1.0
    for index in range(len(history)):
        if abs(history[index] + offset) > largest:
            start, largest = index, abs(history[index] + offset)
    given, before = trace.given, history[start]
    given[0], last, direction = before + offset, 0, 0
    for part in (history[start:], history[: start + 1]):
        for index in range(len(part)):
            value = part[index]
            heading = int(value > before) - int(value < before)
            last += (heading != 0) & (heading != direction)
            direction = heading if heading != 0 else direction
            given[np.uint64(last)], before = value + offset, value
    return last + 1


@inner
def close_loops(reversals: int, trace: Trace) -> int:
    """The open reversals are a chain of origins, from the newest back to the first, which is its own origin."""
    given, origin, tips = trace.given, trace.origin, trace.tip
    origin[0] = loops = 0
    for new in range(1, reversals):
        value, newer = given[new], np.uint32(new - 1)
        older = origin[newer]
        while older != newer and abs(value - given[newer]) >= abs(given[older] - given[newer]):
            tips[np.uint64(loops)] = newer
            loops += 1
            newer = origin[older]
            if newer == older:
                newer = np.uint32(new)
                break
            older = origin[newer]
        origin[new] = newer
    return loops


@inner
def follow(law: Law, history: np.ndarray, trace: Trace) -> tuple[int, int]:
    """Fill the trace. Returns the numbers of reversals and of loops."""
    constants, relief = law.constants, law.relief
    reversals = find_reversals(history, constants.residual, trace)
    loops = close_loops(reversals, trace)
    given, local, swing, origins = trace.given, trace.local, trace.swing, trace.origin
    for new in range(reversals):
        origin = origins[new]
        if origin == new:
            swing[new] = local[new] = local_stress(constants, relief, given[new])
        else:
            swing[new] = local_stress(constants, relief, (given[new] - given[origin]) / 2)
            local[new] = local[origin] + 2 * swing[new]
    return reversals, loops


@inner
def history_damage(law: Law, history: np.ndarray, trace: Trace) -> float:
    """Miner's sum over one repeat."""
    loops = follow(law, history, trace)[1]
    constants, table, given, local, swing = law.constants, law.reversals, trace.given, trace.local, trace.swing
    origins, tips, damage = trace.origin, trace.tip, 0.0
    for loop in range(loops):
        second = np.uint64(tips[loop])
        first = np.uint64(origins[second])
        amplitude = abs(swing[second])
        strain = local_strain(constants, abs(given[second] - given[first]) / 2, amplitude)
        damage += loop_damage(constants, table, amplitude, strain, max(local[first], local[second]))
    return damage
