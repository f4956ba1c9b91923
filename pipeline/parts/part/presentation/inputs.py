"""What was read, and what is doubtful about it."""

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .....postprocess.on_mesh import least_at_nodes
from .....postprocess.stress.tensors import surface_traction
from ....errors import Warn
from ....fe_results.components import ORDER
from ....fe_results.files import WORDS, counted, describe
from ....metal.schema import ASSUMED_METALS
from ..model import MetalPart, Part
from ..sources import Source

_OTHER_ORDERS = {
    "Abaqus's order": ["xx", "yy", "zz", "xy", "xz", "yz"],
    "Voigt's order": ["xx", "yy", "zz", "yz", "xz", "xy"],
    "its components row by row": ["xx", "xy", "xz", "yy", "yz", "zz"],
}
# Another order is suspected if it lowers the traction on the surface to this share, on at least so many faces.
_CLEARLY_LESS, _ENOUGH_FACES = 0.65, 100
_LOW_MPA = 1.0
_TABLES_OF_MODELS = {"sn": ("stress_life", "damage"), "tearing": ("tearing",), "ageing": ("damage", "tearing")}
_PLASTIC = re.compile(r"^(PE|PEEQ)$|EPSP_|plastic", re.IGNORECASE)


def contents_of(part: Part) -> list[str]:
    files = {source.path: source.contents for source in part.sources}
    lines = [line for path, contents in files.items() for line in describe(path, contents)]
    lines += [f"channels.{source.channel} takes {_taken(part, source)}" for source in part.sources]
    if isinstance(part, MetalPart):
        lines.append(f"Under the load, von Mises's stress reaches {part.von_mises.max():.6g} MPa.")
    return lines


def _taken(part: Part, source: Source) -> str:
    first, last, channel = source.steps[0] + 1, source.steps[-1] + 1, part.keys.channels[source.channel]
    steps = (
        f"step {last} of {len(source.contents.fields[source.field].steps)}"
        if first == last
        else f"steps {first} to {last}"
    )
    taken = f"field {source.field} of {source.path.name}, {steps}"
    if part.keys.fatigue.is_rubber:
        return f"{taken}; strain at the centres of linear elements, and at the Gauss points of quadratic ones"
    faces = ", on both faces of shells" if part.sites.layer.any() else ""
    order = f"; components taken as {' '.join(source.assumed_order)}" if source.assumed_order else ""
    return f"{taken}, {WORDS[source.where]}{faces}; von Mises up to {source.largest:.6g} {channel.stress_unit}{order}"


def evidence_of(part: Part) -> dict[str, str]:
    evidence = {f"Channel {source.channel}": _taken(part, source) for source in part.sources}
    if part.sources:
        first, cells = part.sources[0], counted({name: len(cells) for name, cells in part.mesh.cells.items()})
        evidence["Mesh"] = (
            f"{len(part.mesh.points):,} nodes, {cells or 'no elements'}, in {first.length_unit}; "
            f"{len(part.sites.node):,} points are assessed"
        )
    return evidence


def input_summary(part: Part) -> dict[str, Any]:
    is_metal = isinstance(part, MetalPart)
    files = [
        {"channel": each.channel, "field": each.field, "steps": [each.steps[0] + 1, each.steps[-1] + 1]}
        | ({"values": each.where, "max_von_mises": each.largest} if is_metal else {})
        for each in part.sources
    ]
    stress = {"max_von_mises_mpa": part.von_mises.max()} if isinstance(part, MetalPart) else {}
    return stress | {"points": len(part.sites.node), "files": files}


def derived_keys(part: Part) -> tuple[dict[str, Any], dict[str, str]]:
    """The keys that the case left open, and where those values come from."""
    derived, name = dict(part.material.derived), part.keys.material.name
    is_published = name is not None and name not in ASSUMED_METALS
    sources = {key: "published" for key in derived if is_published and key.startswith("material.")}
    for source in part.sources:
        derived[f"channels.{source.channel}.field"] = source.field
        derived[f"channels.{source.channel}.length_unit"] = source.length_unit
    return derived, sources


def warn_of_inputs(part: Part, warn: Warn) -> None:
    for source in part.sources:
        name, channel, contents = source.path.name, part.keys.channels[source.channel], source.contents
        for note in contents.notes:
            warn(note if name in note else f"{name}: {note}")
        if passed_over := {kind: count for kind, count in contents.passed_over.items() if "vertex" not in kind}:
            warn(f"{name}: passed over, as no solids or shells with a stress: {counted(passed_over)}.")
        if (held := len(contents.fields[source.field].steps)) > 1 and not (channel.follows_steps or channel.step):
            warn(f"{name} has {held} steps, and the last is taken as the unit case. `step` picks another.")
        if contents.format == "XDMF" and len(source.assumed_order) == 6:
            warn(f"{name}: components are taken as xx yy zz xy yz xz. XDMF's own is xx xy xz yy yz zz: set `order`.")
    if isinstance(part, MetalPart) and part.sources:
        _warn_of_stresses(part, warn)
    model = part.keys.fatigue.model
    for table, models in _TABLES_OF_MODELS.items():
        if getattr(part.keys, table) is not None and model not in models:
            warn(f"[{table}] is not used by {model}. For it to count, set fatigue.model to {' or '.join(models)}.")


def _warn_of_stresses(part: MetalPart, warn: Warn) -> None:
    mesh = part.mesh
    if 0 < part.von_mises.max() < _LOW_MPA:
        warn(f"The stress is at most {part.von_mises.max():.2g} MPa. Check stress_unit and the scale.")
    plastic = [name for source in part.sources for name in source.contents.fields if _PLASTIC.search(name)]
    if plastic and part.keys.fatigue.model == "strain_life" and part.keys.fatigue.stresses == "elastic":
        warn(f'The results hold {plastic[0]}. If the metal yielded, set fatigue.stresses = "elastic_plastic".')
    if part.sources[0].contents.format == "CalculiX" and (bare := int((~part.loading.unit.any(axis=(1, 2))).sum())):
        warn(f"{bare:,} nodes have no stress at all, as when only a set is written. The map calls them unlimited.")
    has_shells = (mesh.nodes_of((2,)) & ~mesh.nodes_of((3,))).any()
    if has_shells and not part.sites.layer.any() and part.sources[0].where == "averaged":
        warn(
            "Plane or shell elements have one stress at each node. For a shell that is one face, or the middle, and "
            "bending may be missed: name the second face with `other_face`."
        )
    if any(source.where == "gauss" for source in part.sources):
        warn("Stresses inside the elements are lower than at the surface, where cracks start: life may be too long.")
    if any(len(source.assumed_order) == 6 for source in part.sources) and (other := _likelier_order(part)):
        warn(
            f"The surface would be freer of traction with its components swapped. If this file has {other}, set "
            f"order = {json.dumps(_OTHER_ORDERS[other])}."
        )


def _likelier_order(part: MetalPart) -> str | None:
    corners = part.surface.corners
    if len(corners) < _ENOUGH_FACES or not part.mesh.nodes_of((3,)).any():
        return None
    history = part.loading.history(int(part.von_mises.argmax()))
    stress = np.einsum("pcs,c->sp", part.loading.unit, part.loading.loads[:, abs(history).max(axis=1).argmax()])
    on_faces = np.column_stack([least_at_nodes(part.mesh, part.sites, each)[corners].mean(axis=1) for each in stress])

    def traction(order: Sequence[str]) -> float:
        return surface_traction(part.mesh.points[corners], on_faces[:, [order.index(name) for name in ORDER]])

    tractions = {name: traction(order) for name, order in _OTHER_ORDERS.items()}
    freest = min(tractions, key=tractions.__getitem__)
    return freest if tractions[freest] < _CLEARLY_LESS * traction(ORDER) else None
