"""The tire's element as scikit-fem forms: the readable definition.

A trilinear brick stores  ∫ W(F) dV + V (k/2)(J̄ − 1)² + V Σ ½ K (T : E(F̄))².  A bar is the mean over the brick. Taking
the volume change and the cord strain from the mean keeps thin, long bricks from locking.

The tangent is mixed: its geometric part takes the pressure and the cord stress as linearly predicted from the last
iterate, which lets Newton's method take large rotations in its stride. At convergence it is the exact tangent.
"""

from typing import Any, cast

import numpy as np
from scipy.sparse import csr_array
from skfem import BilinearForm, CellBasis, LinearForm
from skfem.helpers import ddot, det, inv, trace, transpose

_IDENTITY = np.eye(3)[..., None, None]
_COMPLEX_STEP = 1e-30


def _times(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij...,jk...->ik...", first, second)


def _applied(tangent: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    return np.einsum("ijkl...,kl...->ij...", tangent, gradient)


def _cofactor(F: np.ndarray) -> np.ndarray:
    return det(F) * transpose(inv(F))


def _mean(field: np.ndarray, dx: np.ndarray) -> np.ndarray:
    return (field * dx).sum(axis=-1, keepdims=True) / dx.sum(axis=-1, keepdims=True)


def rubber_stress(F: np.ndarray, law: np.ndarray, pressure: np.ndarray) -> np.ndarray:
    """The first Piola-Kirchhoff stress ∂W/∂F + p cof F, for `law` = (C10, C20, C30, C01)."""
    c10, c20, c30, c01 = law
    C, H, scale = _times(transpose(F), F), transpose(inv(F)), det(F) ** (-2 / 3)
    I1, I2 = trace(C), (trace(C) ** 2 - ddot(C, C)) / 2
    slope = c10 + 2 * c20 * (scale * I1 - 3) + 3 * c30 * (scale * I1 - 3) ** 2
    from_first = 2 * slope * scale * (F - I1 / 3 * H)
    from_second = 2 * c01 * scale**2 * (I1 * F - _times(F, C) - 2 / 3 * I2 * H)
    return from_first + from_second + pressure * det(F) * H


@LinearForm
def _virtual_work(v: Any, w: Any) -> np.ndarray:
    return ddot(w["stress"], v.grad)


@BilinearForm
def _stiffness(u: Any, v: Any, w: Any) -> np.ndarray:
    dx = w["volumes"]
    rubber = ddot(v.grad, _applied(w["tangent"], u.grad))
    volume = w["bulk"] * _mean(ddot(w["cofactor"], v.grad), dx) * _mean(ddot(w["cofactor"], u.grad), dx)
    cords = ddot(_mean(v.grad, dx), _applied(w["cord_tangent"][..., :1], _mean(u.grad, dx)))
    return rubber + volume + cords


def linearise(
    basis: CellBasis, rubber: np.ndarray, tensors: np.ndarray, moduli: np.ndarray, u: np.ndarray, u_before: np.ndarray
) -> tuple[np.ndarray, csr_array]:
    """Internal forces and the tangent at displacement u, reached from u_before.

    By brick, `rubber` is (C10, C20, C30, C01, k), `tensors` is (mode, 3, 3) and `moduli` is (mode, tension or
    compression).
    """
    dx, law, bulk = basis.dx, rubber.T[:4, :, None], rubber[:, 4:]
    F, F_before = (_IDENTITY + cast(Any, basis.interpolate(field)).grad for field in (u, u_before))
    pressure = bulk * (_mean(det(F), dx) - 1)
    predicted = bulk * (_mean(det(F_before) + ddot(_cofactor(F_before), F - F_before), dx) - 1)
    stress = rubber_stress(F, law, pressure)
    tangent = np.empty((3, 3, *F.shape))
    for k, L in np.ndindex(3, 3):
        nudged = F.astype(complex)
        nudged[k, L] += 1j * _COMPLEX_STEP
        tangent[:, :, k, L] = np.imag(rubber_stress(nudged, law, predicted)) / _COMPLEX_STEP

    mean, step = _mean(F, dx), _mean(F - F_before, dx)
    cord_tangent = np.zeros_like(tangent)
    for T, (tension, compression) in zip(
        tensors.transpose(1, 2, 3, 0)[..., None], moduli.transpose(1, 2, 0)[..., None], strict=True
    ):
        strain = ddot(T, _times(transpose(mean), mean) - _IDENTITY) / 2
        predicted_strain = strain - ddot(T, _times(transpose(step), step)) / 2
        K, FT = np.where(predicted_strain > -1e-12, tension, compression), _times(mean, T)
        stress = stress + K * strain * FT
        cord_tangent += K * np.einsum("ij...,kl...->ijkl...", FT, FT)
        cord_tangent += K * predicted_strain * np.einsum("ik,jl...->ijkl...", np.eye(3), T)

    fields = {"tangent": tangent, "cord_tangent": cord_tangent, "cofactor": _cofactor(F), "bulk": bulk + 0 * dx}
    return _virtual_work.assemble(basis, stress=stress), csr_array(_stiffness.assemble(basis, volumes=dx, **fields))
