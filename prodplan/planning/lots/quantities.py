"""Finds quantities in whole steps, for runs and shifts that are already decided."""

import math
from dataclasses import replace
from itertools import islice

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.lots.budget import SMALL_PLANT, Budget
from prodplan.planning.lots.grain import restated
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.lattice_starts import lattice_starts
from prodplan.planning.lots.rounding import rounded, rounded_all_down
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.tabu import TabuSearch
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation
from prodplan.planning.solve.relaxation import solve_guide

CLOSE_GAP, FAIR_GAP, WIDEST_WANTED_GAP = 1e-4, 8e-4, 1e-3
PRICED_LOADS_PER_ROUND = 60  # a search needs about a round for each so many to reach a plan that fits
MOST_ROUNDS, MOST_FRESH_STARTS, MOST_FRUITLESS_STARTS = 60, 8, 3
# Rounds in a row that may find nothing better: within the fair gap, beyond it, while a must is missed,
# and while no plan fits.
PATIENCE_WHEN_FAIR, PATIENCE_WHEN_WIDE, PATIENCE_WHEN_SHORT, PATIENCE_TO_FIT = 1, 5, 8, 2
# A plant of few parts has few plans worth trying, and a gap that no search can close.
PARTS_FOR_FULL_EFFORT = 100
MOST_RESERVES, RESERVE_GROWTH = 12, 1.4
SETTLING_ROUNDS = 3
NEARLY_FULL = 1e-6


class QuantitySearch:
    """Its plans go to the incumbent, and are measured against `ideal`: the optimum of the restated terms."""

    ideal: Schedule

    def __init__(self, incumbent: Incumbent, budget: Budget, terms: Terms, until_it_fits: bool) -> None:
        """`terms` hold the runs and shifts."""
        self._incumbent, self._budget, self._until_it_fits = incumbent, budget, until_it_fits
        self._given, self._terms = terms, restated(terms, incumbent.grain)
        self._size = min(len(terms.weight) / PARTS_FOR_FULL_EFFORT, 1)
        self._best: Quantities | None = None

    def run(self, known: Relaxation | None = None) -> Relaxation | None:
        """Returns the LP's optimum, if it has one. That of the terms as they were given may be `known`."""
        guide = known if known is not None and self._terms is self._given else self._solve(self._terms)
        if guide is not None and guide.schedule is not None:
            self.ideal = Schedule.of(self._incumbent.terms, *guide.schedule.quantities)
            if not self._round_with_reserves(guide):
                self._offer(rounded_all_down(self._terms, self._incumbent.grain, guide.schedule.quantities))
        return guide

    def _round_with_reserves(self, guide: Relaxation | None) -> bool:
        """Where rounding takes more hours or components than there are, the LP keeps some in reserve."""
        terms, grain = self._terms, self._incumbent.grain
        hours, units = np.zeros_like(terms.hours), np.zeros_like(terms.need)
        all_hours = np.maximum(terms.hours + terms.figures.tier_limit.sum(axis=0), 0)
        for attempt in range(MOST_RESERVES):
            if guide is None or (fractional := guide.schedule) is None:
                break
            self._offer(start := rounded(terms, grain, fractional.quantities))
            if not grain.step.any() or self._gap() <= 0:
                return True
            score, involved = (
                Score(terms, grain, fractional, guide.prices),
                ever(grain.off_step(terms, fractional.by_route)),
            )
            search = TabuSearch(score, start, involved)
            self._explore(search, _rounds_to_fit(score))
            if search.has_fitted and not self._incumbent.misses_more(self.ideal):
                self._improve(
                    search, score, start, involved, fractional.load >= score.limit * (1 - NEARLY_FULL)
                )
                return True

            plain = Schedule.of(terms, *start)
            # A small, plain plant is better left to branch and bound, and a cure simply asks for the hours.
            reserves_hours = not self._until_it_fits and (
                len(terms.weight) > SMALL_PLANT or terms.has_lots or len(terms.figures.bill) > 0
            )
            over, lacking = (
                np.maximum(plain.load - score.limit, 0) * reserves_hours,
                _lacking(terms, plain, fractional),
            )
            has_gone_short = search.has_fitted and fractional.is_short and not self.ideal.is_short
            if has_gone_short or not (over.any() or lacking.any()):
                break
            hours = np.minimum(hours + RESERVE_GROWTH**attempt * over, all_hours)
            units += RESERVE_GROWTH**attempt * lacking
            guide = self._solve(replace(terms, reserve=hours, need=terms.need + units))
        return False

    def _improve(
        self, search: TabuSearch, score: Score, start: Quantities, involved: Flags, full: Flags
    ) -> None:
        if self._until_it_fits or self._gap() <= CLOSE_GAP:
            return
        if self._gap() > FAIR_GAP and not len(self._terms.figures.bill):
            fruitless, count = 0, math.ceil(MOST_FRESH_STARTS * self._size**2)
            for fresh in islice(lattice_starts(score, start, involved, full), count):
                before = self._incumbent.schedule
                self._explore(TabuSearch(score, fresh, involved), _rounds_to_fit(score))
                fruitless = fruitless + 1 if self._incumbent.schedule is before else 0
                # Late starts seldom gain, so a fruitless run ends them unless the cost is still too far over.
                is_too_dear = not self.ideal.is_short and self._gap() > WIDEST_WANTED_GAP
                if self._gap() <= FAIR_GAP or (fruitless >= MOST_FRUITLESS_STARTS and not is_too_dear):
                    break
        self._explore(search, MOST_ROUNDS)
        if self._best is not None:
            self._offer(TabuSearch(score, self._best, involved).settle(SETTLING_ROUNDS))

    def _explore(self, search: TabuSearch, most_fruitless: int) -> None:
        """Runs rounds until too many in a row find nothing better."""
        fruitless = 0
        for _ in range(MOST_ROUNDS):
            patience = min(self._patience(), most_fruitless) if search.has_started else 1
            if not search.has_fitted and not self._until_it_fits:
                patience = most_fruitless + math.ceil(PATIENCE_TO_FIT * self._size)
            if fruitless >= patience or (
                self._incumbent.schedule is not None and self._budget.is_out_of_time()
            ):
                return
            fruitless += 1
            for found in search.explore():
                self._budget.report()
                fruitless *= not self._offer(found)
                if found is not None and not self._patience():
                    return

    def _patience(self) -> int:
        gap = self._gap()
        if gap == math.inf:
            return math.ceil(PATIENCE_WHEN_SHORT * self._size)
        if self._until_it_fits or gap <= CLOSE_GAP:
            return 0
        return math.ceil(PATIENCE_WHEN_WIDE * self._size**2) if gap > FAIR_GAP else PATIENCE_WHEN_FAIR

    def _gap(self) -> float:
        return self._incumbent.gap(self.ideal.aims)

    def _offer(self, quantities: Quantities | None) -> bool:
        if is_better := self._incumbent.offer(quantities):
            self._best = quantities
        return is_better

    def _solve(self, terms: Terms) -> Relaxation | None:
        solved = solve_guide(terms, self._budget.options, self._budget.report)
        return None if solved is None else solved.relaxation


def _rounds_to_fit(score: Score) -> int:
    return 1 + int(np.count_nonzero(score.hour_price)) // PRICED_LOADS_PER_ROUND


def _lacking(terms: Terms, plain: Schedule, fractional: Schedule) -> Floats:
    """By part and month: the further units of a component that rounding takes and does not have."""
    was_met = ~ever(fractional.late + fractional.below_target)[:, None]
    so_far = plain.lacking + np.maximum(plain.late, plain.below_target) * was_met
    so_far *= terms.figures.bill.is_component[:, None]
    return np.diff(np.maximum.accumulate(so_far, axis=1), axis=1, prepend=0)
