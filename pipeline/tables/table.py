"""A user's table: find a column, learn its unit, and read it with no gap."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..text import suggestion
from . import units
from .layout import Layout, UnclearError, layout_of
from .parse import read_numbers, read_texts
from .rpc import RpcFile, is_rpc, open_rpc
from .sources import Chunks, head_of, text_chunks, workbook_chunks

_LINES_SNIFFED = 3000


@dataclass(frozen=True)
class Options:
    """How to read a file. `prefix` words an option in messages: `--` for a flag, `irregular.` for a key."""

    decimal: str | None = None
    sheet: str | None = None
    prefix: str = "--"

    def named(self, option: str) -> str:
        return self.prefix + (option.replace("_", "-") if self.prefix == "--" else option)


@dataclass
class Table:
    """`notes` collects what was assumed, for the caller to warn of."""

    path: Path
    options: Options
    titles: list[str]
    kinds: list[str]
    source: tuple[Chunks, Layout] | RpcFile
    notes: list[str] = field(default_factory=list)

    @property
    def numeric(self) -> list[int]:
        return [index for index, kind in enumerate(self.kinds) if kind == "number"]

    def label(self, column: int) -> str:
        return self.titles[column][:60] or f"column {column + 1}"

    def refuse(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.path}{'' if line is None else f', line {line}'}: {problem}")

    def named(self, name: str, option: str) -> int:
        """The column with this header, in any letter case and with or without its unit, or with this number from 1."""
        wanted = units.words(name)
        bare = [title.rpartition(unit)[0] if (unit := units.stated_unit(title)) else title for title in self.titles]
        for found in (
            [index for index, title in enumerate(self.titles) if title == name],
            [index for index, title in enumerate(self.titles) if wanted and units.words(title) == wanted],
            [index for index, title in enumerate(bare) if wanted and units.words(title) == wanted],
            [index for index in range(len(bare)) if name.strip() == str(index + 1)],
            [index for index, title in enumerate(bare) if wanted and units.words(title)[: len(wanted)] == wanted],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                raise self.unsure(f"more than one column is called {name!r}", option, found)
        choices = [title or str(index + 1) for index, title in enumerate(self.titles[:40])]
        raise self.refuse(f"has no column {name!r} for {self.options.named(option)}. {suggestion(name, choices)}")

    def matching(self, keywords: str, among: Collection[int] | None = None) -> list[int]:
        """The columns whose header holds one of these words."""
        wanted = set(keywords.split())
        return [
            index
            for index in (self.numeric if among is None else among)
            if wanted & set(units.words(self.titles[index]))
        ]

    def find(self, name: str | None, option: str, keywords: str, taken: Collection[int | None] = ()) -> int:
        """The column that the user named, or else the only one that the keywords or elimination leave."""
        if name is not None:
            return self.named(name, option)
        free = [index for index in self.numeric if index not in taken]
        found = self.matching(keywords, free) or free
        if len(found) != 1:
            raise self.unsure(
                f"cannot tell which column holds the {keywords.split()[0]}", option, found or self.numeric
            )
        return found[0]

    def unsure(self, problem: str, option: str, columns: Sequence[int]) -> InputError:
        listed = "; ".join(f"{index + 1} {self.titles[index][:40]}".strip() for index in columns[:30])
        return self.refuse(f"{problem}. Give {self.options.named(option)} its name or number: {listed}.")

    def factor(self, column: int, quantity: str, given: str | None, option: str, assume: bool = False) -> float:
        """From the column's unit to ours.

        With none stated, `assume` takes ours and says so; otherwise it is refused.
        """
        title, ours, flag = self.titles[column], units.OURS[quantity], self.options.named(option)
        from_header = units.factor_in(title, quantity)
        other = units.quantity_in(title)
        if given is not None:
            factor = units.factor_of(given, quantity)
            if factor is None:
                raise InputError(f"{flag}: {given!r} is not a unit of {quantity} that durafem knows, such as {ours}.")
            if from_header not in (None, factor) or (from_header is None and other):
                self.notes.append(f"{self.path.name}: {flag} {given} overrules the header {self.label(column)!r}.")
            return factor
        if from_header is not None:
            return from_header
        if other:
            raise self.refuse(f"{self.label(column)} holds {other}, where {quantity} is needed. Check the column.")
        if (stated := units.stated_unit(title)) or not assume:
            problem = f"{stated!r} is not a unit of {quantity} that durafem knows" if stated else "no unit is stated"
            raise self.refuse(
                f"{self.label(column)}: {problem}. Give {flag}, such as {units.EXAMPLES.get(quantity, ours)}."
            )
        self.notes.append(
            f"{self.path.name}: {self.label(column)} states no unit, and is read in {ours}. {flag} sets another."
        )
        return 1.0

    def count_factor(self, column: int, given: str | None = None, option: str = "cycles_unit") -> float:
        """For a column of cycles, which is a plain count if its header calls it so and gives no multiple."""
        title = self.titles[column]
        is_plain = self.matching("cycles cycle life n nf", [column]) and not units.stated_unit(title)
        if given is None and is_plain and units.factor_in(title, "cycles") is None:
            return 1.0
        return self.factor(column, "cycles", given, option, assume=True)

    def read(self, *columns: int) -> tuple[list[np.ndarray], np.ndarray]:
        """These columns and their lines, as far down as the last of them goes. A gap above that is refused."""
        if isinstance(self.source, RpcFile):
            values = np.column_stack([self.source.channel(column) for column in columns])
            values[~np.isfinite(values)] = np.nan
            lines, end = np.arange(1, len(values) + 1), len(values)
        else:
            values, lines = read_numbers(self.path, *self.source, columns)
            filled = ~np.isnan(values[:, -1])
            if not filled.any():
                raise self.refuse(f"{self.label(columns[-1])} holds no numbers.")
            end = len(filled) - int(np.argmax(filled[::-1]))
            # A file with a blank line after every row has no gaps.
            if len(self.titles) == 1 and end > 3 and filled[:end:2].all() and not filled[1::2].any():
                return [values[:end:2, 0]], lines[:end:2]
        for row, place in np.argwhere(np.isnan(values[:end]))[:1]:
            gap = f"a gap in {self.label(columns[place])}. Fill in the value, or delete the blank cell's row."
            raise self.refuse(gap, int(lines[row]))
        return list(values[:end].T), lines[:end]

    def texts(self, column: int, lines: np.ndarray) -> list[str]:
        if isinstance(self.source, RpcFile):
            raise self.refuse("an RPC III file holds no text.")
        by_line = read_texts(self.path, *self.source, column)
        return [by_line[line] for line in lines.tolist()]

    def require(self, holds: np.ndarray, lines: np.ndarray, problem: str) -> None:
        if not holds.all():
            raise self.refuse(problem, int(lines[np.argmin(holds)]))


def open_table(path: Path, options: Options | None = None) -> Table:
    """A CSV, TSV or space-separated text file, an .xlsx workbook or an RPC III file, told apart by content."""
    options, head = options or Options(), head_of(path)
    if options.decimal not in (None, "comma", "point"):
        raise InputError(f"{options.named('decimal')}: should be comma or point, not {options.decimal!r}.")
    if is_rpc(head):
        rpc = open_rpc(path, head)
        return Table(path, options, rpc.titles, ["number"] * len(rpc.titles), rpc)
    is_workbook = head.startswith(b"PK\x03\x04")
    chunks = workbook_chunks(path, options.sheet, options.named("sheet")) if is_workbook else text_chunks(path, head)
    lines = next(chunks(), "").split("\n", _LINES_SNIFFED)[:_LINES_SNIFFED]
    try:
        layout = layout_of(lines, {"comma": ",", "point": ".", None: None}[options.decimal])
    except UnclearError as error:
        remedy = f" Give {options.named(error.option)} comma or point." if error.option else ""
        raise InputError(f"{path}: {error}{remedy}") from error
    return Table(path, options, layout.titles, layout.kinds, (chunks, layout))
