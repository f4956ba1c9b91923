"""How the ranked figure depends on each key, over all of a study's variants."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .ranking import Entry


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def varying(rows: Sequence[Entry]) -> list[str]:
    return [key for key in rows[0].keys if len({repr(row.keys[key]) for row in rows}) > 1]


def sensitivities(rows: Sequence[Entry], metric: str) -> dict[str, Any] | None:
    """Least squares of the figure's logarithm on every key at once. None unless the keys vary independently.

    `spare_variants` are those beyond the fit's unknowns. With none, it explains all the variance whatever the figures.
    """
    rows = [row for row in rows if 0 < row.figures[metric] < math.inf]
    keys = varying(rows) if rows else []
    numeric = [key for key in keys if all(is_number(row.keys[key]) for row in rows)]
    if not numeric:
        return None
    values = np.array([[row.keys[key] for key in numeric] for row in rows], float)
    labels = [[repr(row.keys[key]) for row in rows] for key in keys if key not in numeric]
    flags = [np.array(column) == label for column in labels for label in sorted(set(column))[1:]]
    design = np.column_stack([(values - values.mean(axis=0)) / np.ptp(values, axis=0), *flags, np.ones(len(rows))])
    if np.linalg.matrix_rank(design) < design.shape[1]:
        return None
    logs = np.log([float(row.figures[metric]) for row in rows])
    slopes = np.linalg.lstsq(design, logs)[0]
    found = [
        {
            "key": key,
            "low": column.min(),
            "high": column.max(),
            "factor": math.exp(slope),
            "elasticity": slope / np.ptp(column) * column.mean() if column.min() > 0 else None,
        }
        for key, column, slope in zip(numeric, values.T, slopes, strict=False)
    ]
    explained = 1 - np.var(logs - design @ slopes) / np.var(logs) if np.ptp(logs) else 1.0
    return {
        "keys": sorted(found, key=lambda each: -abs(math.log(each["factor"]))),
        "variance_explained": explained,
        "spare_variants": len(rows) - design.shape[1],
    }
