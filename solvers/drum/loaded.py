"""A meshed ring under its stops: the history of any linear result, and the fields at an instant."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...meshes.cracked.triangles import CrackedMesh
from ..plane_strain import Elastic, PlaneStrain, Response
from .heat import DrumTemperature
from .stop import Shoes, Stop

_SHOE_POSITIONS = 240


@dataclass(frozen=True)
class Braking:
    stop: Stop
    temperature: DrumTemperature | None


class LoadedRing:
    """The shoes' pressure and friction act on the nominal bore, so that a rough one carries the same load."""

    def __init__(self, mesh: CrackedMesh, bore: float, material: Elastic, shoes: Shoes) -> None:
        self.mesh, self.shoes, self.body = mesh, shoes, PlaneStrain(mesh.points, mesh.triangles, material)
        self._nodes = self.body.edge_nodes(mesh.loops[1][:, ::-1])
        places = self.body.nodes[self._nodes] @ (1, 1j)
        # Simpson's rule shares each edge among its nodes: a sixth at each end.
        self._bounds = np.angle(places[:, :1]) + np.angle(places[:, 1:2] / places[:, :1]) * np.array([0, 1, 5, 6]) / 6
        self._nodes, places = self._nodes[:, [0, 2, 1]].ravel(), places[:, [0, 2, 1]].ravel()
        push = bore * places / abs(places) * (1 - 1j * shoes.friction)
        self._push = np.column_stack([push.real, push.imag])

    def _arcs(self, shoe_angles: np.ndarray) -> np.ndarray:
        """∫ g dθ over each node's share of the bore, (angle, node)."""
        return np.diff(self.shoes.swept(self._bounds - shoe_angles[:, None, None]), axis=-1).reshape(
            len(shoe_angles), -1
        )

    def histories(self, responses: Sequence[Response], brakings: Sequence[Braking], starts: np.ndarray) -> np.ndarray:
        """(response, stop, start, sample), for stops that begin with the first shoe at each angle of `starts`.

        The first and last samples have the shoes off. A shorter stop repeats its last. The responses share their
        points.
        """
        angles = np.linspace(0, self.shoes.period, _SHOE_POSITIONS, endpoint=False)
        per_mpa = (
            np.array([(each.on_forces[self._nodes] * self._push).sum(axis=1) for each in responses])
            @ self._arcs(angles).T
        )
        longest = max(len(braking.stop.turned) for braking in brakings)
        histories = np.zeros((len(responses), len(brakings), len(starts), longest + 2))
        for index, braking in enumerate(brakings):
            stop, count = braking.stop, len(braking.stop.turned)
            for history, row in zip(histories[:, index], per_mpa, strict=True):
                history[:, 1 : count + 1] = stop.pressure * np.interp(
                    starts[:, None] - stop.turned, angles, row, period=self.shoes.period
                )
            if braking.temperature is not None:
                heat = braking.temperature.weighted(
                    responses[0].heat_points, np.array([each.heat_weights for each in responses]), starts
                )
                histories[:, index] += heat[..., np.clip(np.arange(longest + 2) - 1, 0, count - 1)]
        return histories

    def instant(self, braking: Braking, start: float, sample: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Displacement, stress and temperature rise at the triangles' corners."""
        forces, heat, corners = np.zeros(self.body.nodes.shape), braking.temperature, self.mesh.points
        arcs = self._arcs(np.array([start - braking.stop.turned[sample]]))[0]
        np.add.at(forces, self._nodes, braking.stop.pressure * arcs[:, None] * self._push)
        rise = np.zeros(len(corners))
        if heat is not None:
            forces += self.body.thermal_forces(lambda points: heat.at(points, sample, start))
            rise = heat.at(corners, sample, start)
        moved = self.body.solve(forces)
        return moved[: len(corners)], self.body.corner_stresses(moved, rise), rise
