"""The road under a standing tire, which rises until it carries the load."""

import numpy as np
from scipy.sparse import bsr_array

from ..contact import Contact, Road
from .springs import Controlled, Springs
from .surface import Surface
from .terms import System, Term
from .tread import Tread


class StandingRoad(Term):
    """`contact` is that of the last iterate, in the surface's coordinates, where the tread is at `places`."""

    def __init__(self, tread: Tread, surface: Surface, road: Road, load: float, height: float) -> None:
        self._tread, self._surface, self._road, self._load, self.height = tread, surface, road, load, height
        self.contact: Contact | None = None

    def add(self, system: System) -> None:
        self.places, axes = self._surface.locate(self._tread.points(system.planes), self.height)
        self.contact = contact = self._road.contact(self.places, 0.0, self.contact)
        axes = axes[contact.touching]
        forces = np.einsum("nij,nj->ni", axes, contact.forces)
        self._unmet = np.array([forces[:, 2].sum() - self._load])
        system.springs = self._springs = self._springs_of(contact.touching, axes, contact.stiffness)
        self._springs.add_to(system.forces, -forces)
        system.unmet = float(self._unmet[0]) if len(forces) else np.nan
        system.admissible &= contact.obeys_coulomb

    def aim(self, system: System) -> None:
        law = self._springs.law
        self._springs.add_to(system.forces, law.by_controls @ np.linalg.solve(law.pivot, self._unmet))

    def follow(self, system: System, step: np.ndarray) -> None:
        self.height += float(self._springs.law.controls(self._springs.at(step), self._unmet)[0])

    def _springs_of(self, points: np.ndarray, axes: np.ndarray, stiffness: np.ndarray) -> Springs:
        blocks, count = axes @ stiffness @ axes.swapaxes(1, 2), len(points)
        diagonal = bsr_array((blocks, np.arange(count), np.arange(count + 1)), shape=(3 * count, 3 * count))
        pivot = blocks[:, 2, 2].sum().reshape(1, 1)
        law = Controlled(diagonal, blocks[:, :, 2].reshape(-1, 1), -blocks[:, 2].reshape(1, -1), pivot)
        return Springs(*self._tread.places(points), law)
