"""One Newton step of the tire on the road: (K + Eᵀ Kc E) δ = b, where Kc is the contact's stiffness under load control.

The road rises by the mean lift of the touching nodes, so Kc u = D (u − e_z Σ share · u_z), with D each node's 3 × 3
block.
"""

from typing import Protocol

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import block_diag, bmat, csr_array, eye_array, kron
from scipy.sparse.linalg import splu

from ..contact import Contact
from ..errors import SolveError
from ..krylov import Operator, gmres
from .fourier import FourierInverse
from .inflation import Inflated, tauter_tangent
from .matrix import RingMatrix
from .ring import Ring, closed, unclosed
from .rotations import NodeRotations

_MOST_KRYLOV_STEPS = 120


class LinearSolver(Protocol):
    steps: int

    def __init__(self, ring: Ring, inflated: Inflated, tread: np.ndarray) -> None: ...

    def solve(
        self, tangent: RingMatrix, contact: Contact, positions: np.ndarray, forces: np.ndarray, tolerance: float
    ) -> np.ndarray | None:
        """The step, or None if it was not found. The contact numbers its nodes plane by plane, over `tread`."""
        ...


def _spring_forces(stiffness: np.ndarray, shares: np.ndarray, moved: np.ndarray) -> np.ndarray:
    return np.einsum("nij,nj->ni", stiffness, moved) - stiffness[:, :, 2] * (shares @ moved[:, 2])


class FourierSolver:
    """GMRES, preconditioned by the inflated tangent turned with the nodes, and with the contact added by Woodbury."""

    def __init__(self, ring: Ring, inflated: Inflated, tread: np.ndarray) -> None:
        self.steps = 0
        self._held, self._tread = np.flatnonzero(ring.held), tread
        self._bases = np.empty((2, _MOST_KRYLOV_STEPS + 1, ring.unknowns))
        self._probes = _facing_the_road(ring)
        try:
            self._inverse = FourierInverse(tauter_tangent(ring, inflated), ring.held, ring.sectors, self._probes)
        except SolveError:  # Only the true tangent can tell that the tire is unstable.
            self._inverse = FourierInverse(inflated.tangent, ring.held, ring.sectors, self._probes)
        self._rotations = NodeRotations(ring, ring.revolved(inflated.positions))

    def solve(
        self, tangent: RingMatrix, contact: Contact, positions: np.ndarray, forces: np.ndarray, tolerance: float
    ) -> np.ndarray | None:
        planes, index = np.divmod(contact.touching, len(self._tread))
        nodes, shares = self._tread[index], contact.shares()

        def multiply(step: np.ndarray) -> np.ndarray:
            product = closed(tangent @ unclosed(step))
            product[nodes, :, planes] += _spring_forces(contact.stiffness, shares, step[nodes, :, planes])
            product[self._held] = 0
            return product

        turn = self._rotations.frames(positions)
        probed = np.isin(nodes, self._probes)
        springs = self._woodbury(contact.stiffness[probed], turn, nodes[probed], planes[probed])

        def precondition(residual: np.ndarray) -> np.ndarray:
            local = np.einsum("nijs,nis->njs", turn, residual)
            return np.einsum("nijs,njs->nis", turn, self._inverse.solve(local, springs))

        step, steps = gmres(multiply, precondition, forces, tolerance, self._bases)
        self.steps += steps
        return step

    def _woodbury(self, stiffness: np.ndarray, turn: np.ndarray, nodes: np.ndarray, planes: np.ndarray) -> Operator:
        """From the probes' free displacement u to the springs' forces (I + Kc C)⁻¹ Kc u, in the nodes' frames."""
        probes, count = np.searchsorted(self._probes, nodes), len(nodes)
        frames = turn[nodes, :, :, planes]
        # GMRES measures in the preconditioner's norm, so slip's unsymmetric part is left out of it.
        stiffness = stiffness.copy()
        stiffness[:, :2, 2] = 0
        blocks = frames.swapaxes(1, 2) @ stiffness @ frames
        lift = (frames[:, 2] * (stiffness[:, 2, 2] / stiffness[:, 2, 2].sum())[:, None]).ravel()
        up = frames[:, 2, :, None]

        def stiffen(moved: np.ndarray) -> np.ndarray:
            moved -= up * (lift @ moved.reshape(3 * count, -1))
            return (blocks @ moved).reshape(3 * count, -1)

        coupled = stiffen(self._inverse.compliance(probes, planes).reshape(count, 3, -1))
        coupled[np.diag_indices(3 * count)] += 1
        factors = lu_factor(coupled.T, overwrite_a=True, check_finite=False)

        def springs(free: np.ndarray) -> np.ndarray:
            forces = np.zeros_like(free)
            pulled = stiffen(free[probes, :, planes][..., None])
            forces[probes, :, planes] = lu_solve(factors, pulled, trans=1, check_finite=False).reshape(count, 3)
            return forces

        return springs


def _facing_the_road(ring: Ring) -> np.ndarray:
    """The tread's nodes, less those on its sides: these seldom touch, and GMRES copes with the few that do."""
    section = ring.section
    across = section.points[section.tread[:, 0], 0] - section.points[section.tread[:, 1], 0]
    facing = across > 0.75 * section.lengths(section.tread)
    return np.unique(section.tread[facing] if facing.any() else section.tread)


class DirectSolver:
    """SuperLU on the whole ring, with the road's height as one more unknown. For checks on small meshes."""

    def __init__(self, ring: Ring, inflated: Inflated, tread: np.ndarray) -> None:
        self.steps = 0
        self._tread = tread
        self._numbers = np.arange(ring.unknowns).reshape(-1, 3, ring.sectors)
        self._free = self._numbers[~ring.held].ravel()
        self._unclose = csr_array(kron(eye_array(3 * len(ring.section.points)), unclosed(np.eye(ring.sectors)).T))[
            :, self._free
        ]

    def solve(
        self, tangent: RingMatrix, contact: Contact, positions: np.ndarray, forces: np.ndarray, tolerance: float
    ) -> np.ndarray | None:
        planes, index = np.divmod(contact.touching, len(self._tread))
        pick = csr_array(eye_array(forces.size))[self._numbers[self._tread[index], :, planes].ravel()][:, self._free]
        stiffness = self._unclose.T @ tangent.sparse() @ self._unclose + pick.T @ block_diag(contact.stiffness) @ pick
        with_height = csr_array(pick.T @ contact.stiffness[:, :, 2].reshape(-1, 1))
        mean_lift = csr_array(np.outer(contact.shares(), (0, 0, 1)).reshape(1, -1) @ pick)
        system = bmat([[stiffness, -with_height], [-mean_lift, eye_array(1)]], format="csc")
        try:
            factors = splu(system, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3, options={"SymmetricMode": True})
        except RuntimeError:
            return None
        step = np.zeros(forces.size)
        step[self._free] = factors.solve(np.append(forces.ravel()[self._free], 0))[:-1]
        return step.reshape(forces.shape)
