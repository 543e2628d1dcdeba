"""The one stage that decides runs, lots, shifts and whole units."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from prodplan.arrays import Flags
from prodplan.planning.lots.budget import SMALL_PLANT, Budget
from prodplan.planning.lots.crumbs import without_crumbs
from prodplan.planning.lots.grain import Grain, restated
from prodplan.planning.lots.incumbent import Incumbent, hours_missing
from prodplan.planning.lots.integer_program import Goal
from prodplan.planning.lots.narrowing import narrowed, with_fractions_settled
from prodplan.planning.lots.packing import fine_parts, pack
from prodplan.planning.lots.quantities import CLOSE_GAP, QuantitySearch
from prodplan.planning.lots.runs import Runs, RunSearch
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation, SearchFacts

# Branch and bound takes up the whole quantities if the plan is further than this from its LP.
GAP_IF_TINY, GAP_IF_SMALL, GAP_IF_LARGE = 1e-4, 4e-3, 1e-2
TINY_PLANT = 40  # quantities
# Shares of the usual effort. Runs for coarse multiples are only a start for the search that follows.
SHARE_FROM_A_START, SHARE_IF_LARGE, SHARE_WITH_MULTIPLES = 0.4, 0.5, 0.6


class IntegerStage:
    """`relaxation` is the optimum without lots or whole units, and must have a schedule."""

    def __init__(self, terms: Terms, relaxation: Relaxation, budget: Budget) -> None:
        assert relaxation.schedule is not None
        self.terms, self.relaxation, self.budget = terms, relaxation, budget
        self.incumbent = Incumbent(terms, Grain.of(terms, budget.options.fractional))
        self._fractional = relaxation.schedule
        self.floors = self._fractional.aims
        self._whole_floors: dict[str, float] = {}
        self._restated = restated(terms, self.incumbent.grain)
        # The last LP that guided the quantities, and its plan as the plant itself would count it.
        self._guide, self._ideal = relaxation, self._fractional
        self._share = (
            SHARE_WITH_MULTIPLES if terms.has_lots and (self.incumbent.grain.step > 1).any() else 1.0
        )

    def run(self, starts: Sequence[Quantities] = ()) -> Schedule | None:
        """The best plan found that keeps every limit. A start is kept unless a plan is strictly better."""
        for start in starts:
            self.incumbent.offer(start)
        self._share *= SHARE_FROM_A_START if starts else 1.0
        kept = self.incumbent.schedule
        if self.incumbent.gap(self.floors) > 1e-9:
            self._search([start.by_route > 0 for start in starts])
        while self.incumbent.schedule is None and self._exempt_more():
            self._search([])
        incumbent = self.incumbent
        if incumbent.schedule is not None and incumbent.schedule is not kept and incumbent.grain.step.any():
            incumbent.schedule = without_crumbs(
                self.terms, incumbent.grain, incumbent.schedule, self._guide.prices, self.floors["cost"]
            )
            incumbent.offer(None if kept is None else kept.quantities)
        return incumbent.schedule

    def first_fit(self) -> Schedule | None:
        """The first steps of `run`, with hours for the asking: the plan that lacks the fewest of them."""
        if not self.terms.has_lots:
            self._make_whole(self.terms, until_it_fits=True)
            return self.incumbent.nearest_miss
        for goal in (Goal.MEET_MUSTS, Goal.CURE)[self._fractional.is_short :]:
            if (
                runs := next(RunSearch(self._restated, goal, self.budget, self._share).found(), None)
            ) is not None:
                self._with_runs(runs, until_it_fits=True)
                break
        return self.incumbent.nearest_miss

    def facts(self) -> SearchFacts:
        best, grain = self.incumbent.schedule, self.incumbent.grain
        floors = dict(self.floors)
        whole_floors = {aim: max(floor, self._whole_floors.get(aim, floor)) for aim, floor in floors.items()}
        off_multiple = np.zeros_like(grain.exempt)
        if best is not None:
            off_multiple = grain.off_step(self.terms, best.by_route)
            for table in (whole_floors, floors) if self.terms.has_lots else (whole_floors,):
                table[best.first_aim] = min(table[best.first_aim], best.aims[best.first_aim])
        return SearchFacts(floors, whole_floors, off_multiple, self.budget.used_highs, self.budget.timed_out)

    def _search(self, starts: Sequence[Flags]) -> None:
        if self.terms.has_lots:
            for runs in self._runs(starts):
                self._with_runs(runs)
        else:
            self._make_whole(self.terms)
        if self.incumbent.schedule is None and not self.terms.least.any():  # making nothing keeps every limit
            self.incumbent.offer(Quantities(0 * self.terms.route_cost, 0 * self.terms.need))
        best, step = self.incumbent.schedule, self.incumbent.grain.step
        if not step.any():
            return
        has_fractions = self._restated is not self.terms or not step.all() or len(self.terms.figures.bill) > 0
        is_close = len(step) > SMALL_PLANT and self.incumbent.gap(self.floors) <= CLOSE_GAP
        if best is not None and has_fractions and not is_close:
            self.incumbent.offer(with_fractions_settled(self.terms, step, best, self.budget))
        self._pack()

    def _runs(self, starts: Sequence[Flags]) -> Iterator[Runs]:
        """They are sought for the restated terms, but only the plant's own give a proven floor."""
        for goal in (Goal.MEET_MUSTS, Goal.LEAST_SHORT)[self._fractional.is_short :]:
            search = own = RunSearch(self.terms, goal, self.budget, self._share)
            if own.is_hopeless:
                continue
            if self._restated is not self.terms:
                search = RunSearch(self._restated, goal, self.budget, self._share)
                search = own if search.is_hopeless else search
            yield from search.found(starts)
            self.floors, best = own.floors, self.incumbent.schedule
            if search.has_met_its_goal or (best is not None and not best.is_short):
                return

    def _with_runs(self, runs: Runs, until_it_fits: bool = False) -> None:
        """If whole quantities do not fit well into the shifts, they are sought with overtime by the hour."""
        terms = replace(self.terms, figures=self.terms.figures.with_more_hours(runs.extra * (1 + 1e-9)))
        self._make_whole(narrowed(terms, runs.chosen, runs.booked), until_it_fits)
        if terms.figures.overtime_step.any() and self.incumbent.gap(self._ideal.aims) > GAP_IF_SMALL:
            ideal = self._ideal
            self._make_whole(
                replace(terms, figures=terms.figures.without_steps(), runs=runs.chosen), until_it_fits
            )
            self._ideal = ideal

    def _make_whole(self, terms: Terms, until_it_fits: bool = False) -> None:
        search = QuantitySearch(self.incumbent, self.budget, terms, until_it_fits)
        if (guide := search.run(None if self.terms.has_lots else self.relaxation)) is not None:
            self._guide, self._ideal = guide, search.ideal

    def _pack(self) -> None:
        """While the plan is far from its LP and from what is proven."""
        terms, incumbent, budget = self.terms, self.incumbent, self.budget
        is_small = len(terms.weight) <= SMALL_PLANT
        wide = (
            GAP_IF_TINY if terms.route_cost.size <= TINY_PLANT else GAP_IF_SMALL if is_small else GAP_IF_LARGE
        )
        # The restated terms can cost more than whole units do, so a small plant is held to the proven floor.
        is_held_to_floor = is_small and (self._restated is not terms or not terms.has_lots)
        is_held_to_floor |= incumbent.misses_more(self._fractional) and not terms.has_lots
        self._whole_floors, share = self.floors, self._share * (1 if is_small else SHARE_IF_LARGE)
        for fine in fine_parts(terms, incumbent.grain):
            gap = min(
                incumbent.gap(self._whole_floors),
                np.inf if is_held_to_floor else incumbent.gap(self._ideal.aims),
            )
            if gap <= wide or (incumbent.schedule is not None and budget.is_out_of_time()):
                return
            budget.restart(share, close_gap=wide / 2)
            self._whole_floors = pack(incumbent, budget, self._whole_floors, fine)
            share /= 2

    def _exempt_more(self) -> bool:
        """With no plan in whole steps, firm quantities are let off: first those on overloaded machines."""
        terms, grain, routes = self.terms, self.incumbent.grain, self.terms.figures.routes
        firm, miss = (terms.least > 0) & (grain.table > 0), self.incumbent.nearest_miss
        if not terms.least.any() or (terms.has_lots and self._guide is self.relaxation):
            return False
        overloaded = np.ones_like(terms.hours) if miss is None else hours_missing(terms, miss)
        in_the_way = firm & (routes.sum_by_part(routes.price(overloaded)) > 0)
        is_odd = grain.off_step(terms, self._ideal.by_route)
        feeds_firm = (terms.figures.bill.gross(terms.least) > 0).any(axis=1, keepdims=True) & (
            grain.table > 0
        )
        for cells in (in_the_way & is_odd, in_the_way | (firm & is_odd), feeds_firm):
            if cells.any():
                self.incumbent = Incumbent(terms, replace(grain, exempt=grain.exempt | cells))
                self._restated = restated(terms, self.incumbent.grain)
                return True
        return False
