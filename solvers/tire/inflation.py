"""Inflation and spin. They are axisymmetric, so one sector with its planes tied together solves them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, eye_array, kron
from scipy.sparse.linalg import splu

from ...meshes.tire.revolve import frames, in_top_plane, revolved
from ..errors import SolveError
from .cavity import add_pressure
from .matrix import RingMatrix
from .ring import Ring
from .solid import KernelSolid, Solid

_TOLERANCE = 1e-8
_MOST_ITERATIONS = 30
_SMALLEST_STEP = 1 / 256


@dataclass(frozen=True)
class Inflated:
    """Positions and the centrifugal forces are (node, 3), in the top plane; the tangent is of the first sector."""

    pressure: float
    spin_forces: np.ndarray
    positions: np.ndarray
    tangent: RingMatrix
    iterations: int


def centrifugal_forces(ring: Ring, density: np.ndarray, angular_speed: float) -> np.ndarray:
    """ρ ω² r on each node of a plane, for cell densities in t/mm³ and ω in rad/s."""
    section = ring.section
    masses = np.bincount(section.cells.ravel(), np.repeat(density * ring.volumes / 4, 4), len(section.points))
    return np.outer(masses * angular_speed**2 * section.points[:, 1], (0, 0, 1))


def inflate(
    ring: Ring,
    pressure: float,
    spin_forces: np.ndarray | None = None,
    solid_type: type[Solid] = KernelSolid,
    held: np.ndarray | None = None,
) -> Inflated:
    """`held` (node, 3) marks the components that cannot move; by default, all those on the rim."""
    positions = in_top_plane(ring.section)
    spin = np.zeros_like(positions) if spin_forces is None else spin_forces
    free = np.flatnonzero(~(ring.held.repeat(3) if held is None else held.ravel()))
    angles = np.array([0, ring.pitch])
    # From the free components of the top plane to both planes of the sector.
    tie = csr_array(kron(eye_array(len(positions)), frames(angles).transpose(0, 2, 1).reshape(6, 3)))[:, free]
    solid = solid_type(ring, 1)
    scale = pressure * np.linalg.norm(ring.edge_areas(ring.section.cavity)) + np.linalg.norm(spin)
    iterations = 0

    def newton(start: np.ndarray, share: float, is_first: bool) -> tuple[np.ndarray, RingMatrix] | None:
        nonlocal iterations
        now = before = revolved(start, angles)
        for iteration in range(_MOST_ITERATIONS):
            forces, tangent = solid.linearise(now, before)
            # The pressure's stiffness would make the unstressed tire indefinite.
            add_pressure(
                ring.section.cavity, share * pressure, now, forces, None if is_first and not iteration else tangent
            )
            residual = tie.T @ forces.ravel() - share * spin.ravel()[free]
            if not np.isfinite(residual).all():
                return None
            if iteration and np.linalg.norm(residual) <= _TOLERANCE * scale + 1e-6:
                return now[..., 0], tangent
            iterations += 1
            try:
                step = splu((tie.T @ tangent.sparse() @ tie).tocsc(), permc_spec="MMD_AT_PLUS_A").solve(-residual)
            except RuntimeError:
                return None
            before, now = now, now + (tie @ step).reshape(now.shape)
        return None

    done, step = 0.0, 1.0
    while step >= _SMALLEST_STEP:
        share = min(done + step, 1.0)
        solved = newton(positions, share, is_first=done == 0)
        if solved is None:
            step /= 4
        elif share == 1:
            return Inflated(pressure, spin, *solved, iterations)
        else:
            positions, done, step = solved[0], share, 2 * step
    raise SolveError(
        f"inflation converged up to {done * pressure:.3g} of {pressure:g} MPa. The cords may be too weak for it."
    )


def tauter_tangent(ring: Ring, inflated: Inflated) -> RingMatrix:
    """The tangent with slack cords half way to taut, as a ratio.

    The load pulls some of them taut, and a preconditioner that is too soft there costs a third more Krylov steps.
    """
    materials = {
        name: replace(material, stiffness=np.sqrt(material.stiffness * material.stiffness[:, :1]))
        for name, material in ring.materials.items()
    }
    positions = revolved(inflated.positions, np.array([0, ring.pitch]))
    forces, tangent = KernelSolid(replace(ring, materials=materials), 1).linearise(positions, positions)
    add_pressure(ring.section.cavity, inflated.pressure, positions, forces, tangent)
    return tangent
