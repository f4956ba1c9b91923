"""One package for each kind of case. Its `schema` module has `Schema`; its `recipe` module has `check` and `run`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, cast

if TYPE_CHECKING:
    from ..case.load import Case
    from ..case.schema import CaseFile
    from ..context import RunContext
    from ..results.outcome import Outcome

__all__: list[str] = []

# Each kind, with the example that `durafem new KIND` copies.
EXAMPLES = {
    "tire": "tire_215_55r16",
    "specimen": "rubber_specimen",
    "drum": "drum_kamaz5320",
    "leaf": "leaf_spring_50khg",
}
KINDS = tuple(EXAMPLES)


class Recipe(Protocol):
    def check(self, case: "Case[Any]") -> None:
        """Raise InputError for what the schema cannot see, such as a faulty data file. Quick, and solves nothing."""
        ...

    def run(self, case: "Case[Any]", context: "RunContext") -> "Outcome":
        """Solve the case, after refusing all that `check` refuses."""
        ...


def schema_of(kind: str) -> "type[CaseFile]":
    return import_module(f".{kind}.schema", __name__).Schema


def recipe_of(kind: str) -> Recipe:
    return cast(Recipe, import_module(f".{kind}.recipe", __name__))


def memory_needed(case: "Case[Any]") -> float:
    """In bytes, for one run."""
    if case.kind != "tire":
        return 8e8
    from .tire.section import memory_needed as of_tire

    return of_tire(case.keys)
