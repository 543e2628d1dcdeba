"""How much work a plan deserves, by how far it still is from the fractional one."""

import math

import numpy as np

from prodplan.arrays import Flags, Ints
from prodplan.planning.rounding.standing import gap, misses_more
from prodplan.planning.schedule import Schedule
from prodplan.planning.terms import Terms

CLOSE_GAP, FAIR_GAP = 1e-4, 8e-4
MOST_ROUNDS = 120
# Rounds in a row that may find nothing better: within the fair gap, beyond it, and while a must is missed.
PATIENCE_WHEN_FAIR, PATIENCE_WHEN_WIDE, PATIENCE_WHEN_SHORT = 1, 30, 40
# A plant of few parts has few plans worth trying, and a gap that no search can close.
PARTS_FOR_FULL_PATIENCE = 100
# The most quantities for branch and bound: to lower the aims, and to save a must.
FEW_QUANTITIES, RESCUE_QUANTITIES = 40, 150


def patience(best: Schedule | None, ideal: Schedule) -> int:
    """How many fruitless rounds of the search to allow before stopping."""
    if best is None:
        return MOST_ROUNDS
    size = min(len(best.make) / PARTS_FOR_FULL_PATIENCE, 1)
    if misses_more(best, ideal):
        return math.ceil(PATIENCE_WHEN_SHORT * math.sqrt(size))
    distance = gap(best, ideal)
    if distance > FAIR_GAP:
        return math.ceil(PATIENCE_WHEN_WIDE * size**2)
    return PATIENCE_WHEN_FAIR if distance > CLOSE_GAP else 0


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
