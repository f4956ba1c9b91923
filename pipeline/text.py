"""Text as users save it, and as we write it back to them."""

import codecs
import difflib
import math
from collections.abc import Iterable
from typing import Any

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unicode_encoding(head: bytes) -> str:
    """The Unicode encoding that a file's first bytes show, by a byte-order mark or by UTF-16's zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > min(len(head), 4096) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or lists them where none is near."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean {by_lower_case[nearest[0]]}?"
    return f"Choose from: {', '.join(by_lower_case.values())}."


def rounded(value: float | None, digits: int = 2) -> str:
    """A life or another uncertain figure, to the digits that it is worth. None and infinity are unlimited."""
    if value is None or math.isinf(value):
        return "unlimited"
    short = float(f"{value:.{digits}g}")
    if short != 0 and not 1e-3 <= abs(short) < 1e7:
        mantissa, exponent = f"{short:.{digits - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    return f"{short:,.0f}" if abs(short) >= 10 ** (digits - 1) else f"{short:g}"


def time_unit(years: float) -> tuple[str, float]:
    """The unit that suits this span, and how many of it make a year."""
    units = (("years", 1), ("days", 365.25), ("hours", 8766), ("minutes", 525_960))
    return next((unit for unit in units if years * unit[1] >= 1), ("seconds", 31_557_600))


def duration(years: float) -> str:
    if math.isinf(years):
        return "unlimited"
    unit, per_year = time_unit(years)
    count = rounded(years * per_year)
    return f"{count} {unit.removesuffix('s') if count == '1' else unit}"


def literal(text: str) -> str:
    """A user's text for a figure, where a dollar sign would start mathematics."""
    return text[:80].replace("$", r"\$")


def shown(value: Any) -> str:
    """An input's value, as short as it can be."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.6g}" if isinstance(value, float) else str(value)
