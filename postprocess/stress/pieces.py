"""K of the usual crack-growth test pieces, in MPa√mm for 1 MPa."""

import numpy as np

from ..errors import DataError

# The largest a/W of each.
PIECES = {"wide": np.inf, "center": 0.475, "edge": 0.95, "compact": 0.95}


def unit_intensity(piece: str, a: np.ndarray, width: float) -> np.ndarray:
    """`a` is half the length of a centre crack, and `width` the full W, both in mm.

    wide: √(πa). center (Feddersen): √(πa sec(πa/W)). edge (Tada): good to 0.5 %. compact (ASTM E647): for a/W ≥ 0.2,
    with the force over thickness times width as the stress.
    """
    share = a / width
    if share.max() > PIECES[piece] or (piece == "compact" and share.min() < 0.2):
        raise DataError(
            f"lengths of {a.min():.3g} to {a.max():.3g} mm do not "
            f"fit a {piece} piece {width:g} mm wide. Check the units."
        )
    if piece == "compact":
        return np.sqrt(width) * (2 + share) / (1 - share) ** 1.5 * np.polyval([-5.6, 14.72, -13.32, 4.64, 0.886], share)
    if piece == "edge":
        z = np.pi * share / 2
        return np.sqrt(np.pi * a * np.tan(z) / z) * (0.752 + 2.02 * share + 0.37 * (1 - np.sin(z)) ** 3) / np.cos(z)
    return np.sqrt(np.pi * a / (np.cos(np.pi * share) if piece == "center" else 1))
