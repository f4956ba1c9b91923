"""The load of each channel, sample by sample."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ....postprocess.loads.spectrum import Spectrum
from ...case.load import Case
from ...errors import BadKeyError, Warn
from ...irregular.model import name_of, shrunk
from ...tables.header import header_of
from ...tables.records import read_loads
from ...tables.table import Options, Table, open_table
from .channel_keys import ChannelKeys

MOST_STEPS = 3000
_SAMPLES_OF_A_SINE = 72

# Channels often share a file, which is then opened and reported once.
Opened = dict[tuple[Path, str | None, str | None], Table]


def chosen_steps(channel: ChannelKeys, held: int, prefix: str) -> list[int]:
    """Of those that the file holds, from 0."""
    for name in ("step", "first_step", "last_step"):
        if (getattr(channel, name) or 0) > held:
            raise BadKeyError(prefix + name, f"the field has only {held} step{'s' * (held > 1)}.")
    if not channel.follows_steps:
        return [(channel.step or held) - 1]
    steps = list(range((channel.first_step or 1) - 1, channel.last_step or held))
    if len(steps) + channel.from_rest < 2 or not steps:
        remedy = "Give a record, or min and max" if held == 1 else "Take two steps or more"
        raise BadKeyError(prefix + ("record" if held == 1 else "last_step"), f"one step is no history. {remedy}.")
    if len(steps) > MOST_STEPS:
        raise BadKeyError(prefix + "last_step", f"{len(steps):,} steps are past the limit of {MOST_STEPS:,}.")
    return steps


def loads_of(case: Case[Any], cases: Sequence[int], warn: Warn) -> np.ndarray:
    """(case, sample), scaled. `cases` counts each channel's unit cases: one, or its steps."""
    channels: list[ChannelKeys] = case.keys.channels
    tables: Opened = {}
    own = {
        index: _own(case, index, cases[index], tables, warn)
        for index, each in enumerate(channels)
        if not _is_cycle(each)
    }
    angles = _angles(channels)
    samples = next((load.shape[1] for load, _ in own.values()), len(angles))
    rows = []
    for index, channel in enumerate(channels):
        low, high = channel.min or 0.0, channel.max or 0.0
        if index in own:
            load = own[index][0]
        elif low == high:
            load = np.full((1, samples), low)
        elif own:
            problem = f"a cycle has no place in the history of channels.{min(own)}. Give it a record, or min = max."
            raise BadKeyError(f"channels.{index}.min", problem)
        else:
            load = low + (high - low) * (1 + np.cos(np.radians(angles - (channel.phase_deg or 0))))[None] / 2
        if load.shape[1] != samples:
            problem = f"has {load.shape[1]:,} samples, and channels.{min(own)} has {samples:,}. They must be in step."
            raise BadKeyError(f"channels.{index}", problem)
        with np.errstate(over="ignore"):
            rows.append(channel.scale * load)
    spans = [span for _, span in own.values() if span]
    if spans and max(spans) > 1.01 * min(spans):
        warn(f"The records last from {min(spans):g} to {max(spans):g} in time, but are paired row by row.")
    return np.concatenate(rows)


def _is_cycle(channel: ChannelKeys) -> bool:
    return channel.min is not None and channel.kw is None


def _angles(channels: Sequence[ChannelKeys]) -> np.ndarray:
    """Of one cycle, in degrees. In phase its two ends serve; every channel's own ends are always among them."""
    phases = np.array([each.phase_deg or 0.0 for each in channels if each.min != each.max] or [0.0])
    ends = np.unique(np.r_[phases, phases + 180] % 360)
    return ends if len(ends) == 2 else np.union1d(ends, np.arange(0, 360, 360 / _SAMPLES_OF_A_SINE))


def _own(case: Case[Any], index: int, cases: int, tables: Opened, warn: Warn) -> tuple[np.ndarray, float | None]:
    """A history with a length of its own, and how long it lasts where that is known."""
    channel: ChannelKeys = case.keys.channels[index]
    if channel.follows_steps:
        return np.eye(cases, cases + channel.from_rest, int(channel.from_rest)), None
    if channel.record is None:
        fractions = Spectrum(channel.kw or 0.0, channel.block_cycles).fractions()
        low, high = shrunk(channel.min or 0.0, channel.max or 0.0, fractions, channel.hold)
        return np.column_stack([high, low]).reshape(1, -1), None
    path, options = case.path(channel.record), Options(channel.decimal, channel.sheet, f"channels.{index}.")
    shared = (path, channel.decimal, channel.sheet)
    table = tables[shared] = tables.get(shared) or open_table(path, options)
    table.options = options
    record = read_loads(table, name_of(channel.column), name_of(channel.time_column))
    if header_of(table.titles[record.column]).power is not None:
        warn(f"The power of ten in {table.label(record.column)} is not applied: channels.{index}.scale must hold it.")
    for note in table.notes:
        warn(note)
    return record.values[None], None if record.time is None else float(record.time[-1])
