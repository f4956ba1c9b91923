"""The compiled twin of solvers/brick_forms.py, which states the element. A test holds the two equal.

One call treats a section cell in many sectors at once. They share their shape gradients, so sums over corners and
Gauss points are matrix products, and the material loops run along the sector, the last axis. Tensors are stored
transposed: F[J, i] is ∂x_i/∂X_J, and A[J, L, i, k] is ∂P_iJ/∂F_kL.
"""

import numpy as np

from ..compiled import compiled

# Keeps a cell's tangents within the processor's second-level cache.
_MOST_SECTORS_AT_ONCE = 96


@compiled
def cofactors(F: np.ndarray, cofactor: np.ndarray, determinant: np.ndarray) -> None:
    for J in range(3):
        for i in range(3):
            K, L, j, k = (J + 1) % 3, (J + 2) % 3, (i + 1) % 3, (i + 2) % 3
            for s in range(F.shape[2]):
                cofactor[J, i, s] = F[K, j, s] * F[L, k, s] - F[K, k, s] * F[L, j, s]
    for s in range(F.shape[2]):
        determinant[s] = (
            F[0, 0, s] * cofactor[0, 0, s] + F[0, 1, s] * cofactor[0, 1, s] + F[0, 2, s] * cofactor[0, 2, s]
        )


@compiled
def _add_rubber(
    law: np.ndarray,
    weight: float,
    F: np.ndarray,
    cofactor: np.ndarray,
    det: np.ndarray,
    pressure: np.ndarray,
    work: np.ndarray,
    P: np.ndarray,
    A: np.ndarray,
) -> None:
    """The isochoric stress, and its tangent with that of a fixed pressure, both times the weight.

    With H = F⁻ᵀ and M = I1 F − F C:  P = α (F − I1 H/3) + β (M − 2 I2 H/3).
    """
    n = F.shape[2]
    C, B, H, X = work[0], work[1], work[2], work[3]
    I1, I2, alpha, beta, gamma = work[4, 0, 0], work[4, 0, 1], work[4, 0, 2], work[4, 1, 0], work[4, 1, 1]
    of_FF, of_HH, inverse_root = work[4, 1, 2], work[4, 2, 0], work[4, 2, 1]
    for a in range(3):
        for b in range(3):
            for s in range(n):
                C[a, b, s] = F[a, 0, s] * F[b, 0, s] + F[a, 1, s] * F[b, 1, s] + F[a, 2, s] * F[b, 2, s]
            for s in range(n):
                B[a, b, s] = F[0, a, s] * F[0, b, s] + F[1, a, s] * F[1, b, s] + F[2, a, s] * F[2, b, s]
            for s in range(n):
                H[a, b, s] = cofactor[a, b, s] / det[s]
    for s in range(n):
        inverse_root[s] = np.exp(np.log(det[s]) * (-2 / 3))
    for s in range(n):
        I1[s] = C[0, 0, s] + C[1, 1, s] + C[2, 2, s]
        diagonal = C[0, 0, s] * C[1, 1, s] + C[1, 1, s] * C[2, 2, s] + C[2, 2, s] * C[0, 0, s]
        I2[s] = diagonal - C[0, 1, s] * C[0, 1, s] - C[1, 2, s] * C[1, 2, s] - C[0, 2, s] * C[0, 2, s]
        scale = inverse_root[s]
        excess = scale * I1[s] - 3
        alpha[s] = 2 * weight * scale * (law[0] + excess * (2 * law[1] + 3 * law[2] * excess))
        beta[s] = 2 * weight * scale * scale * law[3]
        gamma[s] = 4 * weight * scale * scale * (2 * law[1] + 6 * law[2] * excess)
        of_FF[s] = 2 * beta[s] + gamma[s]
        of_HH[s] = alpha[s] * I1[s] / 3 + 2 * beta[s] * I2[s] / 3 - weight * pressure[s] * det[s]
    for J in range(3):
        for i in range(3):
            for s in range(n):
                f, h, first = F[J, i, s], H[J, i, s], I1[s]
                m = first * f - F[0, i, s] * C[0, J, s] - F[1, i, s] * C[1, J, s] - F[2, i, s] * C[2, J, s]
                P[J, i, s] = alpha[s] * (f - first * h / 3) + beta[s] * (m - 2 * I2[s] * h / 3)
                of_h = (2 * alpha[s] * first + 8 * beta[s] * I2[s] + gamma[s] * first * first) / 18
                of_h += weight * pressure[s] * det[s] / 2
                X[J, i, s] = of_h * h - ((2 * alpha[s] + gamma[s] * first) * f + 4 * beta[s] * m) / 3
    for J in range(3):
        for L in range(3):
            for i in range(3):
                for k in range(3):
                    same_i, same_J = 1.0 * (i == k), 1.0 * (J == L)
                    for s in range(n):
                        A[J, L, i, k, s] = (
                            X[J, i, s] * H[L, k, s]
                            + H[J, i, s] * X[L, k, s]
                            + of_FF[s] * F[J, i, s] * F[L, k, s]
                            + of_HH[s] * H[L, i, s] * H[J, k, s]
                            + same_i * same_J * (alpha[s] + beta[s] * I1[s])
                            - beta[s] * (F[L, i, s] * F[J, k, s] + same_i * C[J, L, s] + same_J * B[i, k, s])
                        )


@compiled
def _add_mode(
    T: np.ndarray,
    stiffness: np.ndarray,
    volume: float,
    F: np.ndarray,
    before: np.ndarray,
    work: np.ndarray,
    P: np.ndarray,
    A: np.ndarray,
) -> None:
    """One mode of a reinforcement, at the cell's mean deformation."""
    n = F.shape[2]
    FT, strain, predicted, modulus = work[0], work[4, 0, 0], work[4, 0, 1], work[4, 0, 2]
    for s in range(n):
        strain[s] = predicted[s] = -(T[0, 0] + T[1, 1] + T[2, 2]) / 2
    for J in range(3):
        for i in range(3):
            for s in range(n):
                FT[J, i, s] = T[J, 0] * F[0, i, s] + T[J, 1] * F[1, i, s] + T[J, 2] * F[2, i, s]
                earlier = T[J, 0] * before[0, i, s] + T[J, 1] * before[1, i, s] + T[J, 2] * before[2, i, s]
                strain[s] += FT[J, i, s] * F[J, i, s] / 2
                predicted[s] += earlier * (F[J, i, s] - before[J, i, s] / 2)
    for s in range(n):
        modulus[s] = volume * (stiffness[0] if predicted[s] > -1e-12 else stiffness[1])
    for J in range(3):
        for i in range(3):
            for s in range(n):
                P[J, i, s] += modulus[s] * strain[s] * FT[J, i, s]
            for L in range(3):
                for k in range(3):
                    geometric = T[J, L] * (i == k)
                    for s in range(n):
                        A[J, L, i, k, s] += modulus[s] * (FT[J, i, s] * FT[L, k, s] + geometric * predicted[s])


@compiled
def _deformation(
    gradients: np.ndarray,
    nodes: np.ndarray,
    positions: np.ndarray,
    start: int | np.int64,
    corners: np.ndarray,
    F: np.ndarray,
) -> None:
    n = corners.shape[2]
    for a in range(8):
        for i in range(3):
            along = positions[nodes[a % 4], i, start + a // 4 :]
            for s in range(n):
                corners[a, i, s] = along[s]
    np.dot(gradients.reshape(27, 8), corners.reshape(8, 3 * n), F.reshape(27, 3 * n))


@compiled
def assemble(
    share: np.ndarray,
    cells: np.ndarray,
    gradients: np.ndarray,
    weights: np.ndarray,
    rubber: np.ndarray,
    tensors: np.ndarray,
    stiffness: np.ndarray,
    pairs: np.ndarray,
    positions: np.ndarray,
    before: np.ndarray,
    forces: np.ndarray,
    blocks: np.ndarray,
) -> None:
    """Add the cells in `share` to the forces and the tangent. `pairs` (cell, 36, 3) is two corners and their block.

    A brick that is inside out makes its forces NaN.
    """
    sectors = positions.shape[2] - 1
    runs = (sectors + _MOST_SECTORS_AT_ONCE - 1) // _MOST_SECTORS_AT_ONCE
    for run in range(runs):
        start = run * sectors // runs
        n = (run + 1) * sectors // runs - start
        F, F_before = np.empty((9, 3, 3, n)), np.empty((9, 3, 3, n))
        P, cofactor = np.empty((9, 3, 3, n)), np.empty((9, 3, 3, n))
        A, work = np.empty((9, 3, 3, 3, 3, n)), np.empty((5, 3, 3, n))
        corners, force, swelling = np.empty((8, 3, n)), np.empty((8, 3, n)), np.empty((8, 3, n))
        det, pressures = np.empty((8, n)), np.empty((2, n))
        pressure, predicted = pressures[0], pressures[1]
        products, K = np.empty((36, 81)), np.empty((36, 9 * n))
        for c in share:
            g, w, volume, bulk = gradients[c], weights[c], weights[c, 8], rubber[c, 4]
            _deformation(g, cells[c], positions, start, corners, F)
            _deformation(g, cells[c], before, start, corners, F_before)
            pressures.fill(-bulk)
            for q in range(8):
                part = bulk * w[q] / volume
                cofactors(F_before[q], cofactor[q], det[q])
                for J in range(3):
                    for i in range(3):
                        for s in range(n):
                            # cof F : F = 3 det F, so this sums to det F + cof F : ΔF at the last iterate.
                            predicted[s] += part * cofactor[q, J, i, s] * (F[q, J, i, s] - F_before[q, J, i, s] * 2 / 3)
                cofactors(F[q], cofactor[q], det[q])
                for s in range(n):
                    pressure[s] += part * det[q, s]
            for q in range(8):
                _add_rubber(rubber[c], w[q], F[q], cofactor[q], det[q], predicted, work, P[q], A[q])
                flat = cofactor[q].reshape(9 * n)
                for entry in range(9 * n):
                    flat[entry] *= w[q]
            P[8].fill(0.0)
            cofactor[8].fill(0.0)
            A[8].fill(0.0)
            for mode in range(tensors.shape[1]):
                if stiffness[c, mode, 0] != 0:
                    _add_mode(tensors[c, mode], stiffness[c, mode], volume, F[8], F_before[8], work, P[8], A[8])

            for p in range(36):
                a, b = pairs[c, p, 0], pairs[c, p, 1]
                for entry in range(81):
                    q = entry // 9
                    products[p, entry] = g[q, entry // 3 % 3, a] * g[q, entry % 3, b]
            np.dot(products, A.reshape(81, 9 * n), K)
            np.dot(g.reshape(27, 8).T, P.reshape(27, 3 * n), force.reshape(8, 3 * n))
            np.dot(g.reshape(27, 8).T, cofactor.reshape(27, 3 * n), swelling.reshape(8, 3 * n))

            for a in range(8):
                for i in range(3):
                    out = forces[cells[c, a % 4], i, start + a // 4 :]
                    for s in range(n):
                        out[s] += force[a, i, s] + pressure[s] * swelling[a, i, s]
            for p in range(36):
                a, b = pairs[c, p, 0], pairs[c, p, 1]
                half = 0.5 if a == b else 1.0
                for i in range(3):
                    for k in range(3):
                        out, local = blocks[pairs[c, p, 2], i, k, start + a // 4 :], K[p, (3 * i + k) * n :]
                        for s in range(n):
                            out[s] += half * (local[s] + bulk / volume * swelling[a, i, s] * swelling[b, k, s])


@compiled
def volume_ratios(cells: np.ndarray, gradients: np.ndarray, weights: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """Each brick's volume over its first, (cell, sector)."""
    n = positions.shape[2] - 1
    ratios, det = np.zeros((len(cells), n)), np.empty(n)
    F, cofactor, corners = np.empty((9, 3, 3, n)), np.empty((3, 3, n)), np.empty((8, 3, n))
    for c in range(len(cells)):
        _deformation(gradients[c], cells[c], positions, np.int64(0), corners, F)
        for q in range(8):
            cofactors(F[q], cofactor, det)
            for s in range(n):
                ratios[c, s] += det[s] * weights[c, q] / weights[c, 8]
    return ratios
