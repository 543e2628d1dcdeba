"""What a plan leaves undone, and what stands in the way."""

from dataclasses import dataclass, replace

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.explain import obstacles
from prodplan.planning.explain.lateness import dropped, missing
from prodplan.planning.explain.obstacles import Blame, Obstacle, hours_for_more
from prodplan.planning.explain.room import NEGLIGIBLE, is_in_lots, spare_hours, unit_step
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import arrivals
from prodplan.planning.outcome import Outcome, PlanStatus


@dataclass(frozen=True, eq=False)
class Shortfalls:
    """One entry for each part and month that goes short, at a price or not, sorted by part and month."""

    part: Ints
    month: Ints
    missing: Floats  # units that it would take to meet the musts; zero where all that is short has a price
    incurable: Floats  # of those, what would still be missing with any number of hours
    obstacle: Ints  # values of Obstacle
    culprit: Ints  # the part that has the obstacle: this one, or a component at any depth
    blocked_month: Ints  # in which a run of the culprit meets the obstacle
    machine: Ints  # or NONE

    def __len__(self) -> int:
        return len(self.part)


def find_shortfalls(outcome: Outcome) -> Shortfalls:
    if (schedule := outcome.schedule) is None:
        raise ValueError("an infeasible plant has no schedule to explain")
    terms, relaxation = outcome.terms, outcome.relaxation
    is_short = schedule.late + schedule.below_target + schedule.below_safety + dropped(schedule) > 0
    units, blame = missing(terms, schedule), Blame.nothing(terms)
    incurable, is_must = np.minimum(missing(terms, _with_hours(outcome)), units), units > 0
    if incurable.any():
        blame = blame.or_else(_whatever_the_hours(outcome), incurable > 0)
    if (is_priced := is_short & ~is_must).any():
        limits = obstacles.limits(terms, outcome.guide.schedule or schedule)
        blame = blame.or_else(limits, is_priced & limits.is_sure)
    lots = Blame.nothing(terms)
    if is_short.any() and is_in_lots(outcome):
        lots = obstacles.lots(outcome, schedule)
        blame = blame.or_else(lots, (lots.obstacle == Obstacle.LONG_RUN) | (is_priced & lots.is_sure))
    elif outcome.whole_units:
        is_rounding = is_must & (missing(terms, relaxation.schedule) == 0) & (blame.strength == 0)
        blame.obstacle[is_rounding] = Obstacle.WHOLE_UNITS
        # Where fractions go short too, a machine is the better answer, if there is one.
        blame.strength[is_rounding] = relaxation.status is PlanStatus.OPTIMAL
    if is_short.any():
        machines = obstacles.machines(outcome, schedule)
        blame = blame.or_else(machines, is_must | machines.is_sure).or_else(lots, is_must)
    return _entries(is_short, units, incurable, blame)


def beyond_hours(outcome: Outcome) -> Shortfalls:
    """Those of the plan that was found with the missing hours added. It may be short of other things."""
    units = missing(outcome.terms, _with_hours(outcome))
    blame = _whatever_the_hours(outcome) if units.any() else Blame.nothing(outcome.terms)
    return _entries(units > 0, units, units, blame)


def _whatever_the_hours(outcome: Outcome) -> Blame:
    terms, fractional, cured = outcome.terms, outcome.relaxation.with_extra_hours, _with_hours(outcome)
    blame = Blame.nothing(terms)
    if fractional is not None:
        blame = blame.or_else(obstacles.limits(terms, fractional), missing(terms, fractional) > 0)
    if cured is not None:
        limits = obstacles.limits(terms, cured)
        blame = blame.or_else(limits, limits.is_sure)
        if is_in_lots(outcome):
            roomier = replace(terms, figures=terms.figures.with_more_hours(outcome.cure))
            blame = blame.or_else(obstacles.lots(replace(outcome, terms=roomier), cured))
        blame = blame.or_else(limits)
    return blame


def _with_hours(outcome: Outcome) -> Schedule | None:
    return outcome.cured or outcome.relaxation.with_extra_hours


def _entries(is_short: Flags, units: Floats, incurable: Floats, blame: Blame) -> Shortfalls:
    at = part, month = np.nonzero(is_short)
    return Shortfalls(part, month, units[at], incurable[at], *(table[at] for table in blame[1:]))


def held_by_max_stock(outcome: Outcome) -> Flags:
    """By part: it takes hours where they are missing, and its max_stock keeps it from earlier ones."""
    terms, figures, routes = outcome.terms, outcome.figures, outcome.figures.routes
    schedule = outcome.schedule
    if not (schedule and schedule.is_short and np.isfinite(terms.cap).any()):
        return np.zeros(len(figures.parts), np.bool_)
    is_scarce = outcome.guide.prices.get(schedule.first_aim, outcome.cure) > NEGLIGIBLE
    is_pressed = routes.price(np.where(is_scarce | (outcome.cure > 0), 1.0, 0.0)) > 0
    has_room = (schedule.make < terms.most - NEGLIGIBLE)[routes.part]
    operation, full_in = np.nonzero(
        hours_for_more(outcome, schedule) > spare_hours(outcome, schedule)[routes.machine]
    )
    has_room[routes.of_operation[operation], full_in] = False

    # Months are those in which runs arrive.
    def arriving(by_route: Flags) -> Flags:
        return arrivals(figures, routes.sum_by_part(by_route.astype(np.float64))) > 0

    step = unit_step(figures, outcome.whole_units)[:, None]
    is_capped = schedule.stock - schedule.late + step > terms.cap + NEGLIGIBLE / 2
    is_wanted = arriving(is_pressed & schedule.runs) | (arriving(is_pressed) & (missing(terms, schedule) > 0))
    has_room, is_stopped = arriving(has_room), np.zeros(len(figures.parts), np.bool_)
    had_room, is_held = is_stopped.copy(), is_stopped.copy()
    for month in range(len(figures.months)):
        is_held |= is_stopped & is_wanted[:, month] & ~has_room[:, month]
        had_room |= has_room[:, month]
        is_stopped = (is_stopped & ~has_room[:, month]) | (had_room & is_capped[:, month])
    return is_held
