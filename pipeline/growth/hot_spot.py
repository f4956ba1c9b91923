"""A crack at a hot spot of any metal part: three calls, one each for its model, its recipe and its presentation."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...postprocess.growth.crack_plane import CrackPlane, crack_plane
from ...postprocess.growth.history import History
from ...postprocess.growth.sequence import cycles_by_peak
from ..case.load import Case
from ..context import RunContext
from ..errors import Warn
from ..results.outcome import Metric, Outcome
from ..text import rounded
from .crack_model import CrackModel, Section, crack_model_of
from .crack_schema import HotSpotCrackKeys, SteelGrowthKeys
from .presentation import figures, summary, warnings, wording
from .stages import Grown, grown_crack

__all__ = [
    "HotSpotCrack",
    "HotSpotCrackKeys",
    "HotSpotGrowth",
    "SteelGrowthKeys",
    "grown_at_hot_spot",
    "hot_spot_crack",
    "with_crack",
]
_BINS = 100
_MOST_SHEAR = 0.3


@dataclass(frozen=True)
class HotSpotCrack:
    keys: HotSpotCrackKeys
    growth: SteelGrowthKeys
    model: CrackModel


@dataclass(frozen=True)
class HotSpotGrowth:
    crack: HotSpotCrack
    plane: CrackPlane
    grown: Grown


def hot_spot_crack(case: Case[Any], keys: HotSpotCrackKeys, growth: SteelGrowthKeys, warn: Warn) -> HotSpotCrack:
    material = (keys.yield_mpa, keys.toughness_mpa_sqrt_m)
    section = Section(keys.thickness_mm, keys.width_mm, keys.bending_share, *material, keys.residual_stress, "crack")
    return HotSpotCrack(keys, growth, crack_model_of(case, keys, growth, section, warn))


def grown_at_hot_spot(
    crack: HotSpotCrack, unit_stresses: np.ndarray, loads: np.ndarray, context: RunContext
) -> HotSpotGrowth:
    """`unit_stresses` (channel, 6) are in MPa, and `loads` (channel, sample) are one repeat."""
    with context.stage("growth"):
        plane, model = crack_plane(unit_stresses, loads), crack.model
        cycles = cycles_by_peak(plane.stress)
        grown = grown_crack(model, model.under(cycles.condensed(_BINS)), model.order_of(cycles), context)
    return HotSpotGrowth(crack, plane, grown)


def with_crack(outcome: Outcome, found: HotSpotGrowth, initiation_blocks: float, warn: Warn) -> Outcome:
    """The part's own outcome, with the crack's growth after its life to a crack."""
    crack, grown, history = found.crack, found.grown, found.grown.history
    lives = {"blocks": history.blocks, "cycles": history.life, "blocks_from_new": initiation_blocks + history.blocks}
    lives |= {"mixed_blocks": grown.mixed.blocks} if grown.ordered else {}
    facts = lives | summary.facts(grown, crack.keys.inspection) | {"normal": found.plane.normal.tolist()}
    life = _life(history, lives["blocks_from_new"])
    _warn(found, warn)
    (curve, pictures), derived = figures.charts(grown), crack.model.chosen.derived
    metrics = [
        Metric("crack.blocks", "Growth of the crack", "blocks", True),
        Metric("crack.blocks_from_new", "Life from new, with that growth", "blocks", True),
    ]
    return dataclasses.replace(
        outcome,
        answer=dataclasses.replace(outcome.answer, life=f"{outcome.answer.life} {life}"),
        summary={**outcome.summary, "crack": facts},
        metrics=[*outcome.metrics, *metrics],
        evidence={**outcome.evidence, **summary.evidence(grown)},
        curves=[*outcome.curves, curve],
        pictures=[*outcome.pictures, *pictures],
        notes=[*outcome.notes, _note(found), *wording.notes(crack.growth, grown)],
        derived={**outcome.derived, **derived},
        sources={**outcome.sources, **dict.fromkeys(derived, "assumed")},
    )


def _life(history: History, from_new: float) -> str:
    if sentence := wording.no_life(history):
        return f"Its further life is {sentence[0].lower()}{sentence[1:]}"
    grows = f"A crack there grows for {rounded(history.blocks)} blocks more, {wording.ending(history)}"
    return f"{grows}: {rounded(from_new)} from new."


def _note(found: HotSpotGrowth) -> str:
    keys, grown = found.crack.keys, found.grown
    where, why = wording.where(keys, grown.history), wording.why(grown, keys.yield_mpa)
    return f"Growth at the worst hot spot. {where} {why} {wording.trust(found.crack.growth, grown)}".strip()


def _warn(found: HotSpotGrowth, warn: Warn) -> None:
    keys, growth = found.crack.keys, found.crack.growth
    warnings.warn_of(growth, keys.inspection, found.grown, keys.yield_mpa, warn)
    if growth.law not in ("energy", "table") and growth.coefficient_m is None:
        warn("The crack grows by assumed constants of a hardened steel. Fit your metal's with `durafem fit growth`.")
    if found.plane.shear_share > _MOST_SHEAR:
        warn(
            f"On the crack's plane, shear ranges over {found.plane.shear_share:.0%} of the opening stress's range. "
            "Only opening is counted, so the crack may grow faster."
        )
    if not (keys.bending_share or keys.stress_profile or keys.geometry_factor):
        warn(
            "The hot spot's stress is taken to act through the whole wall, which is harsh at a notch. "
            "Give crack.stress_profile, crack.geometry_factor or crack.bending_share."
        )
