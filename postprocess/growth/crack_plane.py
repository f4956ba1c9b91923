"""The plane on which a crack at a hot spot grows, and the stress that opens it."""

from dataclasses import dataclass

import numpy as np

from ..stress.tensors import as_matrices


@dataclass(frozen=True)
class CrackPlane:
    """`stress` (sample,) is along the `normal`, in MPa. `shear_share` is the range of shear over the range of that."""

    normal: np.ndarray
    stress: np.ndarray
    shear_share: float


def crack_plane(unit_stresses: np.ndarray, loads: np.ndarray) -> CrackPlane:
    """`unit_stresses` (channel, 6) are xx, yy, zz, xy, yz and xz, and `loads` are (channel, sample).

    Of the principal planes at each channel's extremes and of the swings between them, it is the one with the largest
    product of peak stress and open range.
    """
    units = as_matrices(unit_stresses)
    lows, highs = (np.tensordot(loads[:, at].T, units, 1) for at in (loads.argmin(axis=1), loads.argmax(axis=1)))
    normals = np.linalg.eigh(np.concatenate([lows, highs, highs - lows]))[1][..., [0, 2]].swapaxes(1, 2).reshape(-1, 3)

    def opening(normal: np.ndarray) -> tuple[float, float]:
        stress = units @ normal @ normal @ loads
        peak = max(float(stress.max()), 0.0)
        return peak * (peak - max(float(stress.min()), 0.0)), float(np.ptp(stress))

    normal = max(normals, key=opening)
    pulls = units @ normal
    stress, shears = pulls @ normal @ loads, (pulls - np.outer(pulls @ normal, normal)).T @ loads
    shear = float(np.linalg.norm(np.ptp(shears, axis=1)))
    return CrackPlane(normal * np.sign(normal[abs(normal).argmax()]), stress, shear / max(np.ptp(stress), 1e-9))
