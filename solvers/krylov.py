"""GMRES in the preconditioner's energy norm.

A tire's forces are dominated by its cords and its displacements by its softest modes, so neither plain norm tells when
a step is good. √(r · M⁻¹ r) weighs them as CG does, yet allows the unsymmetric stiffness of slip. SciPy has no such
GMRES.
"""

from collections.abc import Callable

import numpy as np

Operator = Callable[[np.ndarray], np.ndarray]
# Newton's method judges its own residual, and still gains from a step this rough.
_STILL_USEFUL = 0.3


def gmres(
    multiply: Operator, precondition: Operator, right: np.ndarray, tolerance: float, most_steps: int
) -> tuple[np.ndarray | None, int]:
    """Solve A x = right to a relative tolerance, or roughly if the steps run out. Returns x or None, and the steps."""
    forces, moves = (np.empty((most_steps + 1, right.size)) for _ in range(2))
    hessenberg, target = np.zeros((most_steps + 1, most_steps)), np.zeros(most_steps + 1)
    force = right.flatten()
    for step in range(most_steps + 1):
        if step:
            force = multiply(moves[step - 1].reshape(right.shape)).ravel()
            hessenberg[:step, step - 1] = overlap = moves[:step] @ force
            force -= overlap @ forces[:step]
        move = precondition(force.reshape(right.shape)).ravel()
        size = np.sqrt(abs(force @ move))
        if not np.isfinite(size):
            return None, step
        if step == 0:
            target[0] = size
        else:
            hessenberg[step, step - 1] = size
        reduced = hessenberg[: step + 1, :step]
        weights = np.linalg.lstsq(reduced, target[: step + 1], rcond=None)[0]
        wanted = tolerance if step < most_steps else max(tolerance, _STILL_USEFUL)
        if np.linalg.norm(target[: step + 1] - reduced @ weights) <= wanted * target[0]:
            return (weights @ moves[:step]).reshape(right.shape), step
        np.divide(force, size, out=forces[step])
        np.divide(move, size, out=moves[step])
    return None, most_steps
