"""A drum with its web, in words."""

from typing import Any

import numpy as np

from ......postprocess.stress.newman_raju import FITTED_DEPTH_SHARE
from .....errors import Warn
from .....results.outcome import Answer, Listing
from .....text import rounded
from ...presentation.wording import warn_of_the_law
from ...schema import Schema
from ..model import WebDrum, WebResult
from .summary import followed, friction_work

_PLACES = {
    "bore": "in the bore",
    "fillet": "in the web's fillet",
    "web": "in the web",
    "barrel": "outside the barrel",
    "mouth": "at the mouth",
}
_ENDINGS = {
    "fracture": "breaks the drum",
    "through the wall": "is through the wall",
    "reaches the mouth": "reaches the mouth",
    "through the width": "has crossed the web",
}
_WARM_C, _CHANGED_C = 400, 720
# The share of the wall past which an allowable depth calls for caution.
_DEEP_SHARE = 0.25
# The range of lives, in cycles, in which a strain-life curve has been tested.
_TESTED = (10, 1e7)


def _stops(count: float) -> str:
    return "under 1 stop" if count < 1 else f"{rounded(count)} stops"


def _headline(summary: dict[str, Any], result: WebResult) -> str:
    life, stops = result.life, summary["life"]["stops"]
    if np.isinf(stops):
        return "Unlimited: no crack starts and runs."
    if life.cause == "elsewhere" and result.initiation.elsewhere:
        end = f"a crack starts {_PLACES[result.initiation.elsewhere.region]}"
    else:
        crack = f"crack {life.number}" if life.cause == "given" else "a heat check"
        end = f"{crack} {_ENDINGS[followed(result).ending]}"
    return f"{_stops(stops).capitalize()} ({rounded(summary['life']['km'])} km), until {end}."


def _of_the_check(summary: dict[str, Any]) -> str:
    born, check = summary["initiation"]["bore_stops"], summary["heat_check"]
    if born > summary["life"]["stops"] or np.isinf(born):
        return "The bore does not check" + ("." if np.isinf(born) else f" before that; it would after {_stops(born)}.")
    size = f"{check['final_depth_mm']:.2g} mm deep and {check['final_length_mm']:.0f} mm long"
    fates = {"never starts": "; such a check does not grow", "arrest": f"; the check stops by itself, {size}"}
    return f"The bore checks after {_stops(born)}{fates.get(check['stop_reason'], '')}."


def _of_inspection(model: WebDrum, summary: dict[str, Any]) -> str:
    allowable, interval = summary["allowable_depth_mm"], summary["inspection_interval"]["km"]
    if np.isinf(allowable):
        return f"No crack in the bore, up to {FITTED_DEPTH_SHARE:.0%} of the wall deep, runs on."
    stays = f"A crack in the bore up to {allowable:.2g} mm deep may stay" if allowable else "No crack may stay"
    found = f"{model.rules.detectable:.2g} mm"
    if np.isinf(interval):
        return f"{stays} in service, so one that is missed at {found} does no harm."
    if interval == 0:
        return f"{stays} in service. One of {found} is already critical, so inspection must find smaller ones."
    return f"{stays} in service. To find one of {found} in time, inspect every {rounded(interval)} km."


def _why(summary: dict[str, Any], result: WebResult) -> str:
    heat = (
        f"The bore reaches {summary['peak_temperature_c']:.0f} °C, and its hoop stress runs from "
        f"{summary['bore_hoop_min_mpa']:.0f} to {summary['bore_hoop_max_mpa']:.0f} MPa."
    )
    residual, first = summary["residual_hoop_max_mpa"], result.initiation.stresses[0]
    if not result.cycled.plastic.any():
        heat += " Nothing yields, so no stress is left."
    else:
        heat += f" Yielding leaves up to {rounded(residual)} MPa of hoop tension in the cold drum."
    if summary["initiation"]["region"] == "bore":
        return heat
    return f"{heat} Across the first crack, the stress runs from {first.min():.0f} to {first.max():.0f} MPa."


def answer_of(model: WebDrum, summary: dict[str, Any], result: WebResult) -> Answer:
    first = summary["initiation"]
    where = "Nowhere."
    if np.isfinite(first["stops"]):
        where = (
            f"The first crack starts {_PLACES[first['region']]}, at z = {first['z_mm']:.0f} and r = "
            f"{first['r_mm']:.0f} mm, after {_stops(first['stops'])}. It runs {first['runs']}."
        )
    lining = (
        "The lining fits the cold drum and does not wear. A bedded one would spare the bore, and strain the web more."
        if model.brake.pivots
        else "The pressure is given, so no hot band forms; with contact, the bore checks far sooner."
    )
    confidence = (
        f"Lives are medians if every stop is like these, from fatigue data taken cold, with no creep. {lining} "
        "No measured life has been compared: trust ratios between designs."
    )
    if summary["peak_temperature_c"] > _CHANGED_C:
        confidence = f"Not at all: past {_CHANGED_C} °C, none of the constants holds. The brake is overloaded."
    life = f"{_headline(summary, result)} {_of_the_check(summary)} {_of_inspection(model, summary)}"
    return Answer(life, where, _why(summary, result), confidence)


def _warn_of_heat(keys: Schema, peak: float, say: Warn) -> None:
    hot = keys.material.hot
    if peak > _CHANGED_C:
        say(f"The bore reaches {peak:,.0f} °C, where iron transforms and linings burn. No life given here holds.")
    elif peak > _WARM_C:
        constant = "" if hot else " Its properties are taken as constant: give material.hot."
        say(f"The bore reaches {peak:.0f} °C. Iron then softens and creeps, and the lining fades.{constant}")
    if hot and peak > hot.temperature_c[-1]:
        say(f"material.hot ends at {hot.temperature_c[-1]:g} °C. Its last values serve up to {peak:,.0f} °C.")


def _warn_of_allowable(model: WebDrum, allowable: float, say: Warn) -> None:
    wall = model.outline.least_wall
    if allowable > _DEEP_SHARE * wall:
        share = f"{allowable / wall:.0%}" if np.isfinite(allowable) else f"over {FITTED_DEPTH_SHARE:.0%}"
        say(
            f"The allowable depth is {share} of the wall, with no safety factor. It is for one crack alone, in this "
            f"braking, at a threshold of {model.chosen.threshold:g} MPa√m. Do not take it as a limit for discarding."
        )


def warn(keys: Schema, model: WebDrum, summary: dict[str, Any], result: WebResult, say: Warn) -> None:
    section, born, path = result.waves.section, result.initiation, followed(result)
    _warn_of_heat(keys, summary["peak_temperature_c"], say)
    if (tension := born.stresses.max()) > keys.material.tensile_strength_mpa:
        say(f"A stress of {tension:.0f} MPa passes the tensile strength of {keys.material.tensile_strength_mpa:g} MPa.")
    if np.isfinite(first := born.sites[0].blocks) and not _TESTED[0] <= first <= _TESTED[1]:
        say(f"The first crack takes {rounded(first)} repeats, outside the 10 to 1e7 for which strain-life holds.")
    site = born.elsewhere if result.life.cause == "elsewhere" else born.sites[0]
    if site and np.isfinite(site.blocks):
        reach = section.distance_to(model.outline.held, section.corners[[site.corner]])[0]
        if reach < 0.6 * model.outline.least_wall:
            say("The web cracks beside the hub, which is taken as rigid. A joint that gives or slips would ease it.")
    _warn_of_allowable(model, result.checks.allowable, say)
    if len(model.outline.sharp_corners):
        say("The section has a sharp inner corner, where stress has no bound. It is not assessed: give it a fillet.")
    if len(path.blocks) > 1 or np.isfinite(result.checks.allowable):
        warn_of_the_law(keys, model.chosen, path.first[:, 0], path.first[:, 1], say)
    if path.cracks[-1, 0] > FITTED_DEPTH_SHARE * model.outline.least_wall:
        say(f"The crack passes {FITTED_DEPTH_SHARE:.0%} of the wall, beyond which its K is extrapolated.")
    if any(run.earlier for run in model.duty.runs):
        say("Stops in a row never cool here, so the cycle from cold to hot is not counted. A schedule counts it.")
    if keys.irregular and 0 < result.life.blocks < 10:
        say("Life is under 10 blocks, so the order of the stops matters; they are taken as evenly mixed.")


def evidence_of(model: WebDrum, result: WebResult) -> dict[str, str]:
    section, heated, run = result.waves.section, result.heated[-1], model.duty.runs[-1]
    made = model.share * sum(friction_work(model, braking) for braking in run.applications)
    instants = sum(len(leg.times) for leg in heated.legs)
    return {
        "Section": (
            f"{len(section.triangles):,} quadratic triangles, the thinnest {section.depths[1]:.2g} mm; "
            f"the mean and {len(model.brake.orders)} harmonics"
        ),
        "Cycle": f"{instants:,} instants at {len(model.brake.angles)} angles; closed in pass {result.cycled.passes}",
        "Heat in; stored and lost": f"{made:,.1f} kJ; {heated.stored / 1000:,.1f} and {heated.lost / 1000:,.1f} kJ",
    }


def sites_of(summary: dict[str, Any]) -> Listing:
    rows = [
        [spot["region"], rounded(spot["stops"]), f"{spot['z_mm']:.0f}", f"{spot['r_mm']:.0f}", spot["runs"]]
        for spot in summary["hot_spots"]
    ]
    return Listing("The first crack in each region", ["Region", "Stops", "z, mm", "r, mm", "It runs"], rows)
