"""The scale of a chart's axis."""

import math

import numpy as np

MOST_GRID_STEPS = 5


def round_ticks(low: float, high: float) -> list[float]:
    """Evenly spaced round figures that span the two."""
    span = high - low if high - low > 1e-6 * (1 + abs(high)) else abs(high) or 1
    unit = 10.0 ** math.floor(math.log10(span / MOST_GRID_STEPS))
    step = next(unit * times for times in (1, 2, 5, 10, 20) if unit * times * MOST_GRID_STEPS >= span)
    first = math.floor(low / step)
    return (step * np.arange(first, max(math.ceil(high / step), first + 1) + 1)).tolist()
