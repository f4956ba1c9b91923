"""A tire case's section: built from its size, or read from the user's file."""

from typing import Any

import numpy as np

from ....meshes.tire.assemble import section_from
from ....meshes.tire.build import build_section
from ....meshes.tire.dimensions import TireDimensions, tire_dimensions
from ....meshes.tire.msh import BOUNDARY_GROUPS, in_section_plane, read_groups
from ....meshes.tire.section import Section
from ....meshes.tire.size import parse_size
from ...case.load import Case
from ...context import RunContext
from ...errors import BadKeyError, GeometryError
from ...machine import require_memory
from ...text import suggestion
from .construction_keys import GeometryKeys, SectionKeys
from .schema import Schema

# By whether the bead leans on a flange.
_NODES_AT_DEFAULT = {False: 950, True: 1220}
_NODES_WITH_A_SLIT = 2
_RADIUS_MM = (100, 2500)


def dimensions_of(keys: GeometryKeys) -> TireDimensions:
    given = keys.model_dump(exclude_none=True, exclude={"size", "belt_angle_deg"})
    return tire_dimensions(parse_size(keys.size), **given)


def memory_needed(keys: Schema, nodes: float | None = None) -> float:
    """In bytes: a part for each unknown, and the dense contact matrices, which grow with the square of the mesh."""
    is_given, nodes = nodes is not None, nodes or _NODES_AT_DEFAULT[keys.rim.contact] * max(keys.mesh.refine, 0.7) ** 2
    nodes *= 1 if is_given or not keys.belt_crack.enabled else _NODES_WITH_A_SLIT
    unknowns, across = 3 * nodes * keys.mesh.sectors, 6 * nodes**0.5
    per_unknown = (
        1600 + 25_000 * (keys.solver.assembly == "forms") + 20 * unknowns**0.6 * (keys.solver.linear == "direct")
    )
    return 3e8 + per_unknown * unknowns + 16 * (across * keys.mesh.sectors / 9) ** 2


def section_of(case: Case[Schema], context: RunContext) -> tuple[Section, dict[str, Any]]:
    """The section, and the keys that were worked out for it."""
    keys = case.keys
    if keys.section is not None:
        own, file = keys.section, case.path(keys.section.file)
        try:
            inputs = (own.model_dump(exclude={"file"}), file)
            section = context.cached("mesh", inputs, lambda: _read(case, own, context))
        except GeometryError as error:
            raise BadKeyError(f"section.{error.parameter or 'file'}", f"{file.name}: {error}") from error
        require_memory(
            memory_needed(keys, len(section.points)), "mesh.sectors", f"{len(section.points):,} nodes in each sector"
        )
        if keys.mesh.refine != 1:
            context.warn("mesh.refine does not act on your own section: refine it in Gmsh.")
        return section, {}
    blamed = "mesh.refine" if keys.mesh.refine**2 > keys.mesh.sectors / 96 else "mesh.sectors"
    require_memory(
        memory_needed(keys), blamed, f"mesh.refine = {keys.mesh.refine:g} with mesh.sectors = {keys.mesh.sectors}"
    )

    try:
        tire = dimensions_of(keys.geometry)
        inputs = (tire, keys.mesh.refine, keys.rim.contact)
        section = context.cached("mesh", inputs, lambda: build_section(*inputs))
    except GeometryError as error:
        raise BadKeyError(".".join(filter(None, ("geometry", error.parameter))), str(error)) from error
    return section, {f"geometry.{name}": value for name, value in vars(tire).items() if name.endswith("_mm")}


def _read(case: Case[Schema], keys: SectionKeys, context: RunContext) -> Section:
    groups = read_groups(case.path(keys.file))
    points = in_section_plane(groups, keys.radial_axis)
    cells = np.concatenate(list(groups.surfaces.values()))
    radius = points[cells, 1].max()
    unit = keys.unit or ("m" if radius < _RADIUS_MM[1] / 1000 else "mm")
    scale = 1000 if unit == "m" else 1
    if not _RADIUS_MM[0] <= radius * scale <= _RADIUS_MM[1]:
        raise GeometryError(f"a radius of {radius:.4g} {unit} is no tire's. Draw it in mm or m, and say which.", "unit")
    if keys.unit is None and unit == "m":
        context.warn(
            f"The section's radius is {radius:.4g}, so it is read in metres. section.unit says so for certain."
        )
    if groups.is_higher_order:
        context.warn("The section has mid-side nodes, which are not used: its cells are taken as linear.")
    if (share := np.mean(cells[:, 2] == cells[:, 3])) > 0.25:
        context.warn(
            f"{share:.0%} of the section's cells are triangles, which are too stiff in rubber. Recombine them."
        )
    boundaries = {}
    for name in BOUNDARY_GROUPS:
        group = getattr(keys, name)
        if group not in groups.curves:
            raise GeometryError(f"has no physical curve {group!r}. {suggestion(group, groups.curves)}", name)
        boundaries[name] = groups.curves[group]
    return section_from(points * scale, groups.surfaces, boundaries)
