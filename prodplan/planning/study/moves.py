"""How a scenario's schedule differs from its base's, and how much of that matters."""

from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome
from prodplan.planning.study.appraisal import Fit, appraise

SMALLEST_MOVE = 1e-4
MOST_OF_THE_VALUE = 0.9
WORTH_MOVING = 0.001  # share of the cost


@dataclass(frozen=True, eq=False)
class Moves:
    change: Floats  # by part and month; zero if either has no plan
    value: Floats  # moved, by part; one with no unit cost counts by its units
    gain: float | None  # over keeping the base's schedule in the scenario; None if that would not fit
    matters: Flags  # by part


def moves_between(base: Outcome, other: Outcome) -> Moves:
    change, gain, is_worth_it = np.zeros_like(base.figures.demand), None, True
    if base.schedule and other.schedule and other is not base:
        change = other.schedule.make - base.schedule.make
        change[np.abs(change) <= SMALLEST_MOVE] = 0
        terms, cost = other.terms, other.schedule.costs.total
        kept = Schedule.of(terms, base.schedule.by_route, np.minimum(base.schedule.lost, terms.droppable))
        if not other.schedule.is_short and appraise(terms, kept, other.whole_units).fit is Fit.FITS:
            gain = max(round(kept.costs.total - cost, 6), 0.0)
            is_worth_it = gain >= WORTH_MOVING * cost and gain > 0
    unit_cost = base.figures.unit_cost
    value = np.where(unit_cost > 0, unit_cost, 1.0) * np.abs(change).sum(axis=1)
    return Moves(change, value, gain, _most_of(value) & is_worth_it)


def _most_of(value: Floats) -> Flags:
    order = np.argsort(-value, kind="stable")
    before = np.cumsum(value[order]) - value[order]
    return np.bincount(order[before < MOST_OF_THE_VALUE * value.sum()], minlength=len(order)) > 0
