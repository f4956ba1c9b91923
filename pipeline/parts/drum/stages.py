"""The costly work on a drum, each piece returning arrays for the cache."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....meshes.cracked.cracks import Crack, tips_of, turned
from ....meshes.cracked.ring import DrumRing
from ....postprocess.growth.laws import TO_MPA_SQRT_M, GrowthLaw
from ....postprocess.growth.mixed_mode import driving_force
from ....postprocess.stress.point_stress import stress_responses
from ....solvers.drum.loaded import LoadedRing
from .geometry import crack_of
from .model import Drum, Growing
from .schema import CrackKeys

Report = Callable[[str], None]
_STOP_FRAMES = 13
_MAP_STEP = 0.45
_ANGLES = np.radians(np.arange(-75, 91, 15))


def _frame(drum: Drum, loaded: LoadedRing, start: float, sample: int) -> dict[str, np.ndarray]:
    moved, stress, rise = loaded.instant(drum.brakings[-1], start, sample)
    points = loaded.mesh.points
    radii = np.linalg.norm(points, axis=1)
    out, round_ = points / radii[:, None], points[:, ::-1] * (-1, 1) / radii[:, None]
    hoop, radial, shear = (
        np.einsum("ni,nij,nj->n", a, stress, b) for a, b in ((round_, round_), (out, out), (out, round_))
    )
    values = np.column_stack([moved, hoop + drum.residual_hoop(radii), radial, shear, rise])
    return {"points": points, "triangles": loaded.mesh.triangles.astype(np.int32), "values": values.astype(np.float32)}


def _named(prefix: str, arrays: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    return {f"{prefix} {name}": array for name, array in arrays.items()}


def uncracked(drum: Drum, depths: np.ndarray) -> dict[str, Any]:
    """Stress (depth, radial/hoop/shear, stop, start, sample) at these depths, its extremes, and the heat."""
    ring, last = drum.ring, drum.brakings[-1]
    points = np.outer(ring.bore + np.r_[0, depths, ring.wall], (1, 0))
    spots = [(point, ring.wall / (80 if index == 0 else 20)) for index, point in enumerate(points)]
    loaded = drum.loaded(ring, (), spots)
    responses, residual = stress_responses(loaded.body, points), drum.residual_hoop(points[:, 0])
    stress = loaded.histories(responses[3:-3], drum.brakings, drum.starts())
    stress[1::3] += residual[1:-1, None, None, None]
    hoop = (
        loaded.histories([responses[1], responses[-2]], [last], drum.starts(24))[:, 0, :, 1:-1]
        + residual[[0, -1], None, None]
    )
    found: dict[str, Any] = {"stress": stress.reshape(len(depths), 3, *stress.shape[1:]), "bore_hoop": hoop[0, 0]}
    found |= {"hoop_min": hoop.min(axis=(1, 2)), "hoop_max": hoop.max(axis=(1, 2)), "peak_rise": 0.0}
    if last.temperature is not None:
        heat, radii = last.temperature, ring.bore + np.linspace(0, ring.wall, 41)
        mean, hottest = heat.at_bore()
        round_ = np.exp(2j * np.pi * np.arange(120) / 120)[:, None] * radii
        samples = np.searchsorted(last.stop.times, last.stop.duration * np.array([0.1, 0.3, 0.6, 0.999]))
        profiles = [heat.at(np.stack([round_.real, round_.imag], axis=-1), sample).mean(axis=0) for sample in samples]
        found |= {
            "bore_mean": mean,
            "bore_hottest": hottest,
            "profiles": profiles,
            "profile_times": last.stop.times[samples],
        }
        peak = max(braking.temperature.at_bore()[1].max() for braking in drum.brakings if braking.temperature)
        found |= {"peak_rise": peak, "heat_stored": heat.heat_stored, "heat_lost": heat.heat_lost}
    return found


def growth(
    drum: Drum, ring: DrumRing, cracks: tuple[Crack, ...], law: GrowthLaw, step: float, report: Report
) -> dict[str, Any]:
    """The case's own cracks, grown to their end, with frames of the first stop and of each step."""
    stop, frames = drum.brakings[-1].stop, {}

    def record(loaded: LoadedRing, intensities: np.ndarray) -> dict[str, np.ndarray]:
        if not frames:
            samples = np.linspace(0, len(stop.turned) - 1, _STOP_FRAMES).round().astype(int)
            frames.update(
                {"stop_times": stop.times[samples], "unknowns": loaded.body.nodes.size, "intensities": intensities}
            )
            for index, sample in enumerate(samples):
                frames.update(_named(f"stop {index}", _frame(drum, loaded, 0.0, sample)))
        if not cracks:
            return _frame(drum, loaded, 0.0, 0)
        tip, start, sample = np.unravel_index(intensities[:, 0, -1].argmax(), intensities[:, 0, -1].shape)
        angle = drum.starts()[start] + np.arctan2(*loaded.mesh.tips[tip].point[::-1])
        return _frame(drum, loaded, angle, int(np.clip(sample - 1, 0, len(stop.turned) - 1)))

    if not cracks:
        still = _named("step 0", record(drum.loaded(ring, ()), np.zeros(0)))
        return frames | still | {"life": np.inf, "reason": "never starts", "stops": [0.0], "solves": 1, "error": 0.0}
    model = Growing(drum, ring, law, record)
    grown = model.to_the_end(cracks, step, report)
    found = {"life": grown.life, "reason": grown.reason, "error": grown.error, "solves": model.solves, **frames}
    found |= {
        "stops": [each.blocks for each in grown.steps],
        "level_rates": drum.stops.level_rates(law, grown.steps[0].force).sum(axis=0),
    }
    by_crack = np.zeros((3, len(grown.steps), len(cracks)))
    for index, each in enumerate(grown.steps):
        found |= _named(f"step {index}", each.crack.kept)
        owner = [tip.crack for tip in tips_of(each.crack.cracks)]
        by_crack[0, index] = [np.ptp(np.linalg.norm(crack.path, axis=1)) for crack in each.crack.cracks]
        np.maximum.at(by_crack[1, index], owner, each.force.max(axis=(1, 2, 3)))
        np.add.at(by_crack[2, index], owner, each.rates)
    found |= {f"path {number}": crack.path for number, crack in enumerate(grown.steps[-1].crack.cracks)}
    return found | {"depths": by_crack[0], "forces": by_crack[1], "rates": by_crack[2]}


def radial_crack(drum: Drum, ring: DrumRing, depths: np.ndarray, report: Report) -> dict[str, Any]:
    """K (depth, mode, stop, start, sample) of one straight radial crack at the bore."""
    found = []
    for depth in depths:
        report(f"{'rough' if ring.roughness else 'smooth'} bore, {depth:.2g} mm")
        found.append(drum.intensities(drum.loaded(ring, (crack_of(ring, CrackKeys(depth_mm=float(depth))),)))[0])
    return {"intensities": np.array(found, np.float32)}


def flaw_lives(
    drum: Drum, depths: np.ndarray, stress: np.ndarray, length: float, law: GrowthLaw, report: Report
) -> dict[str, Any]:
    """The life of a flaw centred at each depth, grown by finite elements; the first and the last are open to their
    surface.

    A buried flaw takes the angle at which the uncracked stress would drive it hardest. At a surface, radial is worst.
    """
    ring, lives, angles = drum.ring, [], []
    for index, (depth, (radial, hoop, shear)) in enumerate(zip(depths, stress, strict=True)):
        report(f"a flaw at {depth:.3g} mm")
        is_buried = 0 < index < len(depths) - 1
        cos, sin = (part(2 * _ANGLES)[:, None, None, None] for part in (np.cos, np.sin))
        normal, sliding = (
            (hoop + radial) / 2 + (hoop - radial) / 2 * cos - shear * sin,
            (hoop - radial) / 2 * sin + shear * cos,
        )
        force = np.sqrt(np.pi * length / 2) * TO_MPA_SQRT_M * driving_force(normal, sliding)
        usable = np.flatnonzero(is_buried | (_ANGLES == 0))
        angle = _ANGLES[
            usable[np.lexsort((force.max(axis=(1, 2, 3))[usable], drum.stops.rates(law, force)[usable]))[-1]]
        ]
        span = length * turned(np.array([1.0, 0]), float(angle))
        if is_buried:
            path = np.array([ring.bore + depth, 0]) + np.outer((-0.5, 0.5), span)
        else:
            path = np.array([ring.bore + (ring.wall if index else 0), 0]) + np.outer((0, -1 if index else 1), span)
        lives.append(Growing(drum, ring, law).to_the_end((Crack(path, is_buried),), _MAP_STEP, lambda _: None).life)
        angles.append(np.degrees(angle))
    return {"life": lives, "angle_deg": angles}
