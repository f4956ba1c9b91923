"""Check a TOML document against a schema, and word its faults for the user."""

import typing
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from pydantic import ValidationError

from ..errors import BadKeyError, InputError
from ..text import suggestion
from .schema import Table

Schema = TypeVar("Schema", bound=Table)
_MOST_FAULTS_SHOWN = 10


def validated(schema: type[Schema], document: dict[str, Any], origin: str, overridden: Collection[str] = ()) -> Schema:
    """The document as a schema's instance, or an InputError with a line for each fault.

    A fault in one of the `overridden` dotted keys says so, since the file does not hold it.
    """
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        faults = [_describe(schema, fault) for fault in error.errors()[:_MOST_FAULTS_SHOWN]]
        lines = [f"{origin}: {fault}{_if_overridden(fault, overridden)}" for fault in faults]
        raise InputError("\n".join(dict.fromkeys(lines))) from None


def _if_overridden(fault: str, overridden: Collection[str]) -> str:
    blamed = fault.partition(": ")[0]
    is_ours = any(f"{blamed}.".startswith(f"{dotted}.") for dotted in overridden)
    return " (Set for this run, not in the file.)" if is_ours else ""


def tables_in(annotation: Any) -> list[type[Table]]:
    """The tables that a field's type can hold, through lists and unions."""
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return [annotation]
    return [table for argument in typing.get_args(annotation) for table in tables_in(argument)]


def _describe(schema: type[Table], fault: Mapping[str, Any]) -> str:
    path = [str(step) for step in fault["loc"]]
    dotted = ".".join(path)
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, BadKeyError):
        return f"{'.'.join([*path, cause.key])}: {cause.problem}"
    if cause is not None:
        return f"{dotted}: {cause}"
    if fault["type"] == "extra_forbidden":
        return f"{dotted}: unknown key. {_nearest_key(schema, path)}"
    if fault["type"] == "missing":
        return f"{dotted}: missing. Add this key."
    expected = "should be a table" if fault["type"] == "model_type" else fault["msg"].removeprefix("Input ")
    return f"{dotted}: {expected}, not {repr(fault['input'])[:80]}."


def _dotted_keys(schema: type[Table], prefix: str = "") -> Iterator[str]:
    for name, field in schema.model_fields.items():
        yield prefix + name
        for table in tables_in(field.annotation):
            yield from _dotted_keys(table, f"{prefix}{name}.")


def _nearest_key(schema: type[Table], path: Sequence[str]) -> str:
    known = list(_dotted_keys(schema))
    *tables, word = [step for step in path if not step.isdecimal()] or [path[-1]]
    prefix = "".join(f"{table}." for table in tables)
    misplaced = [name for name in known if name.rpartition(".")[2] == word]
    if len(misplaced) == 1:
        return suggestion(misplaced[0], misplaced)
    siblings = [name.removeprefix(prefix) for name in known if name.startswith(prefix)]
    return suggestion(word, [name for name in siblings if "." not in name]).replace("mean ", f"mean {prefix}")
