"""ASAM MDF 3 and 4 files, read by asammdf, which is an extra."""

from functools import partial
from pathlib import Path

import numpy as np

from ...errors import InputError
from ..lines import MAX_ROWS
from ..source import Channel, Channels, Options, titled
from .foreign import library_reading

try:
    import asammdf
    from asammdf.blocks import v4_blocks
except ImportError:
    asammdf = v4_blocks = None

_NAME = "an ASAM MDF file"
_TIME_SYNC = 1
_HEADER_AT = 64


def open_file(path: Path, options: Options) -> Channels:
    if asammdf is None:
        raise InputError(f"{path}: this is {_NAME}. To read it: pip install 'durafem[mdf]'. Or export it as CSV.")
    _require_header(path)
    channels = []
    with library_reading(path, _NAME), path.open("rb") as stream, asammdf.MDF(stream) as file:
        for number, group in enumerate(file.groups):
            if group.channel_group.cycles_nr > MAX_ROWS:
                raise InputError(f"{path}: more samples than the limit of {MAX_ROWS:,}. Split it.")
            for index, channel in enumerate(group.channels):
                if index != file.masters_db.get(number) and group.channel_group.cycles_nr:
                    title = titled(channel.name, file.get_channel_unit(group=number, index=index))
                    channels.append(Channel(title, partial(_load, path, number, index)))
        version = file.version
    if any(channel.title.startswith("CAN_DataFrame") for channel in channels):
        raise InputError(f"{path}: this ASAM MDF file holds raw CAN frames. Decode them with their DBC file first.")
    return Channels(path, f"ASAM MDF {version} file", channels)


def _require_header(path: Path) -> None:
    """Where it cannot read the header of version 4, asammdf fails again as it cleans up, and prints a traceback."""
    assert v4_blocks is not None
    with library_reading(path, _NAME), path.open("rb") as stream:
        if stream.read(_HEADER_AT)[8:].startswith(b"4"):
            v4_blocks.HeaderBlock(address=_HEADER_AT, stream=stream, mapped=False, file_limit=path.stat().st_size)


def _load(path: Path, group: int, index: int) -> tuple[np.ndarray, np.ndarray | None]:
    """In physical units. A sample that is flagged as invalid is missing."""
    assert asammdf is not None
    with library_reading(path, _NAME), path.open("rb") as stream, asammdf.MDF(stream) as file:
        signal = file.get(group=group, index=index, ignore_invalidation_bits=True)
        if signal.samples.dtype.kind not in "iuf" or signal.samples.ndim != 1:
            raise InputError(f"{path}: the channel {signal.name} holds text or arrays. Name another.")
        values = signal.samples.astype(float)
        if signal.invalidation_bits is not None:
            values[np.asarray(signal.invalidation_bits, bool)] = np.nan
        is_timed = group in file.masters_db and (signal.master_metadata or ("", _TIME_SYNC))[1] == _TIME_SYNC
        return values, np.array(signal.timestamps, float) if is_timed else None
