"""One iteration on a small tire, against the scikit-fem forms that define its element, with SuperLU."""

from pathlib import Path
from typing import Any

from durafem.solvers.tire.manoeuvre import Standing

from .shipped_tire import SMALL, shipped_manoeuvre, solve_cost

_BY_FORMS = {"solver.assembly": "forms", "solver.linear": "direct"}


def measure(_: Path) -> dict[str, Any]:
    light = Standing(shipped_manoeuvre().load / 10)  # The forms take so long.
    solve_cost(SMALL, light)  # Compiles.
    ours, by_forms = (solve_cost(SMALL | way, light) for way in ({}, _BY_FORMS))
    speedup = by_forms["iteration_s"] / ours["iteration_s"]
    return {"tire_iteration_small_mesh": {"durafem": ours, "skfem_forms_superlu": by_forms, "speedup": speedup}}
