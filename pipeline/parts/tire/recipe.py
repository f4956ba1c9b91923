"""From a tire's size and service to its life map."""

from collections.abc import Mapping
from typing import Any

from ...case.load import Case
from ...context import RunContext
from ...results.outcome import Outcome
from .assessment import assess
from .belt_crack.model import site_of
from .belt_crack.presentation import with_crack
from .belt_crack.stages import crack_in_service
from .drum_test.model import programme_of
from .drum_test.presentation import with_test
from .drum_test.stages import drum_test
from .fields import mechanics_of
from .in_service import in_service
from .model import tire_of
from .presentation.outcome import outcome_of
from .result import TireResult
from .schema import Schema
from .section import memory_needed

__all__ = ["check", "memory_needed", "run", "summary"]


def check(case: Case[Schema]) -> None:
    context = RunContext(use_cache=False)
    tire = tire_of(case, context)
    site_of(tire, context.warn)
    programme_of(tire, context.warn)


def run(case: Case[Schema], context: RunContext) -> Outcome:
    return _outcome(case, context, over_time=True)


def summary(case: Case[Schema], context: RunContext) -> Mapping[str, Any]:
    """For a trial, which has no use for the curves over time: they cost more than all the lives."""
    return _outcome(case, context, over_time=False).summary


def _outcome(case: Case[Schema], context: RunContext, over_time: bool) -> Outcome:
    tire = tire_of(case, context)
    tire, tested = drum_test(tire, programme_of(tire, context.warn), context)
    site = site_of(tire, context.warn)
    running = in_service(tire, context)
    mechanics = mechanics_of(tire.construction, running.shown, context)
    assessments = [assess(model, running, context, over_time) for model in case.keys.fatigue.models]
    crack = crack_in_service(site, running, context)
    outcome = outcome_of(TireResult(running, mechanics, assessments), context.warn)
    return with_test(with_crack(outcome, crack, context.warn), tested, context.warn)
