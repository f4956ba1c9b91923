"""Tests of crack growth, and the constants that are not to be fitted."""

from dataclasses import dataclass

import numpy as np

from ....postprocess.fitting.growth import GrowthData, depends_on_ratio
from ...errors import InputError
from ...tables import units
from ...tables.table import Table
from ..conditions import RATIO
from ..groups import Group, groups_of
from .flags import GrowthFlags
from .lengths import read_lengths
from .rates import RATE, read_rates

_PUBLISHED_RATIO_EXPONENT = 0.9
_CAN_HOLD = {
    "walker": ("ratio_exponent",),
    "threshold": ("ratio_exponent", "threshold"),
    "energy": ("yield", "toughness"),
    "nasgro": ("threshold", "toughness", "threshold_exponent", "toughness_exponent", "constraint"),
}
_HOLDING_FLAGS = {name: name for names in _CAN_HOLD.values() for name in names} | {"yield": "yield_mpa"}


@dataclass(frozen=True)
class GrowthTests:
    data: GrowthData
    groups: list[Group]


def read_tests(table: Table, law: str, flags: GrowthFlags) -> GrowthTests:
    in_rate_units = any(units.factor_in(title, "growth rate") for title in table.titles)
    has_rates = (
        flags.rate_column or flags.k_column or ((table.naming(RATE) or in_rate_units) and not flags.length_column)
    )
    data, conditions = read_rates(table, flags) if has_rates else read_lengths(table, flags)
    if (data.ratios < 0).any() and law not in ("nasgro", "table"):
        table.note("where R is below 0, only the part of the cycle in tension counts, as in a case.")
    # Paris' law alone does not know R.
    if law == "paris" and depends_on_ratio(data):
        conditions = {RATIO: data.ratios} | conditions
        table.note("the rate depends on R, which Paris' law does not know. --law walker or nasgro fits every R as one.")
    elif law == "paris" and np.ptp(data.ratios) > 0.05:
        table.note(
            f"the tests at R = {data.ratios.min():g} to {data.ratios.max():g} lie on one curve, and are fitted "
            "together."
        )
    return GrowthTests(data, groups_of(table, conditions, len(data.rates), flags.pool))


def held_constants(table: Table, law: str, data: GrowthData, flags: GrowthFlags) -> dict[str, float]:
    if law == "energy" and flags.yield_mpa is None:
        raise InputError("--law energy needs the yield stress, --yield-mpa.")
    exponent = flags.ratio_exponent
    if law == "threshold" and exponent is None and np.ptp(data.ratios) < 0.05:
        exponent = _PUBLISHED_RATIO_EXPONENT
        table.note(f"one load ratio cannot fix its exponent, which is held at the published {exponent}.")
    given = {name: getattr(flags, flag) for name, flag in _HOLDING_FLAGS.items()} | {"ratio_exponent": exponent}
    given, held = {name: value for name, value in given.items() if value is not None}, _CAN_HOLD.get(law, ())
    for name in given:
        if name not in held:
            table.note(f"--{_HOLDING_FLAGS[name].replace('_', '-')} is not used by --law {law}.")
    return {name: given[name] for name in held if name in given}
