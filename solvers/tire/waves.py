"""The operator −m ω² ∂²/∂θ² of steady rolling, on waves round the tire."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import circulant
from scipy.sparse import block_diag, csr_array, diags_array, kron

from ...meshes.tire.revolve import frames, plane_angles


@dataclass(frozen=True)
class Waves:
    """Harmonic n of a node's position is pulled outwards by its weight m ω² times n², or `most`² if that is less."""

    weights: np.ndarray
    most: int

    def pull(self, field: np.ndarray) -> np.ndarray:
        """On a field (node, xyz, plane)."""
        pulled = np.empty(field.shape, field.dtype)
        operator = _operator(field.shape[-1], self.most).astype(field.dtype)
        np.matmul(field.swapaxes(0, 1), operator, out=pulled.swapaxes(0, 1))
        pulled *= self.weights.astype(field.dtype)[:, None, None]
        return pulled

    def sparse(self, planes: int) -> csr_array:
        """On a flat field that is cut open, and so has one plane more."""
        by_axis = block_diag([np.pad(each, (0, 1)) for each in _operator(planes, self.most)])
        return csr_array(kron(diags_array(self.weights), by_axis))

    def harmonics(self, planes: int) -> np.ndarray:
        """For a unit weight, on each harmonic of a field that is given in the planes' own frames: (3, 3, harmonic)."""
        return np.fft.ifft(_operator(planes, self.most)[0, 0] * frames(plane_angles(planes))) * planes


@lru_cache(maxsize=4)
def _operator(planes: int, most: int) -> np.ndarray:
    """Symmetric matrices (xyz, plane, plane). A single plane stands for a round ring, whose x and z are one wave."""
    if planes == 1:
        return np.array([1.0, 0, 1]).reshape(3, 1, 1)
    squares = np.minimum(np.arange(planes // 2 + 1), most) ** 2
    return np.broadcast_to(circulant(np.fft.irfft(squares, planes)), (3, planes, planes))
