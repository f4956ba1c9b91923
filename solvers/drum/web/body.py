"""The section's finite elements, as sparse maps from scikit-fem's bases to values at points.

Integrals are for one radian. A harmonic n moves by (W, U, −iV) e^(inθ) along z, r and θ, so its stiffness is real.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import block_array, coo_array, csr_array, diags_array, eye_array, kron, vstack
from skfem import Basis, ElementTriP1, ElementTriP2, MeshTri2

from ....meshes.drum.section import Section
from ...errors import SolveError
from ...factors import symmetric_factors
from .iron import NORMAL, Iron

# The work of a tensor's shear counts twice.
_WORK = np.array([1.0, 1.0, 1.0, 2.0])


def factorised(matrix: Any) -> Any:
    try:
        return symmetric_factors(matrix)
    except RuntimeError as error:
        raise SolveError("the drum is not held, and cannot be solved.") from error


@dataclass(frozen=True)
class Points:
    """From nodal values to the `value` and its slopes at points, with their place and their share of r dz dr."""

    value: Any
    by_z: Any
    by_r: Any
    z: np.ndarray
    r: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, basis: Any) -> "Points":
        z, r = np.asarray(basis.global_coordinates()).reshape(2, -1)
        columns = np.repeat(basis.element_dofs, basis.dx.shape[1], axis=1)
        places = (np.tile(np.arange(len(z)), len(columns)), columns.ravel())
        shapes = np.array([[np.asarray(shape[0]), *shape[0].grad] for shape in basis.basis])
        maps = [coo_array((shapes[:, part].ravel(), places), (len(z), basis.N)).tocsr() for part in range(3)]
        return cls(maps[0], maps[1], maps[2], z, r, basis.dx.ravel() * r)

    def product(self, first: Any, factor: np.ndarray | float, second: Any) -> Any:
        return first.T @ diags_array(self.weights * factor) @ second

    def strains(self, order: int) -> Any:
        """From (W, U, V) to the four strains, each at all points."""
        over_r = diags_array(1 / self.r) @ self.value
        rows = [[self.by_z, None, None], [None, self.by_r, None], [None, over_r, order * over_r]]
        return block_array([*rows, [self.by_r / 2, self.by_z / 2, None]], format="csr")

    def twists(self, order: int) -> Any:
        """To the engineering shears rθ and zθ, over −i."""
        over_r = diags_array(1 / self.r) @ self.value
        return block_array([[None, -order * over_r, self.by_r - over_r], [-order * over_r, None, self.by_z]])


def _surface_of(mesh: Any) -> tuple[Points, np.ndarray]:
    """The boundary's Gauss points, and the z of the outward normal at each.

    They are placed in the reference triangle, since FacetBasis cannot always invert the map of a very thin cell.
    """
    (nodes, weights), reference = np.polynomial.legendre.leggauss(3), np.array([[0.0, 0], [1, 0], [0, 1], [0, 0]])
    parts, lengths, normals = [], [], []
    for side, (start, end) in enumerate(pairwise(reference)):
        cells = np.flatnonzero(np.isin(mesh.t2f[side], mesh.boundary_facets()))
        if len(cells):
            places = (start + np.outer((1 + nodes) / 2, end - start)).T
            basis = Basis(mesh, ElementTriP2(), elements=cells, quadrature=(places, weights))
            jacobian = np.moveaxis(np.asarray(basis.mapping.DF(places, cells)), (0, 1), (2, 3))
            along = jacobian @ (end - start)
            parts.append(Points.of(basis))
            lengths.append((np.linalg.norm(along, axis=-1) * weights / 2).ravel())
            normals.append((np.sign(np.linalg.det(jacobian)) * along[..., 1] / np.linalg.norm(along, axis=-1)).ravel())
    value, by_z, by_r = (vstack([getattr(part, name) for part in parts], "csr") for name in ("value", "by_z", "by_r"))
    z, r = np.hstack([(part.z, part.r) for part in parts])
    return Points(value, by_z, by_r, z, r, r * np.concatenate(lengths)), np.concatenate(normals)


class Body:
    """Nodal vectors have the section's corners first. `held` (z r θ, node) is the hub's edge.

    Stress is integrated at `gauss` and read at `corners`; heat needs the `fine` rule, and leaves by the `surface`.
    """

    def __init__(self, section: Section, iron: Iron) -> None:
        self.section, self.iron = section, iron
        mesh = MeshTri2(np.ascontiguousarray(section.points.T), np.ascontiguousarray(section.triangles.T))
        basis = Basis(mesh, ElementTriP2(), intorder=2)
        self.nodes, self.gauss = np.asarray(basis.doflocs).T, Points.of(basis)
        self.fine = Points.of(Basis(mesh, basis.elem, intorder=4))
        self.surface, self.axial_normals = _surface_of(mesh)
        owners = basis.element_dofs[:3].T.ravel()
        mean = csr_array((1 / np.bincount(owners)[owners], (owners, np.arange(len(owners)))))
        at = Points.of(Basis(mesh, basis.elem, quadrature=(np.array([[0.0, 1, 0], [0, 0, 1]]), np.ones(3))))
        z, r = section.corners.T
        self.corners = Points(mean @ at.value, mean @ at.by_z, mean @ at.by_r, z, r, np.zeros(len(z)))
        self.corners_to_gauss = Points.of(Basis(mesh, ElementTriP1(), intorder=2)).value
        self.on_hub = section.is_held(self.nodes)
        self.held = np.tile(self.on_hub, (3, 1))

    @cached_property
    def hats(self) -> Any:
        """From values at the bore's stations to the surface's points: linear between them, and nothing elsewhere."""
        stations, surface = self.section.stations, self.surface
        on_bore = abs(surface.r - self.section.outline.bore) < 1e-4
        rows = [np.interp(surface.z, stations, hat, left=0, right=0) * on_bore for hat in np.eye(len(stations))]
        return csr_array(np.array(rows).T)

    @cached_property
    def rubbing(self) -> np.ndarray:
        """(node, station): the nodal share of a unit flux or traction at each station."""
        return self.surface.product(self.surface.value, 1.0, self.hats).toarray()

    @cached_property
    def areas(self) -> np.ndarray:
        """Of each station, for one radian."""
        return self.rubbing.sum(axis=0)

    def forcing(self, direction: int) -> np.ndarray:
        """(3 × node, station): `rubbing`, as forces along z, r or θ."""
        return np.kron(np.eye(3)[:, [direction]], self.rubbing)

    @cached_property
    def balance(self) -> Any:
        """From the mean stress at Gauss points, component by component, to nodal forces."""
        return (self.gauss.strains(0).T @ diags_array(np.outer(_WORK, self.gauss.weights).ravel())).tocsr()

    def solver(self, order: int) -> "Harmonic":
        gauss = self.gauss
        strains, twists, weights = gauss.strains(order), gauss.twists(order), diags_array(gauss.weights)
        stiffness = strains.T @ kron(_WORK[:, None] * self.iron.moduli, weights) @ strains
        stiffness += self.iron.cold.shear * twists.T @ kron(eye_array(2), weights) @ twists
        # The mean twist carries the torque to the hub, and is apart from the four stresses.
        free = np.flatnonzero(~(self.held | (np.arange(3)[:, None] == 2) & (order == 0)))
        return Harmonic(factorised(stiffness.tocsr()[free][:, free]), free)

    def swelling_forces(self) -> Any:
        """From the thermal strain at the nodes to the forces of the cold iron."""
        return self.balance @ kron((self.iron.moduli @ NORMAL)[:, None], self.gauss.value)

    @property
    def volume(self) -> float:
        return float(2 * np.pi * self.fine.weights.sum())

    def hub_mean(self, values: np.ndarray) -> float:
        """The hub is as hot as the edge that it holds, and so grows with it."""
        return float(values[self.on_hub].mean()) if self.on_hub.any() else 0.0


@dataclass(frozen=True)
class Harmonic:
    factors: Any
    free: np.ndarray

    def moved(self, forces: np.ndarray) -> np.ndarray:
        found = np.zeros(forces.shape)
        found[self.free] = self.factors.solve(forces[self.free])
        return found
