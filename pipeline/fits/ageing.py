"""durafem fit ageing."""

from typing import TYPE_CHECKING

import numpy as np

from ...postprocess.damage.service import SECONDS_A_YEAR, strength_left
from ...postprocess.fitting.ageing import fit_ageing
from ..results.brief import Brief
from ..results.outcome import Picture
from ..tables.table import Table
from ..text import literal
from .brief import chosen, fit_brief, naming, require_size

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def ageing_brief(table: Table, law_name: str, age: str | None, strength: str | None, unit: str | None) -> Brief:
    law = chosen("--law", law_name, ("hyperbolic", "exponential"))
    aged = table.find(age, "age_column", "age time years months weeks days hours")
    tested = table.find(strength, "strength_column", "strength stress", [aged])
    (ages, strengths), lines = table.read(aged, tested)
    require_size(table, len(lines))
    table.require((ages >= 0) & (strengths > 0), lines, "an age must not be negative, and a strength must be above 0.")
    years = ages * table.factor(aged, "time", unit, "unit") / SECONDS_A_YEAR
    with naming(table):
        beta, new, cov = fit_ageing(law, years, strengths)

    def draw(figure: "Figure") -> None:
        axes, span = figure.subplots(), np.linspace(0, years.max(), 200)
        axes.plot(years, strengths, "ko", markersize=4)
        axes.plot(
            span, new.value * strength_left(law, beta.value * span), label=f"{law}, β = {beta.value:.3g} per year"
        )
        axes.set(xlabel="age, years", ylabel=literal(table.label(tested)), ylim=(0, None))
        axes.legend()

    keys = {"ageing": {"beta_per_year": beta.value, "law": law}}
    return fit_brief(
        {"beta_per_year": beta, "new_strength": new}, keys, {"strength_cov": cov}, table.notes, Picture("fit", "", draw)
    )
