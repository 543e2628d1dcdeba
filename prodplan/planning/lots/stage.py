"""The one stage that decides runs, lots, shifts and whole units."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from prodplan.arrays import Flags
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.grain import Grain, restated
from prodplan.planning.lots.improvement import Improvement
from prodplan.planning.lots.incumbent import Incumbent, hours_missing
from prodplan.planning.lots.integer_program import Goal, IntegerProgram
from prodplan.planning.lots.quantities import SMALL_PLANT, QuantitySearch, narrowed, with_fractions_settled
from prodplan.planning.lots.runs import Runs, RunSearch
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation, SearchFacts

# Branch and bound takes up the whole quantities if the plan is further than this from its LP.
TINY_PLANT = 40  # quantities
GAP_IF_TINY, GAP_IF_SMALL, GAP_IF_LARGE = 1e-4, 3e-3, 1e-2
SMALL_PLANT_COLUMNS = 2_000
SHARE_FROM_A_START, SHARE_IF_LARGE = 0.4, 0.4  # of the usual effort


class IntegerStage:
    """`relaxation` is the optimum without lots or whole units, and must have a schedule."""

    def __init__(self, terms: Terms, relaxation: Relaxation, budget: Budget) -> None:
        assert relaxation.schedule is not None
        self.terms, self.relaxation, self.budget = terms, relaxation, budget
        self._fractional = self._ideal = relaxation.schedule
        self.incumbent = Incumbent(terms, Grain.of(terms, budget.options.fractional))
        self.floors = self._fractional.aims
        self._whole_floors: dict[str, float] = {}
        self._share = 1.0

    def run(self, starts: Sequence[Quantities] = ()) -> Schedule | None:
        """The best plan found that keeps every limit. A start is kept unless a plan is strictly better."""
        for start in starts:
            self.incumbent.offer(start)
            self._share = SHARE_FROM_A_START
        kept = self.incumbent.schedule
        if self.incumbent.gap(self.floors) > 1e-9:
            self._search([start.by_route > 0 for start in starts])
        while self.incumbent.schedule is None and self._exempt_more():
            self._search([])
        if (best := self.incumbent.schedule) is not None and best is not kept:
            self._tidy(best)
            self.incumbent.offer(kept and kept.quantities)
        return self.incumbent.schedule

    def first_fit(self) -> Schedule | None:
        """The first steps of `run`, with hours for the asking: the plan that lacks the fewest of them."""
        if not self.terms.has_lots:
            self._make_whole(self.terms, until_it_fits=True)
            return self.incumbent.nearest_miss
        terms = restated(self.terms, self.incumbent.grain)
        search = None if self._fractional.is_short else RunSearch(terms, Goal.MEET_MUSTS, self.budget)
        if search is None or search.root is None:
            search = RunSearch(terms, Goal.CURE, self.budget)
        for runs in search.found():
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
        self._settle()
        self._branch()

    def _runs(self, starts: Sequence[Flags]) -> Iterator[Runs]:
        """They are sought for the restated terms, but only the plant's own give a proven floor."""
        terms = restated(self.terms, self.incumbent.grain)
        for goal in (Goal.MEET_MUSTS, Goal.LEAST_SHORT)[self._fractional.is_short :]:
            search = own = RunSearch(self.terms, goal, self.budget, self._share)
            if not own.is_hopeless and terms is not self.terms:
                search = RunSearch(terms, goal, self.budget, self._share)
                search = own if search.is_hopeless else search
            if not own.is_hopeless:
                yield from search.found(starts)
            if own.root is not None:
                self.floors = own.floors
            if (best := self.incumbent.schedule) is not None and not best.is_short:
                return
            if not own.is_hopeless and search.has_met_its_goal:
                return

    def _with_runs(self, runs: Runs, until_it_fits: bool = False) -> None:
        """If whole quantities do not fit into the shifts, more of those are booked."""
        figures, booked = self.terms.figures.with_more_hours(runs.extra * (1 + 1e-9)), runs.booked
        terms = replace(self.terms, figures=figures)
        self._make_whole(narrowed(terms, runs.chosen, booked), until_it_fits)
        if figures.overtime_step.any() and self.incumbent.misses_more(self._fractional):
            by_the_hour = replace(terms, figures=figures.without_steps(), runs=runs.chosen)
            self._make_whole(by_the_hour, until_it_fits)

    def _make_whole(self, terms: Terms, until_it_fits: bool = False) -> None:
        guide = None if self.terms.has_lots else self.relaxation
        search = QuantitySearch(self.incumbent, self.budget, terms, guide)
        search.run(until_it_fits)
        self._last_search = search
        if self.terms.has_lots and search.ideal is not None:
            self._ideal = search.ideal

    def _settle(self) -> None:
        best, step = self.incumbent.schedule, self.incumbent.grain.step
        if (
            best is not None
            and step.any()
            and (not step.all() or (self.terms.droppable % 1).any() or self._is_restated())
        ):
            self.incumbent.offer(with_fractions_settled(self.terms, step, best, self.budget))

    def _is_restated(self) -> bool:
        return (
            len(self.terms.figures.bill) > 0 or restated(self.terms, self.incumbent.grain) is not self.terms
        )

    def _branch(self) -> None:
        """Where a unit takes a large share of a machine, the plan is a packing puzzle that moves can miss."""
        terms, incumbent, budget = self.terms, self.incumbent, self.budget
        is_small = len(terms.weight) <= SMALL_PLANT
        wide = (
            GAP_IF_TINY if terms.route_cost.size <= TINY_PLANT else GAP_IF_SMALL if is_small else GAP_IF_LARGE
        )
        gap = incumbent.gap(
            self.floors
            if is_small and incumbent.grain.step.any() and self._is_restated()
            else self._ideal.aims
        )
        if not incumbent.grain.step.any() or gap <= wide:
            return
        if incumbent.schedule is not None and budget.is_out_of_time():
            return
        budget.restart(self._share * (1 if is_small else SHARE_IF_LARGE))
        model = IntegerProgram(terms, Goal.LEAST_SHORT, budget, incumbent.grain.table)
        if terms.needs_setup.any() and is_small:
            model.root()
        improvement = Improvement(model, tuple(self.floors[aim] for aim in model.program.aims))
        if incumbent.schedule is not None:
            improvement.offer(model.settled(model.decisions_of(incumbent.schedule)))
        improvement.run(whole_plant=SMALL_PLANT_COLUMNS if is_small else 0)
        self._whole_floors = improvement.floors
        if improvement.best is not None:
            found = Schedule.of(terms, *model.quantities(improvement.best.x))
            incumbent.offer(with_fractions_settled(terms, incumbent.grain.step, found, budget))
            incumbent.offer(found.quantities)

    def _exempt_more(self) -> bool:
        """With no plan in whole steps, firm quantities are let off: first those on overloaded machines."""
        terms, grain, routes = self.terms, self.incumbent.grain, self.terms.figures.routes
        firm = (terms.least > 0) & (grain.table > 0)
        miss = self.incumbent.nearest_miss
        overloaded = np.ones_like(terms.figures.regular_hours) if miss is None else hours_missing(terms, miss)
        in_the_way = firm & (routes.sum_by_part(routes.price(overloaded)) > 0)
        is_odd = grain.off_step(terms, self._ideal.by_route)
        for cells in (in_the_way & is_odd, in_the_way, firm, is_odd & (grain.table > 0) & firm.any()):
            if cells.any():
                self.incumbent = Incumbent(terms, replace(grain, exempt=grain.exempt | cells))
                return True
        return False

    def _tidy(self, best: Schedule) -> None:
        if not self.incumbent.grain.step.any():
            return
        search = self._last_search
        if self.terms.has_lots:
            terms = narrowed(self.terms, best.runs, best.overtime.sum(axis=0))
            search.terms = restated(terms, self.incumbent.grain)
        search.tidy()
