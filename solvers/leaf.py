"""A clamped leaf under forces at its end: linear elasticity on 20-node bricks."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from scipy.sparse import bmat
from scipy.sparse.linalg import splu
from skfem import Basis, ElementHexS2, FacetBasis, LinearForm, MeshHex

from .bricks import SKFEM_ORDER
from .plane_strain import Elastic, slopes


@dataclass(frozen=True)
class LeafStress:
    """σ_xx in MPa: each brick's mean, and its membrane and bending parts in each column through the thickness.

    Bending is positive where the top face is in tension. `moved` is by corner node.
    """

    moved: np.ndarray
    bricks: np.ndarray
    membrane: np.ndarray
    bending: np.ndarray
    unknowns: int


@LinearForm
def _area(v: Any, _: Any) -> np.ndarray:
    return v


def solve_leaf(points: np.ndarray, bricks: np.ndarray, material: Elastic, down: float, axial: float) -> LeafStress:
    """`bricks` is (along, across, through, corner). The forces, in N, spread evenly over the end."""
    mesh = MeshHex(np.ascontiguousarray(points.T), np.ascontiguousarray(bricks.reshape(-1, 8)[:, SKFEM_ORDER].T))
    basis, length = Basis(mesh, ElementHexS2(), intorder=5), points[:, 0].max()
    products = {(i, j): slopes.assemble(basis, i=i, j=j) for i in range(3) for j in range(i, 3)}
    products |= {(j, i): matrix.T for (i, j), matrix in products.items() if i != j}
    laplacian, lame, shear = products[0, 0] + products[1, 1] + products[2, 2], material.lame, material.shear
    stiffness = bmat(
        [[lame * products[i, j] + shear * (products[j, i] + (i == j) * laplacian) for j in range(3)] for i in range(3)]
    )
    end = _area.assemble(
        FacetBasis(mesh, basis.elem, facets=mesh.facets_satisfying(lambda x: x[0] > length * (1 - 1e-9)), intorder=4)
    )
    free = np.flatnonzero(np.tile(np.asarray(basis.doflocs)[0] > 1e-9 * length, 3))
    moved = np.zeros(3 * basis.N)
    factors = splu(
        stiffness.tocsr()[free][:, free].tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
    moved[free] = factors.solve(np.outer((axial, 0, -down), end / end.sum()).ravel()[free])
    strains = [cast(Any, basis.interpolate(part)).grad[axis] for axis, part in enumerate(moved.reshape(3, -1))]
    stress = lame * sum(strains) + 2 * shear * strains[0]
    height = np.asarray(basis.global_coordinates())[2]

    def by_column(field: np.ndarray) -> np.ndarray:
        return (field * basis.dx).reshape(*bricks.shape[:2], -1).sum(axis=-1)

    volume, second_moment = by_column(np.ones_like(height)), by_column(height**2)
    bending = by_column(stress * height) / second_moment * np.sqrt(3 * second_moment / volume)
    means = (stress * basis.dx).sum(axis=1) / basis.dx.sum(axis=1)
    return LeafStress(moved.reshape(3, -1).T[: len(points)], means, by_column(stress) / volume, bending, len(free))
