"""What a plan leaves undone, and what stands in the way."""

from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, ever
from prodplan.planning.explain import obstacles
from prodplan.planning.explain.lateness import dropped, missing
from prodplan.planning.explain.obstacles import Blame, Obstacle, hours_for_more
from prodplan.planning.explain.room import NEGLIGIBLE, spare_hours, unit_step
from prodplan.planning.groups import NONE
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
    terms, relaxation, guide = outcome.terms, outcome.relaxation, outcome.guide.schedule or schedule
    at = part, month = np.nonzero(
        schedule.late + schedule.below_target + schedule.below_safety + dropped(schedule)
    )
    units, with_hours = missing(terms, schedule)[at], relaxation.with_extra_hours
    still_missing = missing(terms, outcome.cured or with_hours)
    found = Blame(
        0 * units, np.full_like(part, Obstacle.NO_SINGLE_CAUSE), part.copy(), month.copy(), 0 * part + NONE
    )

    def blame(wanted: Flags, candidate: Blame) -> None:
        chosen = wanted & (found.strength == 0) & (candidate.strength[at] > 0)
        for column, table in zip(found, candidate, strict=True):
            column[chosen] = table[at][chosen]

    is_must = units > 0
    if with_hours is not None and (is_beyond := missing(terms, with_hours)[at] > 0).any():
        blame(is_must & is_beyond, obstacles.limits(terms, with_hours))
    if not is_must.all():
        limits = obstacles.limits(terms, guide)
        blame(~is_must & limits.is_sure[at], limits)
    if len(part) and (terms.has_lots or terms.figures.lot_multiple.any()):
        lots = obstacles.lots(outcome, schedule)
        blame((lots.obstacle[at] == Obstacle.LONG_RUN) | ever(still_missing)[part] | ~is_must, lots)
    elif outcome.whole_units:
        is_rounding = is_must & (missing(terms, relaxation.schedule)[at] == 0)
        found.obstacle[is_rounding] = Obstacle.WHOLE_UNITS
        # Where fractions go short too, a machine is the better answer, if there is one.
        found.strength[is_rounding] = relaxation.status is PlanStatus.OPTIMAL
    if len(part):
        machines = obstacles.machines(outcome, schedule)
        blame(is_must | machines.is_sure[at], machines)
    return Shortfalls(part, month, units, np.minimum(still_missing[at], units), *found[1:])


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
