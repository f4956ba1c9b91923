"""One Newton iteration of the shipped tire, against FElupe with PARDISO and against plain scikit-fem forms."""

import time
from pathlib import Path
from typing import Any

import felupe
import numpy as np

from durafem.meshes.tire.revolve import flattened
from durafem.solvers.contact import Road
from durafem.solvers.tire.inflation import inflate
from durafem.solvers.tire.linear import DirectSolver
from durafem.solvers.tire.loading import Loading
from durafem.solvers.tire.ring import Ring, unclosed
from durafem.solvers.tire.solid import FormSolid

from .timing import seconds
from .tires import FRICTION, LOAD_N, PRESSURE_MPA, ReusedPardiso, felupe_mesh, shipped_ring

_PEER_ITERATIONS = 3


def _ours(ring: Ring) -> dict[str, float]:
    """`iteration_s` spreads all the loading over its iterations, the preconditioner's set-up included."""
    inflated = inflate(ring, PRESSURE_MPA)
    start = time.perf_counter()
    loading = Loading(ring, inflated, FRICTION)
    loading.carry(LOAD_N)
    spent, effort = time.perf_counter() - start, loading.effort
    return {
        "unknowns": ring.unknowns,
        "iterations": effort.iterations,
        "krylov_steps": effort.krylov_steps,
        "assembly_s": effort.assembly_s / effort.iterations,
        "linear_s": effort.linear_s / effort.iterations,
        "iteration_s": spent / effort.iterations,
    }


def _by_forms(ring: Ring) -> dict[str, float]:
    """One iteration, since they all cost the same."""
    inflated, tread = inflate(ring, PRESSURE_MPA), np.unique(ring.section.tread)
    positions, solid, tangents = ring.revolved(inflated.positions), FormSolid(ring, ring.sectors), []
    assembly = seconds(lambda: tangents.append(solid.linearise(unclosed(positions), unclosed(positions))[1]))
    points = positions[tread].transpose(2, 0, 1).reshape(-1, 3)
    contact = Road(np.ones(len(points)), FRICTION, points[:, :2]).contact(points, points[:, 2].min() + 5)
    linear = seconds(lambda: DirectSolver(ring, inflated, tread).solve(tangents[0], contact, positions, positions, 0))
    return {"assembly_s": assembly, "linear_s": linear, "iteration_s": assembly + linear}


def _felupe(ring: Ring) -> dict[str, float]:
    """The peer gets the lighter job: neo-Hookean, with no cords, pressure or contact, and its analysis is not counted.

    Nor is cutting the matrix down to its free upper triangle. A direct solver's time does not depend on the values.
    """
    field = felupe.FieldContainer([felupe.Field(felupe.RegionHexahedron(felupe_mesh(ring)), dim=3)])
    solid = felupe.SolidBodyNearlyIncompressible(felupe.NeoHooke(mu=1.8), field, bulk=160.0)
    free = np.flatnonzero(~ring.held.repeat(3 * ring.sectors))
    forces = 1e-3 * flattened(ring.revolved()).ravel()[free]
    assembly = min(
        seconds(lambda p=parallel: (solid.assemble.vector(field, parallel=p), solid.assemble.matrix(parallel=p)), 2)
        for parallel in (False, True)
    )
    matrix = solid.results.stiffness[free][:, free]
    pardiso, upper = ReusedPardiso(matrix), ReusedPardiso.upper(matrix)
    if np.linalg.norm(matrix @ pardiso.solve(upper, forces) - forces) > 1e-6 * np.linalg.norm(forces):
        raise RuntimeError("PARDISO did not solve the peer's system")
    linear = seconds(lambda: pardiso.solve(upper, forces), _PEER_ITERATIONS)
    pardiso.close()
    return {"assembly_s": assembly, "linear_s": linear, "iteration_s": assembly + linear}


def measure(_: Path) -> dict[str, Any]:
    small, shipped = shipped_ring(24, 0.3), shipped_ring()
    _ours(small)  # Compiles.
    on_small, by_forms = _ours(small), _by_forms(small)
    ours, peer = min((_ours(shipped) for _ in range(2)), key=lambda each: each["iteration_s"]), _felupe(shipped)
    return {
        "tire_iteration_speedup": peer["iteration_s"] / ours["iteration_s"],
        "tire_iteration": {"durafem": ours, "felupe_pardiso": peer},
        "tire_iteration_small_mesh": {
            "durafem": on_small,
            "skfem_forms_superlu": by_forms,
            "speedup": by_forms["iteration_s"] / on_small["iteration_s"],
        },
    }
