"""Work out how a text table is laid out, from its first lines."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from .cells import is_clock, is_missing, is_value, number
from .units import is_unit, stated_unit

MAX_COLUMNS = 2000
COMMENTS = ("#", "//", "%")


class UnclearError(ValueError):
    """`option` names what would settle it, if anything."""

    def __init__(self, problem: str, option: str | None = None) -> None:
        super().__init__(problem)
        self.option = option


@dataclass(frozen=True)
class Layout:
    """`delimiter` is None for spaces. `kinds` holds number, clock or text. `start` counts the lines above the data."""

    delimiter: str | None
    decimal: str
    start: int
    titles: list[str]
    kinds: list[str]


def split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)] if '"' in line else line.split()
    cells = line.split(delimiter)
    if '"' in line:
        cells = next(csv.reader([line.replace("\0", "")], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(COMMENTS) and not is_missing(re.split(r"[,;\s]", line.strip())[0])


def layout_of(lines: list[str], decimal: str | None) -> Layout:
    body = [line for line in lines if re.search(r"(?:^|[\s,;|\"])[-+−]?[.,]?\d", line) and not is_comment(line)]
    sample = body[len(body) // 3 :][-400:]
    if not sample:
        raise UnclearError("holds no rows of numbers.")
    delimiter = _delimiter(lines, sample, decimal)
    rows = [split(line, delimiter) for line in lines]
    if max(map(len, rows)) > MAX_COLUMNS:
        raise UnclearError(f"has more columns than the limit of {MAX_COLUMNS:,}. Put each record in a column.")
    kinds = _kinds([split(line, delimiter) for line in (*body[:50], *sample)])
    start = _first_data_row(lines, rows, kinds)
    data = [row for line, row in zip(lines[start:], rows[start:], strict=True) if any(row) and not is_comment(line)]
    width = max(max((i + 1 for i, cell in enumerate(row) if cell), default=0) for row in data[:20])
    titles = _titles(lines[:start], delimiter, width)
    kinds = (_kinds(data[:2000]) + ["text"] * len(titles))[: len(titles)]
    cells = [cell for row in data for cell, kind in zip(row, kinds, strict=False) if kind == "number"]
    return Layout(delimiter, decimal or _decimal(cells, delimiter), start, titles, kinds)


def _delimiter(lines: list[str], sample: list[str], decimal: str | None) -> str | None:
    bare = [re.sub(r'"[^"]*"', "0", line) for line in sample]

    def most(pattern: str) -> bool:
        return 2 * sum(re.search(pattern, line) is not None for line in bare) >= len(bare)

    for delimiter in ";\t|":
        if most(re.escape(delimiter)):
            return delimiter
    if any(re.search(r'",|,"', line) for line in sample):
        return ","
    if not any("," in line for line in bare):
        return ";" if most(r"^\s*\S*\d[-./]\w+[-./]\d+ \d+:\S+\s*$") else None
    if most(r",\s|,$|\s,|,[^\d\s]|[^\d\s],|,\d+,|[.:]\d*,|,\d*[.:]"):
        return ","
    if decimal:
        return None if decimal == "," else ","
    if most(r"\d\s+[-+]?\d"):
        return None
    # Lines such as 12,5 are one number or two.
    above = [line for line in lines[: lines.index(sample[0]) + 1] if line.strip()]
    above = [line for line in above if not any(map(is_value, split(line, ",")))]
    if above:
        header = split(above[-1], ",")
        if len(header) == 2 and (
            not is_unit(header[1]) or is_unit(header[0]) or header[1].casefold() in ("cycles", "n", "y")
        ):
            return ","
        if len(header) <= 2:
            return None
    if any(re.search(r",0\d", line) or "," not in line for line in bare):
        return None
    firsts = [number(line.split(",")[0].strip(), ".") or 0 for line in bare]
    if len(firsts) > 2 and len({b - a for a, b in pairwise(firsts)}) == 1 and firsts[1] > firsts[0]:
        return ","
    raise UnclearError(f"{sample[0].strip()[:40]!r} may be two columns or one number with a decimal comma.", "decimal")


def _kinds(rows: list[list[str]]) -> list[str]:
    votes = [Counter[str]() for _ in range(max(map(len, rows)))]
    for row in rows:
        for vote, cell in zip(votes, row, strict=False):
            if cell and not is_missing(cell):
                vote["clock" if is_clock(cell) else "number" if is_value(cell) else "text"] += 1
    return [max(("number", "clock", "text"), key=vote.__getitem__) if vote else "text" for vote in votes]


def _first_data_row(lines: list[str], rows: list[list[str]], kinds: list[str]) -> int:
    def valued(row: list[str]) -> list[str]:
        return [cell for cell, kind in zip(row, kinds, strict=False) if cell and kind != "text"]

    def is_data(row: list[str]) -> bool:
        cells = valued(row)
        return any(cell != "-" for cell in cells) and all(is_value(cell) or is_missing(cell) for cell in cells)

    filled = [index for index, row in enumerate(rows) if any(row) and not is_comment(lines[index])]
    for place, index in enumerate(filled):
        following = rows[filled[min(place + 1, len(filled) - 1)]]
        if is_data(rows[index]) and (is_data(following) or len(valued(rows[index])) >= len(valued(following))):
            above = [rows[earlier] for earlier in filled[max(place - 2, 0) : place]]
            # A first row with one bad cell is data to be refused, not a row of units.
            spoilt = len(above) == 2 and len(above[0]) == len(above[1]) == len(rows[index])
            spoilt = spoilt and any(map(is_value, above[1])) and not any(map(is_value, above[0]))
            return filled[place - 1] if spoilt else index
    raise UnclearError("holds no rows of numbers.")


def _titles(above: list[str], delimiter: str | None, width: int) -> list[str]:
    """Each column's header with its unit; empty where there is none."""
    lines = [line.lstrip("#/% ") for line in above if re.search(r"[^\s,;|#=_-]", line)]
    fitting = [cells for line in lines[-6:] if (cells := _header_cells(line, delimiter, width))]
    if not fitting and lines and delimiter == ",":
        header = split(lines[-1], ",")
        if 1 < len(header) < width and not any(map(is_value, header)):
            raise UnclearError(
                f"the header has {len(header)} columns and the rows {width}. With decimal commas, part columns by ;"
            )
    # A note between the header and the data is passed over.
    if not fitting or (width == 1 and len(fitting[-1][0]) > 60):
        return [""] * width
    last = fitting[-1]
    if len(fitting) > 1 and all(is_unit(cell) for cell in last if cell) and not all(map(is_unit, fitting[-2])):
        units = [cell.strip("[]()") for cell in last] + [""] * len(fitting[-2])
        named = zip(fitting[-2], units, strict=False)
        return [f"{name} [{unit}]" if unit not in ("", "-", stated_unit(name)) else name for name, unit in named]
    return last


def _header_cells(line: str, delimiter: str | None, width: int) -> list[str] | None:
    if width == 1 and delimiter is None:
        return [line.strip().strip('"')]
    cells = split(line, delimiter)
    while len(cells) > width and not cells[-1]:
        cells.pop()
    if len(cells) == width:
        return cells
    merged: list[str] = []
    for cell in cells:
        if merged and is_unit(cell):
            merged[-1] = f"{merged[-1].rstrip(',')} [{cell.strip('[]()')}]"
        else:
            merged.append(cell)
    attempts = [merged]
    if width > 1:  # Any unsplit line would pass for the header of one column.
        after_units = re.findall(r"\s*(.+?(?:,\s*\S+|[\])])|.+)", line.strip()[:2000])
        attempts += [re.split(r"\s{2,}|\t", line.strip()), after_units]
    for attempt in attempts:
        if len(attempt) == width:
            return attempt
    return cells if delimiter is not None and len(cells) > width else None


def _decimal(cells: list[str], delimiter: str | None) -> str:
    """The mark that more cells can be read with. Where both serve, as in 1,250, the delimiter must tell."""
    marked = [cell for cell in cells[:20_000] if "," in cell or "." in cell]
    point, comma = (sum(number(cell, mark) is not None for cell in marked) for mark in ".,")
    if point != comma:
        return "." if point > comma else ","
    doubtful = next((cell for cell in marked if "," in cell), None)
    if doubtful is None:
        return "," if delimiter == ";" and not marked else "."
    if delimiter == ";":
        return ","
    raise UnclearError(f"the comma in {doubtful!r} may mark decimals or thousands.", "decimal")
