"""durafem fit strain-life."""

from pathlib import Path

from ....postprocess.fitting.strain_life import StrainLifeFit, fit_strain_life
from ...results.brief import Brief
from ...tables.table import Options, open_table
from ..groups import Group, fit_each
from .presentation import present
from .reading import StrainLifeFlags, read_tests

FLAGS = StrainLifeFlags


def run(file: Path, decimal: str | None, sheet: str | None, flags: StrainLifeFlags) -> Brief:
    table = open_table(file, Options(decimal, sheet))
    read = read_tests(table, flags)

    def fit(group: Group) -> StrainLifeFit:
        young = None if read.young is None else read.young[group.rows]
        return fit_strain_life(read.tests.at(group.rows), young, flags.strength_exponent, flags.ductility_exponent)

    return present(fit_each(table, read.groups, fit), table)
