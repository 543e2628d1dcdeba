"""Spells numbers to Excel's 15 digits, many at once. Python's own formatting takes five times as long."""

import numpy as np
from pydantic_core import to_json

from prodplan.arrays import Floats

DIGITS = 15
# From 1e-8 on, a number becomes 15 whole digits by a power of ten that a float holds exactly.
_DECADES = np.array([float(f"1e{power}") for power in range(-8, DIGITS + 1)])
_SCALES = np.array([np.nan, *(float(10**power) for power in range(22, -1, -1)), np.nan])


def spelled(values: Floats, before: str, after: str) -> list[str]:
    """Each value between the two texts. One that is not finite comes out as no number."""
    if not len(values):
        return []
    # JSON has the fewest digits that tell a float from its neighbours, and so no more than were kept.
    listed = to_json(_rounded(values).tolist()).decode()[1:-1]
    listed = f"{listed},".replace(".0,", ",")[:-1]
    return (before + listed.replace(",", f"{after}\0{before}") + after).split("\0")


def _rounded(values: Floats) -> Floats:
    scale = _SCALES[np.searchsorted(_DECADES, np.abs(values), side="right")]
    scaled = values * scale
    whole = np.round(scaled)
    # An exact half may come of the product's own rounding. That, and a value with no scale, go the slow way.
    in_doubt = ~(np.abs(scaled - whole) < 0.5)
    rounded = whole / scale
    rounded[in_doubt] = [float(f"{value:.{DIGITS}g}") for value in values[in_doubt].tolist()]
    return rounded
