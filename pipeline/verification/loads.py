"""Counting and spectra."""

from collections.abc import Iterator

import numpy as np

from ...postprocess.loads.rainflow import count_cycles
from ...postprocess.loads.spectrum import Spectrum
from .checks import Check

_SHAPES = {
    0.001: 0.32,
    0.01: 0.48,
    0.1: 0.96,
    0.2: 1.38,
    0.3: 1.84,
    0.4: 2.42,
    0.5: 3.20,
    0.6: 4.35,
    0.7: 6.23,
    0.8: 9.95,
}
_SHAPES |= {0.9: 21.07, 0.99: 220.92, 0.999: 2219.22, 0.9999: 22202.16}


def rainflow_example() -> Iterator[Check]:
    cycles = count_cycles(np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2.0]))
    for size, count in ((3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)):
        yield Check(f"cycles of range {size}", cycles.count[cycles.range == size].sum(), count, 1e-12, "ASTM E1049")


def spectrum_shapes() -> Iterator[Check]:
    for kw, w in _SHAPES.items():
        yield Check(
            f"w at K_w = {kw}", Spectrum(kw, 10_000).w, w, 0.005, "Kapusta's table, to its two decimals", scale=1.0
        )


PROBLEMS = (rainflow_example, spectrum_shapes)
