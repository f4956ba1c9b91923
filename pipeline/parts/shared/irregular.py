"""From the keys of an irregular load to a block, and the chart of which levels do the damage."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ....postprocess.loads.block import Block
from ....postprocess.loads.spectrum import Spectrum
from ...case.load import Case
from ...results.outcome import Curve, Picture
from ...tables import units
from ...tables.records import Record, read_loads
from ...tables.table import Options, Table, open_table
from .irregular_keys import CyclicKeys, IrregularKeys, RecordKeys

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Warn = Callable[[str], None]
_BARS = 20


def name_of(column: str | int | None) -> str | None:
    return None if column is None else str(column)


def table_of(path: Path, keys: RecordKeys, prefix: str) -> Table:
    return open_table(path, Options(keys.decimal, keys.sheet, f"{prefix}."))


def spectrum_fractions(keys: IrregularKeys) -> np.ndarray:
    cycles = keys.block_cycles
    spectrum = Spectrum.from_w(keys.w, cycles) if keys.w else Spectrum(keys.kw or 0.0, cycles)
    return keys.lowest_fraction + (1 - keys.lowest_fraction) * spectrum.fractions()


def read_levels(
    case: Case[Any], keys: IrregularKeys, quantity: str | None, warn: Warn
) -> tuple[Table, Record, np.ndarray]:
    """The record, and its values in our unit, scaled and offset. A scale stands in for a unit that is unknown."""
    table = table_of(case.path(keys.record or ""), keys, "irregular")
    record = read_loads(table, name_of(keys.column), name_of(keys.time_column))
    factor = 1.0
    if quantity and (abs(keys.scale) == 1 or keys.unit or units.factor_in(table.titles[record.column], quantity)):
        factor = table.factor(record.column, quantity, keys.unit, "unit", assume=True)
        if factor != 1 and abs(keys.scale) != 1:
            warn(f"{table.label(record.column)} is converted to {units.OURS[quantity]} before irregular.scale acts.")
    for note in table.notes:
        warn(note)
    return table, record, record.values * factor * keys.scale + keys.offset


def shrunk(
    low: float, high: float, fractions: np.ndarray, hold: str, rest: float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """A cycle scaled about its mean, its minimum, or the unloaded state `rest`."""
    pivot = {"mean": (low + high) / 2, "minimum": low, "ratio": rest}[hold]
    return pivot + (low - pivot) * fractions, pivot + (high - pivot) * fractions


def counted(values: np.ndarray, keys: CyclicKeys) -> Block:
    """A record's rainflow cycles. One with none is a single cycle of no range."""
    from ....postprocess.loads.rainflow import count_cycles

    cycles = count_cycles(values, keys.residue)
    return (
        Block(cycles.low, cycles.high, cycles.count) if len(cycles.count) else Block.single(values.max(), values.max())
    )


def damage_by_level(
    levels: np.ndarray, count: np.ndarray, damage: np.ndarray, label: str, header: str
) -> tuple[Curve, Picture]:
    """`damage` is what all the cycles at each level do together, in any unit."""
    middles, group = np.unique(levels, return_inverse=True)
    if len(middles) > _BARS:
        edges = np.linspace(levels.min(), levels.max(), _BARS + 1)
        middles, group = (edges[1:] + edges[:-1]) / 2, np.digitize(levels, edges[1:-1])
    shares = [np.bincount(group, part, len(middles)) / max(part.sum(), 1e-300) for part in (count, damage)]

    def draw(figure: "Figure") -> None:
        axes, width = (
            figure.subplots(),
            0.4 * (np.diff(middles).min() if len(middles) > 1 else 0.1 * abs(middles[0]) or 1),
        )
        axes.bar(middles - width / 2, 100 * shares[0], width, label="of the cycles", color="0.65")
        axes.bar(middles + width / 2, 100 * shares[1], width, label="of the damage", color="C3")
        axes.set(xlabel=label, ylabel="share, %")
        axes.legend()

    columns = {header: middles, "share_of_cycles": shares[0], "share_of_damage": shares[1]}
    caption = "Which levels of the block do the damage."
    return Curve("damage_by_level", "Damage by level", columns, "share_of_damage"), Picture(
        "damage_by_level", caption, draw
    )
