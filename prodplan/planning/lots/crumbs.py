"""Clears away runs of a few units and bookings of a few minutes, where that costs next to nothing."""

from collections.abc import Mapping
from itertools import chain

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.lots.gauges import Kink, Surcharges
from prodplan.planning.lots.grain import Grain, restated
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.integer_program import is_lower
from prodplan.planning.lots.narrowing import narrowed_to
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.tabu import TabuSearch
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import ABOVE, Terms

FEW_UNITS, FEW_OF_A_RUN = 6, 0.02  # a run is a crumb under either: units, or a share of the part's largest
SMALL_OF_A_RUN = 0.25  # but never from this share on
FEW_HOURS, A_MOMENT = 0.25, 1e-5
# Shares of the plan's cost that are negligible: to clear one crumb, and to clear them all.
FOR_ONE, FOR_ALL = 2e-4, 5e-4
PROMISED_GAP = 1e-3  # a plan that is within it stays so
MOST_ROUNDS, PATIENCE = 4, 6  # the last in stretches of a round that clear no crumb


def without_crumbs(
    terms: Terms, grain: Grain, schedule: Schedule, prices: Mapping[str, Floats], bound: float
) -> Schedule:
    """`prices` are those of an hour for each aim, in an LP whose optimum is near the schedule."""
    if not (crumbs := Crumbs(terms, grain.step, schedule)).count:
        return schedule
    score = Score(restated(narrowed_to(terms, schedule), grain), grain, schedule, prices)
    search, best, fruitless = (
        TabuSearch(score, schedule.quantities, crumbs.parts(schedule), crumbs.surcharges()),
        schedule,
        0,
    )
    dearest = bound * (1 + PROMISED_GAP) if schedule.costs.total <= bound * (1 + PROMISED_GAP) else np.inf
    for found in chain.from_iterable(search.explore() for _ in range(MOST_ROUNDS)):
        judge = Incumbent(terms, grain)
        judge.offer(found)
        fruitless += 1
        is_affordable = judge.schedule is not None and judge.schedule.costs.total <= dearest
        if (
            judge.schedule is not None
            and is_affordable
            and is_lower(crumbs.aims(judge.schedule), crumbs.aims(best))
        ):
            fruitless *= crumbs.count_in(judge.schedule) >= crumbs.count_in(best)
            best = judge.schedule
        if not crumbs.count_in(best) or fruitless >= PATIENCE:
            break
    return best


class Crumbs:
    """A crumb is priced like a small set-up: half for the first unit, and half along the rest."""

    def __init__(self, terms: Terms, step: Floats, schedule: Schedule) -> None:
        self._terms, part = terms, terms.figures.routes.part
        largest = schedule.make.max(axis=1)
        few = np.minimum(np.maximum(FEW_UNITS, FEW_OF_A_RUN * largest), SMALL_OF_A_RUN * largest)
        self._few, self._step = few[part, None], np.where(step > 0, step, 1.0)[part, None]
        self.count = self.count_in(schedule)
        self.price = schedule.costs.total * min(FOR_ONE, FOR_ALL / max(self.count, 1))

    def count_in(self, schedule: Schedule) -> int:
        return int(self._small_runs(schedule).sum() + self._small_bookings(schedule).sum())

    def aims(self, schedule: Schedule) -> tuple[float, ...]:
        cost = schedule.costs.total + self.price * self.count_in(schedule)
        return schedule.weighted_late, schedule.weighted_below_target, cost

    def parts(self, schedule: Schedule) -> Flags:
        return np.bincount(self._terms.figures.routes.part, ever(self._small_runs(schedule))) > 0

    def surcharges(self) -> Surcharges:
        by_the_hour = self._terms.figures.overtime_step == 0
        starts = overtime_ladder(self._terms.figures).start
        loads = (
            kink for start in starts for kink in _ramps(start, A_MOMENT, FEW_HOURS, self.price * by_the_hour)
        )
        return Surcharges(
            tuple(loads), _ramps(0.0, self._step, np.maximum(self._few, self._step), self.price)
        )

    def _small_runs(self, schedule: Schedule) -> Flags:
        is_forced = (self._terms.least > 0) | (self._terms.min_lot > 0)
        return schedule.runs & (schedule.by_route < self._few) & ~is_forced[self._terms.figures.routes.part]

    def _small_bookings(self, schedule: Schedule) -> Flags:
        return (schedule.overtime > 0) & (
            schedule.overtime < np.minimum(FEW_HOURS, self._terms.figures.tier_limit / 2)
        )


def _ramps(
    start: Floats | float, first: Floats | float, few: Floats | float, price: Floats | float
) -> tuple[Kink, ...]:
    steep, gentle = price / 2 / first, price / 2 / few
    return (
        Kink(ABOVE, start, steep + gentle),
        Kink(ABOVE, start + first, -steep),
        Kink(ABOVE, start + few, -gentle),
    )
