"""The damage on the critical plane at every point, on all cores.

One load needs no search: the critical plane is a principal one. A small job has every plane counted. A large one has
the whole history counted on the likely planes of each surface point. That gives a worst damage; then every plane of
every point, inside too, is counted unless `bound` proves it to take less. The worst points are searched to the end.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...solvers.threads import shared_out
from ..stress.tensors import as_matrices
from .bound import envelope_of
from .law import law_of
from .loading import Loading, Sampled, sampled
from .loops import LONGEST_LIFE, scaled_damages
from .memory import empty_trace
from .metal import Metal
from .plane import Point
from .search import all_planes, hemisphere, likely_planes, plane_signal, screened_planes

PLANES = 96
_FEW_PLANES, _BRIEF_SAMPLES, _SEARCHED, _MOST_MIXTURES = 32, 48, 48, 1000
# Points times samples, up to which nothing is screened.
_SMALL_JOB, _SMALL_PROPORTIONAL_JOB = 1e6, 1e8
_EXACT_SCALES = 2000
_BATCH = 2e7

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Critical:
    """By point: the `damage` of one repeat, on the plane with this `normal` (point, 3), and whether that is the end of
    a whole search. Damage is NaN at a point inside the part that was proven not to be the worst."""

    damage: np.ndarray
    normal: np.ndarray
    is_searched: np.ndarray


def critical_planes(
    metal: Metal,
    loading: Loading,
    shear_factor: float,
    on_surface: np.ndarray | None = None,
    screens: bool = True,
    progress: Progress = lambda _: None,
) -> Critical:
    points, samples = len(loading.unit), loading.loads.shape[1]
    if len(loading.loads) == 1:
        return _proportional(metal, loading, shear_factor, screens and points * samples > _SMALL_PROPORTIONAL_JOB)
    search, everywhere = _Search(metal, loading, shear_factor, progress), np.arange(points)
    if not screens or points <= _SEARCHED or points * (samples + 20) <= _SMALL_JOB:
        search.whole(everywhere)
        return Critical(search.damage, search.found[:, :3], np.ones(points, bool))
    outer = np.ones(points, bool) if on_surface is None else on_surface
    search.likely(everywhere[outer])
    search.whole(np.array([search.damage.argmax()]))
    search.screened(everywhere, max(search.damage.max(), 1 / LONGEST_LIFE))
    inner = ~outer & (search.damage > 0)
    search.likely(everywhere[inner])
    worst = np.argsort(-search.damage)[:_SEARCHED]
    search.whole(worst)
    return Critical(np.where(outer | inner, search.damage, np.nan), search.found[:, :3], np.isin(everywhere, worst))


def plane_history(metal: Metal, loading: Loading, shear_factor: float, point: int, normal: np.ndarray) -> np.ndarray:
    """The signal (sample,) that is counted on a plane, in MPa."""
    state, room = _room(metal, loading, shear_factor)
    plane_signal(loading.unit[point], state, room, (float(normal[0]), float(normal[1]), float(normal[2])))
    return room.signal


def shear_share(metal: Metal, loading: Loading, point: int, normal: np.ndarray) -> float:
    """From 0 where the plane swings in tension, to 1 in pure shear."""
    plain, doubled = (np.ptp(plane_history(metal, loading, factor, point, normal)) for factor in (1.0, 2.0))
    return float(doubled / plain - 1) if plain else 0.0


def _room(metal: Metal, loading: Loading, shear_factor: float) -> tuple[Point, Sampled]:
    trace = empty_trace(loading.loads.shape[1])
    return Point(law_of(metal), float(shear_factor), trace, np.empty(6), np.empty((6, 6))), sampled(loading.loads)


class _Search:
    """Each pass can only raise the damage that is found at a point."""

    def __init__(self, metal: Metal, loading: Loading, shear_factor: float, progress: Progress) -> None:
        self._metal, self._loading, self._shear_factor, self._progress = metal, loading, shear_factor, progress
        self.found = np.tile([1.0, 0, 0, 0], (len(loading.unit), 1))
        self.damage = self.found[:, 3]

    def whole(self, points: np.ndarray) -> None:
        self._each("every plane", points, PLANES, all_planes, lambda: [hemisphere(PLANES)])

    def likely(self, points: np.ndarray) -> None:
        few, planes = (self._loading.alike_loads, _brief(self._loading)), hemisphere(_FEW_PLANES)
        self._each("likely planes", points, 1, likely_planes, lambda: [*map(sampled, few), planes])

    def screened(self, points: np.ndarray, floor: float) -> None:
        envelope = envelope_of(self._loading.whitened, min(_MOST_MIXTURES, len(points)))
        few, planes = (self._loading.alike_loads, self._loading.extreme_loads), hemisphere(PLANES)
        self._each("screening", points, 1, screened_planes, lambda: [*map(sampled, few), envelope, floor, planes])

    def _each(
        self,
        name: str,
        points: np.ndarray,
        cost: int,
        kernel: Callable[..., None],
        arguments: Callable[[], list[object]],
    ) -> None:
        """`arguments` is called for each thread, which needs rooms of its own."""

        def work(some: np.ndarray) -> None:
            state, room = _room(self._metal, self._loading, self._shear_factor)
            kernel(self._loading.unit, some, state, room, *arguments(), self.found)

        # Neighbours cost alike, so each thread gets points from all over.
        mixed, done = np.random.default_rng(0).permutation(points), 0
        batches = 1 + int(len(points) * cost * (self._loading.loads.shape[1] + 100) / _BATCH)
        for batch in np.array_split(mixed, min(batches, 1 + len(points) // 16)):
            self._progress(f"{name}, point {done + 1:,} of {len(points):,}")
            shared_out(work, batch)
            done += len(batch)


def _brief(loading: Loading) -> np.ndarray:
    """The loads at the instants when some point's stress is most often at its largest or least."""
    loads = loading.loads
    if loads.shape[1] <= _BRIEF_SAMPLES:
        return loads
    votes = np.zeros(loads.shape[1])
    for point in np.linspace(0, len(loading.unit) - 1, 50).astype(int):
        history = loading.history(point)
        for instants in (history.argmax(axis=0), history.argmin(axis=0)):
            votes += np.bincount(instants, np.ptp(history, axis=0), len(votes))
    return loads[:, np.sort(np.argsort(-votes, kind="stable")[:_BRIEF_SAMPLES])]


def _proportional(metal: Metal, loading: Loading, shear_factor: float, interpolates: bool) -> Critical:
    principal, axes = np.linalg.eigh(as_matrices(loading.unit[:, 0]))
    outer, points = principal[:, ::2], np.arange(len(principal))
    against = np.clip(np.sign(outer) * (outer - principal.sum(axis=1, keepdims=True)), 0, abs(outer))
    scales = (outer + (shear_factor - 1) * np.sign(outer) * against).ravel()
    damage, is_exact = np.zeros(len(scales)), np.ones(len(scales), bool)
    for side in (np.flatnonzero(scales > 0), np.flatnonzero(scales < 0)):
        if interpolates and len(side) > 2 * _EXACT_SCALES:
            damage[side], is_exact[side] = _interpolated(metal, loading.loads[0], scales[side])
        elif len(side):
            damage[side] = scaled_damages(metal, loading.loads[0], scales[side])
    worse = damage.reshape(-1, 2).argmax(axis=1)
    return Critical(damage[2 * points + worse], axes[points, :, 2 * worse], is_exact[2 * points + worse])


def _interpolated(metal: Metal, history: np.ndarray, scales: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Damage rises with the scale, so it lies between that of two scales that are counted. The largest all are."""
    sizes = np.sort(abs(scales))
    spread = np.geomspace(max(sizes[0], 1e-3 * sizes[-1]), sizes[-1], _EXACT_SCALES)
    knots = np.unique(np.concatenate([sizes[:1], spread, sizes[-_EXACT_SCALES // 4 :]]))
    logs = np.log(np.maximum(scaled_damages(metal, history, np.sign(scales[0]) * knots), 1e-300))
    return np.exp(np.interp(np.log(abs(scales)), np.log(knots), logs)), np.isin(abs(scales), knots)
