"""Finds quantities in whole steps, for runs and shifts that are already decided."""

import math
from dataclasses import replace
from itertools import islice

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.crumbs import Crumbs
from prodplan.planning.lots.grain import restated
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.integer_program import is_lower
from prodplan.planning.lots.lattice_starts import lattice_starts
from prodplan.planning.lots.rounding import least_possible, rounded
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.tabu import TabuSearch
from prodplan.planning.model.formulation import formulate
from prodplan.planning.model.rules import Form
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY, Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation
from prodplan.planning.solve.relaxation import solve_guide
from prodplan.planning.solve.solvers import solver_for
from prodplan.plant.fields import TIERS

CLOSE_GAP, FAIR_GAP = 1e-4, 8e-4
PRICED_LOADS_PER_ROUND = 60  # a search needs about a round for each so many to reach a plan that fits
MOST_ROUNDS, MOST_FRESH_STARTS, MOST_FRUITLESS_STARTS = 60, 8, 3
# Rounds in a row that may find nothing better: within the fair gap, beyond it, and while a must is missed.
PATIENCE_WHEN_FAIR, PATIENCE_WHEN_WIDE, PATIENCE_WHEN_SHORT = 1, 5, 8
PATIENCE_TO_FIT = 2
# A plant of few parts has few plans worth trying, and a gap that no search can close.
PARTS_FOR_FULL_EFFORT = 100
MOST_RESERVES, RESERVE_GROWTH = 12, 1.4
SETTLING_ROUNDS, TIDYING_ROUNDS = 3, 3
NEARLY_FULL = 1e-6
SMALL_PLANT = 30  # parts


class QuantitySearch:
    """Its plans go to the incumbent. `ideal` is the LP's optimum for the restated terms."""

    def __init__(
        self, incumbent: Incumbent, budget: Budget, terms: Terms, guide: Relaxation | None = None
    ) -> None:
        """`terms` hold the runs and shifts. `guide` is the optimum of their LP, if that is known."""
        self.incumbent, self.budget, self.grain = incumbent, budget, incumbent.grain
        self.terms = restated(terms, self.grain)
        self._given, self._size = terms, min(len(terms.weight) / PARTS_FOR_FULL_EFFORT, 1)
        self.guide = guide if guide is not None and self.terms is terms else self._solve(self.terms)
        self.ideal = (
            self.guide
            and self.guide.schedule
            and Schedule.of(incumbent.terms, *self.guide.schedule.quantities)
        )

    def run(self, until_it_fits: bool = False) -> None:
        """Where rounding takes more hours or components than there are, the LP keeps some in reserve."""
        terms, guide, ideal, incumbent = self.terms, self.guide, self.ideal, self.incumbent
        if guide is None or guide.schedule is None or ideal is None:
            return
        self._until_it_fits, first = until_it_fits, guide.schedule.quantities
        hours, units = np.zeros_like(guide.extra_hours), np.zeros_like(terms.need)
        for attempt in range(MOST_RESERVES):
            if guide is None or (fractional := guide.schedule) is None:
                break
            start = rounded(terms, self.grain, fractional.quantities)
            self._offer(start)
            if not self.grain.step.any() or self._gap() <= 0:
                return
            score, involved = self._score(guide), ever(self.grain.off_step(terms, fractional.by_route))
            search = TabuSearch(score, start, involved)
            self._explore(search, self._rounds_to_fit(score))
            if search.has_fitted and not incumbent.misses_more(ideal):
                self._improve(
                    search, score, start, involved, fractional.load >= score.limit * (1 - NEARLY_FULL)
                )
                return
            plain = Schedule.of(terms, *start)
            is_component = terms.figures.bill.is_component[:, None]
            lacking = is_component * (
                plain.lacking
                + np.maximum(plain.late, plain.below_target)
                * ~ever(fractional.late + fractional.below_target)[:, None]
            )
            # A small plant is better left to branch and bound, and a cure simply asks for the hours.
            over = np.maximum(plain.load - score.limit, 0) * (
                len(terms.weight) > SMALL_PLANT and not until_it_fits
            )
            if not (over.any() or lacking.any()) or (
                fractional.is_short and not ideal.is_short and search.has_fitted
            ):
                break
            growth = RESERVE_GROWTH**attempt
            hours = np.minimum(
                hours + growth * over, np.maximum(terms.hours + terms.figures.tier_limit.sum(axis=0), 0)
            )
            units += growth * np.diff(np.maximum.accumulate(lacking, axis=1), axis=1, prepend=0)
            guide = self._solve(replace(terms, reserve=hours, need=terms.need + units))
        self._offer(least_possible(terms, self.grain, first))

    def tidy(self) -> None:
        """Of the incumbent, whose runs and shifts must be those of the terms."""
        best, guide = self.incumbent.schedule, self.guide
        if best is None or guide is None or not self.grain.step.any():
            return
        score = self._score(guide)
        if not (crumbs := Crumbs(self.terms, score.step, best)).count:
            return

        def with_crumbs(schedule: Schedule) -> tuple[float, ...]:
            cost = schedule.costs.total + crumbs.price * crumbs.count_in(schedule)
            return schedule.weighted_late, schedule.weighted_below_target, cost

        search = TabuSearch(score, best.quantities, crumbs.parts(best), crumbs.surcharges())
        for _ in range(TIDYING_ROUNDS):
            self.budget.report()
            judge = Incumbent(self.incumbent.terms, self.grain)
            judge.offer(search.explore())
            if judge.schedule is not None and is_lower(with_crumbs(judge.schedule), with_crumbs(best)):
                best = self.incumbent.schedule = judge.schedule
            elif judge.nearest_miss is not None or not crumbs.count_in(best):
                return

    def _improve(
        self, search: TabuSearch, score: Score, start: Quantities, involved: Flags, full: Flags
    ) -> None:
        if self._until_it_fits:
            return
        if self._gap() > FAIR_GAP and not len(self.terms.figures.bill):
            fruitless, count = 0, math.ceil(MOST_FRESH_STARTS * self._size**2)
            for fresh in islice(lattice_starts(score, start, involved, full), count):
                before = self.incumbent.schedule
                self._explore(TabuSearch(score, fresh, involved), self._rounds_to_fit(score))
                fruitless = fruitless + 1 if self.incumbent.schedule is before else 0
                is_near_enough = self._gap() <= 1e-3 or (before is not None and before.is_short)
                if self._gap() <= FAIR_GAP or (fruitless >= MOST_FRUITLESS_STARTS and is_near_enough):
                    break
                if self.budget.is_out_of_time():
                    break
        self._explore(search, MOST_ROUNDS)
        if self._best is not None:
            self._offer(TabuSearch(score, self._best, involved).settle(SETTLING_ROUNDS))

    _best: Quantities | None = None

    def _explore(self, search: TabuSearch, most_fruitless: int) -> None:
        """Runs rounds until too many in a row find nothing better."""
        fruitless = 0
        for _ in range(MOST_ROUNDS):
            if not search.has_fitted and not self._until_it_fits:
                patience = most_fruitless + math.ceil(PATIENCE_TO_FIT * self._size)
            else:
                patience = min(self._patience(), most_fruitless) if search.has_started else 1
            if fruitless >= patience or (
                self.incumbent.schedule is not None and self.budget.is_out_of_time()
            ):
                return
            self.budget.report()
            fruitless = 0 if self._offer(search.explore()) else fruitless + 1

    def _patience(self) -> int:
        gap = self._gap()
        if gap == math.inf:
            return math.ceil(PATIENCE_WHEN_SHORT * self._size)
        if self._until_it_fits or gap <= CLOSE_GAP:
            return 0
        return math.ceil(PATIENCE_WHEN_WIDE * self._size**2) if gap > FAIR_GAP else PATIENCE_WHEN_FAIR

    def _gap(self) -> float:
        assert self.ideal is not None
        return self.incumbent.gap(self.ideal.aims)

    def _offer(self, quantities: Quantities | None) -> bool:
        if is_better := self.incumbent.offer(quantities):
            self._best = quantities
        return is_better

    def _solve(self, terms: Terms) -> Relaxation | None:
        solved = solve_guide(terms, self.budget.options, self.budget.report)
        return solved and solved.relaxation

    def _score(self, guide: Relaxation) -> Score:
        """Under a total_overtime_limit, each machine has the guide's overtime and a share of what is left."""
        figures, booked = self.terms.figures, np.zeros_like(guide.extra_hours)
        if guide.schedule is not None:
            booked = guide.schedule.overtime.sum(axis=0)
        left = np.maximum(figures.total_overtime_limit - booked.sum(axis=0), 0) / max(len(booked), 1)
        limit = np.minimum(figures.all_hours, figures.regular_hours + booked + left)
        return Score(
            self.terms, self.grain, limit * (1 + ROUNDING_NOISE) + SMALLEST_QUANTITY / 10, guide.prices
        )

    @staticmethod
    def _rounds_to_fit(score: Score) -> int:
        return 1 + int(np.count_nonzero(score.hour_price)) // PRICED_LOADS_PER_ROUND


def narrowed(terms: Terms, runs: Flags, booked: Floats) -> Terms:
    """With these runs, and with the overtime that has a step booked and so as good as regular hours."""
    if not terms.has_lots:
        return terms
    figures = terms.figures
    if (has_step := figures.overtime_step > 0).any():
        booked = booked * has_step
        figures = figures.with_more_hours(booked).changed(
            total_overtime_limit=np.maximum(figures.total_overtime_limit - booked.sum(axis=0), 0),
            **{f"{tier}_limit": np.where(has_step, 0.0, figures.values[f"{tier}_limit"]) for tier in TIERS},
        )
    return replace(terms, figures=figures, runs=runs & terms.needs_setup)


def with_fractions_settled(
    terms: Terms, step: Floats, schedule: Schedule, budget: Budget
) -> Quantities | None:
    """The best lost sales and quantities of the parts with no step, around the others as they are."""
    is_loose = (step == 0) | ever(terms.droppable)
    if not is_loose.any():
        return None
    terms = replace(narrowed(terms, schedule.runs, schedule.overtime.sum(axis=0)), forced_stock=terms.cap)
    formulation, routes = formulate(terms, Form.ELASTIC, "parts"), terms.figures.routes
    is_loose |= terms.figures.bill.is_component
    free = (
        formulation.vector(
            1.0,
            make=(step == 0)[routes.part, None],
            **{
                name: is_loose[:, None]
                for name in formulation.matrix.cells
                if name != "make" and formulation.matrix.owner_of(name).name == "PART"
            },
        )
        > 0
    )
    x = formulation.vector(0.0, make=schedule.by_route)
    program, _ = formulation.program.restricted(free, x)
    results = solver_for(program, budget.options.solver, budget.report).minimise(
        program, list(program.aims.values())
    )
    if results is None:
        return None
    x[free] = results[-1].x
    return formulation.quantities(x)
