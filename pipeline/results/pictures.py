"""Draw a picture to PNG, with no display and no global Matplotlib state."""

import io

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from .outcome import Picture

DPI = 110
_STYLE = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.alpha": 0.3,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "legend.fontsize": 9,
}


def plain_ticks(axis: Axis) -> None:
    """Plain numbers on a logarithmic axis that spans little."""
    low, high = axis.get_view_interval()
    steps = (1, 2, 3, 5, 7) if high < 10 * low else (1, 2, 5)
    axis.set_major_locator(MaxNLocator(6) if high < 4 * low else LogLocator(subs=steps))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter("{x:g}")


def on_screen(points: np.ndarray, eye: np.ndarray) -> np.ndarray:
    """Points (..., xyz) as seen from the direction `eye`, with z upwards."""
    right = np.cross((0, 0, 1), eye)
    return points @ np.stack([right, np.cross(eye, right)], axis=1) / np.linalg.norm(right)


def paint_faces(axes: Axes, faces: np.ndarray, colours: np.ndarray, eye: np.ndarray) -> None:
    """A solid with no OpenGL: its faces (face, corner, xyz), shaded and painted from far to near, with z upwards."""
    normals = np.cross(faces[:, 2] - faces[:, 0], faces[:, -1] - faces[:, 1])
    facing = abs(normals @ eye) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    order = np.argsort(faces.mean(axis=1) @ eye)
    shaded = (colours[:, :3] * np.minimum(0.5 + 0.6 * facing[:, None], 1))[order]
    corners = on_screen(faces[order], eye)
    axes.add_collection(PolyCollection(corners, facecolors=shaded, edgecolors="face", linewidths=0.4), autolim=False)  # pyright: ignore[reportArgumentType]
    axes.update_datalim(corners.reshape(-1, 2))
    axes.autoscale_view()
    axes.set(aspect="equal")
    axes.set_axis_off()


def png_of(picture: Picture) -> bytes:
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=picture.size_in, dpi=DPI, layout="constrained")
        picture.draw(figure)
        png = io.BytesIO()
        figure.savefig(png, format="png")
    return png.getvalue()
