"""A specimen's life, by either model."""

from collections.abc import Mapping
from typing import Any

from ...case.load import Case
from ...context import RunContext
from ...results.outcome import Outcome
from .model import specimen_of
from .presentation import outcome_of
from .schema import Schema
from .stages import by_damage, by_tearing


def check(case: Case[Schema]) -> None:
    specimen_of(case, lambda _: None)


def run(case: Case[Schema], context: RunContext) -> Outcome:
    return _outcome(case, context, over_time=True)


def summary(case: Case[Schema], context: RunContext) -> Mapping[str, Any]:
    """For a trial, which needs the curves over time only to judge a test record by."""
    return _outcome(case, context, over_time=bool(case.keys.measured)).summary


def _outcome(case: Case[Schema], context: RunContext, over_time: bool) -> Outcome:
    with context.stage("life"):
        piece = specimen_of(case, context.warn)
        life = (by_tearing if case.keys.fatigue.model == "tearing" else by_damage)(piece, over_time)
    return outcome_of(piece, life, context.warn)
