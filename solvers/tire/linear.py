"""The linear system of one Newton step: (K + Eᵀ S E) δ = b, where S is the stiffness of the road's springs."""

from dataclasses import replace
from typing import Protocol

import numpy as np
from scipy.sparse import bmat, csr_array, eye_array, kron
from scipy.sparse.linalg import LinearOperator, bicgstab

from ..factors import symmetric_factors
from ..krylov import Accuracy, Gmres
from .preconditioner import Preconditioner
from .ring import Ring, closed, unclosed
from .terms import System

_MOST_KRYLOV_STEPS = 120


class LinearSolver(Protocol):
    """`precision` is that in which it wants the tangent."""

    steps: int
    precision: type

    def __init__(self, ring: Ring, preconditioner: Preconditioner) -> None: ...

    def solve(self, system: System, forces: np.ndarray, wanted: Accuracy) -> np.ndarray | None:
        """The step (node, xyz, plane) under these forces, or None if it was not found. Sets `system.lacking`."""
        ...


class FourierSolver:
    """GMRES, preconditioned by the inflated tangent turned with the nodes, and with the springs added by Woodbury."""

    precision: type = np.float32

    def __init__(self, ring: Ring, preconditioner: Preconditioner) -> None:
        self.steps = 0
        self._held, self._preconditioner = np.flatnonzero(ring.held), preconditioner
        self._gmres = Gmres(preconditioner.size, _MOST_KRYLOV_STEPS)

    def solve(self, system: System, forces: np.ndarray, wanted: Accuracy) -> np.ndarray | None:
        tangent, springs, halves = system.tangent, system.springs, self._preconditioner.at(system)

        def multiply(spectrum: np.ndarray) -> np.ndarray:
            step = halves.field_of(spectrum)
            product = closed(tangent @ unclosed(step))
            if springs is not None:
                springs.add_to(product, springs.law @ springs.at(step))
            product[self._held] = 0
            return halves.spectrum_of(product)

        found = self._gmres.solve(multiply, halves.spectrum_of(forces.astype(np.float32)), wanted)
        self.steps = self._gmres.steps
        if found is None:
            return None
        system.lacking = halves.field_of(found.residual).astype(float)
        return halves.field_of(found.solution).astype(float)


class DirectSolver:
    """SuperLU on the whole ring, with the road's controls as further unknowns. For checks on small meshes.

    Inertia couples all planes, and would fill the factors. It is left out of them, and put right by iteration.
    """

    precision: type = np.float64

    def __init__(self, ring: Ring, preconditioner: Preconditioner) -> None:
        self.steps = 0
        self._numbers = np.arange(ring.unknowns).reshape(-1, 3, ring.sectors)
        self._free = self._numbers[~ring.held].ravel()
        self._unclose = csr_array(kron(eye_array(3 * len(ring.section.points)), unclosed(np.eye(ring.sectors)).T))[
            :, self._free
        ]

    def solve(self, system: System, forces: np.ndarray, wanted: Accuracy) -> np.ndarray | None:
        matrix, springs = self._unclose.T @ replace(system.tangent, waves=[]).sparse() @ self._unclose, system.springs
        if springs is not None:
            law, pick = springs.law, csr_array(eye_array(forces.size))[springs.at(self._numbers)][:, self._free]
            following = csr_array(np.linalg.solve(law.pivot, law.conditions) @ pick)
            with_controls = csr_array(pick.T @ law.by_controls)
            stiffness = matrix + pick.T @ csr_array(law.stiffness) @ pick
            matrix = bmat([[stiffness, -with_controls], [following, eye_array(len(law.pivot))]])
        try:
            factors = symmetric_factors(matrix, least_pivot=1e-3)
        except RuntimeError:
            return None

        def spread(vector: np.ndarray) -> np.ndarray:
            field = np.zeros(forces.size)
            field[self._free] = vector[: len(self._free)]
            return field.reshape(forces.shape)

        def solved(field: np.ndarray) -> np.ndarray:
            return factors.solve(np.pad(field.ravel()[self._free], (0, factors.shape[0] - len(self._free))))

        step, failed = solved(forces), 0
        if waves := system.tangent.waves:
            softened = LinearOperator(factors.shape, lambda x: x - sum(solved(each.pull(spread(x))) for each in waves))
            step, failed = bicgstab(softened, step, rtol=1e-8, maxiter=_MOST_KRYLOV_STEPS)
        system.lacking = np.zeros_like(forces)
        return None if failed else spread(step)
