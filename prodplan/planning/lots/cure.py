"""The hours to ask for: enough for a plan with all its lots and whole units, not only for the LP."""

from dataclasses import replace

import numpy as np

from prodplan.arrays import Floats, rounded_up
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.incumbent import hours_missing
from prodplan.planning.lots.integer_program import Goal
from prodplan.planning.lots.runs import RunSearch
from prodplan.planning.lots.stage import IntegerStage
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Stage, Watch
from prodplan.planning.outcome import Relaxation
from prodplan.planning.solve.relaxation import solve_guide

MOST_TRIES, GROWTH = 8, 1.5


def cure(
    terms: Terms, relaxation: Relaxation, options: PlanOptions, watch: Watch
) -> tuple[Floats, Schedule | None]:
    """Hours by machine and month, and the plan that was found with them.

    Each try adds the hours and takes the first steps of the very search that a planner's next run would.
    """
    hours, found = in_tenths(relaxation.extra_hours), relaxation.with_extra_hours
    if options.fractional and not terms.has_lots:
        return hours, found
    for attempt in range(MOST_TRIES):
        budget, roomier = (
            Budget(options, watch, Stage.CURING),
            replace(terms, figures=terms.figures.with_more_hours(hours)),
        )
        solved = solve_guide(roomier.without_lots(), options, budget.report)
        if solved is None or (found := IntegerStage(roomier, solved.relaxation, budget).first_fit()) is None:
            break
        if not (missing := hours_missing(roomier, found)).any():
            break
        hours = in_tenths(hours + missing * GROWTH**attempt)
    return hours, found


def hours_for_firm_orders(terms: Terms, options: PlanOptions, watch: Watch) -> Floats:
    """With their set-ups and least lots. None at all if no hours would do."""
    search = RunSearch(terms, Goal.FIRM_ORDERS, Budget(replace(options, effort="quick"), watch, Stage.CURING))
    found = list(search.found())
    return found[-1].extra if found else np.zeros_like(terms.figures.regular_hours)


def in_tenths(hours: Floats) -> Floats:
    return rounded_up(10 * hours, np.ones(1), 1e-7) / 10
