"""Each shipped case by stage, with its peak memory; the cost of starting, of compiling and of a cached run."""

import os
from pathlib import Path
from typing import Any

from durafem.pipeline.case.examples import SHIPPED

from .timing import DURAFEM, command, compile_kernels, run

_TIRE = "tire_215_55r16"
_QUICK_S = 30


def _cost(case: str, scratch: Path) -> dict[str, Any]:
    """A quick case runs twice, since its first run may compile."""
    cost = run(case, scratch)[0]
    return run(case, scratch)[0] if cost["seconds"] < _QUICK_S else cost


def measure(scratch: Path) -> dict[str, Any]:
    compile_kernels(scratch)
    cases = {file.parent.name: _cost(file.parent.name, scratch) for file in sorted(SHIPPED.glob("*/case.toml"))}
    run(_TIRE, scratch, cached=True)
    again = run(_TIRE, scratch, "service.hours_per_day=3", cached=True)[0]
    tearing = run(_TIRE, scratch, "fatigue.model=tearing")[0]["stages_s"]
    os.environ["NUMBA_CACHE_DIR"] = str(scratch / "compiled")
    compiling = run(_TIRE, scratch)[0]
    del os.environ["NUMBA_CACHE_DIR"]
    return {
        "cases": cases,
        "help_s": min(command(*DURAFEM, "--help")["seconds"] for _ in range(5)),
        "tire_with_compiling_s": compiling["seconds"],
        "tire_rerun_s": again["seconds"],
        "plane_search": {"planes_s": tearing["planes"], "solve_s": tearing["solve"]},
    }
