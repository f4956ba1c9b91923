"""The shipped tire's solve, against one Newton iteration of FElupe with PARDISO."""

from pathlib import Path
from typing import Any

import felupe
import numpy as np

from durafem.meshes.tire.revolve import flattened
from durafem.solvers.tire.ring import Ring

from .shipped_tire import SMALL, shipped_manoeuvre, shipped_tire, solve_cost
from .timing import seconds
from .tires import ReusedPardiso, felupe_mesh

_PEER_ITERATIONS = 2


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
    rolling = shipped_manoeuvre()
    solve_cost(SMALL, rolling)  # Compiles.
    ours = min((solve_cost({}, rolling) for _ in range(2)), key=lambda each: each["solve_s"])
    peer = _felupe(shipped_tire({}).ring)
    return {
        "tire_solve_in_peer_iterations": ours["solve_s"] / peer["iteration_s"],
        "tire_iteration_speedup": peer["iteration_s"] / ours["iteration_s"],
        "tire_iteration": {"durafem": ours, "felupe_pardiso": peer},
    }
