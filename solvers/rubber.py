"""Nearly incompressible rubber."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Rubber:
    """W = C10 (Ī1 − 3) + C20 (Ī1 − 3)² + C30 (Ī1 − 3)³ + C01 (Ī2 − 3) + (k/2)(J − 1)², all in MPa.

    Mooney-Rivlin has C10 and C01, neo-Hookean C10 alone, and Yeoh C10, C20 and C30.
    Valid over the strains that the constants were fitted to, and where the law is stable.
    """

    c10: float
    bulk: float
    c01: float = 0.0
    c20: float = 0.0
    c30: float = 0.0

    @property
    def shear_modulus(self) -> float:
        """At small strain."""
        return 2 * (self.c10 + self.c01)

    def slopes(self, first_invariant: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """∂W/∂Ī1 and ∂²W/∂Ī1²."""
        excess = first_invariant - 3
        return self.c10 + excess * (2 * self.c20 + 3 * self.c30 * excess), 2 * self.c20 + 6 * self.c30 * excess
