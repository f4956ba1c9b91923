"""A ring's keys of summary.json."""

from typing import Any

import numpy as np

from .....meshes.cracked.cracks import tips_of
from .....postprocess.cracked_ring.depth_curve import Surface
from ....results.outcome import Metric
from ..model import RingDrum, RingResult
from ..schema import Schema

METRICS = (
    Metric("life.stops", "Life", "stops", True),
    Metric("life.km", "Life", "km", True),
    Metric("allowable_depth_mm", "Allowable depth at the bore", "mm", True),
    Metric("surfaces.outside.stops", "Life of that crack outside", "stops", True),
    Metric("surfaces.outside.allowable_depth_mm", "Allowable depth outside", "mm", True),
    Metric("critical_depth_mm", "Critical depth at the bore", "mm", True),
    Metric("depth_for_required_life_mm", "Depth at the bore for the required distance", "mm", True),
    Metric("peak_temperature_c", "Peak temperature", "°C", False),
    Metric("bore_hoop_max_mpa", "Largest hoop stress at the bore", "MPa", False),
)


def _cracks(model: RingDrum, result: RingResult) -> list[dict[str, Any]]:
    grown, owner = result.grown, np.array([tip.crack for tip in tips_of(model.cracks)])
    return [
        {
            "initial_k1_max_mpa_sqrt_m": grown.first_stop.intensities[owner == number, 0].max(),
            "initial_k2_max_mpa_sqrt_m": abs(grown.first_stop.intensities[owner == number, 1]).max(),
            "initial_driving_force_mpa_sqrt_m": grown.forces[0, number],
            "final_driving_force_mpa_sqrt_m": grown.forces[-1, number],
            "initial_depth_mm": grown.depths[0, number],
            "final_depth_mm": grown.depths[-1, number],
            "path_mm": path,
        }
        for number, path in enumerate(grown.paths)
    ]


def _surface(surface: Surface) -> dict[str, float]:
    return {
        "crack_depth_mm": surface.depth,
        "stops": surface.stops,
        "allowable_depth_mm": surface.allowable,
        "critical_depth_mm": surface.critical,
        "depth_for_required_life_mm": surface.lasting,
    }


def _worse_surface(result: RingResult) -> str:
    bore, outside = ((each.stops, each.allowable) for each in (result.bore, result.outside))
    return "outside" if outside < bore else "bore"


def summary_of(keys: Schema, model: RingDrum, result: RingResult) -> dict[str, Any]:
    stops, stop, sound = float(result.grown.life), model.drum.stops[-1], result.sound
    return {
        "life": {"stops": stops, "km": 1000 * stops / keys.service.stops_per_1000_km}
        | ({"blocks": stops / model.stops.block.total} if keys.irregular else {}),
        "stop_reason": result.grown.reason,
        "allowable_depth_mm": result.bore.allowable,
        "critical_depth_mm": result.bore.critical,
        "depth_for_required_life_mm": result.bore.lasting,
        "surfaces": {
            "worse": _worse_surface(result),
            "bore": _surface(result.bore),
            "outside": _surface(result.outside),
        },
        "cracks": _cracks(model, result),
        "peak_temperature_c": keys.thermal.ambient_c + (sound.heat.peak if sound.heat else 0.0),
        "bore_hoop_min_mpa": sound.hoop_min[0],
        "bore_hoop_max_mpa": sound.hoop_max[0],
        "stop": {
            "shoe_pressure_mpa": stop.pressure,
            "duration_s": stop.duration,
            "turns": stop.turns,
            "work_kj": stop.work(keys.geometry.bore_radius_mm, keys.geometry.width_mm) / 1000,
        },
    }
