"""Stress intensity factors by the interaction integral, with its thermal and crack-face terms.

K = (E'/2) { ∫ (σ_ij a_i,1 + s_ij u_i,1 − s_ik e_ik δ_1j) q_,j dA + ∫ s_kk ε*_,1 q dA − ∫ t_i a_i,1 q ds }

a and s are the displacement and stress of a unit K in that mode; e is the strain less the thermal strain ε*; t is the
traction on the faces; q falls from 1 at the tip to 0 at the domain's edge. Plane strain, with a straight crack in the
domain.
"""

from dataclasses import dataclass

import numpy as np

from ...meshes.cracked.cracks import Tip
from ...meshes.cracked.triangles import CrackedMesh
from ...solvers.plane_strain import Elastic, Field, PlaneStrain, Response

_PLATEAU = 0.3
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def _weight(share: np.ndarray) -> np.ndarray:
    return np.cos(np.pi / 2 * np.clip((share - _PLATEAU) / (1 - _PLATEAU), 0, 1)) ** 2


def _unit_gradients(material: Elastic, local: np.ndarray) -> np.ndarray:
    """∇a (mode, ..., 2, 2) of Williams' fields a = √(r/2π) f(θ)/2μ, in the tip's frame."""
    radius, angle = np.hypot(local[..., 0], local[..., 1]), np.arctan2(local[..., 1], local[..., 0])
    kappa = 3 - 4 * material.poisson
    # A complex step carries df/dθ along with f.
    nudged = angle + 1e-30j
    c, s, full = np.cos(nudged / 2), np.sin(nudged / 2), np.cos(nudged)
    shape = np.moveaxis(
        np.array([[c * (kappa - full), s * (kappa - full)], [s * (kappa + 2 + full), -c * (kappa - 2 + full)]]), 1, -1
    )
    outward, round_ = local / radius[..., None], local[..., ::-1] * (-1, 1) / radius[..., None]
    gradient = (
        np.real(shape)[..., None] / 2 * outward[..., None, :] + np.imag(shape)[..., None] * 1e30 * round_[..., None, :]
    )
    return gradient / (2 * material.shear * np.sqrt(2 * np.pi * radius))[..., None, None]


@dataclass(frozen=True)
class TipResponse:
    """K_I and K_II in MPa√mm, as linear functions of the loads. A positive K_II turns the crack clockwise."""

    tip: Tip
    domain: float
    modes: tuple[Response, Response]

    def under(self, forces: np.ndarray, temperature: Field | None = None) -> np.ndarray:
        heat = [mode.heat_weights @ temperature(mode.heat_points) if temperature else 0.0 for mode in self.modes]
        return np.array([(mode.on_forces * forces).sum() for mode in self.modes]) + heat

    def under_stress(self, body: PlaneStrain, mesh: CrackedMesh, stress: Field) -> np.ndarray:
        """For a stress that the body would have with no cracks, which their faces release."""
        roots = (_NODES + 1) / 2
        along, across = self.tip.direction, self.tip.direction[::-1] * (-1, 1)
        traction = stress(self.tip.point - np.outer(self.domain * roots**2, along)) @ across
        face_term = (
            np.sqrt(2 * self.domain / np.pi) * (_WEIGHTS * _weight(roots**2)) @ traction @ np.array([across, along]).T
        )
        return self.under(-body.edge_forces(mesh.faces, stress)) + face_term


def tip_response(body: PlaneStrain, tip: Tip, domain: float) -> TipResponse:
    material, to_tip = body.material, np.array([tip.direction, tip.direction[::-1] * (-1, 1)])
    nodal_weight = _weight(np.linalg.norm(body.nodes - tip.point, axis=1) / domain)
    cells = np.flatnonzero(nodal_weight[body.cells].max(axis=1) > 1e-20)
    gradients, points = body.gradients[cells] @ to_tip.T, body.gauss_points[cells]
    q, slope = (
        nodal_weight[body.cells[cells]] @ body.shapes.T,
        np.einsum("cqaj,ca->cqj", gradients, nodal_weight[body.cells[cells]]),
    )
    dx = body.basis.dx[cells] * material.young / (1 - material.poisson**2) / 2
    free_strain = (1 + material.poisson) * material.expansion
    modes = []
    for unit in _unit_gradients(material, (points - tip.point) @ to_tip.T):
        stress = material.stress(unit)
        trace, carried = stress[..., 0, 0] + stress[..., 1, 1], unit[..., 0, None] * slope[..., None, :]
        # What multiplies u_i,j in the first integral.
        factor = material.stress(carried) - stress * slope[..., 0, None, None]
        factor[..., 0] += np.einsum("cqij,cqj->cqi", stress, slope)
        on_displacement = (
            body.gathered(np.einsum("cqij,cqaj,cq->cai", factor, gradients, dx, optimize=True), cells) @ to_tip
        )
        on_heat = (
            free_strain * trace * slope[..., 0] - material.thermal_stress * (carried[..., 0, 0] + carried[..., 1, 1])
        ) * dx
        on_heat_slope = np.einsum("cq,cqa->ca", free_strain * trace * q * dx, gradients[..., 0])
        places = np.concatenate([points.reshape(-1, 2), body.nodes[body.cells[cells].ravel()]])
        modes.append(body.response(on_displacement, places, np.append(on_heat, on_heat_slope)))
    return TipResponse(tip, domain, (modes[0], modes[1]))
