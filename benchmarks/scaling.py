"""The tire, rolling and standing, run at 1, 4 and 10 times its unknowns."""

from pathlib import Path
from typing import Any

from .timing import compile_kernels, run

# Sectors and refinement of the section.
_MESHES = {"1x": (96, 1.0), "4x": (96, 2.0), "10x": (256, 2.0)}


def _scaling(case: str, scratch: Path) -> dict[str, Any]:
    found = {}
    for name, (sectors, refine) in _MESHES.items():
        cost, summary = run(case, scratch, f"mesh.sectors={sectors}", f"mesh.refine={refine}")
        found[name] = cost | {key: summary[key] for key in ("dofs", "deflection_mm", "solver", "life", "zones")}
        found[name]["over_1x"] = {key: found[name][key] / found["1x"][key] for key in ("dofs", "seconds", "peak_gb")}
    return found


def measure(scratch: Path) -> dict[str, Any]:
    compile_kernels(scratch)
    return {
        "tire_scaling": _scaling("tire_as_published", scratch),
        "rolling_tire_scaling": _scaling("tire_215_55r16", scratch),
    }
