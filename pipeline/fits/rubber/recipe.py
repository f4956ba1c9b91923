"""durafem fit rubber."""

from pathlib import Path

from ....postprocess.fitting.rubber import LAWS, RubberFit, best_stable_fit
from ...results.brief import Brief
from ...tables.table import Options, open_table
from ..checks import chosen
from ..groups import Group, fit_each
from .presentation import present
from .reading import RubberFlags, read_tests

FLAGS = RubberFlags
_COMPOUNDS = ("skim", "tread", "sidewall", "apex", "rim_strip", "inner_liner")


def run(files: list[Path], decimal: str | None, sheet: str | None, flags: RubberFlags) -> Brief:
    compound, law = chosen("--compound", flags.compound, _COMPOUNDS), flags.law and chosen("--law", flags.law, LAWS)
    tables = [open_table(file, Options(decimal, sheet)) for file in files]
    tests = read_tests(tables, flags)

    def fit(group: Group) -> RubberFit:
        return best_stable_fit(law, tests.stretch[group.rows], tests.nominal[group.rows], tests.modes[group.rows])

    return present(tests, fit_each(tables[0], tests.groups, fit), compound, tables)
