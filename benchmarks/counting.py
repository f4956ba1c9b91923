"""Rainflow on white noise, where two points in three are reversals, against three other packages."""

from pathlib import Path
from typing import Any

import fatpack
import numpy as np
import rainflow
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

from durafem.postprocess.loads.rainflow import count_cycles

from .timing import seconds

_POINTS = 10_000_000


def measure(_: Path) -> dict[str, Any]:
    values = np.random.default_rng(0).normal(size=_POINTS)

    def by_pylife() -> Any:
        return FourPointDetector(recorder=LoopValueRecorder()).process(values).recorder

    closed = by_pylife()
    if not np.array_equal(count_cycles(values, "discard").range, abs(closed.values_to - closed.values_from)):
        raise RuntimeError("pyLife counts other cycles")
    ours = {count: seconds(lambda n=count: count_cycles(values[:n]), 5) for count in (10**5, 10**6, _POINTS)}
    peers = {
        "pylife": seconds(by_pylife, 5),
        "rainflow": seconds(lambda: list(rainflow.extract_cycles(values))),
        "fatpack": seconds(lambda: fatpack.find_rainflow_ranges(values)),
    }
    return {"rainflow": {"durafem_s_by_points": ours, "peers_s": peers}}
