"""Cracks as broken lines in the plane."""

from dataclasses import dataclass, replace

import numpy as np

# A smaller kink, or a shorter step beside the crack's length, moves the tip and adds no corner to mesh.
_LEAST_KINK = np.radians(1.0)
_LEAST_STEP = 1e-3


def turned(direction: np.ndarray, angle: float) -> np.ndarray:
    return direction * np.cos(angle) + np.array([-direction[1], direction[0]]) * np.sin(angle)


def distances(points: np.ndarray, path: np.ndarray) -> np.ndarray:
    """From each point to a broken line."""
    start, span = path[:-1], np.diff(path, axis=0)
    offset = points[:, None] - start
    along = np.clip((offset * span).sum(axis=-1) / (span**2).sum(axis=-1), 0, 1)
    return np.linalg.norm(offset - along[..., None] * span, axis=-1).min(axis=1)


def gap(first: np.ndarray, second: np.ndarray) -> float:
    """The least distance between two broken lines; zero where they cross."""

    def straddles(path: np.ndarray, other: np.ndarray) -> np.ndarray:
        span, offset = np.diff(path, axis=0)[:, None], other - path[:-1, None]
        side = span[..., 0] * offset[..., 1] - span[..., 1] * offset[..., 0]
        return side[:, 1:] * side[:, :-1] < 0

    if (straddles(first, second) & straddles(second, first).T).any():
        return 0.0
    return float(min(distances(first, second).min(), distances(second, first).min()))


@dataclass(frozen=True)
class Tip:
    """`end` is 0 or −1 on the crack's path. `straight` is the length behind the tip that has no corner."""

    crack: int
    end: int
    point: np.ndarray
    direction: np.ndarray
    straight: float


@dataclass(frozen=True)
class Crack:
    """`path` is (corner, 2). A crack that is open to a surface starts there, and has a tip at its other end only."""

    path: np.ndarray
    is_buried: bool

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.path, axis=0), axis=1).sum())

    def reversed(self) -> "Crack":
        return replace(self, path=self.path[::-1])

    def extended(self, end: int, length: float, kink: float) -> "Crack":
        """One tip moved on, at an anticlockwise kink from its heading."""
        if end == 0:
            return self.reversed().extended(-1, length, kink).reversed()
        heading = self.path[-1] - self.path[-2]
        tip = self.path[-1] + length * turned(heading / np.linalg.norm(heading), kink)
        is_corner = abs(kink) > _LEAST_KINK and length > _LEAST_STEP * self.length
        return replace(self, path=np.vstack([self.path if is_corner else self.path[:-1], tip]))


def tips_of(cracks: tuple[Crack, ...]) -> list[Tip]:
    tips = []
    for number, crack in enumerate(cracks):
        for end, behind in ((-1, -2), (0, 1))[: 1 + crack.is_buried]:
            heading = crack.path[end] - crack.path[behind]
            length = float(np.linalg.norm(heading))
            tips.append(Tip(number, end, crack.path[end], heading / length, length))
    return tips


def gap_to_others(cracks: tuple[Crack, ...], tip: Tip) -> float:
    others = (distances(tip.point[None], crack.path)[0] for number, crack in enumerate(cracks) if number != tip.crack)
    return float(min(others, default=np.inf))
