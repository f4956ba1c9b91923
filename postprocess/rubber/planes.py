"""Critical planes in rubber: the cracking energy density on each material plane, and the search for the worst."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...solvers.rubber import Rubber
from ...solvers.threads import shared_out
from ..loads.rainflow import ranked_cycles
from ..stress.measures import kirchhoff
from ..stress.states import Strains
from .flaws import FlawLoad
from .tearing_law import TearingLaw

CYCLES_KEPT = 6
_APPROACH_STEPS = 12
_POINTS_AT_ONCE = 8
_REFINEMENTS = 5
_ROWS, _COLUMNS = np.triu_indices(3)


def _six(tensor: np.ndarray) -> np.ndarray:
    """The six numbers of the quadratic form N · tensor · N, as (point, 6, sample)."""
    both = (tensor + tensor.swapaxes(-1, -2))[..., _ROWS, _COLUMNS] * np.where(_ROWS == _COLUMNS, 0.5, 1)
    return np.ascontiguousarray(both.swapaxes(-1, -2))


@dataclass(frozen=True)
class PlaneHistory:
    """dW_c = (σn)·(dε n) = N·(S dE C⁻¹)·N / N·C⁻¹·N, where N is a plane's undeformed normal.

    A shut flaw still slides, so while N·S·N < 0 only the normal part, (n·σn)(n·dε n), is left out.
    A flaw of size c releases T = 2 k W_c c, with k = π/√λ and λ the largest stretch.
    """

    work: np.ndarray
    metric: np.ndarray
    stress: np.ndarray
    opening: np.ndarray
    factor: np.ndarray
    approach: int

    @classmethod
    def of(cls, rubber: Rubber, cycle: Strains, approach: Strains | None = None) -> "PlaneHistory":
        """`cycle` (point, sample) is one period. `approach` leads to its start from rest.

        By default every logarithmic strain grows in proportion, the volume's too. That suits a start near rest, such as
        an inflated tire's: in simple tension W_c comes out 0.6 % high at a stretch of 1.15, but 6 % high at 2.
        """
        if approach is None:
            powers = np.arange(_APPROACH_STEPS)[:, None] / _APPROACH_STEPS
            approach = Strains(cycle.stretches[:, :1] ** powers, cycle.axes[:, :1].repeat(_APPROACH_STEPS, axis=1))
        path = Strains(
            np.concatenate([approach.stretches, cycle.stretches, cycle.stretches[:, :1]], axis=1),
            np.concatenate([approach.axes, cycle.axes, cycle.axes[:, :1]], axis=1),
        )
        squares = path.stretches**2
        stress, inverse = path.tensor(kirchhoff(rubber, path.stretches)[0] / squares), path.tensor(1 / squares)
        middle_inverse = (inverse[:, 1:] + inverse[:, :-1]) / 2
        straining = np.diff(path.tensor(squares / 2), axis=1) @ middle_inverse
        work, opening = (stress[:, 1:] + stress[:, :-1]) / 2 @ straining, middle_inverse @ straining
        factor = 2 * np.pi / np.sqrt(cycle.stretches.max(axis=-1))
        return cls(_six(work), _six(middle_inverse), _six(stress), _six(opening), factor, approach.stretches.shape[1])

    def energy_density(self, normals: np.ndarray, points: np.ndarray | slice = slice(None)) -> np.ndarray:
        """W_c in MPa, (point, plane, sample), on normals (point, plane, 3)."""
        products = normals[..., _ROWS] * normals[..., _COLUMNS]
        traction = products @ self.stress[points]
        pressed, metric = np.minimum(traction, 0), products @ self.metric[points]
        shut = (pressed[..., 1:] + pressed[..., :-1]) / 2 * (products @ self.opening[points]) / metric
        gains = (products @ self.work[points] - shut) / metric
        start, gains = gains[..., : self.approach].sum(axis=-1, keepdims=True), gains[..., self.approach :]
        # Work on one plane is not conservative. What a turn leaves over is taken out where the work was done.
        effort = np.abs(gains)
        gains -= effort * (gains.sum(axis=-1, keepdims=True) / (effort.sum(axis=-1, keepdims=True) + 1e-300))
        return np.maximum(start + gains.cumsum(axis=-1) - gains, 0)

    def cycles(self, normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The largest cycles (point, plane, rank) of T/c in MPa, low and high."""
        low, high = np.empty((2, *normals.shape[:2], CYCLES_KEPT))
        at_once = max(_POINTS_AT_ONCE, 1000 // normals.shape[1])

        def count(starts: np.ndarray) -> None:
            for start in starts:
                points = slice(start, start + at_once)
                energy = self.energy_density(normals[points], points) * self.factor[points, None]
                low[points], high[points] = ranked_cycles(energy, CYCLES_KEPT)

        shared_out(count, np.arange(0, len(normals), at_once))
        return low, high


def hemisphere(count: int) -> np.ndarray:
    """Evenly spread normals, on a Fibonacci spiral."""
    height = (np.arange(count) + 0.5) / count
    turn, radius = np.pi * (3 - np.sqrt(5)) * np.arange(count), np.sqrt(1 - height**2)
    return np.stack([radius * np.cos(turn), radius * np.sin(turn), height], axis=1)


def critical_planes(history: PlaneHistory, law: TearingLaw, flaw: float, final: float, planes: int) -> np.ndarray:
    """Normals (point, 2, 3): the plane of the shortest life, and the plane nearest to the threshold.

    Where the flaw does not grow, the first is that of a flaw a little past the threshold.
    """
    grid = np.broadcast_to(hemisphere(planes), (len(history.factor), planes, 3))
    on_grid = FlawLoad(law, *history.cycles(grid))
    start = np.clip(1.25 * on_grid.threshold_size().min(axis=1, keepdims=True), flaw, 1e6)
    start = np.where(start < 1.25 * flaw, flaw, start)

    def life(load: FlawLoad) -> np.ndarray:
        scaled = FlawLoad(load.law, load.low * start[..., None], load.high * start[..., None])
        return scaled.life(1.0, final / flaw, nodes=5)

    spacing = np.sqrt(2 * np.pi / planes)
    found = [_refined(history, law, grid, score(on_grid), score, spacing) for score in (life, FlawLoad.threshold_size)]
    return np.stack(found, axis=1)


def _refined(
    history: PlaneHistory,
    law: TearingLaw,
    normals: np.ndarray,
    scores: np.ndarray,
    score: Callable[[FlawLoad], np.ndarray],
    spacing: float,
) -> np.ndarray:
    """Close in on the lowest score from the grid's three best planes, halving a ring round each."""
    best = np.take_along_axis(normals, np.argsort(scores, axis=1)[:, :3, None], axis=1)
    turn = np.arange(7) * np.pi / 3
    across, along = (part * (np.arange(7) > 0) for part in (np.cos(turn), np.sin(turn)))
    for round_ in range(_REFINEMENTS):
        first = np.cross(best, np.eye(3)[np.abs(best).argmin(axis=-1)])
        first /= np.linalg.norm(first, axis=-1, keepdims=True)
        offsets = across[:, None] * first[..., None, :] + along[:, None] * np.cross(best, first)[..., None, :]
        ring = best[..., None, :] + 0.6 * spacing * 0.55**round_ * offsets
        ring /= np.linalg.norm(ring, axis=-1, keepdims=True)
        scores = score(FlawLoad(law, *history.cycles(ring.reshape(len(ring), -1, 3)))).reshape(ring.shape[:-1])
        best = np.take_along_axis(ring, scores.argmin(axis=-1)[..., None, None], axis=2)[:, :, 0]
    return best[np.arange(len(best)), scores.min(axis=-1).argmin(axis=1)]
