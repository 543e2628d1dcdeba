"""Clears away runs of a few units and bookings of a few minutes, where that costs next to nothing."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.groups import NONE, best_in_group
from prodplan.planning.lots.gauges import Gauges, Kink, Surcharges, Table
from prodplan.planning.lots.grain import Grain, restated
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.narrowing import narrowed_to
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.shortlist import Shortlister, at_lp_prices
from prodplan.planning.lots.tabu import TabuSearch
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.model.schedule import Quantities, Schedule, is_lower
from prodplan.planning.model.terms import ABOVE, Terms

FEW_UNITS, FEW_OF_A_RUN = 6, 0.02  # a run is a crumb under either: units, or a share of the part's largest
SMALL_OF_A_RUN = 0.25  # but never from this share on
FEW_HOURS, A_MOMENT = 0.25, 1e-5
# Shares of the plan's cost that are negligible: to clear one crumb, and to clear them all.
FOR_ONE, FOR_ALL = 2e-4, 5e-4
PROMISED_GAP = 1e-3  # a plan that is within it stays so
TRIES, STRETCHES = 2, 3  # of the search, and of a round in each
PARTS_FOR_ALL_TRIES = 1_000
MOVES_PER_CRUMB = 30
NEW = 20.0  # times the price of a crumb


def without_crumbs(
    terms: Terms, grain: Grain, schedule: Schedule, prices: Mapping[str, Floats], bound: float
) -> Schedule:
    """`prices` are those of an hour for each aim, in an LP whose optimum is near the schedule."""
    crumbs, best = _Crumbs(terms, grain.step, schedule), schedule
    promised = bound * (1 + PROMISED_GAP)
    dearest = promised if schedule.costs.total <= promised else np.inf
    for attempt in range(TRIES if len(grain.step) <= PARTS_FOR_ALL_TRIES else 1):
        if not crumbs.count(before := best):
            break
        score = Score(restated(narrowed_to(terms, best), grain), grain, best, prices)
        for found in crumbs.sweep(score, best, closes_bookings=attempt != 1):
            judge = Incumbent(terms, grain)
            judge.offer(found)
            if (tidier := judge.schedule) is not None and tidier.costs.total <= dearest:
                best = tidier if is_lower(crumbs.aims(tidier), crumbs.aims(best)) else best
        if best is before and (attempt or not crumbs.small_bookings(best).any()):
            break
    return best


class _Crumbs:
    """A crumb is priced like a small set-up."""

    def __init__(self, terms: Terms, step: Floats, schedule: Schedule) -> None:
        self._terms, part = terms, terms.figures.routes.part
        largest = schedule.make.max(axis=1)
        few = np.minimum(np.maximum(FEW_UNITS, FEW_OF_A_RUN * largest), SMALL_OF_A_RUN * largest)
        self._few, self._step = few[part, None], np.where(step > 0, step, 1.0)[part, None]
        self._price = schedule.costs.total * min(FOR_ONE, FOR_ALL / max(self.count(schedule), 1))

    def count(self, schedule: Schedule) -> int:
        return int(self.small_runs(schedule).sum() + self.small_bookings(schedule).sum())

    def aims(self, schedule: Schedule) -> tuple[float, ...]:
        cost = schedule.costs.total + self._price * self.count(schedule)
        return schedule.weighted_late, schedule.weighted_below_target, cost

    def small_runs(self, schedule: Schedule) -> Flags:
        is_forced = ((self._terms.least > 0) | (self._terms.min_lot > 0))[self._terms.figures.routes.part]
        return schedule.runs & (schedule.by_route < self._few) & ~is_forced

    def small_bookings(self, schedule: Schedule) -> Flags:
        few = np.minimum(FEW_HOURS, self._terms.figures.tier_limit / 2)
        return (schedule.overtime > 0) & (schedule.overtime < few) & (self._terms.figures.overtime_step == 0)

    def sweep(self, score: Score, schedule: Schedule, closes_bookings: bool) -> Iterator[Quantities | None]:
        """Takes the crumbs out by force, and lets the search make the plan fit again."""
        if closes_bookings:
            hours = (schedule.overtime * self.small_bookings(schedule)).sum(axis=0)
            score.limit = np.where(hours > 0, schedule.load - hours + A_MOMENT / 1e4, score.limit)
        parts = np.bincount(self._terms.figures.routes.part, ever(self.small_runs(schedule))) > 0
        search = TabuSearch(score, self._merged(score, schedule, parts), parts, self._surcharges(schedule))
        return islice(chain.from_iterable(search.explore() for _ in range(STRETCHES)), STRETCHES)

    def _merged(self, score: Score, schedule: Schedule, parts: Flags) -> Quantities:
        """With each part's smallest run moved whole, where that pays at the LP's prices."""
        if not parts.any():
            return schedule.quantities
        routes, is_crumb = self._terms.figures.routes, self.small_runs(schedule)
        smallest = np.where(is_crumb, schedule.by_route, np.inf).min(axis=1)
        smallest = np.minimum.reduceat(smallest, routes.first_of_part[:-1])
        gauges = Gauges(score, schedule.quantities, 1.0, self._surcharges(schedule))
        count = MOVES_PER_CRUMB * int(parts.sum())
        moves, _ = Shortlister(gauges, score.hour_price).choose(
            gauges, np.flatnonzero(parts), smallest, count
        )
        price = at_lp_prices(gauges, moves, score.hour_price)
        empties = gauges.quantity[moves.taken] == moves.amount
        chosen = best_in_group(moves.part, len(parts), empties & (price < 0), -price)
        moves = moves[chosen[chosen != NONE]]
        gauges.apply(moves, *gauges.effects(moves)[1:])
        return gauges.quantities()

    def _surcharges(self, schedule: Schedule) -> Surcharges:
        """A run or a tier that the plan does not have is far dearer, so that no new crumb is made."""
        figures = self._terms.figures
        loads: list[Kink] = []
        for start in overtime_ladder(figures).start:
            price = (
                self._price
                * np.where(schedule.load > start + A_MOMENT, 1, NEW)
                * (figures.overtime_step == 0)
            )
            loads += _fixed_charge(start, A_MOMENT, price)
        price = self._price * np.where(schedule.runs, 1, NEW)
        return Surcharges(tuple(loads), _fixed_charge(0.0, self._step, price))


def _fixed_charge(start: Table, width: Table, price: Table) -> tuple[Kink, Kink]:
    return Kink(ABOVE, start, price / width), Kink(ABOVE, start + width, -price / width)
