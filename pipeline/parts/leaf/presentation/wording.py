"""A leaf's results in words."""

import numpy as np

from ....errors import Warn
from ....growth.presentation import wording
from ....growth.presentation.warnings import warn_of
from ....results.life_colours import LEGEND
from ....results.outcome import Answer
from ....text import rounded
from ..model import LeafModel
from ..result import LeafResult, MappedBeam
from ..schema import BeamKeys, LoadKeys, Schema

_TESTED_CYCLES = (10, 1e7)
_MOST_MISS = 0.03


def answer_of(keys: Schema, result: LeafResult) -> Answer:
    why = wording.why(result.grown, keys.material.yield_mpa)
    return Answer(_headline(keys, result), _where(keys, result), why, _confidence(keys, result))


def _headline(keys: Schema, result: LeafResult) -> str:
    history, started = result.grown.history, result.started
    if started and np.isinf(started.cycles):
        return "Unlimited: no crack starts."
    if started and np.isinf(history.life):
        return f"{wording.no_life(history)} It starts after {rounded(started.cycles)} cycles."
    if not started and (sentence := wording.no_life(history)):
        return sentence
    interval = history.inspection_interval(keys.inspection.detectable_depth_mm, keys.inspection.chances)
    advice = f"Inspect every {rounded(interval)} cycles." if interval else "It fails before an inspection can find it."
    life = f"{rounded(result.life)} cycles" + (f" ({rounded(result.blocks)} blocks)" if keys.irregular else "")
    if started:
        life += f" from new: {rounded(started.cycles)} to start a crack, and {rounded(history.life)} as it grows"
    return f"{life}, {wording.ending(history)}. {advice}"


def _where(keys: Schema, result: LeafResult) -> str:
    where = wording.where(keys.crack, result.grown.history)
    if result.mapped:
        x, y, _ = result.mapped.stress.centres[result.mapped.flaws.worst]
        along = f"{abs(x):.0f} mm {'from' if x > 0 else 'inside'}" if abs(x) >= 1 else "at"
        where += f" It is worst {along} the seat's edge, {abs(y):.0f} mm from the middle."
    if result.started and result.started.depth and np.isfinite(result.started.cycles):
        where += f" It starts {result.started.depth:.2g} mm below the surface."
    return where


def _confidence(keys: Schema, result: LeafResult) -> str:
    sentences = ["The case gives no scatter, so this is one nominal life."]
    if lives := result.lives:
        b10, b1 = rounded(lives.quantile(0.1)), rounded(lives.quantile(0.01))
        is_given = keys.scatter.size_cov or keys.scatter.rate_cov or keys.scatter.toughness_cov
        scatter = "the case's scatter" if is_given else "the scatter of the life to a crack alone"
        sentences = [f"With {scatter}, B10 is {b10} and B1 {b1} cycles."]
    if result.started and keys.material.fatigue_strength_mpa is None:
        sentences.append("The life to a crack rests on assumed constants of SAE 5160: fit your own.")
    return " ".join([*sentences, wording.trust(keys.growth, result.grown)]).strip()


def map_caption(keys: Schema, result: LeafResult) -> str:
    lives = "The life from new, and its two parts," if result.started else f"The life of this {keys.crack.shape} flaw"
    mixed = ", with the cycles evenly mixed" if result.grown.ordered else ""
    return f"{lives} at each point of the tension face{mixed}. The seat lies left of the dotted line. {LEGEND}"


def warn(keys: Schema, model: LeafModel, result: LeafResult, say: Warn) -> None:
    warn_of(keys.growth, keys.inspection, result.grown, keys.material.yield_mpa, say)
    if keys.beam and result.mapped:
        _warn_of_beam(keys, keys.beam, result.mapped, say)
    if not (result.started and model.surface):
        return
    if not _TESTED_CYCLES[0] <= result.started.cycles <= _TESTED_CYCLES[1]:
        say("Strain-life curves are measured from about 10 to 1e7 cycles, and the life to a crack lies outside that.")
    if result.started.depth > keys.crack.depth_mm:
        say(
            f"The crack starts {result.started.depth:.2g} mm down, but is grown from the surface at "
            f"{keys.crack.depth_mm:g} mm deep. Raise crack.depth_mm past its origin."
        )
    if keys.crack.geometry_factor and model.surface.notch_factor == 1:
        say("The geometry factor acts on growth alone. If it stands for a notch, give initiation.notch_factor too.")


def _warn_of_beam(keys: Schema, beam: BeamKeys, mapped: MappedBeam, say: Warn) -> None:
    if mapped.stress.deflection > 0.25 * beam.length_mm:
        say("The end deflects by over a quarter of the length. The solve is linear, and overstates the stress.")
    if beam.cells_along < 10 or beam.cells_across < 3 or mapped.stress.miss > _MOST_MISS:
        say("The mesh is too coarse to find the peak of the stress. Raise beam.cells_along and beam.cells_across.")
    if keys.load.bending_share:
        say("load.bending_share is not used: the beam's own solve splits the stress.")
    if beam.force_n is not None and keys.load.max_stress_mpa != LoadKeys().max_stress_mpa:
        say("load.max_stress_mpa is not used: beam.force_n sets the load.")
