"""The best plan so far, judged aim by aim from its quantities alone."""

import math
from collections.abc import Mapping

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.lots.grain import Grain
from prodplan.planning.model.schedule import Quantities, Schedule, is_lower
from prodplan.planning.model.terms import Terms

SLACK = 2e-8  # share of a figure by which a solver may pass its limit; the audit allows five times as much


class Incumbent:
    def __init__(self, terms: Terms, grain: Grain) -> None:
        self.terms, self.grain = terms, grain
        self.schedule: Schedule | None = None
        # Of the plans that lack nothing but hours: the least short and then the least overloaded.
        self.nearest_miss: Schedule | None = None

    def offer(self, quantities: Quantities | None) -> bool:
        """Whether it is the new best."""
        if quantities is None:
            return False
        schedule = Schedule.of(self.terms, *quantities)
        if not keeps_part_limits(self.terms, self.grain, schedule):
            return False
        if self.nearest_miss is None or is_lower(self._miss(schedule), self._miss(self.nearest_miss)):
            self.nearest_miss = schedule
        if hours_missing(self.terms, schedule).any():
            return False
        if is_better := self.schedule is None or schedule.beats(self.schedule):
            self.schedule = schedule
        return is_better

    def gap(self, floors: Mapping[str, float]) -> float:
        """Over the floor of the first aim that is above zero; infinite if there is none."""
        if self.schedule is None:
            return math.inf
        value, floor = self.schedule.aims[aim := self.schedule.first_aim], floors[aim]
        return max(value / floor - 1, 0.0) if floor > 0 else math.inf if value > 0 else 0.0

    def misses_more(self, other: Schedule) -> bool:
        """Whether there is no plan, or it goes short in an aim that the other meets in full."""
        if self.schedule is None:
            return True
        return self.schedule.first_aim != "cost" and not any(
            other.aims[aim] for aim in ("late", self.schedule.first_aim)
        )

    def _miss(self, schedule: Schedule) -> tuple[float, ...]:
        return (
            schedule.weighted_late,
            schedule.weighted_below_target,
            hours_missing(self.terms, schedule).sum(),
        )


def hours_missing(terms: Terms, schedule: Schedule) -> Floats:
    """By machine and month. What passes total_overtime_limit is shared among those that book overtime."""
    booked = schedule.overtime.sum(axis=0)
    total = booked.sum(axis=0)
    excess = np.maximum(total - terms.figures.total_overtime_limit, 0)
    missing = schedule.overload + booked * excess / np.where(total > 0, total, 1)
    return np.where(missing > SLACK * (1 + schedule.load), missing, 0.0)


def keeps_part_limits(terms: Terms, grain: Grain, schedule: Schedule) -> bool:
    s, part = schedule, terms.figures.routes.part
    excesses = (
        (terms.least - s.make, s.make),
        (s.make - terms.most, s.make),
        (s.stock - terms.cap, s.stock),
        (s.lost - terms.droppable, s.lost),
        ((terms.min_lot[part] - s.by_route) * s.runs, s.by_route),
        (s.lacking, s.used),
    )
    is_off_step = grain.off_step(terms, s.by_route) & ~grain.exempt
    return not is_off_step.any() and all((excess <= SLACK * (1 + size)).all() for excess, size in excesses)
