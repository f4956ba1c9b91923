"""One cell of a table: a number in either decimal style, a timestamp, or text."""

import re
from datetime import UTC, datetime

_MISSING = re.compile(r"(?i)[-+]?(nan|inf|infinity)|n/?a|null|none|#.{1,10}[!?]|#n/a|\?|-+")
_CLOCK = re.compile(
    r"(?i)(?:(\d{1,4}[-./]\w{1,3}[-./]\d{1,4}),?[ "
    r"T_]+)?(?:(\d{1,3}):)?(\d{1,2}):(\d{2}(?:[.,]\d+)?)\s*([AP]M)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?"
)
_GROUPED = {
    decimal: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{group} '\u00a0\u202f]\d{{3}})+(?:[{decimal}]\d*)?")
    for decimal, group in (".,", ",.")
}
_PLAIN = {decimal: re.compile(rf"[-+]?(?:\d+[{decimal}]?\d*|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?") for decimal in ".,"}


def number(cell: str, decimal: str) -> float | None:
    """Thousands may be grouped, in threes."""
    cell = cell.replace("−", "-")
    if len(cell) > 60:
        return None
    if _PLAIN[decimal].fullmatch(cell):
        return float(cell.replace(",", ".").replace("D", "e").replace("d", "e"))
    if _GROUPED[decimal].fullmatch(cell):
        return float(re.sub(rf"[^-\d{decimal}]", "", cell).replace(",", "."))
    return None


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None or is_clock(cell)


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


class Clock:
    """Turns a column's timestamps into seconds, in order.

    A date that is not ISO 8601 may have day or month first. Each new one counts as the next day, as does passing
    midnight.
    """

    def __init__(self) -> None:
        self._date: str | None = None
        self._days, self._last = 0, 0.0

    def seconds(self, cell: str) -> float | None:
        if cell[4:5] == "-":
            try:
                moment = datetime.fromisoformat(cell)
                return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
            except ValueError:
                pass
        match = _CLOCK.fullmatch(cell)
        if match is None:
            return None
        date, hours, minutes, seconds, half = match.groups()
        if date and hours is None:
            hours, minutes, seconds = minutes, seconds, "0"
        hour = int(hours or 0) % 12 + 12 * (half.upper() == "PM") if half else int(hours or 0)
        of_day = 3600 * hour + 60 * int(minutes) + float(seconds.replace(",", "."))
        self._days += (date != self._date) if date else (of_day < self._last - 43200)
        self._date, self._last = date, of_day
        return 86400 * self._days + of_day
