"""durafem fit rubber."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ...postprocess.fitting.rubber import LAWS, MODES, RubberFit, fit_rubber
from ..errors import DataError, InputError
from ..results.brief import Brief
from ..results.outcome import Picture
from ..tables import units
from ..tables.table import Table
from .brief import chosen, fit_brief, naming, require_size

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SYNONYMS = {"pureshear": "planar", "biaxial": "equibiaxial", "tension": "uniaxial", "compression": "uniaxial"} | {
    mode: mode for mode in MODES
}
_DEFAULT_BULK_MPA = 160.0


def _stretches(table: Table, column: int, values: np.ndarray, given: str | None) -> np.ndarray:
    words = set(units.words(table.titles[column]))
    said = (
        "stretch"
        if words & {"stretch", "lambda", "λ", "ratio"}
        else "percent"
        if words & {"percent", "pct"}
        else "strain"
        if "strain" in words
        else None
    )
    if said == "strain" and values.max() > 12 and not given:
        raise table.refuse(
            f"{table.label(column)} runs to {values.max():g}, and states no unit. Give --strain-is percent or strain."
        )
    if not (given or said):
        if not 0.9 <= values[0] <= 1.3 or values.max() > 12:
            raise table.refuse(
                f"{table.label(column)} may be a stretch or a strain. Give --strain-is stretch, strain or percent."
            )
        table.notes.append(f"{table.path.name}: {table.label(column)} starts near 1, and is read as a stretch.")
    kind = chosen("--strain-is", given or said or "stretch", ("stretch", "strain", "percent"))
    strain = values / (100 if kind == "percent" else 1)
    return (
        values
        if kind == "stretch"
        else np.exp(np.minimum(strain, 9))
        if words & {"true", "log", "logarithmic"}
        else 1 + strain
    )


def _test(
    table: Table, mode: str | None, strain: str | None, stress: str | None, unit: str | None, strain_is: str | None
) -> tuple[np.ndarray, ...]:
    """Stretches, nominal stresses in MPa, and each point's mode."""
    if not any(table.titles) and len(table.numeric) == 2 and not (strain or stress):
        strain = str(table.numeric[0] + 1)
    pulled = table.find(
        strain,
        "strain_column",
        "stretch strain lambda λ elongation",
        [table.named(stress, "stress_column") if stress else None],
    )
    loaded = table.find(stress, "stress_column", "stress", [pulled])
    (values, stresses), lines = table.read(pulled, loaded)
    require_size(table, len(lines))
    stretch = _stretches(table, pulled, values, strain_is)
    table.require((stretch > 0.05) & (stretch < 15), lines, "the stretch is not within 0.05 to 15. Check --strain-is.")
    nominal = (
        stresses
        * table.factor(loaded, "stress", unit, "unit", assume=True)
        / (stretch if table.matching("true cauchy", [loaded]) else 1)
    )
    column = table.matching("mode test type kind", [index for index, kind in enumerate(table.kinds) if kind == "text"])
    if mode is None and column:
        modes = np.array([_SYNONYMS.get("".join(units.words(text)), "") for text in table.texts(column[0], lines)])
        table.require(modes != "", lines, f"{table.label(column[0])} should be one of {', '.join(MODES)}.")
        return stretch, nominal, modes
    if mode is None:
        table.notes.append(f"{table.path.name} is taken as a uniaxial test. --mode says otherwise.")
    return (
        stretch,
        nominal,
        np.full(
            len(stretch), _SYNONYMS[chosen("--mode", (mode or "uniaxial").replace("_", "").replace("-", ""), _SYNONYMS)]
        ),
    )


def _fits_its_tests(fit: RubberFit, stretch: np.ndarray, modes: np.ndarray) -> bool:
    return all(fit.stable_up_to(mode) > stretch[modes == mode].max() for mode in set(modes))


def rubber_brief(
    tables: list[Table],
    modes_given: list[str],
    law: str | None,
    strain: str | None,
    stress: str | None,
    unit: str | None,
    strain_is: str | None,
    table_name: str,
) -> Brief:
    if len(modes_given) not in (0, len(tables)):
        raise InputError(f"--mode: give it once for each of the {len(tables)} files, in their order.")
    tests = [
        _test(table, mode, strain, stress, unit, strain_is)
        for table, mode in zip(tables, modes_given or [None] * len(tables), strict=True)
    ]
    stretch, nominal, modes = (np.concatenate(parts) for parts in zip(*tests, strict=True))
    with naming(tables[0]):
        fits = [fit_rubber(chosen("--law", law or "neo_hookean", LAWS), stretch, nominal, modes)]
    for other in () if law else ("mooney_rivlin", "yeoh"):
        with suppress(DataError):
            fits.append(fit_rubber(other, stretch, nominal, modes))
    fit = min(fits, key=lambda each: (not _fits_its_tests(each, stretch, modes), each.score))
    if not _fits_its_tests(fit, stretch, modes):
        raise tables[0].refuse(
            f"the {fit.law} constants that fit best are unstable within the tests' own range. Choose another --law."
        )
    warnings, limits = (
        [note for table in tables for note in table.notes],
        {mode: fit.stable_up_to(mode) for mode in MODES},
    )
    warnings += [
        f"These constants are unstable in {mode} tension beyond a stretch of {limit:.2f}."
        for mode, limit in limits.items()
        if limit < np.inf
    ]
    if fit.misfit > 0.1:
        warnings.append(f"The law misses the points by {fit.misfit:.0%} RMS. Fit only the strains that the part sees.")
    keys, shear = (
        {f"{name}_mpa": value for name, value in fit.values.items()},
        2 * (fit.values["c10"] + fit.values["c01"]),
    )
    if table_name != "rubber" or 50 * shear > _DEFAULT_BULK_MPA:
        keys["bulk_mpa"] = float(f"{100 * shear:.2g}")
        warnings.append("These tests do not give the bulk modulus. It is assumed to be 100 times the shear modulus.")

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        for number, mode in enumerate(MODES):
            if (rows := modes == mode).any():
                span = np.linspace(min(stretch[rows].min(), 1), max(stretch[rows].max(), 1), 200)
                axes.plot(stretch[rows], nominal[rows], "o", color=f"C{number}", markersize=4, label=mode)
                axes.plot(span, fit.nominal_stress(span, mode), color=f"C{number}")
        axes.set(xlabel="stretch", ylabel="nominal stress, MPa", title=fit.law)
        axes.legend()

    facts = {"law": fit.law, "misfit": fit.misfit, "stable": min(limits.values()) == np.inf}
    brief = fit_brief(
        {f"{name}_mpa": each for name, each in fit.constants.items()},
        {table_name: keys},
        facts,
        warnings,
        Picture("fit", "", draw),
    )
    brief.document["stable_up_to_stretch"] = limits
    return brief
