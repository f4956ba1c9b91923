"""Each channel's results file, read as the case asks."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ....meshes.cells import Mesh, Sites
from ....postprocess.stress.tensors import von_mises
from ...case.load import Case
from ...errors import BadKeyError, InputError
from ...fe_results.components import component_of
from ...fe_results.contents import Contents, Where
from ...fe_results.fields import Steps, displacement_field, read_displacements, read_stresses, stress_field
from ...fe_results.files import open_results
from ...tables import units
from ...tables.table import Options
from .channel_keys import ChannelKeys
from .loads import chosen_steps

_USUAL_LENGTHS = {"pa": "m", "nm2": "m", "psi": "in", "ksi": "in"}
# Of the part's size. Text formats keep six digits.
_SAME_PLACE = 1e-4

Opener = Callable[[int], tuple[Path, Contents]]


@dataclass(frozen=True)
class Source:
    """What one channel took from its file. `steps` count from 0; `largest` is von Mises's stress in its own unit."""

    channel: int
    path: Path
    contents: Contents
    field: str
    steps: list[int]
    where: Where
    length_unit: str
    largest: float = 0.0
    assumed_order: tuple[str, ...] = ()

    @property
    def to_mm(self) -> float:
        return units.factor_of(self.length_unit, "length") or 1.0

    @property
    def mesh(self) -> Mesh:
        """In mm."""
        return Mesh(self.to_mm * self.contents.mesh.points, self.contents.mesh.cells)


def opener(case: Case[Any]) -> Opener:
    """Opens a channel's file, once for all the channels that share it."""
    opened: dict[Path, Contents] = {}

    def open_channel(index: int) -> tuple[Path, Contents]:
        channel = case.keys.channels[index]
        if (path := case.path(channel.results)) not in opened:
            opened[path] = open_results(path, Options(channel.decimal, None, f"channels.{index}."))
        return path, opened[path]

    return open_channel


def _length_unit(channel: ChannelKeys, contents: Contents) -> str:
    usual = _USUAL_LENGTHS.get("".join(units.words(channel.stress_unit or "")), "mm")
    return channel.length_unit or contents.length_unit or usual


def stress_source(channel: ChannelKeys, index: int, path: Path, contents: Contents) -> tuple[Source, Sites, np.ndarray]:
    """With its stresses (site, step, 6) in MPa."""
    prefix, factor = f"channels.{index}.", units.factor_of(channel.stress_unit or "", "stress") or 1.0
    if contents.stated_factor not in (None, factor):
        raise BadKeyError(prefix + "stress_unit", f"is {channel.stress_unit}, but the header of {path.name} is not.")
    name = stress_field(path, contents, channel.field, channel.values, prefix + "field")
    steps = chosen_steps(channel, len(contents.fields[name].steps), prefix)
    order = channel.order and [component_of(label) or "" for label in channel.order]
    found = read_stresses(path, contents, name, steps, channel.values, order)
    if channel.other_face is not None:
        other = stress_field(path, contents, channel.other_face, channel.values, prefix + "other_face")
        found = _both_faces(found, read_stresses(path, contents, other, steps, channel.values, order))
    largest = float(von_mises(found.numbers).max())
    if not found.numbers.any():
        advice = f" Choose another {prefix}step." if len(contents.fields[name].steps) > len(steps) else ""
        raise InputError(f"{path}: field {name} is zero everywhere, in step {steps[-1] + 1}.{advice}")
    source = Source(
        index, path, contents, name, steps, found.where, _length_unit(channel, contents), largest, found.assumed_order
    )
    return source, found.sites, factor * found.numbers


def _both_faces(first: Steps, second: Steps) -> Steps:
    sites = [Sites.of(face.sites.node, face.sites.cell, layer) for layer, face in enumerate((first, second), 1)]
    return dataclasses.replace(
        first, sites=Sites.joined(sites), numbers=np.concatenate([first.numbers, second.numbers])
    )


def displacement_source(channel: ChannelKeys, path: Path, contents: Contents) -> tuple[Source, np.ndarray]:
    """With its displacements (node, step, 3) in mm."""
    if not contents.mesh.nodes_of((3,)).any():
        raise InputError(f"{path}: has no solid elements, and the strain of rubber is taken from those.")
    name = displacement_field(path, contents, channel.field, "channels.0.field")
    steps = chosen_steps(channel, len(contents.fields[name].steps), "channels.0.")
    source = Source(0, path, contents, name, steps, "gauss", _length_unit(channel, contents))
    return source, source.to_mm * read_displacements(path, contents, name, steps)


def require_same_mesh(first: Source, first_sites: Sites, other: Source, other_sites: Sites) -> None:
    ours, theirs = first.mesh, other.mesh
    if len(ours.points) != len(theirs.points) or ours.cell_count != theirs.cell_count:
        counts = [f"{len(mesh.points):,} nodes and {mesh.cell_count:,} elements" for mesh in (theirs, ours)]
        problem = " against ".join(counts)
    elif (apart := abs(ours.points - theirs.points).max()) > _SAME_PLACE * ours.size:
        problem = f"nodes lie up to {apart:.3g} mm apart"
    elif not ours.size and not np.array_equal(first.contents.node_ids, other.contents.node_ids):
        problem = "the nodes have other numbers"
    elif not np.array_equal(first_sites.stacked(), other_sites.stacked()):
        problem = "the stresses stand at other points"
    elif (first_sites.cell >= 0).any() and abs(ours.centres() - theirs.centres()).max() > _SAME_PLACE * ours.size:
        problem = "the elements are in another order"
    else:
        return
    raise BadKeyError(
        f"channels.{other.channel}.results",
        f"the mesh of {other.path.name} differs from that of {first.path.name}: {problem}. Solve all on one mesh.",
    )
