"""Records of load and of speed, from any table."""

from dataclasses import dataclass

import numpy as np

from ...postprocess.loads.driving import STANDSTILL_KMH
from . import units
from .rpc import RpcFile
from .table import Table

_TIME = "time t timestamp datetime secs seconds elapsed zeit temps время час"
_COUNTER = "index sample no nr row step"
LOAD_WORDS = "load force stress strain value signal torque moment deceleration amplitude нагрузка сила напряжение"
SPEED_WORDS = "speed velocity v kmh kph mph mps geschwindigkeit vitesse скорость швидкість"
_FASTEST_KMH = 500
_GAP_IN_STEPS = 5


@dataclass(frozen=True)
class Record:
    """`time` is in the file's own unit, from its first row; None where the file has no time."""

    column: int
    values: np.ndarray
    lines: np.ndarray
    time_column: int | None
    time: np.ndarray | None


def _time_column(table: Table, name: str | None) -> int | None:
    if name is not None:
        return table.named(name, "time_column")
    if isinstance(table.source, RpcFile) or len(table.titles) == 1:
        return None
    clocks = [index for index, kind in enumerate(table.kinds) if kind == "clock"]
    # "Force (t)" is no time.
    named = [i for i in table.matching(_TIME) if i not in table.matching(f"{LOAD_WORDS} {SPEED_WORDS}")]
    if named or clocks:
        return [*named, *clocks][0]
    if len(table.numeric) > 1 and (not any(table.titles) or units.factor_in(table.titles[table.numeric[0]], "time")):
        (first,), _ = table.read(table.numeric[0])
        if (np.diff(first) > 0).all():
            table.notes.append(
                f"{table.path.name}: {table.label(table.numeric[0])} rises steadily, and is read as time."
            )
            return table.numeric[0]
    return None


def read_record(table: Table, column: str | None, keywords: str, time_column: str | None = None) -> Record:
    """One column, with its time where there is one. Time must rise."""
    clock = _time_column(table, time_column)
    counters = [
        i for i in table.numeric if set(units.words(table.titles[i])) <= set(_COUNTER.split()) and any(table.titles)
    ]
    wanted = table.find(column, "column", keywords, (clock, *(counters if len(table.numeric) > 1 else ())))
    if column is None and table.matching(_TIME, [wanted]) and not table.matching(keywords, [wanted]):
        raise table.unsure(f"only {table.label(wanted)} holds numbers, and it looks like time", "column", [wanted])
    if clock is None or clock == wanted:
        (values,), lines = table.read(wanted)
        step = table.source.step_s if isinstance(table.source, RpcFile) else None
        return Record(wanted, values, lines, None, None if step is None else step * np.arange(len(values)))
    (time, values), lines = table.read(clock, wanted)
    steps = np.diff(time)
    table.require(steps >= 0, lines[1:], f"{table.label(clock)} goes backwards. Sort the rows, or split the file.")
    return Record(wanted, values, lines, clock, time - time[0])


def _gaps(table: Table, record: Record) -> np.ndarray:
    """The steps at which an evenly sampled record skips. A few lost samples only get a note."""
    steps = np.diff(record.time if record.time is not None else [0.0])
    usual = float(np.median(steps)) if len(steps) else 0.0
    if usual == 0 or np.mean(abs(steps - usual) < 0.3 * usual) < 0.75:
        return np.zeros(len(steps), bool)
    if (short := (steps > 1.7 * usual) & (steps <= _GAP_IN_STEPS * usual)).any():
        table.notes.append(
            f"{table.path.name}: samples are missing at {short.sum()} "
            f"places, first at line {record.lines[1:][short][0]}."
        )
    return steps > _GAP_IN_STEPS * usual


def read_loads(table: Table, column: str | None, time_column: str | None = None) -> Record:
    record = read_record(table, column, LOAD_WORDS, time_column)
    table.require(
        ~_gaps(table, record), record.lines[1:], "a gap in time. Split the record there, or drop the time column."
    )
    return record


def read_speeds(
    table: Table,
    column: str | None,
    unit: str | None,
    time_column: str | None = None,
    time_unit: str | None = None,
    step_s: float | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Seconds and km/h. A pause in the record while the vehicle stands is cut out."""
    record = read_record(table, column, SPEED_WORDS, time_column)
    speeds = record.values * table.factor(record.column, "speed", unit, "unit")
    table.require(
        (speeds > -1) & (speeds < _FASTEST_KMH),
        record.lines,
        f"the speed is not within 0 to {_FASTEST_KMH} km/h. Check the unit.",
    )
    speeds = np.maximum(speeds, 0)
    if len(speeds) < 2:
        raise table.refuse("a speed record needs at least two rows.")
    if step_s is not None:
        return step_s * np.arange(len(speeds)), speeds
    if record.time is None:
        flags = f"{table.options.named('time_column')}, or the sampling interval with {table.options.named('step_s')}"
        raise table.refuse(f"has no column of time. Name one with {flags}.")
    steps = np.diff(record.time)
    if record.time_column is not None and table.kinds[record.time_column] != "clock":
        steps = steps * table.factor(record.time_column, "time", time_unit, "time_unit", assume=True)
    table.require(
        steps > 0, record.lines[1:], f"the time repeats. Remove the row, or give {table.options.named('step_s')}."
    )
    gaps, standing = _gaps(table, record), np.maximum(speeds[1:], speeds[:-1]) <= STANDSTILL_KMH
    table.require(~gaps | standing, record.lines[1:], "a gap in time while the vehicle moves. Split the record there.")
    if gaps.any():
        table.notes.append(f"{table.path.name}: {steps[gaps].sum():,.0f} s of unrecorded standstill are left out.")
        steps[gaps] = np.median(steps)
    return np.concatenate([[0], steps.cumsum()]), speeds
