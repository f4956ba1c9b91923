"""The stress at a point of a plane body, as a linear function of its loads."""

import numpy as np

from ...solvers.plane_strain import PlaneStrain, Response


def stress_responses(body: PlaneStrain, points: np.ndarray) -> list[Response]:
    """σ_xx, σ_yy and σ_xy at each point in turn, from the triangle whose centre is nearest."""
    responses = []
    for index, point in enumerate(points):
        cell = int(np.linalg.norm(body.gauss_points.mean(axis=1) - point, axis=1).argmin())
        # Strain is linear in a triangle, so a linear fit to its Gauss points is exact.
        fit = np.linalg.pinv(np.column_stack([np.ones(len(body.shapes)), body.gauss_points[cell] - point]))[0]
        gradients = np.tensordot(fit, body.gradients[cell], 1)
        for i, j in ((0, 0), (1, 1), (0, 1)):
            on_displacement = np.zeros(body.nodes.shape)
            on_displacement[body.cells[cell]] = gradients @ body.material.stress(np.outer(np.eye(2)[i], np.eye(2)[j]))
            heat = -body.material.thermal_stress * (i == j) * (np.arange(len(points)) == index)
            responses.append(body.response(on_displacement, points, heat))
    return responses
