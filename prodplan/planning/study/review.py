"""A planner's own schedule beside the best plan. Only routes, overtime and dropped demand are chosen."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Watch, unwatched
from prodplan.planning.outcome import Outcome, PlanStatus
from prodplan.planning.planner import plan_figures
from prodplan.planning.study.appraisal import TOLERANCE, Appraisal, appraise, off_the_step, on_first_routes
from prodplan.plant.bill import Bill
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.given_schedule import GivenSchedule


@dataclass(frozen=True, eq=False)
class Review:
    given: GivenSchedule
    own: Appraisal
    best: (
        Outcome  # the planner's schedule itself, if that keeps every limit and beats the plan that was found
    )


def review_schedule(
    figures: Figures, given: GivenSchedule, options: PlanOptions, watch: Watch = unwatched
) -> Review:
    best, make = plan_figures(figures, options, watch), np.nan_to_num(given.make)
    if best.schedule is not None and np.allclose(best.schedule.make, make, rtol=1e-12, atol=1e-12):
        return Review(given, appraise(best.terms, best.schedule, best.whole_units), best)
    own = appraise(best.terms, carried_out(best.terms, make, options, watch), best.whole_units)
    if not own.breaches and best.schedule is not None and own.schedule.beats(best.schedule, TOLERANCE):
        status = PlanStatus.SHORT if own.schedule.is_short else PlanStatus.OPTIMAL
        best = replace(best, schedule=own.schedule, status=status)
    return Review(given, own, best)


def carried_out(
    terms: Terms, make: Floats, options: PlanOptions, watch: Watch = unwatched, routes_matter: bool = True
) -> Schedule:
    """The best way to make these quantities, with the fewest hours beyond all limits."""
    plain, routes = on_first_routes(terms, make), terms.figures.routes
    has_choice = (np.diff(routes.first_of_part)[:, None] > 1) & (make > 0)
    if not (routes_matter and has_choice.any()) and not terms.droppable.any():
        return plain
    figures = _fixed_at(terms, plain)
    outcome = plan_figures(figures, options, watch)
    for roomier in _with_more_hours(figures, outcome.relaxation.extra_hours):
        if outcome.schedule is None:
            outcome = plan_figures(roomier, options, watch)
    assert outcome.schedule is not None, "fixed quantities can always be made in unlimited hours"
    return Schedule.of(terms, outcome.schedule.by_route, outcome.schedule.lost)


def _fixed_at(terms: Terms, plain: Schedule) -> Figures:
    """The plant with its quantities fixed, and without the rules that those break whatever is chosen."""
    figures, make = terms.figures, plain.make

    def is_kept(step: Floats) -> np.ndarray:
        return np.asarray((off_the_step(make, step) <= TOLERANCE).all(axis=1))

    # What parents take is settled too, so it is firm demand.
    return replace(figures, components=Bill.of([], len(make))).changed(
        fixed_production=make,
        demand=figures.demand + plain.used,
        firm_demand=figures.firm_demand + plain.used,
        min_lot=np.where(make >= figures.min_lot, figures.min_lot, 0.0),
        lot_multiple=figures.lot_multiple * is_kept(figures.lot_multiple),
        whole_units=figures.whole_units & is_kept(np.ones(len(make))),
    )


def _with_more_hours(figures: Figures, extra_hours: Floats) -> Iterator[Figures]:
    """Just enough of them, and then, in case set-ups or whole units need more, any number at the dearest."""
    limits = {f"{tier}_limit": limit for tier, limit in zip(TIERS, figures.tier_limit, strict=True)}
    one_each = figures.changed(machine_count=np.ones_like(extra_hours), **limits)
    yield one_each.changed(regular_hours=figures.regular_hours + extra_hours * (1 + TOLERANCE))
    dearest = figures.tier_cost.argmax(axis=0)
    yield one_each.changed(
        regular_hours=figures.regular_hours,
        total_overtime_limit=np.full(len(figures.months), np.inf),
        **{name: np.where(dearest == at, np.inf, limit) for at, (name, limit) in enumerate(limits.items())},
    )
