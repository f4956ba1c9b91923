"""One repeat of a load, as distinct cycles with their counts."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Block:
    """Cycles from `low` to `high`. A part whose load is one level, such as a stop's deceleration, uses `high` alone."""

    low: np.ndarray
    high: np.ndarray
    count: np.ndarray

    @classmethod
    def single(cls, low: float, high: float) -> "Block":
        return cls(np.array([low], float), np.array([high], float), np.ones(1))

    @property
    def total(self) -> float:
        return float(self.count.sum())

    def condensed(self, bins: int) -> "Block":
        """Cycles whose ends agree to 1/bins of the block's span, merged into their mean. The extremes stay exact.

        Each cycle is within half a bin of the mean that stands for it, so a power law's error is of second order.
        """
        span = max(self.high.max() - self.low.min(), 1e-300)
        ends = [np.floor((end - self.low.min()) / span * bins).astype(np.int64) for end in (self.low, self.high)]
        keys = ends[0] * (bins + 1) + ends[1]
        keys[self.high - self.low == (self.high - self.low).max()] -= (bins + 1) ** 2
        keys[self.high == self.high.max()] -= 2 * (bins + 1) ** 2
        group = np.unique(keys, return_inverse=True)[1]
        count = np.bincount(group, self.count)
        low, high = (np.bincount(group, self.count * end) / count for end in (self.low, self.high))
        return Block(low, high, count)
