"""What every reader returns."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ...meshes.cells import Mesh, Sites

# One value at each node; one for each cell at its own nodes; or values inside the cells.
Where = Literal["averaged", "corner", "gauss"]


class FileFault(ValueError):
    """A fault that a reader found. The caller adds the file's name."""


@dataclass(frozen=True)
class Values:
    """`numbers` is (site, component), as the file holds them."""

    sites: Sites
    numbers: np.ndarray


@dataclass(frozen=True)
class Field:
    """`labels` names the components, where the file or its format does. `read` takes an index into `steps`."""

    components: int
    where: Where
    steps: list[str]
    read: Callable[[int], Values]
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Contents:
    """`node_ids` (node,) are the solver's own numbers. `passed_over` counts elements that are no solids or shells.

    `stated_factor` takes the unit of a table's header to MPa, and `length_unit` is that of its positions.
    """

    format: str
    mesh: Mesh
    node_ids: np.ndarray
    fields: dict[str, Field]
    passed_over: Counter[str] = field(default_factory=Counter)
    has_positions: bool = True
    notes: tuple[str, ...] = ()
    stated_factor: float | None = None
    length_unit: str | None = None


def in_space(points: np.ndarray) -> np.ndarray:
    points = np.asarray(points, float)
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def at_nodes(numbers: np.ndarray) -> Values:
    return Values(Sites.of(node=np.arange(len(numbers))), np.asarray(numbers, float).reshape(len(numbers), -1))


def index_of(ids: np.ndarray, wanted: np.ndarray, what: str = "node") -> np.ndarray:
    """Where each of the solver's numbers stands in `ids`."""
    order = np.argsort(ids)
    found = order[np.minimum(np.searchsorted(ids, wanted, sorter=order), len(ids) - 1)]
    if (missing := ids[found] != wanted).any():
        raise FileFault(f"it names {what} {np.asarray(wanted)[missing][0]}, which its mesh does not have.")
    return found
