"""Run a study."""

import os
from contextlib import closing
from pathlib import Path
from typing import Any

from ..assumptions.asked import Asked
from ..assumptions.constants import require_numbers
from ..assumptions.draws import ranking_under_draws
from ..context import Progress
from ..errors import BAD_INPUT, InputError, SolveError
from ..results.directory import remove_abandoned, require_writable
from ..results.formats import plain
from ..run import check_case
from .cluster import Cluster
from .keys import flattened
from .local import LocalCores
from .plan import Plan, Variant, load_plan
from .ranking import Ranking, ranked
from .report import write_study
from .runner import Runner
from .sampler import first_designs
from .search import optimise


def run_study(
    study: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Run a study's variants into `out` (default: `results` in its directory), and return what study.json holds.

    Variants that are finished there already are not run again. One that fails is a row with its reason. `jobs` limits
    how many run at once; `scheduler` is a Dask address. Raises InputError, or SolveError if no variant finishes.
    """
    plan, report = load_plan(Path(study)), progress or (lambda *_: None)
    directory = plan.file.parent / "results" if out is None else Path(out)
    require_writable(directory, ("study.csv", "study.json", "report.html"))
    for folder in (directory / "variants", directory / "draws"):
        remove_abandoned(folder)
    with closing(LocalCores(jobs) if scheduler is None else Cluster(scheduler, jobs, report)) as pool:
        runner = Runner(plan, directory, pool, report)
        search = plan.keys.optimise
        default, rows = optimise(runner, search) if search else (None, runner.run(list(plan.variants())))
        ranking, warnings = ranked(plan, rows, default), list(pool.warnings)
        warnings += [f"The default failed: {default.reason}"] if default and default.reason else []
        draws = _under_draws(runner, ranking)
    report("report", "")
    found = write_study(directory, plan, ranking, draws, warnings)
    if not ranking.done:
        raise SolveError(f"no variant finished; {directory / 'study.csv'} says why. The first: {rows[0].reason}")
    return plain(found) | {"directory": str(directory)}


def _asked(plan: Plan) -> Asked:
    keys = plan.keys.assumptions
    return Asked(keys.vary, flattened(keys.ranges), keys.draws, keys.seed) if keys else Asked()


def _under_draws(runner: Runner, ranking: Ranking) -> dict[str, Any] | None:
    keys, asked = runner.plan.keys.assumptions, _asked(runner.plan)
    tried = ranking.leaders(keys.leaders) if keys and not asked.is_off else []
    if len(tried) < 2:
        return None
    runs, names = [each.results for each in tried if each.results], [each.name for each in tried]
    metrics = ranking.judged_by() if runner.plan.keys.optimise else ranking.metrics[:1]
    objectives = ranking.goals.signs if runner.plan.keys.optimise else ()
    try:
        return ranking_under_draws(runs, names, metrics, asked, runner.trials, objectives=objectives)
    except InputError as error:
        raise InputError(f"{runner.plan.file}: assumptions: {error} The variants' results are kept.") from error


def check_study(plan: Plan, progress: Progress) -> int:
    """Check each variant as a case, and return how many there are. Raises InputError for the first that is wrong.

    Of an optimisation, which may stray into designs that cannot be built, one of the first designs must be right.
    """
    search, kinds, faults = plan.keys.optimise, set(), []
    variants = list(plan.variants())
    if search:
        variants = [Variant(f"design {at}", design) for at, design in enumerate(first_designs(search), 1)]
    for number, variant in enumerate(variants, 1):
        progress("check", f"{number} of {len(variants)} variants")
        try:
            case = plan.case_of(variant)
            check_case(case)
            require_numbers(case, _asked(plan))
            kinds.add(case.kind)
        except BAD_INPUT as error:
            faults.append(f"{plan.file}: in {variant.name!r}: {error}")
            if not search or len(faults) == len(variants):
                raise InputError(faults[0]) from error
    plan.require_one_kind(kinds)
    return search.count if search else len(variants)
