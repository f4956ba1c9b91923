"""Curves and figures of rubber's damage and reliability over time."""

import numpy as np
from matplotlib.figure import Figure

from ...postprocess.damage.curve import FatigueCurve
from ...postprocess.lives import QUANTILES
from ...postprocess.rubber.over_time import Band, DamageOverTime, FlawsOverTime
from ..results.outcome import Curve, Picture
from ..text import duration, time_unit

GAUSSIAN_WARNING = (
    "The Gaussian closure allows negative damage and misjudges the tails; the true distribution is the default."
)
Story = tuple[list[Curve], list[Picture]]
# A test's years and damage.
Measured = tuple[np.ndarray, np.ndarray]


def measure_label(curve: FatigueCurve) -> str:
    return {"s_eq": "S_eq, MPa", "von_mises": "von Mises stress, MPa", "stretch": "largest stretch"}[curve.measure]


def story_of(
    found: DamageOverTime | FlawsOverTime | None, measured: Measured | None = None, place: str = "", suffix: str = ""
) -> Story:
    """`place`, such as "in the bead", goes into the titles, and `suffix` into the files' names."""
    if found is None:
        return [], []
    if isinstance(found, FlawsOverTime):
        return _flaw_story(found, place, suffix)

    def banded(mean: str, band: Band) -> dict[str, np.ndarray]:
        return {"years": found.years, mean: band.mean, "band_low": band.low, "band_high": band.high}

    survival = {"years": found.years, "reliability": found.reliability, "density_per_year": found.life_density}
    tables = (
        ("reliability", "Reliability", survival, "reliability"),
        ("damage", "Mean damage", banded("mean_damage", found.damage), "mean_damage"),
        ("strength", "Strength left", banded("mean", found.strength), None),
        ("damage_density", "Density of damage", {"damage": found.damages, "density": found.damage_density}, None),
    )
    curves = [Curve(name + suffix, f"{title} {place}".strip(), *rest) for name, title, *rest in tables]  # pyright: ignore[reportArgumentType]
    caption = (
        f"Strength, damage and reliability over time, at the worst point{place and ' ' + place}. "
        "D = 1 is the birth of a crack."
    )
    name = "damage_and_reliability" + suffix
    return curves, [Picture(name, caption, lambda figure: _draw_damage(figure, found, measured), (9, 6.2))]


def _draw_damage(figure: Figure, found: DamageOverTime, measured: Measured | None) -> None:
    ageing, damage, spread, survival = figure.subplots(2, 2).flat
    for axes in figure.axes:
        axes.locator_params(nbins=5)
    unit, scale = time_unit(found.years[-1])
    time = found.years * scale
    ageing.fill_between(time, found.strength.low, found.strength.high, alpha=0.2)
    ageing.plot(time, found.strength.mean)
    ageing.set(xlabel=unit, ylabel="strength / new mean", ylim=(0, None))
    damage.fill_between(time, found.damage.low, found.damage.high, alpha=0.2, label=f"{found.confidence:.2%} of parts")
    damage.plot(time, found.damage.mean, label="mean")
    if measured is not None:
        damage.plot(measured[0] * scale, measured[1], ".", color="C3", markersize=3, label="test")
    damage.set(xlabel=unit, ylabel="damage D")
    damage.legend(loc="upper left" if measured is None else "best")
    spread.plot(found.damages, found.damage_density)
    spread.set(xlabel=f"damage D after {duration(found.at_years)}", ylabel="density", ylim=(0, None))
    survival.plot(time, found.reliability, label="reliability")
    survival.plot(
        time, found.life_density / max(found.life_density.max(), 1e-300), "--", label="density of life / peak"
    )
    for name, life in found.lives.items():
        survival.plot(life * scale, 1 - QUANTILES[name], "ko", markersize=4)
        survival.annotate(f" {name.upper()}", (life * scale, 1 - QUANTILES[name]), va="bottom", fontsize=8)
    survival.set(xlabel=unit, ylim=(0, 1.1))
    survival.legend(loc="center right" if found.lives["b50"] < found.years[-1] / 2 else "center left")


def _flaw_story(found: FlawsOverTime, place: str, suffix: str) -> Story:
    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.plot(found.years, 1 - found.failed, ".-")
        axes.set(xlabel="years", ylabel="reliability")

    title, spared = f"Reliability {place}".strip(), 1 - found.failed.max()
    caption = f"{title}, from the scatter of flaw size."
    if spared > 0.001:
        caption += f" {spared:.1%} of parts have a flaw too small to grow."
    curve = Curve("reliability" + suffix, title, {"years": found.years, "reliability": 1 - found.failed}, "reliability")
    return [curve], [Picture("reliability" + suffix, caption, draw)]
