"""Each machine-month's overtime tiers in the order in which they are filled."""

from typing import NamedTuple

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.plant.figures import Figures


class Ladder(NamedTuple):
    """By rung, machine and month."""

    tier: Ints
    start: Floats  # the load at which the rung begins
    cost: Floats


def overtime_ladder(figures: Figures) -> Ladder:
    tier = np.argsort(figures.tier_cost, axis=0, kind="stable")
    limit, cost = (
        np.take_along_axis(table, tier, axis=0) for table in (figures.tier_limit, figures.tier_cost)
    )
    return Ladder(tier, np.cumsum([figures.regular_hours, *limit[:-1]], axis=0), cost)
