"""A drum's results in words."""

from typing import Any

import numpy as np

from .....postprocess.cracked_ring.histories import SoundRing
from ....errors import Warn
from ....growth.model import ChosenLaw, warn_outside_table
from ....results.outcome import Answer
from ....text import rounded
from ..model import RingDrum, RingResult
from ..schema import Schema

_ENDINGS = {
    "fracture": "until it fractures",
    "through the wall": "until it is through the wall",
    "cracks met": "until two cracks meet; what they do together is not followed",
    "breaks out": "until a piece breaks out of the surface",
}
_AT = {"bore": "at the bore", "outside": "outside"}


def _limits(surfaces: dict[str, Any]) -> str:
    """Each of the surface that allows the least."""
    (allowable, limiting), (critical, breaking) = (
        min((surfaces[name][key], at) for name, at in _AT.items())
        for key in ("allowable_depth_mm", "critical_depth_mm")
    )
    if np.isinf(allowable):
        return "No radial crack grows, at either surface."
    limits = f"A radial crack up to {allowable:.2g} mm deep may stay in service; the limit is set {limiting}."
    return limits + (f" One of {critical:.2g} mm is critical {breaking}." if np.isfinite(critical) else "")


def _with_the_worse_surface(keys: Schema, summary: dict[str, Any], headline: str) -> str:
    name = summary["surfaces"]["worse"]
    worse, is_given = summary["surfaces"][name], any(crack.surface == name for crack in keys.cracks)
    if is_given or worse["stops"] >= summary["life"]["stops"]:
        return headline
    stops = f"{rounded(worse['stops'])} stops" if worse["stops"] else "None"
    given = headline[0].lower() + headline[1:]
    return f"{stops}, were the {worse['crack_depth_mm']:.2g} mm crack {_AT[name]}, the worse surface. As given, {given}"


def answer_of(keys: Schema, summary: dict[str, Any], chosen: ChosenLaw) -> Answer:
    reason, life, limits = summary["stop_reason"], summary["life"], _limits(summary["surfaces"])
    confidence = (
        "This is a free ring. A real drum's web would cut the shoes' stress several times, so these lives are far too "
        "short for one: add [web]. The crack spans the whole width, and no scatter or safety factor is included. "
        "An absolute life needs your own iron's growth tests."
    )
    if not keys.cracks:
        return Answer(
            f"Unlimited: the case has no crack. {limits}",
            "Nowhere.",
            "The birth of a crack is not modelled.",
            confidence,
        )
    number = int(np.argmax([crack["final_driving_force_mpa_sqrt_m"] for crack in summary["cracks"]]))
    crack = summary["cracks"][number]
    if reason == "never starts":
        headline = "Unlimited: the crack does not grow."
    elif reason == "arrest":
        headline = f"Unlimited: the crack arrests at {crack['final_depth_mm']:.2g} mm."
    elif life["stops"] == 0:
        headline = (
            "None: the crack is already critical." if reason == "fracture" else f"None: growth ends at once ({reason})."
        )
    else:
        headline = f"{rounded(life['stops'])} stops ({rounded(life['km'])} km), {_ENDINGS[reason]}."
    side = " outside" if keys.cracks[number].surface == "outside" else ""
    where = f"Crack {number}, at {keys.cracks[number].position_deg:g}°{side}, {crack['initial_depth_mm']:.2g} mm deep"
    where += (
        f" and growing to {crack['final_depth_mm']:.2g} mm."
        if crack["final_depth_mm"] > 1.001 * crack["initial_depth_mm"]
        else "."
    )
    why = (
        f"The bore's hoop stress runs from {summary['bore_hoop_min_mpa']:.0f} "
        f"to {summary['bore_hoop_max_mpa']:.0f} MPa in a stop. "
        f"That drives the crack with {crack['initial_driving_force_mpa_sqrt_m']:.3g} MPa√m, against a threshold of "
        f"{chosen.threshold:g} and a toughness of {chosen.law.critical:g}."
    )
    return Answer(f"{_with_the_worse_surface(keys, summary, headline)} {limits}", where, why, confidence)


def sources_of(keys: Schema, chosen: ChosenLaw) -> dict[str, str]:
    return dict.fromkeys(chosen.derived, "published" if keys.growth.law == "threshold" else "assumed")


def warn_of_the_law(keys: Schema, chosen: ChosenLaw, low: np.ndarray, high: np.ndarray, say: Warn) -> None:
    """`low` and `high` are the K of cycles that were met."""
    if keys.growth.law == "threshold" and "growth.coefficient_m" in chosen.derived:
        say(
            "The published growth coefficient is very fast beside usual data for iron and steel. "
            "Fit your own with `durafem fit growth`."
        )
    warn_outside_table(chosen.law, low, high, say)


def warn(keys: Schema, summary: dict[str, Any], sound: SoundRing, chosen: ChosenLaw, say: Warn) -> None:
    material = keys.material
    if (tension := sound.hoop_max.max()) > material.tensile_strength_mpa:
        say(
            f"The elastic hoop stress of {tension:.0f} MPa passes the tensile "
            f"strength of {material.tensile_strength_mpa:g} MPa, with no crack at all."
        )
    if (compression := -sound.hoop_min.min()) > material.compressive_yield_mpa:
        say(
            f"The elastic hoop stress of −{compression:.0f} MPa passes the "
            f"compressive yield strength of {material.compressive_yield_mpa:g} MPa. "
            "The bore will cool into tension, which shortens life: give it as residual_stress, or add [web]."
        )
    if summary["peak_temperature_c"] > 400:
        say(
            f"The bore reaches {summary['peak_temperature_c']:.0f} °C. "
            "Its properties and the friction are taken as constant."
        )
    force = max((crack["initial_driving_force_mpa_sqrt_m"] for crack in summary["cracks"]), default=0)
    if 0.9 * chosen.threshold < force < 1.1 * chosen.threshold:
        say(
            "The crack starts within 10 % of the threshold, "
            "where a small change of load makes life far shorter or unlimited."
        )
    if 0 < summary["life"].get("blocks", 0) < 10:
        say("Life is under 10 blocks, so the order of the stops matters; they are taken as evenly mixed.")


def evidence_of(keys: Schema, model: RingDrum, result: RingResult) -> dict[str, str]:
    drum, grown, heat = model.drum, result.grown, result.sound.heat
    stop = drum.stops[-1]
    evidence = {
        "The stop": (
            f"{stop.pressure:.3g} MPa for {stop.duration:.3g} s and "
            f"{stop.turns:.2g} turns, in {len(stop.times):,} samples"
        ),
        "First mesh": f"{grown.first_stop.unknowns:,} unknowns, on quadratic triangles",
        "Growth": (
            f"{len(grown.stops) - 1} steps from {grown.solves} meshes; estimated error in life {grown.error:.2%}"
        ),
    }
    if drum.thermal and heat:
        width = keys.geometry.width_mm
        made = drum.thermal.share * stop.work(drum.ring.bore, width) / 1000
        kept, lost = heat.stored * width / 1e6, heat.lost * width / 1e6
        evidence["Heat in; stored and lost"] = (
            f"{made:.1f} kJ; {kept:.1f} and {lost:.1f} kJ. Solved on the uncracked ring."
        )
    return evidence
