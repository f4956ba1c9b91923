"""Find the field that a case asks for, and read it as finite numbers in our order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...meshes.cells import Mesh, Sites
from ..errors import InputError
from ..text import suggestion
from .components import in_our_order, named_components, usual_components
from .contents import Contents, Field, FileFault, Values, Where
from .files import WORDS, naming

_STRESS = re.compile(r"stress|sig|sief|cauchy|(^|[\W_])s([\W_\d]|$)", re.IGNORECASE)
_STRAIN = re.compile(r"strain|eps|^(e|le|pe|ne|ee|pdstrain)([\W_\d]|$)", re.IGNORECASE)
_DISPLACEMENT = re.compile(r"disp|depl|(^|[\W_])u([\W_\d]|$)", re.IGNORECASE)
_MOST_BYTES = 3e9


@dataclass(frozen=True)
class Steps:
    """`numbers` is (site, step, component). `order` is empty unless the order of the components had to be assumed."""

    sites: Sites
    numbers: np.ndarray
    where: Where
    assumed_order: tuple[str, ...] = ()


def stress_field(path: Path, contents: Contents, name: str | None, where: Where | None, key: str) -> str:
    """The one that is named, or else the only one that can be a stress."""
    fields = contents.fields
    tensors = [
        each for each, field in fields.items() if field.components in (4, 6, 9) or named_components(field.labels)
    ]
    tensors = [each for each in tensors if not _STRAIN.search(each)]
    likely = [each for each in tensors if _STRESS.search(each)] or tensors
    found = _chosen(path, contents, name, [each for each in likely if fields[each].where == where] or likely, key)
    if _STRAIN.search(found) and not _STRESS.search(found):
        raise InputError(f"{path}: {found} is a strain by its name, where {key} needs a stress.")
    return found


def displacement_field(path: Path, contents: Contents, name: str | None, key: str) -> str:
    vectors = [each for each, field in contents.fields.items() if field.components > 1 and field.where == "averaged"]
    return _chosen(path, contents, name, [each for each in vectors if _DISPLACEMENT.search(each)], key)


def _chosen(path: Path, contents: Contents, name: str | None, likely: list[str], key: str) -> str:
    fields = contents.fields
    listed = ", ".join(each[:60] for each in list(fields)[:40]) or "none"
    if name is None:
        steps = {step for each in likely for step in fields[each].steps}
        likely = [each for each in likely if each not in steps]
        if len(likely) > 1:
            raise InputError(f"{path}: several fields could serve. Set {key} to one of: {', '.join(likely[:40])}.")
        if not likely:
            raise InputError(f"{path}: the field is missing, or its name does not tell. Set {key}. It has: {listed}.")
        return likely[0]
    # Code_Aster puts the name of the result before that of the field.
    near = [each for each in fields if re.fullmatch(rf"(.*_|.{{8}})?{re.escape(name)}", each, re.IGNORECASE)]
    if name in fields or len(near) == 1:
        return name if name in fields else near[0]
    advice = suggestion(name, fields) if fields else ""
    raise InputError(f"{path}: has no field {name!r} for {key}. {advice if '?' in advice else ''} It has: {listed}.")


def read_stresses(
    path: Path, contents: Contents, name: str, steps: Sequence[int], where: Where | None, order: Sequence[str] | None
) -> Steps:
    """Ansys's solids are averaged unless `where` says otherwise, as Ansys shows them; all else stays as it is."""
    field = contents.fields[name]
    with naming(path, f"field {name} "):
        sites, numbers = _read(contents, field, steps)
        named = tuple(order or named_components(field.labels))
        if order and len(order) != field.components:
            raise FileFault(f"has {field.components} components, and the case's order names {len(order)}.")
        if not named:
            _require_usual_order(contents.mesh, numbers)
        names = named or usual_components(field.components)
        numbers = in_our_order(numbers.reshape(-1, field.components), names).reshape(len(numbers), len(steps), 6)
        assumed = () if named or field.components == 9 else usual_components(field.components)
        can_average = field.where == "corner" and (sites.node >= 0).all()
        if can_average and (where == "averaged" or (where is None and contents.format == "Ansys")):
            return _averaged(contents.mesh, Steps(sites, numbers, field.where, assumed))
        if where not in (None, field.where):
            raise FileFault(f"holds values {WORDS[field.where]}, and cannot give them {WORDS[where]}.")
    return Steps(sites, numbers, field.where, assumed)


def _require_usual_order(mesh: Mesh, numbers: np.ndarray) -> None:
    count = numbers.shape[-1]
    if count in (3, 4) and mesh.nodes_of((3,)).any():
        raise FileFault(f"has {count} components, where the stress in a solid has 6 or 9.")
    if count == 4 and 1e4 * abs(numbers[..., 1] - numbers[..., 2]).max() < abs(numbers[..., 1]).max():
        raise FileFault(
            "has 4 components whose middle two are equal, as in a 2 × 2 matrix. Set order to "
            '["xx", "xy", "yx", "yy"], or to ["xx", "yy", "zz", "xy"] if it is none.'
        )


def read_displacements(path: Path, contents: Contents, name: str, steps: Sequence[int]) -> np.ndarray:
    """(node, step, 3), in the file's unit."""
    field, mesh = contents.fields[name], contents.mesh
    with naming(path, f"field {name} "):
        # A model with shells or beams lists its rotations after the displacements.
        turns = field.components == 6 and tuple(field.labels[:3]) == ("DX", "DY", "DZ")
        if field.where != "averaged" or not (field.components in (2, 3) or turns):
            raise FileFault("is no vector at the nodes, and so no displacement.")
        sites, numbers = _read(contents, field, steps)
        lacking = mesh.nodes_of()
        lacking[sites.node] = False
        if lacking.any():
            raise FileFault(f"has no value at node {contents.node_ids[lacking][0]}.")
    moved = np.zeros((len(mesh.points), len(steps), 3))
    moved[sites.node, :, : numbers.shape[2]] = numbers[..., :3]
    return moved


def _read(contents: Contents, field: Field, steps: Sequence[int]) -> tuple[Sites, np.ndarray]:
    first = field.read(steps[0])
    kept = np.flatnonzero(_assessed(contents, first))
    if not len(kept):
        raise FileFault("has no value on a solid or a shell.")
    if 48 * len(kept) * len(steps) > _MOST_BYTES:
        raise FileFault(f"at {len(steps):,} steps is past the limit of {_MOST_BYTES / 1e9:g} GB. Take fewer steps.")
    sites, numbers = first.sites.taken(kept), np.empty((len(kept), len(steps), first.numbers.shape[1]))
    for place, step in enumerate(steps):
        values = field.read(step) if place else first
        if not np.array_equal(values.sites.stacked(), first.sites.stacked()):
            raise FileFault(f"stands at other points in step {step + 1} than in step {steps[0] + 1}.")
        numbers[:, place] = values.numbers[kept]
        if not (sound := (abs(numbers[:, place]) < 1e100).all(axis=1)).all():
            node, cell = sites.node[np.argmin(sound)], sites.cell[np.argmin(sound)]
            at = f"node {contents.node_ids[node]}" if node >= 0 else f"cell {cell}"
            raise FileFault(f"is not a finite number at {at}, in step {step + 1} ({(~sound).sum():,} points in all).")
    return sites, numbers


def _assessed(contents: Contents, values: Values) -> np.ndarray:
    """Not the nodes of beams alone, nor the mid-side nodes of a solver that gives none of them a value."""
    mesh, node = contents.mesh, values.sites.node
    if not mesh.cells:
        return np.full(len(node), all("vertex" in name for name in contents.passed_over))
    kept = (node < 0) | (mesh.nodes_of()[node] if contents.passed_over else True)
    mid_side = (node >= 0) & ~mesh.nodes_of(corners_only=True)[node]
    return kept & ~mid_side if np.isnan(values.numbers[kept & mid_side]).all() else kept


def _averaged(mesh: Mesh, steps: Steps) -> Steps:
    """Over the solids that share a node. Shells stay apart: neighbours may lie at an angle, or face the other way."""
    in_solid = np.concatenate([np.full(len(cells), shape.dimension == 3) for shape, cells, _ in mesh.blocks()])
    is_flat = not in_solid.any() and np.ptp(mesh.points[:, 2]) == 0
    sites = steps.sites
    mixed = (in_solid[sites.cell] | is_flat) & (sites.layer == 0)
    # A collapsed brick names a node several times, and counts once.
    _, once = np.unique(np.where(mixed, sites.node * mesh.cell_count + sites.cell, -1), return_index=True)
    once = once[mixed[once]]
    nodes, group, counts = np.unique(sites.node[once], return_inverse=True, return_counts=True)
    sums = np.zeros((len(nodes), *steps.numbers.shape[1:]))
    np.add.at(sums, group, steps.numbers[once])
    return Steps(
        Sites.joined([Sites.of(node=nodes), sites.taken(np.flatnonzero(~mixed))]),
        np.concatenate([sums / counts[:, None, None], steps.numbers[~mixed]]),
        "averaged" if mixed.any() else "corner",
        steps.assumed_order,
    )
