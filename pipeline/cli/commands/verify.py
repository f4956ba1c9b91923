"""verify."""

import dataclasses
import math
from typing import Annotated

import typer

from ...errors import InputError
from ...text import suggestion
from ..output import JsonFlag, emit, progress_display


def verify(
    only: Annotated[str, typer.Option(metavar="WORD", help="Run the problems whose name holds this word.")] = "",
    as_json: JsonFlag = False,
) -> None:
    """Compute each exact or published value that durafem meets. Exits 1 if one is missed."""
    from ...verification.checks import all_problems

    known = all_problems()
    problems = {name: problem for name, problem in known.items() if only in name}
    if not problems:
        raise InputError(f"--only {only}: no such problem. {suggestion(only, {name.split('.')[0] for name in known})}")
    rows, lines = [], [f"{'':66}{'ours':>13}{'reference':>13}{'error':>9}{'tolerance':>10}"]
    with progress_display() as progress:
        for name, problem in problems.items():
            progress("verify", name)
            checks = list(problem())
            lines.append(f"{name} ({'; '.join(dict.fromkeys(check.source for check in checks))})")
            for check in checks:
                row = {"problem": name, **dataclasses.asdict(check), "error": check.error, "passed": check.passed}
                rows.append(row if math.isfinite(check.ours) else row | {"ours": None, "error": None})
                lines.append(
                    f"  {check.name:64}{check.ours:13.6g}{check.reference:13.6g}{check.error:9.1e}"
                    f"{check.tolerance:10.1e}  {'ok' if check.passed else 'MISSED'}"
                )
    missed = sum(not row["passed"] for row in rows)
    emit(as_json, {"passed": not missed, "checks": rows}, [*lines, f"{len(rows) - missed} met, {missed} missed"])
    if missed:
        raise typer.Exit(1)


def register(app: typer.Typer) -> None:
    app.command()(verify)
