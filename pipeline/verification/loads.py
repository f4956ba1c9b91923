"""Counting and spectra."""

from collections.abc import Iterator

import numpy as np

from ...postprocess.loads.rainflow import count_cycles
from ...postprocess.loads.spectrum import Spectrum
from .checks import Check

_SEVERITIES = (0.001, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 0.999, 0.9999)
# The paper misprints the last as 22204.38.
_SHAPES = (0.32, 0.48, 0.96, 1.38, 1.84, 2.42, 3.20, 4.35, 6.23, 9.95, 21.07, 220.92, 2219.22, 22202.16)


def rainflow_example() -> Iterator[Check]:
    cycles = count_cycles(np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2.0]))
    for size, count in ((3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)):
        yield Check(f"cycles of range {size}", cycles.count[cycles.range == size].sum(), count, 1e-12, "ASTM E1049")


def spectrum_shapes() -> Iterator[Check]:
    for kw, w in zip(_SEVERITIES, _SHAPES, strict=True):
        yield Check(
            f"w at K_w = {kw}", Spectrum(kw, 10_000).w, w, 0.005, "Kapusta's table, to its two decimals", scale=1.0
        )


PROBLEMS = (rainflow_example, spectrum_shapes)
