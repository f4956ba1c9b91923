"""A thinner wedge at the belt's edge, and the drum in a gentle stop, on other meshes and under a bedded lining."""

from pathlib import Path
from typing import Any

from .timing import run

_CRACK = ("mesh.sectors=48", "mesh.refine=0.5", "belt_crack.lengths_mm=[1, 3, 5, 8]")
_DRUMS = {
    "from_40_kmh": ("vehicle.speed_m_s=11.111",),
    "from_100_kmh": (),
    "coarse": ("mesh.refine=0.5",),
    "fine": ("mesh.refine=2",),
    "uniform_pressure": ("shoes.distribution=uniform",),
}
_OF_DRUM = ("initiation", "life", "heat_check", "allowable_depth_mm", "peak_temperature_c", "residual_hoop_max_mpa")


def measure(scratch: Path) -> dict[str, Any]:
    wedges = {
        wedge: run("tire_belt_edge", scratch, *_CRACK, f"geometry.wedge_mm={wedge}")[1]["belt_crack"]["curve"]
        for wedge in (1.4, 0.7)
    }
    summaries = {name: run("drum_with_web", scratch, *settings)[1] for name, settings in _DRUMS.items()}
    drums = {name: {key: summary[key] for key in (*_OF_DRUM, "hot_spots")} for name, summary in summaries.items()}
    return {"trends": {"crack_by_wedge_mm": wedges, "drum": drums}}
