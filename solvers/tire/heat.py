"""The steady temperature of a rolling tire's section."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP2, FacetBasis, MeshTri

from ...meshes.tire.section import Section
from ...meshes.topology import edge_keys
from ..conduction import conduction, heating, product


@dataclass(frozen=True)
class Cooling:
    """Film coefficients in W/(m² K). The cavity's air is well mixed, and loses heat through the wheel's barrel."""

    outside: float
    cavity: float
    rim: float
    wheel: float


@dataclass(frozen=True)
class Warming:
    """Rises above the ambient air in K, by cell and for the cavity's air. Powers in W."""

    cells: np.ndarray
    cavity: float
    made: float
    lost: float


def _girth(basis: Any) -> np.ndarray:
    return 2 * np.pi * np.asarray(basis.global_coordinates())[1]


def warming(section: Section, conductivity: np.ndarray, source: np.ndarray, cooling: Cooling) -> Warming:
    """−∇·(k ∇T) = q, axisymmetric, on quadratic triangles. By cell, k is in W/(m K) and q in W/m³."""
    triangles, owner = _triangles(section)
    mesh = MeshTri(np.ascontiguousarray(section.points.T) / 1000, np.ascontiguousarray(triangles.T))
    basis = Basis(mesh, ElementTriP2(), intorder=3)
    surface = mesh.boundary_facets()
    inside, on_rim = (
        np.isin(edge_keys(np.asarray(mesh.facets)[:, surface].T), edge_keys(edges))
        for edges in (section.cavity, section.rim)
    )

    def film(facets: np.ndarray, coefficient: float) -> Any:
        on_surface = FacetBasis(mesh, basis.elem, facets=surface[facets], intorder=5)
        return coefficient * product.assemble(on_surface, girth=_girth(on_surface))

    to_air = film(~inside & ~on_rim, cooling.outside) + film(on_rim & ~inside, cooling.rim)
    to_cavity = film(inside, cooling.cavity)
    factors = splu(
        (
            conduction.assemble(basis, girth=_girth(basis), k=conductivity[owner, None] + 0 * basis.dx)
            + to_air
            + to_cavity
        ).tocsc()
    )
    made, coupling = (
        heating.assemble(basis, girth=_girth(basis), q=source[owner, None] + 0 * basis.dx),
        to_cavity @ np.ones(basis.N),
    )
    seats = section.points[section.rim.ravel()] / 1000
    wheel = cooling.wheel * 2 * np.pi * seats[:, 1].min() * np.ptp(seats[:, 0])
    unheated, per_kelvin = factors.solve(made), factors.solve(coupling)
    cavity = float(coupling @ unheated / (wheel + coupling @ (1 - per_kelvin)))
    rise = unheated + cavity * per_kelvin
    by_cell = np.bincount(owner, (np.asarray(basis.interpolate(rise)) * basis.dx).sum(axis=1)) / np.bincount(
        owner, basis.dx.sum(axis=1)
    )
    return Warming(by_cell, cavity, float(made.sum()), float((to_air @ rise).sum() + wheel * cavity))


def _triangles(section: Section) -> tuple[np.ndarray, np.ndarray]:
    """Each quadrilateral cut along its shorter diagonal, and the cell that each triangle came from."""
    cells, is_quad = section.cells, section.cells[:, 2] != section.cells[:, 3]
    turn = is_quad & (section.lengths(cells[:, [1, 3]]) < section.lengths(cells[:, [0, 2]]))
    cells = np.where(turn[:, None], np.roll(cells, 1, axis=1), cells)
    return np.concatenate([cells[:, :3], cells[is_quad][:, [0, 2, 3]]]), np.r_[: len(cells), np.flatnonzero(is_quad)]
