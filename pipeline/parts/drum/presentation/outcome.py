"""A ring's whole outcome: its summary and sentences, with its curves and their figures."""

import numpy as np

from .....postprocess.growth.mixed_mode import driving_force
from ....errors import Warn
from ....irregular.presentation import damage_by_level
from ....results.outcome import Curve, Outcome, Picture
from ..model import RingDrum, RingResult
from ..schema import Schema
from . import figures, wording
from .fields import fields_of
from .summary import METRICS, summary_of

_SHALLOWEST_SHOWN_MM = 0.25


def outcome_of(keys: Schema, model: RingDrum, result: RingResult, warn: Warn) -> Outcome:
    summary, flaws, limits = summary_of(keys, model, result), result.flaws, result.bore
    wording.warn(keys, summary, result.sound, model.chosen, warn)
    wording.warn_of_the_law(keys, model.chosen, np.zeros(result.grown.forces.size), result.grown.forces.ravel(), warn)
    ambient, times, heat = keys.thermal.ambient_c, model.drum.stops[-1].times, result.sound.heat
    fields, by_depth = fields_of(model, result, ambient), _life_against_depth(result)
    marks = {
        "allowable at the bore": limits.allowable,
        f"lasts {keys.service.required_km:,g} km there": limits.lasting,
        "critical there": limits.critical,
    }
    by_flaw = {"depth_mm": flaws.depths, "stops": flaws.stops, "angle_deg": flaws.angles_deg}
    curves = [by_depth, Curve("life_map", "Life of a flaw", by_flaw)]
    pictures = [
        figures.life_against_depth(by_depth, marks, model.rough_um),
        figures.life_map(fields.life_map, flaws, model.ring.bore),
        figures.stress(result.grown.first_stop.worst, times, result.sound),
    ]
    if heat:
        columns = {"time_s": times, "hottest_c": ambient + heat.bore_hottest, "mean_c": ambient + heat.bore_mean}
        curves.append(Curve("temperature", "The bore's temperature", columns, "hottest_c"))
        pictures.append(figures.temperature(times, heat, model.ring.wall, ambient))
    if model.cracks:
        more_curves, more_pictures = _of_cracks(keys, model, result)
        curves, pictures = curves + more_curves, pictures + more_pictures
    note = f"The life map is not of the case's cracks, but of one flaw {flaws.length:g} mm long, tried at each depth."
    return Outcome(
        summary,
        wording.answer_of(keys, summary, model.chosen),
        METRICS,
        wording.evidence_of(keys, model, result),
        curves,
        pictures,
        fields,
        derived=model.chosen.derived | {"life_map.flaw_mm": flaws.length},
        notes=[note],
        sources=wording.sources_of(keys, model.chosen),
    )


def _life_against_depth(result: RingResult) -> Curve:
    smooth = result.smooth
    deepest = min(result.bore.critical, smooth.depths[-1])
    depths = smooth.depths[:2]
    if deepest > smooth.depths[0]:
        depths = np.geomspace(min(_SHALLOWEST_SHOWN_MM, deepest / 4), deepest, 80)
    columns = {"depth_mm": depths, "smooth_stops": smooth.life_at(depths)}
    if result.rough:
        lives = np.array([curve.life_at(depths) for curve in result.rough])
        columns |= {
            "rough_median_stops": np.median(lives, axis=0),
            "rough_least_stops": lives.min(axis=0),
            "rough_most_stops": lives.max(axis=0),
        }
    columns["outside_stops"] = result.outside_curve.life_at(depths)
    return Curve("life_against_depth", "Life against initial depth", columns, "smooth_stops", log_y=True)


def _intensity(times: np.ndarray, intensities: np.ndarray) -> Curve:
    """At the tip, and from the start, that is driven hardest."""
    opening, sliding = intensities[:, :, -1, :, 1 : len(times) + 1].swapaxes(0, 1)
    force = driving_force(opening, sliding)
    at = np.unravel_index(force.argmax(), force.shape)[:2]
    columns = {"time_s": times, "k1_mpa_sqrt_m": opening[at], "k2_mpa_sqrt_m": sliding[at], "kp_mpa_sqrt_m": force[at]}
    return Curve("intensity", "K through the stop", columns, "k1_mpa_sqrt_m")


def _of_cracks(keys: Schema, model: RingDrum, result: RingResult) -> tuple[list[Curve], list[Picture]]:
    grown, block = result.grown, model.stops.block
    worst = int(grown.forces[-1].argmax())
    columns = {
        "stops": grown.stops,
        "depth_mm": grown.depths[:, worst],
        "kp_max_mpa_sqrt_m": grown.forces[:, worst],
        "rate_mm_per_stop": grown.rates[:, worst],
    }
    intensity = _intensity(model.drum.stops[-1].times, grown.first_stop.intensities)
    curves = [intensity, Curve("growth", "The worst crack's growth", columns, "depth_mm")]
    pictures = [
        figures.intensity(intensity, model.chosen.threshold),
        figures.crack_paths(model.ring, model.cracks, grown),
    ]
    if len(grown.stops) > 1:
        pictures.append(figures.growth_rate(grown, result.smooth, result.bore.critical))
    if keys.irregular:
        curve, picture = damage_by_level(
            block.high, block.count, grown.level_rates, "deceleration, m/s²", "deceleration_m_s2"
        )
        curves, pictures = [*curves, curve], [*pictures, picture]
    return curves, pictures
