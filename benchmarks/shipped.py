"""Each shipped case by stage, with its peak memory; the cost of starting, of compiling and of a cached run."""

import os
from pathlib import Path
from typing import Any

from durafem.pipeline.case.examples import SHIPPED

from .timing import DURAFEM, command, compile_kernels, run

_TIRE = "tire_215_55r16"


def measure(scratch: Path) -> dict[str, Any]:
    compile_kernels(scratch)
    cases = {file.parent.name: run(file.parent.name, scratch)[0] for file in sorted(SHIPPED.glob("*/case.toml"))}
    firsts = [cases[_TIRE], run(_TIRE, scratch)[0], run(_TIRE, scratch, cached=True)[0]]
    first = sorted(firsts, key=lambda each: each["seconds"])[1]
    reruns = [run(_TIRE, scratch, f"service.hours_per_day={hours}", cached=True)[0] for hours in range(3, 8)]
    again = sorted(reruns, key=lambda each: each["seconds"])[2]
    tearing = run(_TIRE, scratch, "fatigue.model=tearing")[0]["stages_s"]
    os.environ["NUMBA_CACHE_DIR"] = str(scratch / "compiled")
    compiling = run(_TIRE, scratch)[0]
    del os.environ["NUMBA_CACHE_DIR"]
    return {
        "cases": cases,
        "help_s": min(command(*DURAFEM, "--help")["seconds"] for _ in range(5)),
        "tire_with_compiling_s": compiling["seconds"],
        "tire_rerun": {"first_s": first["seconds"], "other_hours": again, "ratio": again["seconds"] / first["seconds"]},
        "plane_search": {"planes_s": tearing["planes"], "solve_s": tearing["solve"]},
    }
