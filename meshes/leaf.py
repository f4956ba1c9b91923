"""Half a spring leaf, from its clamp at x = 0 to its end, in Gmsh bricks."""

from dataclasses import dataclass

import numpy as np

from .gmsh_model import gmsh_model, model_points

_HEXAHEDRON = 5


@dataclass(frozen=True)
class Leaf:
    """In mm. The thickness, along z, runs from the clamp's to the end's: linearly, or with its square linear."""

    length: float
    width: float
    thickness: float
    end_thickness: float
    is_parabolic: bool = False

    def thickness_at(self, x: np.ndarray) -> np.ndarray:
        power = 2 if self.is_parabolic else 1
        return (self.thickness**power + (self.end_thickness**power - self.thickness**power) * x / self.length) ** (
            1 / power
        )


def leaf_mesh(leaf: Leaf, along: int, across: int, through: int) -> tuple[np.ndarray, np.ndarray]:
    """Points, and bricks (along, across, through, corner) in VTK's order."""
    with gmsh_model("leaf") as gmsh:
        geo = gmsh.model.geo
        shape = [(0, geo.addPoint(0, 0, 0))]
        for direction, cells in zip(np.eye(3), (along, across, through), strict=True):
            made = geo.extrude(shape, *direction, numElements=[cells], recombine=True)
            shape = [made[1]]
        geo.synchronize()
        gmsh.model.mesh.generate(3)
        used, bricks = np.unique(
            gmsh.model.mesh.getElementsByType(_HEXAHEDRON)[1].astype(np.int64), return_inverse=True
        )
        unit, bricks = model_points(gmsh)[used], bricks.reshape(-1, 8)
    order = np.lexsort((unit[bricks].mean(axis=1) * (along, across, through)).astype(int).T[::-1])
    x = unit[:, 0] * leaf.length
    points = np.column_stack([x, (unit[:, 1] - 0.5) * leaf.width, (unit[:, 2] - 0.5) * leaf.thickness_at(x)])
    return points, bricks[order].reshape(along, across, through, 8)
