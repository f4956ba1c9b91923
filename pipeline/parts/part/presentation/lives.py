"""A life in blocks, in words and as a curve, for metal and rubber alike."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....results.outcome import Curve, Metric, Picture
from ....results.pictures import plain_ticks
from ....text import duration, rounded
from ..model import Part

LIFE_METRICS = (Metric("life.blocks", "Life", "blocks", True), Metric("life.b10_blocks", "B10 life", "blocks", True))
MESH_CAVEAT = " It is no better than the mesh at the hot spot: refine it there until the life settles."


def life_summary(part: Part, median: float, b_lives: dict[str, float]) -> dict[str, Any]:
    life = {"blocks": median} | {f"{name}_blocks": value for name, value in b_lives.items()}
    per_year = part.keys.fatigue.blocks_per_year
    return life | (
        {name.replace("blocks", "years"): value / per_year for name, value in life.items()} if per_year else {}
    )


def block_words(part: Part) -> str:
    channels = part.keys.channels
    if any(channel.record for channel in channels):
        return "repeats of the record"
    if any(channel.follows_steps for channel in channels):
        return "repeats of the steps"
    spectra = [channel.block_cycles for channel in channels if channel.kw is not None]
    return f"blocks of {spectra[0]:,} cycles" if spectra else "cycles"


def life_sentence(part: Part, life: dict[str, Any]) -> str:
    median, b10, words = life["blocks"], life["b10_blocks"], block_words(part)
    if np.isinf(median):
        return (
            "Unlimited." if np.isinf(b10) else f"Unlimited for most, but one in ten cracks by {rounded(b10)} {words}."
        )
    years = f" ({duration(life['years'])})" if "years" in life else ""
    return f"A crack starts after {rounded(median)} {words}{years}; in one part of ten, by {rounded(b10)}."


def reliability(lives: np.ndarray, shares_failed: np.ndarray, words: str) -> tuple[list[Curve], list[Picture]]:
    ends = np.isfinite(lives) & (lives > 0)
    if ends.sum() < 2 or lives[ends][-1] <= 1.001 * lives[ends][0]:
        return [], []
    columns = {"blocks": lives[ends], "reliability": 1 - shares_failed[ends]}

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.semilogx(*columns.values())
        axes.set(xlabel=words, ylabel="share of parts with no crack", ylim=(0, 1.02))
        if lives[ends][-1] < 100 * lives[ends][0]:
            plain_ticks(axes.xaxis)
            axes.xaxis.set_major_formatter(lambda life, _: rounded(life, 3))

    picture = Picture("reliability", "The scatter of life at the worst point.", draw, (8.0, 3.5))
    return [Curve("reliability", "Reliability", columns, "reliability", log_x=True)], [picture]


def history_picture(history: np.ndarray, label: str, caption: str) -> Picture:
    def draw(figure: Figure) -> None:
        axes, closed = figure.subplots(), np.r_[history, history[0]]
        axes.plot(closed, linewidth=1.5 if len(history) < 300 else 0.5)
        axes.set(xlabel="sample", ylabel=label)

    return Picture("history", caption, draw, (8.0, 3.2))
