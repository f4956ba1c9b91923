"""What every fit shows."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import tomli_w

from ...postprocess.fitting.estimate import CONFIDENCE, Estimate
from ..case.toml_file import set_key
from ..results.brief import Brief, what_was_read
from ..results.outcome import Picture
from ..tables.table import Table
from .groups import Group

# These hold constants that no fit gives, such as the yield stress and the bulk modulus.
_PARTLY_FITTED = ("material", "rubber")


@dataclass(frozen=True)
class Shown:
    """One group's fit. `tables` become the TOML, `facts` are said beside the constants, and `more` is only for JSON."""

    group: Group
    constants: Mapping[str, Estimate]
    tables: Mapping[str, Mapping[str, Any]]
    facts: Mapping[str, Any]
    warnings: Sequence[str] = ()
    more: Mapping[str, Any] = field(default_factory=dict)

    @property
    def toml(self) -> str:
        document: dict[str, Any] = {}
        for name, keys in self.tables.items():
            set_key(document, name, {key: _short(value) for key, value in keys.items()})
        # A label is the user's text, and must stay inside its comment.
        label = "".join(each if each.isprintable() else " " for each in self.group.label)
        return f"# {label}\n" * bool(label) + tomli_w.dumps(document)

    @property
    def document(self) -> dict[str, Any]:
        constants = {name: dataclasses.asdict(each) for name, each in self.constants.items()}
        return {
            "constants": constants,
            **self.facts,
            **self.more,
            "conditions": self.group.conditions,
            "toml": self.toml,
        }

    @property
    def lines(self) -> list[str]:
        lines = [f"== {self.group.label}"] if self.group.label else []
        lines += [
            f"{name:26}{each.value:<12.5g}{CONFIDENCE:.0%}: {each.low:.4g} to {each.high:.4g}"
            for name, each in self.constants.items()
        ]
        lines += [
            f"{name:26}{f'{value:.4g}' if isinstance(value, float) else value}" for name, value in self.facts.items()
        ]
        kept = "".join(f" Keep your other keys of [{name}]." for name in _PARTLY_FITTED if name in self.tables)
        return [*lines, "", f"# Put this in a case, in place of any table of the same name.{kept}", self.toml]


def _short(value: Any) -> Any:
    if isinstance(value, list):
        return [_short(each) for each in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def fit_brief(fits: Sequence[Shown], tables: Sequence[Table], picture: Picture) -> Brief:
    """The first fit stands at the top of the JSON, and in fit.toml."""
    warnings = [note for table in tables for note in table.notes]
    warnings += [
        f"{each.group.label}: " * bool(each.group.label) + warning for each in fits for warning in each.warnings
    ]
    read, lines = what_was_read(tables)
    document, texts = fits[0].document | {"confidence": CONFIDENCE, "read": read}, {"fit.toml": fits[0].toml}
    if fits[0].group.label:
        document["groups"] = [{"label": each.group.label} | each.document for each in fits]
        texts |= {f"fit_{number}.toml": each.toml for number, each in enumerate(fits, 1)}
        warnings.append(
            f"The tests are fitted in groups: {'; '.join(each.group.label for each in fits)}. "
            "fit.toml holds the first, and fit_1.toml, fit_2.toml... hold each."
        )
    lines += [line for each in fits for line in each.lines]
    return Brief(document | {"warnings": warnings}, lines, picture, texts=texts)
