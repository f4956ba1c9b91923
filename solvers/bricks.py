"""A brick's corners, between VTK's order and scikit-fem's."""

import numpy as np
from skfem import ElementHex1

_VTK_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
# VTK's corner for each of scikit-fem's.
SKFEM_ORDER = np.array([np.flatnonzero((corner == _VTK_CORNERS).all(axis=1))[0] for corner in ElementHex1.doflocs])
