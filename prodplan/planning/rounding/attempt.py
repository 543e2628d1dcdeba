"""One attempt at a plan in which a given set of parts is whole."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation
from prodplan.planning.rounding.draft import Quantities
from prodplan.planning.rounding.effort import (
    MOST_ROUNDS,
    has_leapt_enough,
    is_wide,
    leaps_deserved,
    parts_to_branch_on,
    patience,
    rounds_to_fit,
)
from prodplan.planning.rounding.exact import solve_exactly
from prodplan.planning.rounding.ground import Ground
from prodplan.planning.rounding.leaps import leaps
from prodplan.planning.rounding.search import Search
from prodplan.planning.rounding.standing import gap, is_better
from prodplan.planning.rounding.start import parts_with_fractions, round_running_totals
from prodplan.planning.rounding.whole_terms import restate, sell_remainders
from prodplan.planning.solve.relaxation import relax

NEARLY_FULL = 1e-6


def make_whole(
    terms: Terms, relaxation: Relaxation, fractional: Schedule, whole: Flags
) -> tuple[Schedule | None, Flags]:
    """The best plan found that fits, or else None and the machine-months that stand in the way."""
    figures = terms.figures
    restated = restate(terms, whole, fractional.lost)
    guide = relaxation if restated.terms is terms else relax(restated.terms)
    if guide.schedule is None:
        return None, guide.extra_hours > 0
    # A load that the engine's tolerance lets past the hours is no fault of the rounding.
    limit = np.maximum(figures.all_hours * (1 + ROUNDING_NOISE) + SMALLEST_QUANTITY / 10, guide.schedule.load)
    guiding = Quantities(guide.schedule.by_route, guide.schedule.lost)
    ideal = fractional if guide is relaxation else _finish(terms, guiding.plus_lost(restated.forfeit))
    rounded = parts_with_fractions(figures.routes, guiding.by_route)
    start = round_running_totals(figures.routes, whole, guiding).plus_lost(restated.forfeit)
    best = _Best(terms, limit, ideal)
    best.offer(start)
    if gap(best.schedule, fractional) <= 0:
        return best.schedule, np.zeros(limit.shape, np.bool_)

    ground = Ground.of(terms, whole, limit, guide.prices)
    search, brief = Search(ground, start, rounded), rounds_to_fit(ground.hour_price)
    best.improve_by(search, brief)
    if is_wide(best.schedule, ideal):
        full = guide.schedule.load >= limit * (1 - NEARLY_FULL)
        landings = islice(leaps(ground, start, rounded, full), leaps_deserved(ideal))
        best.improve_from((Search(ground, landing, rounded) for landing in landings), brief)
    best.improve_by(search)
    overloaded = search.overloaded()
    parts = parts_to_branch_on(terms, best.schedule, fractional, ideal, rounded)
    if whole[parts].any():
        best.offer(solve_exactly(terms, whole, parts, best.quantities or start))
    if best.quantities is not None:
        best.offer(search.settle(best.quantities))
    return best.schedule, overloaded


class _Best:
    """The best plan so far that fits, judged aim by aim from its quantities alone."""

    def __init__(self, terms: Terms, limit: Floats, ideal: Schedule) -> None:
        self._terms, self._limit, self._ideal = terms, limit, ideal
        self.quantities: Quantities | None = None
        self.schedule: Schedule | None = None

    def offer(self, quantities: Quantities | None) -> bool:
        if quantities is None:
            return False
        schedule = _finish(self._terms, quantities)
        if (schedule.load > self._limit).any() or not is_better(schedule, self.schedule):
            return False
        self.quantities, self.schedule = quantities, schedule
        return True

    def improve_by(self, search: Search, most_fruitless: int = MOST_ROUNDS) -> None:
        """Runs rounds until there is a plan and too many in a row find nothing better."""
        fruitless = 0
        for _ in range(MOST_ROUNDS):
            if self.schedule and fruitless >= min(patience(self.schedule, self._ideal), most_fruitless):
                return
            fruitless = 0 if self.offer(search.explore()) else fruitless + 1

    def improve_from(self, fresh_searches: Iterable[Search], most_fruitless: int) -> None:
        """Tries each in turn, while the gap is worth it."""
        fruitless = 0
        for search in fresh_searches:
            before = self.schedule
            self.improve_by(search, most_fruitless)
            fruitless = fruitless + 1 if self.schedule is before else 0
            if has_leapt_enough(self.schedule, self._ideal, fruitless):
                return


def _finish(terms: Terms, quantities: Quantities) -> Schedule:
    by_route, lost = quantities
    return Schedule.of(terms, by_route, sell_remainders(terms, by_route, lost) if lost.any() else lost)
