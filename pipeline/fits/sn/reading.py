"""A table of fatigue tests."""

import re
from dataclasses import dataclass

import numpy as np

from ...tables import units
from ...tables.table import Table
from ..checks import chosen
from ..columns import LOGARITHMS, name_the_rest, without_logarithm
from ..conditions import RATIO, read_conditions
from ..groups import Group, groups_of
from ..levels import BASES, WORDS, preferred, ratio_from, value_held
from ..lives import LifeFlags, life_columns, read_lives

_STRESS = (
    "stress s sa sm sr smax smin seq σ σa σm σmax σmin δσ δs spannung spannungsamplitude oberspannung unterspannung "
    "mittelspannung contrainte напряжение"
)
_LEVEL = f"{_STRESS} amplitude range stretch level max min mean"
_KNOWN = f"{_LEVEL} {WORDS} {LOGARITHMS} eq equivalent von mises axial cyclic fatigue λ lambda ratio"
_STRAIN = "strain ε εa δε εt εp dehnung dehnungsamplitude déformation деформация microstrain"


@dataclass(frozen=True)
class SnFlags:
    """The flags of the command, under their own names."""

    lives: LifeFlags
    measure: str | None
    basis: str | None
    ratio: float | None
    stress_column: str | None
    unit: str | None
    pool: bool


@dataclass(frozen=True)
class SnTests:
    """One value for each test. `levels` are the `basis` of the `measure`: in MPa, or a stretch."""

    levels: np.ndarray
    cycles: np.ndarray
    ran_out: np.ndarray
    measure: str
    basis: str
    groups: list[Group]


def read_tests(table: Table, flags: SnFlags) -> SnTests:
    named = table.named(flags.stress_column, "stress_column") if flags.stress_column else None
    columns = life_columns(table, flags.lives, named)
    applied = _level_column(table, columns.taken) if named is None else named
    measure, basis = _meaning(table, applied, flags)
    (levels,), lines = table.read(applied)
    factor = 1.0 if measure == "stretch" else table.factor(applied, "stress", flags.unit, "unit", assume=True)
    levels = without_logarithm(table, applied, levels) * factor
    least = 1 if (measure, basis) == ("stretch", "peak") else 0
    table.require(levels > least, lines, "the level must be above 0, and a peak stretch above 1.")
    lives = read_lives(table, columns, lines, flags.lives)
    lines = lines[lives.rows]
    conditions = read_conditions(table, lines, applied)
    if measure != "stretch":
        stresses = {applied: factor} | _other_stresses(table, flags.unit)
        if implied := ratio_from(table, stresses, lines):
            conditions |= {} if RATIO in conditions else implied
            for index in stresses:
                table.use(index)
    if flags.ratio is not None:
        if RATIO in conditions:
            raise table.refuse("states its own load ratio. Leave out --ratio.")
        conditions[RATIO] = np.full(len(lines), flags.ratio)
    groups = groups_of(table, conditions, len(lines), flags.pool)
    name_the_rest(table, lines, are_groups=len(groups) > 1)
    return SnTests(levels[lives.rows], lives.cycles, lives.ran_out, measure, basis, groups)


def _is_strain(table: Table, column: int) -> bool:
    return bool(table.naming(_STRAIN, [column])) or units.quantity_in(table.titles[column]) == "strain"


def _level_column(table: Table, taken: list[int | None]) -> int:
    free = [index for index in table.numeric if index not in taken]
    likely = [
        index for index in free if table.naming(_LEVEL, [index]) or units.factor_in(table.titles[index], "stress")
    ]
    likely = [
        index
        for index in likely
        if units.quantity_in(table.titles[index]) in (None, "stress") and not _is_strain(table, index)
    ]
    found = preferred(table, table.naming(_LEVEL, likely) or likely)
    if len(found) > 1:
        raise table.unsure("cannot tell which column holds the stress", "stress_column", found)
    strains = [index for index in free if _is_strain(table, index)]
    return (found or strains or [table.find(None, "stress_column", "stress load force", taken)])[0]


def _other_stresses(table: Table, unit: str | None) -> dict[int, float]:
    """Unused columns of stress that hold another value of the cycle, each with its factor to MPa."""
    free = [index for index in table.numeric if index not in table.used and value_held(table, index)]
    factors = {index: units.factor_in(table.titles[index], "stress") for index in free if not _is_strain(table, index)}
    return {
        index: factor or units.factor_of(unit or "MPa", "stress") or 1.0
        for index, factor in factors.items()
        if factor
        or (
            set(units.name_words(table.titles[index])) <= set(_KNOWN.split())
            and not units.stated_unit(table.titles[index])
        )
    }


def _meaning(table: Table, column: int, flags: SnFlags) -> tuple[str, str]:
    """The measure, and which value of a cycle the column holds."""
    title = table.label(column)
    if _is_strain(table, column):
        raise table.refuse(
            f"{title} is a strain, and this curve is one of stress. For a metal, use `durafem fit strain-life`. "
            "For rubber, give the stretch: 1 plus the strain."
        )
    is_s_eq = re.search(r"\bs ?eq\b", " ".join(units.words(title))) is not None
    said = "stretch" if table.naming("stretch λ lambda", [column]) else "s_eq" if is_s_eq else None
    measure = chosen("--measure", flags.measure or said or "von_mises", ("s_eq", "von_mises", "stretch"))
    table.understand(column, "the level", _KNOWN, "stress")
    held = value_held(table, column)
    if flags.basis is None and held not in (None, *BASES):
        raise table.refuse(f"{title} is a cycle's {held} value. A curve needs its amplitude, its range or its peak.")
    if flags.basis is None and held is None:
        held = "amplitude" if measure == "von_mises" else "peak"
        table.note(
            f"{title} is taken as each cycle's {held}, of the measure {measure}. --basis and --measure say otherwise."
        )
    return measure, chosen("--basis", flags.basis or held or "", BASES)
