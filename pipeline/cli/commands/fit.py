"""fit sn, strain-life, growth, rubber and ageing. Each function only declares a command's own flags and its help."""

import os
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from importlib import import_module
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from ..options import Column, Decimal, File, Sheet, Unit
from ..output import JsonFlag, emit

Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="For fit.png and fit.toml. Default: FILE's name with _fit, here.")
]


def _word(choices: str, text: str) -> Any:
    return typer.Option(metavar=choices, help=text)


def _positive(text: str) -> Any:
    return _within(1e-6, 1e6, text)


def _within(low: float, high: float, text: str) -> Any:
    return typer.Option(min=low, max=high, metavar="X", help=text, callback=_a_number)


def _a_number(value: float | None) -> float | None:
    if value != value:
        raise typer.BadParameter("must be a number.")
    return value


Runout = Annotated[float | None, _within(1, 1e20, "Tests of this many cycles or more ran out.")]
Ratio = Annotated[float | None, _within(-10, 0.99, "The load ratio R, where the file does not state it.")]
Pool = Annotated[bool, typer.Option("--pool", help="Fit tests at unlike conditions as one.")]


def _shared(
    pool: Pool = False,
    decimal: Decimal = None,
    sheet: Sheet = None,
    out: Out = None,
    as_json: JsonFlag = False,
) -> None:
    """The flags that every fit ends with."""


def sn(
    file: File,
    measure: Annotated[
        str | None, _word("s_eq|von_mises|stretch", "What the level is. Default: by the header, else von_mises.")
    ] = None,
    basis: Annotated[str | None, _word("peak|range|amplitude", "Which value of a cycle it is.")] = None,
    ratio: Ratio = None,
    runout: Runout = None,
    stress_column: Column = None,
    cycles_column: Column = None,
    status_column: Column = None,
    unit: Unit = None,
    cycles_unit: Unit = None,
) -> None:
    """A fatigue curve and its scatter, from level against cycles, with run-outs censored."""


def strain_life(
    file: File,
    young_mpa: Annotated[float | None, _positive("Young's modulus. Default: from the table, else steel's.")] = None,
    basis: Annotated[str | None, _word("amplitude|range", "Where a header does not tell.")] = None,
    strength_exponent: Annotated[float | None, _within(-0.5, -0.005, "Hold b at this.")] = None,
    ductility_exponent: Annotated[float | None, _within(-2, -0.1, "Hold c at this.")] = None,
    runout: Runout = None,
    strain_column: Column = None,
    stress_column: Column = None,
    cycles_column: Column = None,
    status_column: Column = None,
    strain_unit: Unit = None,
    unit: Annotated[str | None, _word("UNIT", "Of the stress, where the header gives none.")] = None,
    cycles_unit: Unit = None,
) -> None:
    """A metal's strain-life and cyclic curves, from strain, and best stress too, against cycles."""


def growth(
    file: File,
    law: Annotated[str, _word("paris|walker|threshold|energy|nasgro|table", "The law to fit.")] = "paris",
    ratio: Ratio = None,
    k_column: Column = None,
    rate_column: Column = None,
    k_unit: Unit = None,
    rate_unit: Unit = None,
    k_is: Annotated[str | None, _word("range|max", "What the column of K holds.")] = None,
    geometry: Annotated[
        str | None, _word("wide|center|edge|compact", "The test piece, for lengths against cycles.")
    ] = None,
    stress_mpa: Annotated[
        float | None, _positive("Its largest gross stress; for compact, force over thickness times width.")
    ] = None,
    width_mm: Annotated[float | None, _positive("Its full width. A centre crack's length is the half length.")] = None,
    cycles_column: Column = None,
    length_column: Column = None,
    specimen_column: Column = None,
    cycles_unit: Unit = None,
    length_unit: Unit = None,
    ratio_exponent: Annotated[float | None, _positive("Hold the exponent of 1 - R at this.")] = None,
    yield_mpa: Annotated[float | None, _positive("For the energy law.")] = None,
    toughness: Annotated[float | None, _positive("Hold the toughness at this, in MPa sqrt(m).")] = None,
    threshold: Annotated[float | None, _within(0, 100, "Hold the threshold at this, in MPa sqrt(m).")] = None,
    threshold_exponent: Annotated[float | None, _within(0, 5, "Hold NASGRO's p at this.")] = None,
    toughness_exponent: Annotated[float | None, _within(0, 5, "Hold NASGRO's q at this.")] = None,
    constraint: Annotated[float | None, _within(1, 3, "Hold NASGRO's constraint factor at this.")] = None,
) -> None:
    """A growth law, from da/dN against K, or from crack length against cycles."""


def rubber(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Nominal stress against stretch or strain.")],
    mode: Annotated[
        list[str] | None, _word("uniaxial|compression|planar|equibiaxial|simple_shear", "Once for each file.")
    ] = None,
    law: Annotated[str | None, _word("neo_hookean|mooney_rivlin|yeoh", "Default: the best stable one.")] = None,
    compound: Annotated[
        str, _word("NAME", "The tire's compound that the TOML is for; skim suits a specimen too.")
    ] = "skim",
    strain_is: Annotated[str | None, _word("stretch|strain|percent", "Where the header does not tell.")] = None,
    strain_column: Column = None,
    stress_column: Column = None,
    unit: Unit = None,
) -> None:
    """Hyperelastic constants, with a check of their stability."""


def ageing(
    file: File,
    law: Annotated[str, _word("hyperbolic|exponential", "The law to fit.")] = "hyperbolic",
    temperature_c: Annotated[float | None, _within(-50, 150, "The oven's, where the file does not state it.")] = None,
    reference_c: Annotated[float | None, _within(-50, 150, "Give the rate at this. Default: the coolest oven.")] = None,
    age_column: Column = None,
    strength_column: Column = None,
    unit: Annotated[
        str | None, _word("UNIT", "Of the age, such as years or days, where the header gives none.")
    ] = None,
) -> None:
    """The rate of ageing, from strength against age; from several ovens, its activation energy too."""


def _filled(kind: Any, given: dict[str, Any]) -> Any:
    """A dataclass of flags, each taken by its name. One may hold another."""
    types = {field.name: field.type for field in fields(kind)}
    return kind(**{name: _filled(each, given) if is_dataclass(each) else given[name] for name, each in types.items()})


def _command(declared: Callable[..., None]) -> Callable[..., None]:
    """With the declared flags and the shared ones. It runs the recipe in the folder of the same name."""

    def command(**given: Any) -> None:
        recipe = import_module(f"...fits.{declared.__name__}.recipe", __package__)
        source = given.get("files") or given["file"]
        brief = recipe.run(source, given["decimal"], given["sheet"], _filled(recipe.FLAGS, given))
        first = source[0] if isinstance(source, list) else source
        saved = brief.save(given["out"] or (Path(f"{first.stem}_fit") if os.access(".", os.W_OK) else None))
        emit(given["as_json"], brief.document, brief.lines + saved)

    flags = [flag for each in (declared, _shared) for flag in signature(each).parameters.values()]
    command.__signature__ = Signature(flags)  # pyright: ignore[reportFunctionMemberAccess]
    command.__annotations__ = declared.__annotations__ | _shared.__annotations__
    return command


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Fit constants to your own tests.")
    for declared in (sn, strain_life, growth, rubber, ageing):
        group.command(declared.__name__.replace("_", "-"), help=declared.__doc__)(_command(declared))
    app.add_typer(group, name="fit")
