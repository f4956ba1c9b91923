"""Draw a picture to PNG, with no display and no global Matplotlib state."""

import io
from typing import TYPE_CHECKING

from .outcome import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def fix_margins(figure: "Figure", *margins: float) -> None:
    """Place the axes by hand, which halves the time to draw: for figures that a cached run must draw again."""
    figure.set_layout_engine(None)
    figure.subplots_adjust(*margins)


def png_of(picture: Picture) -> bytes:
    import matplotlib.style
    from matplotlib.figure import Figure

    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=picture.size_in, dpi=DPI, layout="constrained")
        picture.draw(figure)
        png = io.BytesIO()
        figure.savefig(png, format="png", pil_kwargs={"compress_level": 3})
    return png.getvalue()
