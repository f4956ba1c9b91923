"""Read columns from the rows of a text table, a piece at a time."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..errors import InputError
from .cells import Clock, number
from .layout import Layout, is_comment, split
from .sources import Chunks


def _data_lines(chunks: Chunks, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Runs of lines, each with the number of its first."""
    seen = 0
    for text in chunks():
        lines = text.removesuffix("\n").split("\n")
        skipped = max(layout.start - seen, 0)
        if lines[skipped:]:
            yield seen + skipped + 1, lines[skipped:]
        seen += len(lines)


def _rows(path: Path, layout: Layout, first: int, lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    width = len(layout.titles)
    for line_number, line in enumerate(lines, first):
        if is_comment(line):
            continue
        cells = split(line, layout.delimiter)
        ends_in_text = layout.delimiter is None and layout.kinds[-1] == "text"
        if not ends_in_text and any(number(cell, layout.decimal) is not None for cell in cells[width:]):
            raise InputError(f"{path}, line {line_number}: has {len(cells)} cells, and the table {width} columns.")
        if layout.delimiter is None and 0 < len(cells) < width - ends_in_text:
            raise InputError(
                f"{path}, line {line_number}: a gap. It has {len(cells)} cells, and the table {width} columns."
            )
        if any(cells) or width == 1:
            yield line_number, cells + [""] * (width - len(cells))


def read_texts(path: Path, chunks: Chunks, layout: Layout, column: int) -> dict[int, str]:
    runs = (_rows(path, layout, first, lines) for first, lines in _data_lines(chunks, layout))
    return {line: cells[column] for run in runs for line, cells in run}


def read_numbers(path: Path, chunks: Chunks, layout: Layout, columns: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
    """Values (row, column), with NaN for an empty cell, and each row's line."""
    clocks = {column: Clock() for column in columns if layout.kinds[column] == "clock"}
    values, numbers = [np.empty((0, len(columns)))], [np.empty(0, np.int32)]
    for first, lines in _data_lines(chunks, layout):
        if not clocks and (quick := _all_plain(lines, layout, columns)) is not None:
            values.append(quick)
            numbers.append(np.arange(first, first + len(lines), dtype=np.int32))
            continue
        rows = list(_rows(path, layout, first, lines))
        block = np.full((len(rows), len(columns)), np.nan)
        for place, column in enumerate(columns):
            for row, (line, cells) in enumerate(rows):
                if cell := cells[column]:
                    value = clocks[column].seconds(cell) if column in clocks else number(cell, layout.decimal)
                    if value is None or abs(value) > 1e100:
                        where = f"{path}, line {line}, column {layout.titles[column] or column + 1}"
                        raise InputError(
                            f"{where}: {cell[:40]!r} is not a finite number. Mend it, or start the line with #."
                        )
                    block[row, place] = value
        values.append(block)
        numbers.append(np.array([line for line, _ in rows], np.int32))
    return np.concatenate(values), np.concatenate(numbers)


def _all_plain(lines: list[str], layout: Layout, columns: Sequence[int]) -> np.ndarray | None:
    """NumPy's parser, for a run with nothing unusual in it."""
    text, width = "\n".join(lines), len(layout.titles)
    cells = len(text.split()) if layout.delimiter is None else text.count(layout.delimiter) + len(lines)
    if cells != width * len(lines) or '"' in text or (layout.decimal == "," and "." in text):
        return None
    if layout.decimal == "," and layout.delimiter != ",":
        lines = text.replace(",", ".").split("\n")
    with suppress(ValueError), warnings.catch_warnings(action="ignore"):
        values = np.loadtxt(lines, delimiter=layout.delimiter, usecols=columns, ndmin=2, comments=None)
        if len(values) == len(lines) and (np.abs(values) <= 1e100).all():
            return values
    return None
