"""Keeps the prices of a small LP within reach of those that it starts from.

A small LP may have too few columns to mend some row, and its prices would then run off without limit.
So each coupling row gets two more columns, which add or take any amount at a cost that puts them at
the fence's distance from entering. Where one ends up basic, the whole LP pins that row at its price.
"""

from typing import NamedTuple

import numpy as np

from prodplan.engine.arrays import Codes, Floats, Index, Indices
from prodplan.engine.kernels.measures import NO_REACH, Measures
from prodplan.engine.kernels.state import AT_LOWER, AT_UPPER
from prodplan.engine.simplex import Simplex

DISTANCE = 30  # in typical prices; a fence that is met often costs iterations


class Fence(NamedTuple):
    """By column. Each is a copy of a pin."""

    pins: Indices
    reduced: Floats
    lower: Floats
    upper: Floats
    status: Codes


def fence_of(whole: Simplex, measures: Measures) -> Fence:
    coupled = np.flatnonzero(measures.reach[:-1] > NO_REACH)
    typical = float(np.median(measures.cost[coupled] / measures.reach[coupled])) if len(coupled) else 1.0
    distance = DISTANCE * max(typical, float(np.abs(whole.state.prices).max()))
    status = np.repeat(np.array([AT_LOWER, AT_UPPER], np.int8), whole.rows)
    return Fence(
        pins=np.tile(np.arange(whole.pins.start, whole.pins.stop, dtype=Index), 2),
        reduced=distance * status,
        lower=np.where(status == AT_LOWER, 0.0, -np.inf),
        upper=np.where(status == AT_LOWER, np.inf, 0.0),
        status=status,
    )
