"""durafem fit ageing."""

from pathlib import Path

from ....postprocess.fitting.ageing import fit_ageing
from ...results.brief import Brief
from ...tables.table import Options, open_table
from ..checks import chosen
from ..groups import fit_each
from .presentation import present
from .reading import AgeingFlags, read_tests

FLAGS = AgeingFlags


def run(file: Path, decimal: str | None, sheet: str | None, flags: AgeingFlags) -> Brief:
    law = chosen("--law", flags.law, ("hyperbolic", "exponential"))
    table = open_table(file, Options(decimal, sheet))
    samples = read_tests(table, flags)
    fits = fit_each(
        table, samples.groups, lambda group: fit_ageing(law, samples.tests.at(group.rows), flags.reference_c)
    )
    return present(samples, fits, table)
