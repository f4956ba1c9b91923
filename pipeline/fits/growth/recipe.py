"""durafem fit growth."""

from pathlib import Path

from ....postprocess.fitting.growth import GrowthFit, fit_growth
from ....postprocess.fitting.nasgro import fit_nasgro
from ....postprocess.fitting.rate_table import fit_table
from ...results.brief import Brief
from ...tables.table import Options, open_table
from ..checks import chosen
from ..groups import Group, fit_each
from .flags import GrowthFlags
from .presentation import present
from .reading import held_constants, read_tests

FLAGS = GrowthFlags
_LAWS = ("paris", "walker", "threshold", "energy", "nasgro", "table")


def run(file: Path, decimal: str | None, sheet: str | None, flags: GrowthFlags) -> Brief:
    law = chosen("--law", flags.law.replace("tabulated", "table"), _LAWS)
    table = open_table(file, Options(decimal, sheet))
    tests = read_tests(table, law, flags)

    def fit(group: Group) -> GrowthFit:
        data = tests.data.at(group.rows)
        held = held_constants(table, law, data, flags)
        return (
            fit_table(data)
            if law == "table"
            else fit_nasgro(data, held)
            if law == "nasgro"
            else fit_growth(law, data, held)
        )

    return present(law, tests.data, fit_each(table, tests.groups, fit), table)
