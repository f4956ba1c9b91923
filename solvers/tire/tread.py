"""The nodes that may touch the road, all round the tire."""

from dataclasses import dataclass

import numpy as np

from .ring import Ring


@dataclass(frozen=True)
class Tread:
    """Its points are numbered plane by plane. `areas` is each node's share of the surface in one sector, in mm²."""

    nodes: np.ndarray
    areas: np.ndarray

    @classmethod
    def of(cls, ring: Ring) -> "Tread":
        section, nodes = ring.section, np.unique(ring.section.tread)
        return cls(nodes, ring.edge_areas(section.tread)[nodes])

    def points(self, field: np.ndarray) -> np.ndarray:
        """A field (node, xyz, plane) as (point, xyz)."""
        return field[self.nodes].transpose(2, 0, 1).reshape(-1, field.shape[1])

    def add_to(self, field: np.ndarray, values: np.ndarray) -> None:
        """Add values (point, xyz) to a field (node, xyz, plane), which may be cut open."""
        by_plane = values.reshape(-1, len(self.nodes), values.shape[1])
        field[self.nodes, :, : len(by_plane)] += by_plane.transpose(1, 2, 0)

    def places(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The section's node and the plane of each of these points."""
        planes, index = np.divmod(points, len(self.nodes))
        return self.nodes[index], planes
