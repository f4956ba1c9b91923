"""A table with a row for each node: its stresses, and perhaps its number, its place and its step."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...meshes.cells import Mesh
from ..tables import units
from ..tables.table import Options, Table, open_table
from .components import ORDER, component_of
from .contents import Contents, Field, FileFault, at_nodes

_NODE, _STEP = r"(node|grid|point|n)?(id|label|number|no|nr)?", r"(load)?step|time|frame|increment"
_LENGTH_UNITS = {units.factor_of(name, "length"): name for name in ("mm", "m", "cm", "um", "in")}


def read(path: Path, options: Options) -> Contents:
    table = open_table(path, options)
    named = [(column, name) for column in table.numeric if (name := component_of(table.titles[column]))]
    columns, names = [column for column, _ in named], tuple(name for _, name in named)
    if sorted(names) not in (sorted(ORDER), sorted(ORDER[:4]), ["xx", "xy", "yy"]):
        raise FileFault(
            f"a table needs one column for each of sxx, syy, szz, sxy, syz and sxz (or S11...S23, SX...SXZ). "
            f"It has {', '.join(names) or 'none of them'}."
        )
    axes = [_column(table, f"(coord|loc|position)?{axis}(coord|coordinate|loc|location)?(m|mm|in)?") for axis in "xyz"]
    node, step = _column(table, _NODE), _column(table, _STEP)
    wanted = [column for column in (*columns, *axes, node, step) if column is not None]
    found, lines = table.read(*wanted)
    if len(table.read(wanted[0])[1]) != len(lines):
        raise FileFault(f"truncated: the rows after line {lines[-1]} lack {table.label(wanted[-1])}.")
    by_column = dict(zip(wanted, found, strict=True))

    def values(column: int | None, otherwise: np.ndarray) -> np.ndarray:
        return otherwise if column is None else by_column[column]

    none = np.zeros(len(lines))
    times, rows = _rows_by_step(values(step, none), values(node, none))
    stresses = np.column_stack([by_column[column] for column in columns])
    points = np.column_stack([values(axis, none) for axis in axes])[rows[0]]
    ids = values(node, np.arange(len(lines)) + 1)[rows[0]].astype(np.int64)
    steps = ["the only step"] if step is None else [f"{table.label(step)} {time:g}" for time in times]
    field = Field(len(names), "averaged", steps, lambda at: at_nodes(stresses[rows[at]]), names)
    if node is not None and (again := len(ids) - len(np.unique(ids))):
        table.note(
            f"{again:,} rows of a step name a node again, and each is taken as a point of its own. If they are other "
            "loads or instants, number them in one column, called Step."
        )
    return Contents(
        "table",
        Mesh(points, {}),
        ids,
        {"S": field},
        has_positions=None not in axes[:2],
        notes=tuple(table.notes),
        stated_factor=_factor(table, columns, "stress"),
        length_unit=_LENGTH_UNITS.get(_factor(table, axes, "length") or 0),
    )


def _factor(table: Table, columns: Sequence[int | None], quantity: str) -> float | None:
    """To our unit, from the one that these columns' headers state, if any does."""
    stated = {
        factor: column
        for column in columns
        if column is not None and (factor := units.factor_in(table.titles[column], quantity))
    }
    if len(stated) > 1:
        raise FileFault(f"{' and '.join(map(table.label, stated.values()))} are in different units. Give them one.")
    return next(iter(stated), None)


def _column(table: Table, pattern: str) -> int | None:
    bare = {column: "".join(units.words(re.split(r"[\[({]", table.titles[column])[0])) for column in table.numeric}
    return next((column for column, title in bare.items() if title and re.fullmatch(pattern, title)), None)


def _rows_by_step(step: np.ndarray, node: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The steps, and the rows (step, node) of each."""
    times, counts = np.unique(step, return_counts=True)
    if np.ptp(counts):
        raise FileFault(f"truncated or uneven: its steps have from {counts.min():,} to {counts.max():,} rows.")
    rows = np.lexsort((node, step)).reshape(len(times), -1)
    if (node[rows] != node[rows[0]]).any():
        raise FileFault("its steps list different nodes.")
    return times, rows
