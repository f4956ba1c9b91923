"""Exact, unbinned rainflow counting by the four-point rule, in one pass."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...solvers.compiled import compiled
from ..errors import DataError

# What becomes of the reversals that close no cycle: half cycles (ASTM E1049), closed by the record's next repeat, or
# none.
Residue = Literal["half", "repeat", "discard"]


@dataclass(frozen=True)
class Cycles:
    low: np.ndarray
    high: np.ndarray
    count: np.ndarray

    @property
    def range(self) -> np.ndarray:
        return self.high - self.low

    @property
    def mean(self) -> np.ndarray:
        return (self.high + self.low) / 2


def count_cycles(values: np.ndarray, residue: Residue = "half") -> Cycles:
    """The cycles of a history, in the order in which they close."""
    values = np.ascontiguousarray(values, dtype=float)
    if not np.isfinite(values).all():
        raise DataError(f"value {np.argmin(np.isfinite(values)) + 1} of the history is not a finite number.")
    stack, (low, high) = np.empty(len(values) + 1), np.empty((2, len(values) + 1))
    closed, depth = _close_cycles(values, stack, low, high)
    left, added = stack[:depth], 0
    if residue == "half" and depth > 1:
        added = depth - 1
        low[closed : closed + added], high[closed : closed + added] = np.sort([left[:-1], left[1:]], axis=0)
    elif residue == "repeat" and depth > 1:
        added = _close_block(left.copy(), np.empty(depth + 1), stack, low[closed:], high[closed:])
    count = np.ones(closed + added)
    count[closed:] = 0.5 if residue == "half" else 1
    return Cycles(low[: closed + added], high[: closed + added], count)


def ranked_cycles(blocks: np.ndarray, most: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Low and high (..., rank) of the cycles of repeating blocks (..., sample), largest range first, padded with zeros.

    `most` keeps only that many; by default all are kept.
    """
    if not np.isfinite(blocks).all():
        raise DataError("a history holds a value that is not a finite number.")
    rows = np.ascontiguousarray(blocks, dtype=float).reshape(-1, blocks.shape[-1])
    low, high = np.zeros((2, len(rows), most or rows.shape[1] // 2 + 1))
    found = _rank_rows(rows, low, high)
    kept = most or max(found, 1)
    return low[:, :kept].reshape(*blocks.shape[:-1], kept), high[:, :kept].reshape(*blocks.shape[:-1], kept)


@compiled
def _close_cycles(values: np.ndarray, stack: np.ndarray, low: np.ndarray, high: np.ndarray) -> tuple[int, int]:
    """Returns the number of closed cycles, and the length of the residue that is left in `stack`."""
    if len(values) == 0:
        return 0, 0
    # The reversals come first, in a loop with no branch to mispredict.
    stack[0], last, direction = values[0], 0, 0
    for index in range(1, len(values)):
        heading = int(values[index] > values[index - 1]) - int(values[index] < values[index - 1])
        last += (heading != 0) & (heading != direction)
        direction = heading if heading != 0 else direction
        stack[last] = values[index]
    closed = depth = 0
    for index in range(last + 1):
        new = stack[index]
        while depth >= 3:
            a, b, c = stack[depth - 3], stack[depth - 2], stack[depth - 1]
            if min(b, c) < min(a, new) or max(b, c) > max(a, new):
                break
            low[closed], high[closed] = min(b, c), max(b, c)
            closed += 1
            depth -= 2
        stack[depth] = new
        depth += 1
    return closed, depth


@compiled
def _close_block(block: np.ndarray, turned: np.ndarray, stack: np.ndarray, low: np.ndarray, high: np.ndarray) -> int:
    """Counted from its peak round to the same peak, a block leaves only its largest cycle open."""
    peak = 0
    for index in range(len(block)):
        peak = index if block[index] > block[peak] else peak
    for index in range(len(block) + 1):
        turned[index] = block[peak + index - (len(block) if peak + index >= len(block) else 0)]
    closed, depth = _close_cycles(turned, stack, low, high)
    if depth < 3:
        return closed
    low[closed], high[closed] = stack[1], stack[0]
    return closed + 1


@compiled
def _rank_rows(rows: np.ndarray, low: np.ndarray, high: np.ndarray) -> int:
    size, most, found = rows.shape[1] + 1, low.shape[1], 0
    turned, stack, lows, highs = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    for row in range(len(rows)):
        count = _close_block(rows[row], turned, stack, lows, highs)
        found = max(found, count)
        for cycle in range(count):
            place = min(cycle, most)
            while place > 0 and highs[cycle] - lows[cycle] > high[row, place - 1] - low[row, place - 1]:
                if place < most:
                    low[row, place], high[row, place] = low[row, place - 1], high[row, place - 1]
                place -= 1
            if place < most:
                low[row, place], high[row, place] = lows[cycle], highs[cycle]
    return found
