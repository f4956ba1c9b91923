"""States of strain as principal stretches and axes, and the homogeneous tests that make them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...solvers.rubber import Rubber
from ..errors import DataError
from .measures import cauchy, kirchhoff

Mode = Literal["uniaxial", "planar", "equibiaxial", "simple_shear"]


@dataclass(frozen=True)
class Strains:
    """`stretches` is (..., 3). `axes` (..., 3, 3) holds their directions in the undeformed body, as columns."""

    stretches: np.ndarray
    axes: np.ndarray

    @classmethod
    def of(cls, cauchy_green: np.ndarray, volume_ratio: np.ndarray | None = None) -> "Strains":
        """From C = FᵀF, scaled to a given volume ratio."""
        squares, axes = np.linalg.eigh(cauchy_green)
        stretches = np.sqrt(squares)
        if volume_ratio is not None:
            stretches *= np.cbrt(volume_ratio / stretches.prod(axis=-1))[..., None]
        return cls(stretches, axes)

    def __getitem__(self, index: np.ndarray | slice) -> "Strains":
        return Strains(self.stretches[index], self.axes[index])

    def tensor(self, principal: np.ndarray) -> np.ndarray:
        """The tensor with these principal values on the axes."""
        return (self.axes * principal[..., None, :]) @ self.axes.swapaxes(-1, -2)


def free_stretches(rubber: Rubber, stretch: np.ndarray, mode: Mode = "uniaxial") -> np.ndarray:
    """The principal stretches (..., 3) of a test piece pulled to `stretch`, with no stress on its free faces."""
    stretch = np.asarray(stretch, float)

    def with_thickness(third: np.ndarray) -> np.ndarray:
        second = {"uniaxial": third, "planar": np.ones_like(third), "equibiaxial": stretch}[mode]
        return np.stack([stretch, second, third], axis=-1)

    third = stretch ** {"uniaxial": -0.5, "planar": -1.0, "equibiaxial": -2.0}[mode]
    for _ in range(100):
        stress, nudged = (kirchhoff(rubber, with_thickness(third * scale))[0][..., 2] for scale in (1, 1 + 1e-7))
        step = np.clip(1e-7 * stress / (nudged - stress), -0.2, 0.2)
        third = third * np.exp(-step)
        if np.abs(step).max() < 1e-12:
            return with_thickness(third)
    raise DataError(f"the rubber has no stable state at a stretch of {stretch.max():.3g}. Check its constants.")


def homogeneous_test(rubber: Rubber, stretch: np.ndarray, mode: Mode) -> Strains:
    """In simple shear, the shear strain is `stretch` − 1, and the sheared faces carry no normal stress."""
    if mode != "simple_shear":
        return Strains(free_stretches(rubber, stretch, mode), np.broadcast_to(np.eye(3), (*np.shape(stretch), 3, 3)))
    deformation = np.eye(3) + (stretch - 1)[..., None, None] * np.outer((1, 0, 0), (0, 1, 0))
    isochoric = Strains.of(deformation.swapaxes(-1, -2) @ deformation)
    turned = (deformation @ isochoric.axes / isochoric.stretches[..., None, :])[..., 1, :] ** 2
    normal = (turned * kirchhoff(rubber, isochoric.stretches)[0]).sum(axis=-1)
    volume = (1 + np.sqrt(1 - 4 * normal / rubber.bulk)) / 2
    return Strains(isochoric.stretches * np.cbrt(volume)[..., None], isochoric.axes)


def stretch_under(rubber: Rubber, stress: np.ndarray) -> np.ndarray:
    """The stretch under a true uniaxial stress in MPa, within stretches of 0.2 to 8."""
    low, high = np.full(np.shape(stress), 0.2), np.full(np.shape(stress), 8.0)
    for _ in range(45):
        middle = (low + high) / 2
        below = cauchy(rubber, free_stretches(rubber, middle))[..., 0] < stress
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    if (low == 0.2).any() or (high == 8).any():
        raise DataError(f"a stress of {np.abs(stress).max():g} MPa would break this rubber at once.")
    return (low + high) / 2
