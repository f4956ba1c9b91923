"""A section with its materials, cut into equal sectors. One sector's scikit-fem basis serves them all."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from skfem import Basis, ElementHex1, MeshHex

from ...meshes.tire.meridian import layer_directions
from ...meshes.tire.revolve import frames, in_top_plane, plane_angles, revolved
from ...meshes.tire.rim import Flange, seated
from ...meshes.tire.section import Section
from ..bricks import SKFEM_ORDER
from ..reinforcement import Material
from .batch import deformation

GAUSS_ORDER = 3


@dataclass(frozen=True)
class CellMaterials:
    """By section cell. Mode tensors are in the sector's frame, and unused modes have no stiffness."""

    rubber: np.ndarray  # (cell, 5): C10, C20, C30, C01, bulk
    tensors: np.ndarray  # (cell, mode, 3, 3)
    stiffness: np.ndarray  # (cell, mode, 2)


@dataclass(frozen=True)
class Ring:
    """Positions over the ring are (node, xyz, plane). Assembly takes one plane more than it has sectors.

    With a `flange`, the rim holds only the beads' seats. With none, the section's `rim` is bonded to the wheel, and
    all below `seated_below`, a radius, is clamped by the bead's fit.
    """

    section: Section
    materials: Mapping[str, Material]
    sectors: int
    seated_below: float = 0.0
    flange: Flange | None = None

    @cached_property
    def held(self) -> np.ndarray:
        """Which of the section's nodes cannot move."""
        if self.flange is not None:
            return seated(self.section, self.flange)
        radii = self.section.points[:, 1]
        return np.isin(np.arange(len(radii)), self.section.rim) | (radii < self.seated_below)

    @property
    def pitch(self) -> float:
        return 2 * np.pi / self.sectors

    @property
    def unknowns(self) -> int:
        return 3 * len(self.section.points) * self.sectors

    @cached_property
    def frames(self) -> np.ndarray:
        return frames(plane_angles(self.sectors))

    def revolved(self, in_top: np.ndarray | None = None) -> np.ndarray:
        """An axisymmetric state all round; by default the undeformed one."""
        return revolved(in_top_plane(self.section) if in_top is None else in_top, plane_angles(self.sectors))

    @cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        """Shape gradients (cell, point, 3, corner) in the mid-sector frame, and weights (cell, point).

        Eight Gauss points are followed by the cell's mean, whose weight is the cell's volume.
        """
        planes = revolved(in_top_plane(self.section), np.array([-0.5, 0.5]) * self.pitch)
        corners = planes[self.section.cells].transpose(2, 0, 3, 1).reshape(3, -1)
        own_corners = np.arange(corners.shape[1]).reshape(-1, 8)[:, SKFEM_ORDER]
        basis = Basis(MeshHex(corners, np.ascontiguousarray(own_corners.T)), ElementHex1(), intorder=GAUSS_ORDER)
        gradients = np.array([basis.basis[corner][0].grad for corner in np.argsort(SKFEM_ORDER)]).transpose(2, 3, 1, 0)
        volumes = basis.dx.sum(axis=1, keepdims=True)
        mean = np.einsum("cq,cqja->cja", basis.dx / volumes, gradients)
        return np.concatenate([gradients, mean[:, None]], axis=1).copy(), np.concatenate([basis.dx, volumes], axis=1)

    @property
    def volumes(self) -> np.ndarray:
        return self.quadrature[1][:, 8]

    @cached_property
    def cell_materials(self) -> CellMaterials:
        count, modes = len(self.section.cells), max(1, *(len(item.tensors) for item in self.materials.values()))
        by_cell = CellMaterials(np.zeros((count, 5)), np.zeros((count, modes, 3, 3)), np.zeros((count, modes, 2)))
        for name in self.section.region_names:
            cells, material = self.section.cells_of(name), self.materials[name]
            law = material.rubber
            by_cell.rubber[cells] = law.c10, law.c20, law.c30, law.c01, law.bulk
            if material.is_reinforced:
                meridian = np.pad(layer_directions(self.section, cells), ((0, 0), (1, 0)))
                along = np.cos(material.angle) * np.array([1.0, 0, 0]) + np.sin(material.angle) * meridian
                normal = np.cross([1.0, 0, 0], meridian)
                axes = np.stack([along, np.cross(normal, along), normal], axis=1)
                by_cell.tensors[cells, : len(material.tensors)] = np.einsum(
                    "cai,mab,cbj->cmij", axes, material.tensors, axes
                )
                by_cell.stiffness[cells, : len(material.tensors)] = material.stiffness
        return by_cell

    def mean_deformation(self, positions: np.ndarray) -> np.ndarray:
        """Each brick's mean deformation gradient (cell, xyz, 3, sector), from its mid-sector frame."""
        return deformation(self.section.cells, self.quadrature[0][:, 8], unclosed(positions))[0].swapaxes(1, 2)

    def volume_ratios(self, positions: np.ndarray) -> np.ndarray:
        """Each brick's volume over its first, (cell, sector)."""
        (gradients, weights), cut_open = self.quadrature, unclosed(positions)
        ratios = (deformation(self.section.cells, gradients[:, q], cut_open)[1] for q in range(8))
        return sum(weights[:, [q]] * ratio for q, ratio in enumerate(ratios)) / weights[:, 8:]

    def edge_areas(self, edges: np.ndarray) -> np.ndarray:
        """Each section node's share of the surface that these edges sweep in one sector."""
        radii = self.section.points[edges, 1]
        shares = self.pitch * self.section.lengths(edges)[:, None] * (radii + radii.sum(axis=1, keepdims=True)) / 6
        return np.bincount(edges.ravel(), shares.ravel(), len(self.section.points))


def unclosed(positions: np.ndarray) -> np.ndarray:
    """The ring cut open, with its first plane repeated at the end."""
    return np.concatenate([positions, positions[..., :1]], axis=-1)


def closed(forces: np.ndarray) -> np.ndarray:
    """Forces on a ring that was cut open, with its two ends added together."""
    joined = forces[..., :-1].copy()
    joined[..., 0] += forces[..., -1]
    return joined
