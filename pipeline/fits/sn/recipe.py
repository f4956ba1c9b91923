"""durafem fit sn."""

from pathlib import Path

from ....postprocess.fitting.sn import SnCurve, fit_curve
from ...results.brief import Brief
from ...tables.table import Options, open_table
from ..groups import Group, fit_each
from ..lives import LifeFlags
from .presentation import present
from .reading import SnFlags, read_tests

__all__ = ["FLAGS", "LifeFlags", "SnFlags", "run"]

FLAGS = SnFlags


def run(file: Path, decimal: str | None, sheet: str | None, flags: SnFlags) -> Brief:
    table = open_table(file, Options(decimal, sheet))
    tests = read_tests(table, flags)

    def fit(group: Group) -> SnCurve:
        rows = group.rows
        return fit_curve(tests.levels[rows], tests.cycles[rows], tests.ran_out[rows], tests.measure, tests.basis)

    return present(tests, fit_each(table, tests.groups, fit), table)
