import pytest
import tomli_w

from durafem.pipeline import load_case
from durafem.pipeline.assumptions.asked import Asked
from durafem.pipeline.assumptions.constants import constants_of
from durafem.pipeline.context import RunContext
from durafem.pipeline.parts.part import recipe
from durafem.pipeline.results.write import inputs_of

MAN_TEN = {
    "young_mpa": 203_000.0,
    "poisson": 0.3,
    "fatigue_strength_mpa": 915.0,
    "strength_exponent": -0.095,
    "fatigue_ductility": 0.26,
    "ductility_exponent": -0.47,
    "cyclic_strength_mpa": 1200.6,
    "cyclic_exponent": 0.2,
}


@pytest.fixture
def part_case(write):
    """Write a case of Man-Ten with these channels and tables."""

    def written(*channels, **tables):
        case = {"format": 1, "kind": "part", "channels": list(channels), "material": MAN_TEN} | tables
        return write("case.toml", tomli_w.dumps(case))

    return written


@pytest.fixture
def summary_of(part_case):
    """Its summary and warnings, with nothing drawn."""

    def solved(*channels, **tables):
        context = RunContext(use_cache=False)
        outcome = recipe.run(load_case(part_case(*channels, **tables)), context)
        return {**outcome.summary, "warnings": " ".join(context.warnings)}

    return solved


@pytest.fixture
def varied_in(part_case):
    """The keys that its tornado would vary."""

    def keys(*channels, **tables):
        case = load_case(part_case(*channels, **tables))
        inputs = inputs_of(case, recipe.run(case, RunContext(use_cache=False)))
        return [each.assumed.key for each in constants_of(case, inputs, Asked("quick", {}))[0]]

    return keys
