"""The shipped tire as the solver takes it, and what its solve costs."""

from collections.abc import Mapping
from typing import Any

from durafem.pipeline import load_case
from durafem.pipeline.case.examples import SHIPPED
from durafem.pipeline.context import RunContext
from durafem.pipeline.parts.tire.model import tire_of
from durafem.pipeline.parts.tire.solve import Conditions, solver_tire
from durafem.solvers.tire.manoeuvre import KMH, Rolling, Standing
from durafem.solvers.tire.tire import Tire

from .timing import seconds

SMALL = {"mesh.sectors": 24, "mesh.refine": 0.3}
_CASE = SHIPPED / "tire_215_55r16"


def shipped_tire(settings: Mapping[str, Any], drum_diameter: float | None = None) -> Tire:
    """With some of its case's keys changed."""
    case, context = load_case(_CASE, dict(settings)), RunContext(use_cache=False)
    return solver_tire(tire_of(case, context), Conditions(case.keys.load.pressure_mpa, drum_diameter), context)


def shipped_manoeuvre() -> Rolling:
    keys = load_case(_CASE).keys
    return Rolling(keys.load.vertical_n, keys.service.mean_speed_kmh * KMH)


def solve_cost(settings: Mapping[str, Any], manoeuvre: Rolling | Standing) -> dict[str, float]:
    """`solve_s` is all from the unstressed tire on: inflation, the preconditioner's set-up, and every iteration."""
    tire = shipped_tire(settings)
    spent, effort = seconds(lambda: tire.solve(manoeuvre)), tire.effort
    return {
        "unknowns": tire.ring.unknowns,
        "iterations": effort.iterations,
        "krylov_steps": effort.krylov_steps,
        "assembly_s": effort.assembly_s / effort.iterations,
        "linear_s": effort.linear_s / effort.iterations,
        "iteration_s": spent / effort.iterations,
        "solve_s": spent,
    }
