"""Keeps the prices of the small LPs within a box around the best found so far.

A small LP may have too few columns to mend some row, and its prices would then run off without limit.
So each coupling row gets two bounding columns, which add or take any amount and enter when the price
reaches a side of the box. Where one ends up basic, the whole LP pins that row at its price.
"""

from typing import NamedTuple

import numpy as np

from prodplan.engine.arrays import Codes, Floats, Index, Indices, median
from prodplan.engine.kernels.measures import NO_REACH, Measures
from prodplan.engine.kernels.state import AT_LOWER, AT_UPPER
from prodplan.engine.simplex import Simplex

RADIUS = 20  # in typical prices; a bound that is met often costs iterations
FARTHEST = 1e4  # times the highest price that the costs suggest


class PricesDiverge(Exception):
    """The prices keep gaining far beyond the costs, as they do if the LP is infeasible."""


class BoundingColumns(NamedTuple):
    """By column. Each is a copy of a pin."""

    pins: Indices
    reduced: Floats
    lower: Floats
    upper: Floats
    status: Codes


class TrustRegion:
    """It moves only when the dual objective gains. If it followed every step, bad ones would compound."""

    def __init__(self, whole: Simplex, measures: Measures) -> None:
        prices = (measures.cost / measures.reach)[measures.reach > NO_REACH]
        self.typical_price, self._farthest = median(prices), FARTHEST * float(prices.max())
        self._whole, self._best, self._centre = whole, -np.inf, whole.state.prices.copy()

    def bounding_columns(self) -> BoundingColumns:
        """For a small LP that starts from the whole LP's present prices."""
        whole, prices = self._whole, self._whole.state.prices
        if (objective := whole.objective) > self._best:
            self._best, self._centre = objective, prices.copy()
        if (highest := float(np.abs(self._centre).max())) > self._farthest:
            raise PricesDiverge
        radius = RADIUS * max(self.typical_price, highest)
        rise, fall = self._centre + radius - prices, self._centre - radius - prices
        status = np.repeat(np.array([AT_LOWER, AT_UPPER], np.int8), whole.rows)
        return BoundingColumns(
            pins=np.tile(np.arange(whole.pins.start, whole.pins.stop, dtype=Index), 2),
            reduced=np.concatenate([np.maximum(rise, 0.0), np.minimum(fall, 0.0)]),
            lower=np.where(status == AT_LOWER, 0.0, -np.inf),
            upper=np.where(status == AT_LOWER, np.inf, 0.0),
            status=status,
        )
