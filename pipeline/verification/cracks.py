"""Stress intensity factors by the interaction integral."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import ellipe, ellipk

from ...meshes.cracked.cracks import Crack
from ...meshes.cracked.plate import plate_mesh
from ...meshes.cracked.ring import DrumRing
from ...meshes.cracked.triangles import CrackedMesh
from ...postprocess.stress.interaction import TipResponse, tip_response
from ...postprocess.stress.pieces import unit_intensity
from ...solvers.plane_strain import Elastic, PlaneStrain
from .checks import Check

IRON = Elastic(110_000, 0.26, 11e-6)
_API = {0.2: (1.3327, 0.7632, 0.5698, 0.4705, 0.4015), 0.4: (1.9578, 1.0021, 0.7025, 0.5569, 0.4676)}


def _solved(
    mesh: CrackedMesh, held: Callable[[np.ndarray], np.ndarray] | None = None
) -> tuple[PlaneStrain, list[TipResponse]]:
    body = PlaneStrain(mesh.points, mesh.triangles, IRON, held)
    return body, [tip_response(body, tip, domain) for tip, domain in zip(mesh.tips, mesh.domains, strict=True)]


def _pull(body: PlaneStrain, mesh: CrackedMesh) -> np.ndarray:
    return body.edge_forces(mesh.loops[0], lambda points: np.broadcast_to(np.diag([0.0, 1]), (*points.shape, 2)))


def in_tension(width: float, height: float, cracks: tuple[Crack, ...]) -> np.ndarray:
    """K (tip, mode) in a plate under 1 MPa along y."""
    mesh = plate_mesh(width, height, cracks)
    body, tips = _solved(mesh)
    return np.array([tip.under(_pull(body, mesh)) for tip in tips])


def _edge_crack(depth: float, start: float = 0.0) -> tuple[Crack]:
    return (Crack(np.array([[start, 0], [start + depth, 0]]), False),)


def cracked_cylinder() -> Iterator[Check]:
    for share, coefficients in _API.items():
        depth = 20 * share
        mesh = DrumRing(200, 20).mesh(_edge_crack(depth, 200))
        body, (tip,) = _solved(mesh)
        for power, coefficient in enumerate(coefficients):
            hoop = tip.under_stress(
                body,
                mesh,
                lambda p, j=power, a=depth: np.multiply.outer(((p[..., 0] - 200) / a) ** j, np.diag([0.0, 1])),
            )
            yield Check(
                f"G{power} at a/t = {share}",
                hoop[0] / np.sqrt(np.pi * depth),
                coefficient,
                0.03 if power else 0.01,
                "API 579-1, table 9B.10",
            )


def edge_crack() -> Iterator[Check]:
    for depth in (0.2, 3.0, 6.0):
        exact = float(unit_intensity("edge", np.array(depth), 10))
        yield Check(f"K_I at a/W = {depth / 10:g}", in_tension(10, 60, _edge_crack(depth))[0, 0], exact, 0.01, "Tada")


def inclined_crack() -> Iterator[Check]:
    for degrees in (30, 60):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        found = in_tension(200, 200, (Crack(np.outer((-1, 1), (cos, sin)) + np.array([100, 0]), True),))
        for mode, name, exact in ((0, "K_I", cos**2), (1, "K_II", sin * cos)):
            yield Check(f"{name} at {degrees}°", found[:, mode].mean(), np.sqrt(np.pi) * exact, 0.01, "exact")


def collinear_cracks() -> Iterator[Check]:
    near, far = 0.25, 2.25
    found = in_tension(
        400, 400, tuple(Crack(np.array([[200 + side * near, 0], [200 + side * far, 0]]), True) for side in (1, -1))
    )
    parameter = 1 - (near / far) ** 2
    ratio = ellipe(parameter) / ellipk(parameter)
    yield Check(
        "K_I at the outer tip",
        found[0, 0],
        np.sqrt(np.pi * far / parameter) * (1 - ratio),
        0.01,
        "exact",
    )
    inner = np.sqrt(np.pi / near) * (far**2 * ratio - near**2) / np.sqrt(far**2 - near**2)
    yield Check("K_I at the inner tip", found[1, 0], inner, 0.01, "exact")


def heated_cracks() -> Iterator[Check]:
    def rollers(nodes: np.ndarray) -> np.ndarray:
        return np.column_stack([np.arange(len(nodes)) == nodes.sum(axis=1).argmax(), abs(nodes[:, 1]) > 20 - 1e-9])

    def across(points: np.ndarray) -> np.ndarray:
        return points[..., 0] / 5 - 1

    mesh, stress = plate_mesh(10, 40, _edge_crack(5)), IRON.young * IRON.expansion / (1 - IRON.poisson)
    body, (tip,) = _solved(mesh, rollers)
    none = np.zeros(body.nodes.shape)
    found = tip.under(none, across)[0]
    yield Check(
        "K_I (1 − ν)/(EαT√(πa)) of a strip", found / (stress * np.sqrt(5 * np.pi)), 0.500, 0.03, "published benchmark"
    )
    for share in (0.3, 0.6):
        smaller = tip_response(body, tip.tip, share * tip.domain).under(none, across)[0]
        yield Check(f"the same K on {share} of the domain", smaller, found, 0.005, "independence of the domain")
    body, (tip,) = _solved(DrumRing(200, 16).mesh((Crack(np.array([[200.0, 0], [203, 1.5]]), False),)))
    even = abs(tip.under(np.zeros(body.nodes.shape), lambda points: np.ones(points.shape[:-1]))).max()
    yield Check("K of a free ring heated evenly by 1 K", even, 0, 1e-3, "exact", scale=stress * np.sqrt(3 * np.pi))


PROBLEMS = (cracked_cylinder, edge_crack, inclined_crack, collinear_cracks, heated_cracks)
