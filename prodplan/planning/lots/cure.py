"""The hours to ask for: enough for a plan with all its lots and whole units, not only for the LP."""

from dataclasses import replace

import numpy as np

from prodplan.arrays import Floats, rounded_up
from prodplan.planning.lots.budget import SMALL_PLANT, Budget
from prodplan.planning.lots.incumbent import hours_missing
from prodplan.planning.lots.stage import IntegerStage
from prodplan.planning.model.schedule import Schedule, is_lower
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Stage, Watch
from prodplan.planning.outcome import Relaxation
from prodplan.planning.solve.relaxation import solve_guide

MOST_TRIES, GROWTH = 8, 1.5
HALVINGS, SMALL_MARGIN = 3, 0.1
AMPLE_HOURS = 1e6
NEARLY_FULL = 0.999


def cure(
    terms: Terms, relaxation: Relaxation, short: Schedule, options: PlanOptions, watch: Watch
) -> tuple[Floats, Schedule]:
    """Hours by machine and month, and the plan that was found with them. No hours, if none help."""
    hours, found = _hours_that_fit(terms, relaxation, options, watch)
    if terms.has_lots and (found is None or not is_lower(_shortage(found), _shortage(short))):
        # A first fit can be worse than the plan that was searched for at length, so search with ample hours.
        budget = Budget(options, watch, Stage.CURING)
        ample = replace(terms, figures=terms.figures.with_more_hours(AMPLE_HOURS + 0 * hours))
        if (solved := solve_guide(ample.without_lots(), options, budget.report)) is not None:
            found = IntegerStage(ample, solved.relaxation, budget).run([short.quantities])
        if found is not None:
            hours = in_tenths(hours_missing(terms, Schedule.of(terms, *found.quantities)))
    if found is None or not is_lower(_shortage(found), _shortage(short)):
        return 0 * hours, short
    return hours, found


def _hours_that_fit(
    terms: Terms, relaxation: Relaxation, options: PlanOptions, watch: Watch
) -> tuple[Floats, Schedule | None]:
    """Each try adds the hours and takes the first steps of the search, as a planner's next run would."""
    least = hours = in_tenths(relaxation.extra_hours)
    if options.fractional and not terms.has_lots:
        return hours, relaxation.with_extra_hours

    def tried(hours: Floats) -> tuple[Schedule | None, Floats]:
        """The plan that lacks the fewest further hours, and those."""
        budget = Budget(options, watch, Stage.CURING)
        roomier = replace(terms, figures=terms.figures.with_more_hours(hours))
        solved = solve_guide(roomier.without_lots(), options, budget.report)
        found = None if solved is None else IntegerStage(roomier, solved.relaxation, budget).first_fit()
        return found, 0 * hours if found is None else hours_missing(roomier, found)

    for attempt in range(MOST_TRIES):
        found, missing = tried(hours)
        if found is None or not missing.any():
            break
        if attempt and terms.needs_setup.any():
            # The next runs will be others, and may fall short on any machine that has nothing to spare.
            is_tight = (hours > 0) | (found.load > NEARLY_FULL * terms.figures.all_hours)
            missing = np.maximum(missing, is_tight * missing[missing > 0].mean())
        hours = in_tenths(hours + missing * GROWTH**attempt)

    # On a small plant that margin can be most of the figure, so half of it is tried, and so on.
    for _ in range(HALVINGS if len(terms.weight) <= SMALL_PLANT else 0):
        if found is None or (hours - least).sum() <= SMALL_MARGIN * hours.sum():
            break
        other, missing = tried(fewer := in_tenths((least + hours) / 2))
        if other is None or missing.any() or is_lower(_shortage(found), _shortage(other)):
            least = fewer
        else:
            hours, found = fewer, other
    return hours, found


def _shortage(schedule: Schedule) -> tuple[float, float]:
    return schedule.weighted_late, schedule.weighted_below_target


def cure_for_firm_orders(terms: Terms, relaxation: Relaxation, options: PlanOptions, watch: Watch) -> Floats:
    """The hours with which there is any plan: those that cure the plant if nothing else is asked of it."""
    figures = terms.figures
    if relaxation.lacking is not None:
        return relaxation.extra_hours
    unasked = {name: 0 * figures.values[name] for name in ("demand", "safety_stock", "closing_stock")}
    figures = figures.changed(
        opening_stock=np.maximum(figures.opening_stock, 0),
        max_stock=np.where(figures.bill.is_component[:, None], terms.cap, np.inf),
        **unasked,
    )
    hours = relaxation.extra_hours * (relaxation.schedule is None)
    return _hours_that_fit(Terms.of(figures), replace(relaxation, extra_hours=hours), options, watch)[0]


def in_tenths(hours: Floats) -> Floats:
    return rounded_up(10 * hours, np.ones(1), 1e-7) / 10
