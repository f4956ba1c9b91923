"""Mesh a plane body with Gmsh, graded towards each crack tip, and part the cracks' faces."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import GeometryError
from ..gmsh_model import gmsh_model, model_points
from .cracks import Crack, Tip, gap_to_others, tips_of

_LINE, _TRIANGLE = 1, 2
_GRADING = 0.33
_CELLS_IN_DOMAIN_RADIUS = 30


@dataclass(frozen=True)
class Loop:
    """A closed boundary with the solid on its left, as a point for each parameter from 0 to `period`.

    `breaks` are parameters that must be nodes: corners and cracks' mouths. The parameter is about the length in mm.
    """

    point_at: Callable[[float], np.ndarray]
    period: float
    breaks: Sequence[float]
    size_at: Callable[[float], float]


@dataclass(frozen=True)
class CrackedMesh:
    """`loops` holds each boundary's edges, and `faces` all cracks' edges; both have the solid on their left.

    `domains` is the radius round each tip that is clear of surfaces, corners and other cracks.
    """

    points: np.ndarray
    triangles: np.ndarray
    loops: list[np.ndarray]
    faces: np.ndarray
    tips: list[Tip]
    domains: list[float]


def _graded(start: float, end: float, size_at: Callable[[float], float]) -> np.ndarray:
    """Parameters from start up to, but not at, the end."""
    marks = [start]
    while marks[-1] < end:
        marks.append(marks[-1] + size_at(min(marks[-1] + size_at(marks[-1]) / 2, end)))
    cells = float(np.interp(end, marks, np.arange(len(marks))))
    return np.interp(np.linspace(0, cells, max(round(cells), 1) + 1)[:-1], np.arange(len(marks)), marks)


def cracked_mesh(
    loops: Sequence[Loop],
    cracks: tuple[Crack, ...],
    clearance: Callable[[np.ndarray], float],
    largest: float,
    refine: float = 1.0,
    spots: Sequence[tuple[np.ndarray, float]] = (),
) -> CrackedMesh:
    """The first loop is the outer one.

    `clearance(point)` is the distance to the surface; `spots` ask for cell sizes.
    """
    tips = tips_of(cracks)
    domains = [
        0.7 * min(tip.straight, cracks[tip.crack].length / 2, clearance(tip.point), gap_to_others(cracks, tip))
        for tip in tips
    ]
    wanted = [
        *spots,
        *((tip.point, domain / _CELLS_IN_DOMAIN_RADIUS) for tip, domain in zip(tips, domains, strict=True)),
    ]
    centres, sizes = np.array([centre for centre, _ in wanted]).reshape(-1, 2), np.array([size for _, size in wanted])

    # In plain floats: this is called for every node of the boundary, where arrays cost ten times as much.
    near = [(centre.tolist(), float(size)) for centre, size in zip(centres, sizes, strict=True)]

    def size_near(point: np.ndarray) -> float:
        place = point.tolist()
        return min([largest, *(size + _GRADING * math.dist(centre, place) for centre, size in near)]) / refine

    outlines = []
    for loop in loops:
        breaks = sorted({mark % loop.period for mark in loop.breaks}) or [0.0]
        spans = pairwise([*breaks, breaks[0] + loop.period])
        marks = [
            _graded(a, b, lambda s, loop=loop: min(size_near(loop.point_at(s)), loop.size_at(s) / refine))
            for a, b in spans
        ]
        outlines.append(np.array([loop.point_at(mark) for mark in np.concatenate(marks)]))
    paths = [_along(crack.path, size_near) for crack in cracks]

    with gmsh_model("cracked body") as gmsh:
        gmsh.option.setNumber("Mesh.Renumber", 0)
        # Smoothing takes a third of Gmsh's time, and moves K by a tenth of the mesh's own error.
        gmsh.option.setNumber("Mesh.Smoothing", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMax", largest / refine)
        fields = [gmsh.model.mesh.field.add("MathEval") for _ in wanted]
        for field, (x, y), size in zip(fields, centres, sizes, strict=True):
            formula = f"({size:.12f} + {_GRADING} * Sqrt((x - ({x:.12f}))^2 + (y - ({y:.12f}))^2)) / {refine:.6f}"
            gmsh.model.mesh.field.setString(field, "F", formula)
        if fields:
            least = gmsh.model.mesh.field.add("Min")
            gmsh.model.mesh.field.setNumbers(least, "FieldsList", fields)
            gmsh.model.mesh.field.setAsBackgroundMesh(least)
        points, triangles, rings, chains = _triangulate(gmsh, outlines, paths, cracks)
    return _parted(points, triangles, rings, chains, cracks, tips, domains)


def _along(path: np.ndarray, size_near: Callable[[np.ndarray], float]) -> np.ndarray:
    pieces = []
    for start, end in pairwise(path):
        length = float(np.linalg.norm(end - start))
        heading = (end - start) / length
        pieces.append(start + np.outer(_graded(0, length, lambda s, a=start, b=heading: size_near(a + s * b)), heading))
    return np.vstack([*pieces, path[-1]])


def _triangulate(
    gmsh: Any, outlines: list[np.ndarray], paths: list[np.ndarray], cracks: tuple[Crack, ...]
) -> tuple[np.ndarray, np.ndarray, list[np.ndarray], list[np.ndarray]]:
    """Points, triangles, and the nodes along each loop and each crack."""
    given, rings, chains = np.empty((0, 2)), [], []
    for outline in outlines:
        rings.append(len(given) + np.arange(len(outline)))
        given = np.vstack([given, outline])
    on_surface = given
    for path, crack in zip(paths, cracks, strict=True):
        mouth = [] if crack.is_buried else [np.linalg.norm(on_surface - path[0], axis=1).argmin()]
        chains.append(np.array([*mouth, *range(len(given), len(given) + len(path) - len(mouth))]))
        given = np.vstack([given, path[len(mouth) :]])
    _add_body(gmsh, given, rings, chains)
    try:
        gmsh.model.mesh.generate(2)
    except Exception as error:  # Gmsh raises the bare class.
        raise GeometryError(f"Gmsh cannot mesh these cracks ({error}).") from error
    corners = gmsh.model.mesh.getElementsByType(_TRIANGLE)[1].astype(np.int64)
    used, triangles = np.unique(corners, return_inverse=True)
    if not np.array_equal(used[: len(given)], 1 + np.arange(len(given))):
        raise GeometryError("Gmsh cannot mesh these cracks.")
    return model_points(gmsh)[used, :2], triangles.reshape(-1, 3), rings, chains


def _add_body(gmsh: Any, points: np.ndarray, rings: list[np.ndarray], chains: list[np.ndarray]) -> None:
    """A surface whose boundaries and cracks are meshed already. Gmsh's tag for a point is its index plus one.

    A few curves of many edges are quicker to build and to mesh than a curve for each edge.
    """
    model, places = gmsh.model, np.column_stack([points, np.zeros(len(points))])
    # Gmsh finds the surface's plane from the curves' ends, so each ring has three at least.
    thirds = [ring[len(ring) * third // 3] for ring in rings for third in range(3)]
    ends = np.unique([*thirds, *(chain[end] for chain in chains for end in (0, -1))])
    for end in ends:
        model.addDiscreteEntity(0, end + 1)
        model.mesh.addNodes(0, end + 1, [end + 1], places[end])
        model.setCoordinates(end + 1, *places[end])

    def curves(nodes: np.ndarray) -> list[int]:
        made = []
        for first, last in pairwise(np.flatnonzero(np.isin(nodes, ends))):
            tags = nodes[first : last + 1] + 1
            made.append(model.addDiscreteEntity(1, -1, tags[[0, -1]].tolist()))
            model.mesh.addNodes(1, made[-1], tags[1:-1], places[tags[1:-1] - 1].ravel())
            model.mesh.addElementsByType(made[-1], _LINE, [], tags.repeat(2)[1:-1])
        return made

    surface = model.geo.addPlaneSurface([model.geo.addCurveLoop(curves(np.append(ring, ring[0]))) for ring in rings])
    embedded = [curve for chain in chains for curve in curves(chain)]
    model.geo.synchronize()
    if embedded:
        model.mesh.embed(1, embedded, 2, surface)


def _parted(
    points: np.ndarray,
    triangles: np.ndarray,
    rings: list[np.ndarray],
    chains: list[np.ndarray],
    cracks: tuple[Crack, ...],
    tips: list[Tip],
    domains: list[float],
) -> CrackedMesh:
    """Give the triangles on each crack's left their own copies of its nodes."""
    loops = [np.column_stack([ring, np.roll(ring, -1)]) for ring in rings]
    places, faces = points @ (1, 1j), [np.empty((0, 2), int)]
    centres = places[triangles].mean(axis=1)
    for chain, crack in zip(chains, cracks, strict=True):
        left = chain.copy()
        for index in range(crack.is_buried, len(chain) - 1):
            node, left[index] = chain[index], len(places)
            places = np.append(places, places[node])
            if index:
                behind = places[chain[index - 1]]
            else:  # At a mouth, the solid on the left ends at the edge that arrives there.
                loop = next(loop for loop in loops if node in loop)
                row = int(np.argmax(loop[:, 1] == node))
                behind, loop[row, 1] = places[loop[row, 0]], left[index]
            rows, corners = np.nonzero(triangles == node)
            ahead = places[chain[index + 1]] - places[node]
            angles = np.angle((np.append(centres[rows], behind) - places[node]) / ahead) % (2 * np.pi)
            on_left = angles[:-1] < angles[-1]
            triangles[rows[on_left], corners[on_left]] = left[index]
        faces += [np.column_stack([left[:-1], left[1:]]), np.column_stack([chain[1:], chain[:-1]])]
    return CrackedMesh(
        np.column_stack([places.real, places.imag]), triangles, loops, np.concatenate(faces), tips, domains
    )
