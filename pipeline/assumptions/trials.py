"""Run a case again with other constants, for a few figures of its summary. Nothing is drawn or written."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..case.kinds import module_of
from ..case.load import Case, blaming, changed, load_case
from ..case.schema import USERS_OWN, entries
from ..context import Result, RunContext
from ..errors import BAD_INPUT, SolveError
from ..results.read import Results, value_in

Changes = Mapping[str, Any]
# The figures that were asked for, or why there are none.
Trial = list[float] | str


class TooSlowError(Exception):
    """The trials would outlast their budget."""


class _CacheOnly(RunContext):
    def cached(self, name: str, inputs: Any, compute: Callable[[], Result]) -> Result:
        def refuse() -> Result:
            raise TooSlowError

        return super().cached(name, inputs, refuse)


def case_behind(results: Results) -> Case[Any]:
    """A run's case with the keys that it worked out left open again, so that they follow a changed constant."""
    case = load_case(results.directory)
    worked_out = {entry["key"] for entry in results.contents["inputs"] if entry["source"] != USERS_OWN}
    reopened = {entry.key: None for entry in entries(case.keys) if entry.default is None and entry.key in worked_out}
    return changed(case, reopened)


def _summary(case: Case[Any], context: RunContext) -> Mapping[str, Any]:
    """A recipe may have a quicker way to its `summary` than its whole `run`."""
    recipe = module_of(case.kind, "recipe")
    return recipe.summary(case, context) if hasattr(recipe, "summary") else recipe.run(case, context).summary


def _trial(case: Case[Any], changes: Changes, keys: Sequence[str], context: RunContext) -> Trial:
    try:
        with blaming(case.file):
            summary = _summary(changed(case, changes), context)
        values = [value_in(summary, key) for key in keys]
    except (*BAD_INPUT, SolveError) as error:
        return str(error).replace(f"{case.file}: ", "")
    except KeyError as error:
        if error.args[0] not in keys:
            raise
        return f"its summary has no {error.args[0]}."
    return [math.inf if value is None else float(value) for value in values]


def run_trials(
    case: Case[Any],
    changes: Sequence[Changes],
    keys: Sequence[str],
    budget_s: float = math.inf,
    report: Callable[[str], None] = lambda _: None,
) -> list[Trial]:
    """The case as it is, then with each of the changes.

    Under a budget, raises TooSlowError as soon as that shows, and solves nothing that the run itself had solved.
    """
    trials = [_trial(case, {}, keys, _CacheOnly() if budget_s < math.inf else RunContext())]
    started = time.process_time()

    def keep_to_budget(*_: str) -> None:
        if time.process_time() - started > 1.5 * budget_s:
            raise TooSlowError

    for done, each in enumerate(changes, 1):
        report(f"{done} of {len(changes)} trials")
        trials.append(_trial(case, each, keys, RunContext(keep_to_budget)))
        if done < len(changes) and (time.process_time() - started) / done * len(changes) > budget_s:
            raise TooSlowError
    return trials


def is_plainly_too_slow(timings_s: Mapping[str, float], trials: int, budget_s: float) -> bool:
    """Judged from the run's own stages, so that a large job does not pay for a trial to find out.

    Those are wall times, and may hold compiling or other work on the machine, hence the margin.
    """
    return sum(timings_s.get(stage, 0.0) for stage in ("life", "planes")) * trials > 10 * budget_s
