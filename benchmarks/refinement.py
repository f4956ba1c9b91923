"""What finer meshes do to each part's answer."""

from pathlib import Path
from typing import Any

from .timing import run

_FOOTPRINT_SECTORS = (48, 64, 96, 128, 192)
_STANDING_CRACK = ("rolling.enabled=false", "thermal.enabled=false", "mesh.sectors=24", "belt_crack.edge=left")


def _tire(scratch: Path) -> dict[str, Any]:
    def tire(sectors: int, refine: float) -> dict[str, Any]:
        return run("tire_215_55r16", scratch, f"mesh.sectors={sectors}", f"mesh.refine={refine}")[1]

    def largest_g(refine: float) -> list[float]:
        settings = (*_STANDING_CRACK, "belt_crack.lengths_mm=[1, 3, 8]", f"mesh.refine={refine}")
        return [row["g_max_j_m2"] for row in run("tire_belt_edge", scratch, *settings)[1]["belt_crack"]["curve"]]

    return {
        "footprint_by_sectors": {sectors: tire(sectors, 0.3)["contact"] for sectors in _FOOTPRINT_SECTORS},
        "bead_cycle_by_refine": {refine: tire(32, refine)["zones"]["bead"]["cycle_range"] for refine in (1, 2)},
        "largest_g_by_refine": {refine: largest_g(refine) for refine in (1, 2)},
    }


def _leaf(scratch: Path) -> dict[str, float]:
    meshes = {
        "default": (),
        "four_times_along": ("beam.cells_along=160",),
        "four_times_across": ("beam.cells_across=24",),
        "corner_coarse": ("crack.shape=corner", "beam.cells_along=10", "beam.cells_across=3"),
        "corner_four_times": ("crack.shape=corner", "beam.cells_along=40", "beam.cells_across=12"),
    }
    return {name: run("leaf_spring_bending", scratch, *each)[1]["life"]["cycles"] for name, each in meshes.items()}


def measure(scratch: Path) -> dict[str, Any]:
    return {"refinement": {"tire": _tire(scratch), "leaf_cycles": _leaf(scratch)}}
