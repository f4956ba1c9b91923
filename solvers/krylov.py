"""GMRES on all cores, in single precision. Newton's method restores the digits that it lacks."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .threads import shared_out

# Newton's method judges its own residual, and still gains from a step this rough.
_STILL_USEFUL = 0.3
_BLOCK = 2**13


@dataclass(frozen=True)
class Accuracy:
    """The residual's norm may be this `share` of the first, and no more than the `ceiling`."""

    share: float
    ceiling: float = np.inf


@dataclass(frozen=True)
class Found:
    solution: np.ndarray
    residual: np.ndarray


class Gmres:
    """`steps` counts the products over all solves."""

    def __init__(self, size: int, most_steps: int) -> None:
        self.steps = 0
        self._basis = np.empty((most_steps + 1, size), np.float32)
        self._blocks = [slice(start, start + _BLOCK) for start in range(0, size, _BLOCK)]

    def solve(self, multiply: Callable[[np.ndarray], np.ndarray], right: np.ndarray, wanted: Accuracy) -> Found | None:
        """Solve A x = right as accurately as is wanted, or roughly if the steps run out."""
        basis, most_steps = self._basis, len(self._basis) - 1
        hessenberg, gram = np.zeros((most_steps + 1, most_steps + 1)), np.eye(most_steps + 1)
        for step in range(most_steps + 1):
            basis[step] = (multiply(basis[step - 1].reshape(right.shape)) if step else right).ravel()
            self.steps += step > 0
            hessenberg[: step + 1, step] = self._orthonormalise(step, gram)
            if not np.isfinite(hessenberg[step, step]):
                return None
            target, reduced = hessenberg[: step + 1, 0], hessenberg[: step + 1, 1 : step + 1]
            weights = np.linalg.lstsq(reduced, target, rcond=None)[0]
            left = target - reduced @ weights
            allowed = min(wanted.share * target[0], wanted.ceiling) if step < most_steps else _STILL_USEFUL * target[0]
            if np.linalg.norm(left) <= allowed:
                mixed = np.stack([np.append(weights, 0), left]).astype(np.float32) @ basis[: step + 1]
                return Found(*mixed.reshape(2, *right.shape))
        return None

    def _orthonormalise(self, newest: int, gram: np.ndarray) -> np.ndarray:
        """Take the earlier vectors out of the newest, and scale it. Returns how much of each it held, and its length.

        Rounding leaves the basis slightly oblique, which its `gram` matrix allows for.
        Sums run over fixed blocks, so the answer does not depend on the number of threads.
        """
        earlier, vector, blocks = self._basis[:newest], self._basis[newest], self._blocks
        overlaps, squares = np.zeros((len(blocks), 2, newest)), np.zeros(len(blocks))

        def measure(share: np.ndarray) -> None:
            for number in share:
                part = earlier[:, blocks[number]]
                overlaps[number] = part @ vector[blocks[number]], part @ part[-1]

        def subtract(share: np.ndarray) -> None:
            for number in share:
                part = vector[blocks[number]]
                part -= held @ earlier[:, blocks[number]]
                squares[number] = part @ part

        if newest:
            shared_out(measure, np.arange(len(blocks)))
            gram[newest - 1, :newest] = gram[:newest, newest - 1] = overlaps[:, 1].sum(axis=0)
        held = np.linalg.solve(gram[:newest, :newest], overlaps[:, 0].sum(axis=0)).astype(np.float32)
        shared_out(subtract, np.arange(len(blocks)))
        length = float(np.sqrt(squares.sum()))
        if 0 < length < np.inf:
            vector /= length
        return np.append(held, length)
