"""Rubber with cords in it, or a layer given by its orthotropic constants.

Both add W = Σ ½ K (T : E)² to a rubber matrix, where E is the Green strain and each mode has a stiffness K in MPa and a
symmetric tensor T. The layer's axes are 1 along the cords, 2 across them in the layer, and 3 through its thickness.
"""

from dataclasses import dataclass, field

import numpy as np

from .rubber import Rubber


@dataclass(frozen=True)
class Material:
    """`stiffness` (mode, 2) holds K for T : E above and below zero. `angle` runs from the circumference, in radians."""

    rubber: Rubber
    tensors: np.ndarray = field(default_factory=lambda: np.zeros((0, 3, 3)))
    stiffness: np.ndarray = field(default_factory=lambda: np.zeros((0, 2)))
    angle: float = 0.0

    @property
    def is_reinforced(self) -> bool:
        return len(self.tensors) > 0


def with_cords(rubber: Rubber, modulus: float, angle: float, compression_ratio: float = 1.0) -> Material:
    """Cords smeared over the layer: W = ½ K E11², K being their modulus times their share of the volume.

    Linear in the Green strain, so good to a few per cent of cord strain.
    """
    return Material(rubber, np.diag([1.0, 0, 0])[None], np.array([[modulus, modulus * compression_ratio]]), angle)


def orthotropic_stiffness(young: tuple[float, ...], poisson: tuple[float, ...], shear: tuple[float, ...]) -> np.ndarray:
    """The 6 × 6 stiffness in Mandel's notation, from (E1, E2, E3), (ν12, ν13, ν23) and (G12, G13, G23)."""
    compliance = np.diag(1 / np.array([*young, *(2 * modulus for modulus in shear)]))
    for (row, column), ratio in zip(((0, 1), (0, 2), (1, 2)), poisson, strict=True):
        compliance[row, column] = compliance[column, row] = -ratio / young[row]
    if np.linalg.eigvalsh(compliance)[0] <= 1e-9 / max(young):
        raise ValueError("these Poisson's ratios and moduli do not make a stable, compressible material")
    return np.linalg.inv(compliance)


def orthotropic(stiffness: np.ndarray, angle: float) -> Material:
    """A layer with exactly this stiffness at small strain.

    As much of it as fits goes to a neo-Hookean matrix, which stays sound at large shear. The rest makes the modes.
    """
    trace = np.array([1.0, 1, 1, 0, 0, 0])
    volumetric = np.outer(trace, trace)
    deviatoric = 2 * (np.eye(6) - volumetric / 3)
    shear = 0.9 / np.linalg.eigvals(np.linalg.solve(stiffness, deviatoric)).real.max()
    bulk = 0.9 / (trace @ np.linalg.solve(stiffness - shear * deviatoric, trace))
    moduli, vectors = np.linalg.eigh(stiffness - shear * deviatoric - bulk * volumetric)
    order = np.argsort(-moduli)
    mandel_index, scale = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]]), np.where(np.eye(3), 1, np.sqrt(0.5))
    tensors = vectors.T[order][:, mandel_index] * scale
    tensors[0] *= np.sign(tensors[0, 0, 0]) or 1
    return Material(Rubber(c10=shear / 2, bulk=bulk), tensors, np.repeat(moduli[order, None], 2, axis=1), angle)
