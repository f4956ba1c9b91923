"""The compiled loops of the tire's brick. `batch.py` puts them together.

They run along the sector, the last axis. Tensors are stored transposed: F[J, i] is ∂x_i/∂X_J, and A[J, L, i, k] is
∂P_iJ/∂F_kL. None calls another or makes an array, since either takes Numba seconds to compile.
"""

import numpy as np

from ..compiled import compiled


@compiled
def deform(
    cells: np.ndarray,
    gradients: np.ndarray,
    positions: np.ndarray,
    corners: np.ndarray,
    F: np.ndarray,
    cofactor: np.ndarray,
    det: np.ndarray,
) -> None:
    """F and its cofactor (cell, point, 3, 3, sector), and its determinant. `corners` is room for (8, 3, sector)."""
    n = det.shape[2]
    for c in range(len(cells)):
        for entry in range(24):
            a, i = entry // 3, entry % 3
            along = positions[cells[c, a % 4], i, a // 4 :]
            for s in range(n):
                corners[a, i, s] = along[s]
        for q in range(det.shape[1]):
            g, f, cof = gradients[c, q], F[c, q], cofactor[c, q]
            for entry in range(9):
                J, i = entry // 3, entry % 3
                g0, g1, g2, g3, g4, g5, g6, g7 = g[J, 0], g[J, 1], g[J, 2], g[J, 3], g[J, 4], g[J, 5], g[J, 6], g[J, 7]
                for s in range(n):
                    near = g0 * corners[0, i, s] + g1 * corners[1, i, s] + g2 * corners[2, i, s] + g3 * corners[3, i, s]
                    far = g4 * corners[4, i, s] + g5 * corners[5, i, s] + g6 * corners[6, i, s] + g7 * corners[7, i, s]
                    f[J, i, s] = near + far
            for entry in range(9):
                J, i = entry // 3, entry % 3
                K, L, j, k = (J + 1) % 3, (J + 2) % 3, (i + 1) % 3, (i + 2) % 3
                for s in range(n):
                    cof[J, i, s] = f[K, j, s] * f[L, k, s] - f[K, k, s] * f[L, j, s]
            for s in range(n):
                det[c, q, s] = f[0, 0, s] * cof[0, 0, s] + f[0, 1, s] * cof[0, 1, s] + f[0, 2, s] * cof[0, 2, s]


@compiled
def rubber_stress(
    laws: np.ndarray,
    weights: np.ndarray,
    deformations: np.ndarray,
    cofactor: np.ndarray,
    det: np.ndarray,
    earlier_cofactor: np.ndarray,
    earlier_det: np.ndarray,
    work: np.ndarray,
    stresses: np.ndarray,
    parts: np.ndarray,
) -> None:
    """At each Gauss point, times its weight: the stress, and the `parts` of its tangent: X, and scalar factors.

    With H = F⁻ᵀ and M = I1 F − F C:  P = α (F − I1 H/3) + β (M − 2 I2 H/3) + p cof F.
    The tangent is at a fixed pressure, as predicted from the earlier iterate. `work` is room for (2, 3, 3, sector).
    """
    n = det.shape[2]
    C, I1, I2, alpha, gamma, of_H = work[0], work[1, 0, 0], work[1, 0, 1], work[1, 0, 2], work[1, 1, 0], work[1, 1, 1]
    scale, pressure, predicted = work[1, 1, 2], work[1, 2, 0], work[1, 2, 1]
    for c in range(len(laws)):
        c10, c20, c30, c01, bulk = laws[c, 0], laws[c, 1], laws[c, 2], laws[c, 3], laws[c, 4]
        for s in range(n):
            pressure[s] = predicted[s] = -bulk
        for q in range(8):
            part = bulk * weights[c, q] / weights[c, 8]
            # cof F : F = 3 det F, so `predicted` sums det F + cof F : ΔF at the earlier iterate.
            for s in range(n):
                pressure[s] += part * det[c, q, s]
                predicted[s] -= 2 * part * earlier_det[c, q, s]
            for entry in range(9):
                J, i = entry // 3, entry % 3
                for s in range(n):
                    predicted[s] += part * earlier_cofactor[c, q, J, i, s] * deformations[c, q, J, i, s]
        for q in range(8):
            F, cof, volume, weight = deformations[c, q], cofactor[c, q], det[c, q], weights[c, q]
            P, X, of_FF, of_HH = stresses[c, q], parts[c, q, 0], parts[c, q, 1, 0, 0], parts[c, q, 1, 0, 1]
            of_ones, beta, inverse = parts[c, q, 1, 0, 2], parts[c, q, 1, 1, 0], parts[c, q, 1, 1, 1]
            for entry in range(9):
                a, b = entry // 3, entry % 3
                for s in range(n):
                    C[a, b, s] = F[a, 0, s] * F[b, 0, s] + F[a, 1, s] * F[b, 1, s] + F[a, 2, s] * F[b, 2, s]
            for s in range(n):
                scale[s] = np.exp(np.log(volume[s]) * (-2 / 3))
            for s in range(n):
                I1[s] = C[0, 0, s] + C[1, 1, s] + C[2, 2, s]
                diagonal = C[0, 0, s] * C[1, 1, s] + C[1, 1, s] * C[2, 2, s] + C[2, 2, s] * C[0, 0, s]
                I2[s] = diagonal - C[0, 1, s] * C[0, 1, s] - C[1, 2, s] * C[1, 2, s] - C[0, 2, s] * C[0, 2, s]
                excess, pressed = scale[s] * I1[s] - 3, weight * predicted[s] * volume[s]
                alpha[s] = 2 * weight * scale[s] * (c10 + excess * (2 * c20 + 3 * c30 * excess))
                beta[s] = 2 * weight * scale[s] * scale[s] * c01
                gamma[s] = 4 * weight * scale[s] * scale[s] * (2 * c20 + 6 * c30 * excess)
                of_H[s] = (2 * alpha[s] * I1[s] + 8 * beta[s] * I2[s] + gamma[s] * I1[s] * I1[s]) / 18 + pressed / 2
                of_FF[s], of_ones[s], inverse[s] = 2 * beta[s] + gamma[s], alpha[s] + beta[s] * I1[s], 1 / volume[s]
                of_HH[s] = (alpha[s] * I1[s] + 2 * beta[s] * I2[s]) / 3 - pressed
            for entry in range(9):
                J, i = entry // 3, entry % 3
                for s in range(n):
                    f, h = F[J, i, s], cof[J, i, s] * inverse[s]
                    m = I1[s] * f - F[0, i, s] * C[0, J, s] - F[1, i, s] * C[1, J, s] - F[2, i, s] * C[2, J, s]
                    isochoric = alpha[s] * (f - I1[s] * h / 3) + beta[s] * (m - 2 * I2[s] * h / 3)
                    P[J, i, s] = isochoric + weight * pressure[s] * cof[J, i, s]
                    X[J, i, s] = of_H[s] * h - ((2 * alpha[s] + gamma[s] * I1[s]) * f + 4 * beta[s] * m) / 3


@compiled
def rubber_tangent(
    deformations: np.ndarray, cofactor: np.ndarray, parts: np.ndarray, work: np.ndarray, tangents: np.ndarray
) -> None:
    """In the precision of `tangents`, and of `work`, which is room for (6, 3, 3, sector)."""
    n = work.shape[3]
    F, H, X, C, B = work[0], work[1], work[2], work[3], work[4]
    of_FF, of_HH, of_ones, beta = work[5, 0, 0], work[5, 0, 1], work[5, 0, 2], work[5, 1, 0]
    for point in range(8 * len(parts)):
        c, q = point // 8, point % 8
        A, own = tangents[c, q], parts[c, q]
        for entry in range(9):
            a, b = entry // 3, entry % 3
            for s in range(n):
                F[a, b, s], H[a, b, s] = deformations[c, q, a, b, s], cofactor[c, q, a, b, s] * own[1, 1, 1, s]
                X[a, b, s], work[5, a, b, s] = own[0, a, b, s], own[1, a, b, s]
        for entry in range(9):
            a, b = entry // 3, entry % 3
            for s in range(n):
                C[a, b, s] = F[a, 0, s] * F[b, 0, s] + F[a, 1, s] * F[b, 1, s] + F[a, 2, s] * F[b, 2, s]
                B[a, b, s] = F[0, a, s] * F[0, b, s] + F[1, a, s] * F[1, b, s] + F[2, a, s] * F[2, b, s]
        for entry in range(81):
            J, L, i, k = entry // 27, entry // 9 % 3, entry // 3 % 3, entry % 3
            same_i, same_J = np.float32(i == k), np.float32(J == L)
            for s in range(n):
                A[J, L, i, k, s] = (
                    X[J, i, s] * H[L, k, s]
                    + H[J, i, s] * X[L, k, s]
                    + of_FF[s] * F[J, i, s] * F[L, k, s]
                    + of_HH[s] * H[L, i, s] * H[J, k, s]
                    + same_i * same_J * of_ones[s]
                    - beta[s] * (F[L, i, s] * F[J, k, s] + same_i * C[J, L, s] + same_J * B[i, k, s])
                )


@compiled
def scatter(
    cells: np.ndarray,
    pairs: np.ndarray,
    force: np.ndarray,
    K: np.ndarray,
    swelling: np.ndarray,
    forces: np.ndarray,
    blocks: np.ndarray,
) -> None:
    """Add `force` (cell, corner, 3, sector), and K (cell, pair, 3, 3, sector) with the square of `swelling`."""
    for c in range(len(cells)):
        for entry in range(24):
            a, i = entry // 3, entry % 3
            total = forces[cells[c, a % 4], i, a // 4 :]
            for s in range(K.shape[4]):
                total[s] += force[c, a, i, s]
        for p in range(36):
            a, b = pairs[c, p, 0], pairs[c, p, 1]
            half = np.float32(0.5 if a == b else 1.0)
            for entry in range(9):
                i, k = entry // 3, entry % 3
                out = blocks[pairs[c, p, 2], i, k, a // 4 :]
                for s in range(K.shape[4]):
                    out[s] += half * (K[c, p, i, k, s] + swelling[c, a, i, s] * swelling[c, b, k, s])
