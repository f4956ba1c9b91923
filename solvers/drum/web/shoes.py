"""The shoes' pressure on the bore: given, or found from contact with the deforming drum.

Pressure is (cell, station): even over each cell of a lining's arc, and linear between stations along the axle.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import SolveError
from ..stop import Shoes

_CELLS = 14
_HARMONICS = 20
_MOST_TRIALS = 60
_SPACING = np.radians(7.5)


@dataclass(frozen=True)
class Pivots:
    """Two rigid shoes, mirrored in the line θ = 0, with an elastic lining of `stiffness` in MPa/mm.

    Each hinge is at `radius` in mm, and at `angle` from that line; its lining starts `heel` radians further on. A cam
    turns both shoes equally far, and otherwise they are pushed equally hard. The first trails, and the second leads.
    """

    radius: float
    angle: float
    heel: float
    stiffness: float
    has_cam: bool


@dataclass(frozen=True)
class Brake:
    shoes: Shoes
    pivots: Pivots | None = None

    @cached_property
    def edges(self) -> np.ndarray:
        """θ (shoe, cell + 1). Cells crowd towards a lining's ends, where the pressure changes fastest."""
        shoes = self.shoes
        along = -shoes.wrap / 2 * np.cos(np.linspace(0, np.pi, _CELLS + 1))
        if self.pivots is None:
            return shoes.period * np.arange(shoes.count)[:, None] + along
        return np.array([[1], [-1]]) * (self.pivots.angle + self.pivots.heel + shoes.wrap / 2) + along

    @property
    def arcs(self) -> np.ndarray:
        return np.diff(self.edges).ravel()

    @property
    def middles(self) -> np.ndarray:
        return (self.edges[:, 1:] + self.edges[:, :-1]).ravel() / 2

    @property
    def orders(self) -> np.ndarray:
        """The harmonics that are solved, but for the mean. Even shoes have only multiples of their count."""
        return np.arange(1, _HARMONICS + 1) * (1 if self.pivots else self.shoes.count)

    @cached_property
    def angles(self) -> np.ndarray:
        """Where a turn is sampled: at the cells' edges, where heat is at its extremes, and evenly between the shoes."""
        marks = np.unique((self.edges % (2 * np.pi)).round(9) % round(2 * np.pi, 9))
        spans = np.diff(marks, append=marks[0] + 2 * np.pi)
        counts = np.maximum((spans / min(_SPACING, self.shoes.period / 8)).round().astype(int), 1)
        return np.concatenate([m + s * np.arange(n) / n for m, s, n in zip(marks, spans, counts, strict=True)])

    def harmonics(self, orders: np.ndarray) -> np.ndarray:
        """(order, cell): p(θ) = mean + Re Σ p_n e^(inθ), for a unit pressure on each cell."""
        shapes = np.sinc(np.outer(orders, self.arcs) / (2 * np.pi)) * self.arcs / np.pi
        return shapes * np.exp(-1j * np.outer(orders, self.middles))

    def mean(self, pressure: np.ndarray) -> np.ndarray:
        """Round the whole drum, at each station."""
        return self.arcs @ pressure / (2 * np.pi)

    def given(self) -> np.ndarray:
        """(cell,), for a mean of 1 under the shoes."""
        return np.tile(np.diff(self.shoes.swept(self.edges[0])), self.shoes.count) / self.arcs

    def levers(self, bore: float) -> tuple[np.ndarray, np.ndarray]:
        """(shoe, cell), in mm: the lining's travel as its shoe turns a radian, and a force's arm against that."""
        assert self.pivots
        sides = np.array([[1], [-1]])
        past, radius = sides * self.edges - self.pivots.angle, self.pivots.radius
        travel = -radius * np.diff(np.cos(past)) / np.diff(past)
        drag = self.shoes.friction * (bore - radius * np.diff(np.sin(past)) / np.diff(past))
        own = np.eye(2).repeat(_CELLS, axis=1)
        return own * travel.ravel(), own * (travel + sides * drag).ravel()


class Contact:
    """Solves p = k max(0, the shoes' travel − the bore's), for the shoes' two angles that give a mean pressure.

    `compliance` (order, station, station) is the bore's radial movement for each of the brake's harmonics.
    """

    def __init__(self, brake: Brake, bore: float, areas: np.ndarray, compliance: np.ndarray) -> None:
        assert brake.pivots
        self._brake, self._has_cam, self._give = brake, brake.pivots.has_cam, 1 / brake.pivots.stiffness
        loading, self._stations = brake.harmonics(brake.orders), len(areas)
        reading = loading.conj() * np.pi / brake.arcs
        waves = np.einsum("na,nb,nij->aibj", reading, loading, compliance, optimize=True).real
        self._waves = waves.reshape(len(brake.arcs) * len(areas), -1)
        self._areas = np.outer(brake.arcs, areas).ravel() / (brake.arcs.sum() * areas.sum())
        self._travel, moments = (np.repeat(each, len(areas), axis=1) / bore for each in brake.levers(bore))
        self._moments, self._touching = moments * self._areas, np.ones(len(self._areas), bool)

    def pressure(self, mean: float, opened: np.ndarray, opening: np.ndarray, stiffness: float = 1.0) -> np.ndarray:
        """The bore has `opened` (station,), and opens further by `opening` @ the mean pressure round the drum.

        `stiffness` is the share of its cold modulus that the iron has.
        """
        cells = len(self._brake.arcs)
        if mean == 0:
            return np.zeros((cells, self._stations))
        # The mean's part is the same for every cell.
        yielding = self._waves.reshape(cells, self._stations, -1) * (1 / stiffness)
        yielding += np.kron(self._brake.arcs / (2 * np.pi), opening)
        yielding, gaps = yielding.reshape(self._waves.shape), np.tile(opened, cells)
        for _ in range(_MOST_TRIALS):
            pressure, turns = self._trial(mean, yielding, gaps)
            squeeze = turns @ self._travel - gaps - yielding @ pressure
            if np.array_equal(squeeze > 0, self._touching):
                return pressure.reshape(cells, -1)
            self._touching = squeeze > 0
            if not self._has_cam and (self._moments @ pressure).max() <= 0:
                raise SolveError("the leading shoe locks. Lower shoes.friction, or let a cam move the shoes.")
        raise SolveError(f"the shoes' contact did not settle in {_MOST_TRIALS} trials. Try a softer lining.")

    def _trial(self, mean: float, yielding: np.ndarray, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        at = np.flatnonzero(self._touching)
        system = np.zeros((len(at) + 2, len(at) + 2))
        system[:-2, :-2], system[:-2, -2:] = yielding[at].take(at, axis=1), -self._travel[:, at].T
        system[np.diag_indices(len(at))] += self._give
        system[-2, :-2] = self._areas[at]
        if self._has_cam:
            system[-1, -2:] = 1, -1
        else:
            system[-1, :-2] = self._moments[0, at] - self._moments[1, at]
        try:
            found = np.linalg.solve(system, np.r_[-gaps[at], mean, 0])
        except np.linalg.LinAlgError as error:
            raise SolveError("a shoe has left the drum. Lower shoes.friction, or let a cam move the shoes.") from error
        pressure = np.zeros(len(gaps))
        pressure[at] = found[:-2]
        return pressure, found[-2:]
