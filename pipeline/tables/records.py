"""Records of load and of speed, from any table."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...postprocess.loads.driving import is_moving
from . import units
from .extremes import extreme_columns, in_turn, refuse_counted
from .header import header_of
from .table import Table
from .times import best_time, seconds_per_unit, skips, time_columns, unnamed_time
from .vocabulary import COUNTER, HIGHEST, LOAD, LOWEST, PLACES, SPEED, has_only

SPEED_WORDS = SPEED
_LOADS_KNOWN = f"{LOAD} {PLACES} stretch acceleration accel pressure displacement history f p s σ ε"
_NO_HISTORY = f"{LOWEST} {HIGHEST} range mean average avg rms envelope cumulative log ln psd"
_SPEEDS_KNOWN = f"{SPEED} obd gps gnss vehicle veh car ground road target cyc wheel forward horizontal vx"
_OTHER_SPEEDS = (
    "engine motor rpm shaft fan turbo wind vertical vert lateral angular average avg mean max maximum min limit "
    "accuracy quality error difference"
)
# What loggers write where they have no reading.
_STAND_INS = (999, 999.25, 7999, 9999, 32767, 32768, 65535, 99999, 999999)
_FASTEST_KMH = 500
_HARDEST_KMH_S = 100
# A logger may pause for this long, and leave no gap.
_LOAD_PAUSE_S, _SPEED_PAUSE_S = 2.0, 3.0
# Milliseconds since 1970 pass this, and seconds never will.
_EPOCH_MS = (1e12, 1e13)


@dataclass(frozen=True)
class Record:
    """`time` runs from the first row, in the unit of `time_column` or else in seconds; None where there is no time."""

    column: int
    values: np.ndarray
    lines: np.ndarray
    time_column: int | None
    time: np.ndarray | None


def seconds_of(table: Table, record: Record) -> np.ndarray | None:
    return (
        None if record.time is None else record.time * seconds_per_unit(table, record.time_column, None, "time_column")
    )


def _times(table: Table, name: str | None) -> list[int]:
    """The columns of time, which are not the record."""
    if name is not None and name.casefold() != "none":
        return [table.named(name, "time_column")]
    if found := time_columns(table):
        return found
    return [] if (first := unnamed_time(table)) is None else [first]


def _counters(table: Table) -> list[int]:
    names = {index: header_of(table.titles[index]).name for index in table.numeric}
    found = [
        index
        for index, name in names.items()
        if has_only(name, f"{COUNTER} count total elapsed axial load") and table.naming(f"{COUNTER} count", [index])
    ]
    unnamed = [index for index, name in names.items() if not name and any(table.titles)]
    return [*found, *unnamed[: unnamed == [0]]] if len(names) > 1 else []


def _timed(table: Table, wanted: int, times: list[int], time_column: str | None, is_sparse: bool = False) -> Record:
    """One column, with its time where there is one. Time must rise."""
    is_off = (time_column or "").casefold() == "none"
    others = [index for index in times if index != wanted]
    clock = None if is_off else others[0] if time_column and others else best_time(table, others, wanted)
    found = table.read_timed([wanted] if clock is None else [clock, wanted], is_sparse)
    time = None if is_off else found.seconds if clock is None else found.values[0]
    if time is None:
        return Record(wanted, found.values[-1], found.lines, None, None)
    label = "the time" if clock is None else table.label(clock)
    table.require(time[1:] >= time[:-1], found.lines[1:], f"{label} goes backwards. Sort the rows, or split the file.")
    if clock is not None and _EPOCH_MS[0] < time[0] < _EPOCH_MS[1] and not units.unit_in(table.titles[clock], "time"):
        table.use(clock, "ms since 1970")
        return Record(wanted, found.values[-1], found.lines, None, (time - time[0]) / 1000)
    time -= time[0]
    return Record(wanted, found.values[-1], found.lines, clock, time)


def _pick(table: Table, column: str | None, keywords: str, taken: Collection[int]) -> int:
    if column is None and table.numeric and set(table.numeric) <= set(taken):
        only = table.label(table.numeric[0])
        raise table.unsure(f"only {only} holds numbers, and it looks like time or a counter", "column", table.numeric)
    return table.find(column, "column", keywords, taken)


def read_loads(table: Table, column: str | None, time_column: str | None = None) -> Record:
    """A history, or a list of each cycle's least and largest values, which are taken in turn."""
    times = _times(table, time_column)
    if pair := extreme_columns(table, column):
        return Record(pair[1], *in_turn(table, pair), None, None)
    if column is None and not times:
        refuse_counted(table)
    wanted = _pick(table, column, LOAD, [*times, *_counters(table)])
    in_load_units = [index for index in table.numeric if units.quantity_in(table.titles[index]) in ("force", "stress")]
    if column is None and in_load_units and wanted not in in_load_units and table.naming("value signal", [wanted]):
        raise table.unsure("cannot tell which column holds the load", "column", sorted([wanted, *in_load_units]))
    record = _timed(table, wanted, times, time_column)
    _check_meaning(table, record, column is not None)
    if record.time is not None:
        unit_s = 1.0 if record.time_column is None else units.factor_in(table.titles[record.time_column], "time")
        gaps = skips(table, np.diff(record.time), record.lines[1:], unit_s or 1, _LOAD_PAUSE_S)
        remedy = f"Split the record there, or give {table.options.named('time_column')} none to join it."
        table.require(~gaps, record.lines[1:], f"a gap in time. {remedy}")
    return record


def _check_meaning(table: Table, record: Record, is_named: bool) -> None:
    label, values = table.label(record.column), record.values
    if table.naming(_NO_HISTORY, [record.column]) or (
        record.time is None and table.naming("amplitude", [record.column])
    ):
        table.note(
            f"{label} is counted as a history of load, though its header says that it is a figure of each cycle."
        )
    elif not is_named:
        table.understand(record.column, "the load", _LOADS_KNOWN)
    if (top := max(values.max(), -values.min())) in _STAND_INS or top > 1e30:
        is_top = abs(values) == top
        if not is_top.all() and abs(values[~is_top]).max() < top / 3:
            table.note(
                f"{top:g} in {table.where(record.lines[is_top])} is counted as load, and may stand for no reading."
            )
    if not is_named and len(values) > 4 and (values[1:] > values[:-1]).all():
        table.note(f"{label} only rises, as a time or a counter does. Check the column.")


def _speed_column(table: Table, column: str | None, taken: list[int]) -> int:
    if column is not None:
        return table.named(column, "column")
    free = [index for index in table.numeric if index not in taken]
    in_unit = [index for index in free if units.factor_in(table.titles[index], "speed")]
    named = table.naming(SPEED, free)
    likely = [index for index in named or in_unit if not table.matching(_OTHER_SPEEDS, [index])]
    likely = [index for index in likely if index in in_unit] or likely
    if len(likely) > 1:
        raise table.unsure("cannot tell which column holds the speed", "column", likely)
    wanted = likely[0] if likely else _pick(table, None, SPEED, taken)
    table.understand(wanted, "the vehicle's speed", _SPEEDS_KNOWN, "speed")
    return wanted


def read_speeds(
    table: Table,
    column: str | None,
    unit: str | None,
    time_column: str | None = None,
    time_unit: str | None = None,
    step_s: float | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Seconds and km/h. A pause in the record while the vehicle stands is cut out."""
    times = _times(table, time_column)
    wanted = _speed_column(table, column, [*times, *_counters(table)])
    record = _timed(table, wanted, times, time_column, is_sparse=step_s is None)
    speeds = record.values * table.factor(wanted, "speed", unit, "unit")
    in_range = (speeds > -1) & (speeds < _FASTEST_KMH)
    table.require(in_range, record.lines, f"the speed is not within 0 to {_FASTEST_KMH} km/h. Check the unit.")
    speeds = np.maximum(speeds, 0)
    if len(speeds) < 2:
        raise table.refuse("a speed record needs at least two rows.")
    if step_s is not None:
        return step_s * np.arange(len(speeds)), speeds
    if record.time is None:
        flags = f"{table.options.named('time_column')}, or the sampling interval with {table.options.named('step_s')}"
        raise table.refuse(f"has no column of time. Name one with {flags}.")
    seconds = record.time * seconds_per_unit(table, record.time_column, time_unit)
    kept = _without_repeats(table, seconds, record.lines)
    return _without_pauses(table, seconds[kept], speeds[kept], record.lines[kept]), speeds[kept]


def _without_repeats(table: Table, seconds: np.ndarray, lines: np.ndarray) -> np.ndarray | slice:
    """A logger may write a reading twice, or more often than its clock ticks."""
    is_new = np.r_[True, np.diff(seconds) > 1e-9]
    if is_new.all():
        return slice(None)
    if is_new.sum() < 3:
        raise table.refuse(f"the time repeats. Give {table.options.named('step_s')}.", int(lines[np.argmin(is_new)]))
    table.drop("the time of the row before", lines[~is_new])
    return is_new


def _without_pauses(table: Table, seconds: np.ndarray, speeds: np.ndarray, lines: np.ndarray) -> np.ndarray:
    steps, moving = np.diff(seconds), is_moving(seconds, speeds)
    gaps = skips(table, steps, lines[1:], 1.0, _SPEED_PAUSE_S)
    remedy = "a gap in time while the vehicle moves. Split the record there."
    table.require(~(gaps & (moving[1:] | moving[:-1])), lines[1:], remedy)
    if gaps.any():
        table.note(f"{steps[gaps].sum():,.0f} s of unrecorded standstill are left out.")
        steps[gaps] = np.median(steps)
    if (jumps := abs(np.diff(speeds)) > _HARDEST_KMH_S * np.maximum(steps, 0.5)).any():
        table.note(f"the speed jumps faster than a vehicle's can, at {table.where(lines[1:][jumps])}.")
    return np.concatenate([[0], steps.cumsum()])
