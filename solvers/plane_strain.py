"""Linear thermoelastic plane strain, on quadratic triangles."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri

from ..meshes.topology import edge_keys
from .compiled import compiled
from .errors import SolveError
from .factors import symmetric_factors

Field = Callable[[np.ndarray], np.ndarray]
_EDGE_POINTS, _EDGE_WEIGHTS = np.polynomial.legendre.leggauss(3)
_S = (_EDGE_POINTS + 1) / 2
# The quadratic shapes of an edge's start, end and middle, at its Gauss points.
_EDGE_SHAPES = np.array([(1 - _S) * (1 - 2 * _S), _S * (2 * _S - 1), 4 * _S * (1 - _S)])


@dataclass(frozen=True)
class Elastic:
    """Young's modulus in MPa, Poisson's ratio, and expansion per K."""

    young: float
    poisson: float
    expansion: float = 0.0

    @property
    def shear(self) -> float:
        return self.young / (2 + 2 * self.poisson)

    @property
    def lame(self) -> float:
        return 2 * self.shear * self.poisson / (1 - 2 * self.poisson)

    @property
    def thermal_stress(self) -> float:
        """The pressure in a fully held body, for each K."""
        return self.young * self.expansion / (1 - 2 * self.poisson)

    def stress(self, gradient: np.ndarray) -> np.ndarray:
        """From a displacement gradient (..., 2, 2), with no heat."""
        trace = gradient[..., 0, 0] + gradient[..., 1, 1]
        return self.shear * (gradient + gradient.swapaxes(-1, -2)) + self.lame * trace[..., None, None] * np.eye(2)


@dataclass(frozen=True)
class Response:
    """A result that is linear in the loads:  Σ on_forces · f + Σ heat_weights · T(heat_points)."""

    on_forces: np.ndarray
    heat_points: np.ndarray
    heat_weights: np.ndarray


@BilinearForm
def slopes(u: Any, v: Any, w: Any) -> np.ndarray:
    return v.grad[w["i"]] * u.grad[w["j"]]


@compiled
def _blocks(
    cells: np.ndarray,
    gradients: np.ndarray,
    volumes: np.ndarray,
    moduli: tuple[float, float],
    starts: np.ndarray,
    columns: np.ndarray,
) -> np.ndarray:
    """∫ λ div u div v + μ (∇u + ∇uᵀ) : ∇v, as a 2 × 2 block for each entry of the nodes' sparse pattern."""
    (lame, shear), blocks = moduli, np.zeros((len(columns), 2, 2))
    for cell in range(len(cells)):
        for a in range(6):
            for b in range(6):
                xx = xy = yx = yy = 0.0
                for point in range(volumes.shape[1]):
                    volume = volumes[cell, point]
                    ax, ay = volume * gradients[cell, point, a, 0], volume * gradients[cell, point, a, 1]
                    bx, by = gradients[cell, point, b, 0], gradients[cell, point, b, 1]
                    xx, xy, yx, yy = xx + ax * bx, xy + ax * by, yx + ay * bx, yy + ay * by
                entry = starts[cells[cell, a]]
                while columns[entry] != cells[cell, b]:
                    entry += 1
                blocks[entry, 0, 0] += (lame + 2 * shear) * xx + shear * yy
                blocks[entry, 0, 1] += lame * xy + shear * yx
                blocks[entry, 1, 0] += lame * yx + shear * xy
                blocks[entry, 1, 1] += (lame + 2 * shear) * yy + shear * xx
    return blocks


class PlaneStrain:
    """Forces and displacements are (node, 2), on the quadratic mesh, whose first nodes are the triangles' corners.

    With nothing `held`, the body floats: a body force of rigid-body form balances any net force and torque.
    """

    def __init__(self, points: np.ndarray, triangles: np.ndarray, material: Elastic, held: Field | None = None) -> None:
        self.material = material
        self.mesh = MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
        self.basis = Basis(self.mesh, ElementTriP2(), intorder=4)
        self.nodes, self.cells = np.asarray(self.basis.doflocs).T, self.basis.element_dofs.T
        self.gauss_points = np.moveaxis(np.asarray(self.basis.global_coordinates()), 0, -1)
        # (cell, Gauss point, node of the cell, xy)
        self.gradients = np.stack([np.asarray(shape[0].grad).transpose(1, 2, 0) for shape in self.basis.basis], axis=2)
        self.shapes = np.array([np.asarray(shape[0])[0] for shape in self.basis.basis]).T
        self._floats = held is None
        is_held = self._three_pins() if held is None else held(self.nodes)
        self._free = np.flatnonzero(~is_held.ravel())
        stiffness = self._stiffness()
        try:
            self._factors = symmetric_factors(stiffness)
        except RuntimeError as error:
            raise SolveError("the cracked body has come apart, and cannot be solved.") from error

    def _stiffness(self) -> csc_array:
        """Between the free unknowns. Cracks grow through hundreds of meshes, and a form is far slower."""
        starts = 6 * np.arange(len(self.cells) + 1)
        of_cells = csr_array((np.ones(self.cells.size), self.cells.ravel(), starts))
        pattern = (of_cells.T @ of_cells).tocsr()
        moduli = float(self.material.lame), float(self.material.shear)
        blocks = _blocks(self.cells, self.gradients, self.basis.dx, moduli, pattern.indptr, pattern.indices)
        # It is symmetric, so its rows serve as its columns.
        return bsr_array((blocks, pattern.indices, pattern.indptr)).tocsr()[self._free][:, self._free].T

    def _three_pins(self) -> np.ndarray:
        pinned = np.zeros(self.nodes.shape, bool)
        pinned[self.nodes[:, 0].argmin()] = pinned[self.nodes[:, 0].argmax(), 1] = True
        return pinned

    @cached_property
    def _rigid(self) -> tuple[np.ndarray, np.ndarray]:
        """The rigid motions R, and M R (Rᵀ M R)⁻¹: the body forces that have a unit resultant in each."""

        def motions(points: np.ndarray) -> np.ndarray:
            one, zero = np.ones(points.shape[:-1]), np.zeros(points.shape[:-1])
            return np.stack(
                [np.stack(parts, -1) for parts in ((one, zero, -points[..., 1]), (zero, one, points[..., 0]))], -2
            )

        weighted = np.einsum("qa,cq,cqim->caim", self.shapes, self.basis.dx, motions(self.gauss_points), optimize=True)
        rigid, inertia = motions(self.nodes).reshape(-1, 3), self.gathered(weighted).reshape(-1, 3)
        return rigid, inertia @ np.linalg.inv(rigid.T @ inertia)

    def gathered(self, by_corner: np.ndarray, cells: np.ndarray | slice = slice(None)) -> np.ndarray:
        """Values (cell, node of the cell, ...) summed at the nodes."""
        nodes = self.cells[cells].ravel()
        flat = by_corner.reshape(len(nodes), -1)
        return np.column_stack([np.bincount(nodes, column, len(self.nodes)) for column in flat.T]).reshape(
            -1, *by_corner.shape[2:]
        )

    def solve(self, forces: np.ndarray) -> np.ndarray:
        load, moved = forces.ravel(), np.zeros(forces.size)
        if self._floats:
            load = load - self._rigid[1] @ (self._rigid[0].T @ load)
        moved[self._free] = self._factors.solve(load[self._free])
        if self._floats:
            moved -= self._rigid[0] @ (self._rigid[1].T @ moved)
        return moved.reshape(forces.shape)

    def edge_nodes(self, edges: np.ndarray) -> np.ndarray:
        """Each edge's start, end and middle node."""
        keys = edge_keys(np.asarray(self.mesh.facets).T)
        order = np.argsort(keys)
        return np.column_stack(
            [edges, np.asarray(self.basis.facet_dofs)[0, order[np.searchsorted(keys[order], edge_keys(edges))]]]
        )

    def edge_forces(self, edges: np.ndarray, stress: Field) -> np.ndarray:
        """The forces of the traction σ·n on edges with the solid on their left; `stress(points)` is (..., 2, 2)."""
        start, span = self.nodes[edges[:, 0]], np.diff(self.nodes[edges], axis=1)[:, 0]
        tractions = np.einsum(
            "eqij,ej->eqi", stress(start[:, None] + _S[:, None] * span[:, None]), span[:, ::-1] * (1, -1)
        )
        forces = np.zeros(self.nodes.shape)
        np.add.at(forces, self.edge_nodes(edges), np.einsum("aq,eqi->eai", _EDGE_SHAPES * _EDGE_WEIGHTS / 2, tractions))
        return forces

    def thermal_forces(self, temperature: Field) -> np.ndarray:
        pressure = self.material.thermal_stress * temperature(self.gauss_points) * self.basis.dx
        return self.gathered(np.einsum("cq,cqai->cai", pressure, self.gradients))

    def response(self, on_displacement: np.ndarray, points: np.ndarray, weights: np.ndarray) -> Response:
        """Of the result Σ on_displacement · u + Σ weights · T(points). By reciprocity, one solve serves every load."""
        on_forces = self.solve(on_displacement)
        swelling = (
            np.einsum("cqai,cai->cq", self.gradients, on_forces[self.cells])
            * self.basis.dx
            * self.material.thermal_stress
        )
        return Response(
            on_forces, np.concatenate([self.gauss_points.reshape(-1, 2), points]), np.append(swelling, weights)
        )

    def corner_stresses(self, moved: np.ndarray, temperature: np.ndarray | float = 0.0) -> np.ndarray:
        """σ (corner node, 2, 2), averaged over the triangles that meet there."""
        # Strain is linear in a triangle, so a linear fit to its Gauss points is exact.
        reference = self.basis.X
        to_corners = np.linalg.pinv(np.column_stack([1 - reference.sum(axis=0), *reference]))
        gradient = np.einsum("kq,cqaj,cai->ckij", to_corners, self.gradients, moved[self.cells], optimize=True)
        corners = self.cells[:, :3].ravel()
        mean = (
            np.column_stack([np.bincount(corners, part) for part in gradient.reshape(-1, 4).T])
            / np.bincount(corners)[:, None]
        )
        return self.material.stress(mean.reshape(-1, 2, 2)) - np.multiply.outer(
            self.material.thermal_stress * temperature, np.eye(2)
        )
