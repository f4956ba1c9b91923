"""The worst point's loops, and its rainflow matrix."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from .....postprocess.initiation.loops import Loops
from .....postprocess.initiation.metal import StrainLife
from ....results.outcome import Picture

_LOOPS_DRAWN, _BINS = 30, 31


def hysteresis(metal: StrainLife, loops: Loops, worst_first: np.ndarray) -> Picture:
    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for rank, loop in reversed(list(enumerate(worst_first[:_LOOPS_DRAWN]))):
            fall = np.linspace(0, 2 * loops.stress_amplitude[loop], 60)
            shortening = 2 * metal.cyclic.strain(fall / 2)
            stress = loops.stress_max[loop] - np.r_[fall, fall[-1] - fall]
            strain = loops.strain_max[loop] - np.r_[shortening, shortening[-1] - shortening]
            axes.plot(100 * strain, stress, color="0.45" if rank else "C3", linewidth=0.7 if rank else 2)
        axes.set(xlabel="local strain, %", ylabel="local stress, MPa")

    which = (
        f"{min(len(worst_first), _LOOPS_DRAWN)} most harmful loops, the worst in red"
        if len(worst_first) > 1
        else "loop"
    )
    return Picture("loops", f"The worst point's {which}.", draw, (6.5, 4.5))


def rainflow(ranges: np.ndarray, means: np.ndarray) -> Picture:
    def draw(figure: Figure) -> None:
        axes, least_width = figure.subplots(), 0.05 * ranges.max()
        span = [(0, 1.001 * ranges.max()), (means.min() - least_width, means.max() + least_width)]
        counts, across, up = np.histogram2d(ranges, means, _BINS, span)
        image = axes.pcolormesh(across, up, np.ma.masked_equal(counts.T, 0), norm=LogNorm(1, max(counts.max(), 10)))
        figure.colorbar(image, ax=axes, label="cycles in a block", format="%g")
        axes.set(xlabel="range, MPa", ylabel="mean, MPa")

    return Picture("rainflow", "The rainflow matrix on the worst point's critical plane.", draw, (6.5, 4.5))
