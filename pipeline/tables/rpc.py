"""RPC III time histories: a header of 128-byte records, then each channel in turn, one group of points at a time."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import InputError
from .layout import MAX_COLUMNS
from .sources import MAX_ROWS

_RECORD, _KEY, _BLOCK = 128, 32, 512


def is_rpc(head: bytes) -> bool:
    return head[:_KEY].rstrip(b"\0 ") == b"FORMAT"


@dataclass(frozen=True)
class RpcFile:
    titles: list[str]
    step_s: float
    scales: list[float]
    points: int
    groups: np.ndarray  # (group, channel, point), mapped from the file

    def channel(self, index: int) -> np.ndarray:
        return self.groups[:, index].astype(float).ravel()[: self.points] * self.scales[index]


def open_rpc(path: Path, head: bytes) -> RpcFile:
    def records(count: int) -> dict[str, str]:
        texts = [
            (head[at : at + _KEY], head[at + _KEY : at + _RECORD])
            for at in range(0, min(count * _RECORD, len(head)), _RECORD)
        ]
        return dict(tuple(part.split(b"\0")[0].decode("cp1252", "replace").strip() for part in pair) for pair in texts)  # pyright: ignore

    try:
        header = records(int(records(3)["NUM_PARAMS"]))
        if header["FORMAT"] == "ASCII" or header.get("FILE_TYPE", "TIME_HISTORY") != "TIME_HISTORY":
            raise ValueError("only binary time histories are read")
        channels, per_group = int(header["CHANNELS"]), int(header["PTS_PER_GROUP"])
        points = int(header["FRAMES"]) * int(header["PTS_PER_FRAME"])
        points = min(points, int(header.get("SAMPLES", points)))
        if not (0 < channels <= MAX_COLUMNS and 0 < points <= MAX_ROWS and per_group > 0):
            raise ValueError(f"the limits are {MAX_COLUMNS:,} channels of {MAX_ROWS:,} points")
        is_float = header.get("DATA_TYPE") == "FLOATING_POINT"
        dtype = (">" if "BIG" in header["FORMAT"] else "<") + ("f4" if is_float else "i2")
        shape = (-(-points // per_group), channels, per_group)
        groups = np.memmap(path, dtype, "r", int(header["NUM_HEADER_BLOCKS"]) * _BLOCK, shape)
        numbers = range(1, channels + 1)
        names = [(header.get(f"DESC.CHAN_{n}", ""), header.get(f"UNITS.CHAN_{n}")) for n in numbers]
        scales = [1.0 if is_float else float(header[f"SCALE.CHAN_{n}"]) for n in numbers]
        titles = [f"{name} [{unit}]" if unit else name for name, unit in names]
        return RpcFile(titles, float(header["DELTA_T"]), scales, points, groups)
    except KeyError as error:
        raise InputError(f"{path}: the RPC III header lacks {error}. Export the file again.") from error
    except (ValueError, OverflowError) as error:
        raise InputError(f"{path}: an RPC III file that is cut short or not supported ({error}).") from error
