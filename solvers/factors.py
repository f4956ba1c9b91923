"""SuperLU for stiffness matrices."""

from typing import Any

from scipy.sparse.linalg import SuperLU, splu


def symmetric_factors(matrix: Any, least_pivot: float = 0.0) -> SuperLU:
    """Pivots off the diagonal would spoil the order and fill the factors, and narrow panels suit a section's fronts.

    Where the matrix may not be positive definite, a pivot must be this share of its column's largest entry.
    """
    options = {"SymmetricMode": True}
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", least_pivot, relax=4, panel_size=4, options=options)
