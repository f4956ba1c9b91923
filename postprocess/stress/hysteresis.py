"""The energy that a cycle of strain turns into heat."""

import numpy as np

from ...solvers.rubber import Rubber
from .measures import kirchhoff
from .states import Strains


def loss_per_cycle(rubber: Rubber, history: Strains, tan_delta: float) -> np.ndarray:
    """Σ_n n π σ_n : ε_n sin δ in mJ/mm³, over the harmonics of the deviatoric stress and logarithmic strain.

    `history` is (point, sample), evenly spaced over one period. Linear viscoelasticity: δ is the same at every
    frequency, amplitude and temperature.
    """
    samples = history.stretches.shape[1]

    def harmonics(principal: np.ndarray) -> np.ndarray:
        deviator = history.tensor(principal - principal.mean(axis=-1, keepdims=True))
        return np.fft.rfft(deviator, axis=1) * 2 / samples

    stress, strain = harmonics(kirchhoff(rubber, history.stretches)[0]), harmonics(np.log(history.stretches))
    products = np.real(stress * strain.conj()).sum(axis=(-1, -2))
    if samples % 2 == 0:
        products[:, -1] /= 4
    return np.pi * np.sin(np.arctan(tan_delta)) * np.maximum(products @ np.arange(products.shape[1]), 0)
