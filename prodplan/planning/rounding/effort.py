"""How much work a plan deserves, by how far it still is from the fractional one.

The *ideal* is the fractional optimum once fractional figures are restated in whole units.
"""

import math

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.rounding.standing import gap, misses_more

CLOSE_GAP, FAIR_GAP, WIDEST_WANTED_GAP = 1e-4, 8e-4, 1e-3
PRICED_SLOTS_PER_ROUND = 60
MOST_ROUNDS, MOST_LEAPS, MOST_FRUITLESS_LEAPS = 60, 8, 3
# Rounds in a row that may find nothing better: within the fair gap, beyond it, and while a must is missed.
PATIENCE_WHEN_FAIR, PATIENCE_WHEN_WIDE, PATIENCE_WHEN_SHORT = 1, 5, 40
# A plant of few parts has few plans worth trying, and a gap that no search can close.
PARTS_FOR_FULL_EFFORT = 100
# The most quantities for branch and bound: to lower the aims, and to save a must.
FEW_QUANTITIES, RESCUE_QUANTITIES = 40, 150


def patience(best: Schedule, ideal: Schedule) -> int:
    """How many fruitless rounds of the search to allow before stopping."""
    if misses_more(best, ideal):
        return math.ceil(PATIENCE_WHEN_SHORT * math.sqrt(_size(ideal)))
    distance = gap(best, ideal)
    if distance > FAIR_GAP:
        return math.ceil(PATIENCE_WHEN_WIDE * _size(ideal) ** 2)
    return PATIENCE_WHEN_FAIR if distance > CLOSE_GAP else 0


def rounds_to_fit(hour_price: Floats) -> int:
    """About how many rounds a search needs to get from its start to a plan that fits."""
    return 1 + int(np.count_nonzero(hour_price)) // PRICED_SLOTS_PER_ROUND


def is_wide(best: Schedule | None, ideal: Schedule) -> bool:
    """Whether there is a plan, and it is far enough from the ideal to try fresh starts."""
    return best is not None and gap(best, ideal) > FAIR_GAP


def leaps_deserved(ideal: Schedule) -> int:
    return math.ceil(MOST_LEAPS * _size(ideal) ** 2)


def has_leapt_enough(best: Schedule | None, ideal: Schedule, fruitless: int) -> bool:
    """Late leaps seldom gain, so a fruitless run ends them unless the cost is still too far over."""
    is_too_dear = not ideal.is_short and gap(best, ideal) > WIDEST_WANTED_GAP
    return not is_wide(best, ideal) or (fruitless >= MOST_FRUITLESS_LEAPS and not is_too_dear)


def parts_to_branch_on(
    terms: Terms, best: Schedule | None, fractional: Schedule, ideal: Schedule, rounded: Flags
) -> Ints:
    """All the parts of a tiny plant with a gap; those that matter most where a must is missed; else none."""
    quantities = np.diff(terms.figures.routes.first_of_part) * len(terms.figures.months)
    if best is None or misses_more(best, ideal):
        short = np.zeros_like(rounded)
        if best is not None:
            short = (best.late * terms.late_is_short + best.below_target).max(axis=1) > 0
        parts = np.lexsort((~rounded, ~short))
        return np.sort(parts[np.cumsum(quantities[parts]) <= RESCUE_QUANTITIES])
    is_tiny = quantities.sum() <= FEW_QUANTITIES
    return np.arange(len(quantities) if is_tiny and gap(best, fractional) > CLOSE_GAP else 0)


def _size(schedule: Schedule) -> float:
    return min(len(schedule.make) / PARTS_FOR_FULL_EFFORT, 1)
