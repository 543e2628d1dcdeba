"""Where rules of the model can surprise a planner. Flags are by part, unless noted."""

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.explain.lateness import missing
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.plant.fields import TIERS, MachineFigures, fallbacks
from prodplan.plant.figures import Figures
from prodplan.plant.plausibility import has_priorities_like_ranks

LARGEST_DEFAULT_WEIGHT = max(fallbacks(MachineFigures)[f"{tier}_cost"].value for tier in TIERS)
# How many times its overtime weight a unit must be worth for stock to count first.
CLEAR_MARGIN = 4
# Whole units leave a little of a busy machine's regular hours unused.
BUSY_SHARE = 0.98


def tiers_with_default_weight(figures: Figures) -> Flags:
    """By tier, machine and month."""
    return (figures.tier_limit > 0) & ~figures.tier_cost_given


def cheap_units(figures: Figures) -> Flags:
    """Worth so little beside their hours that the default weights no longer keep stock lowest."""
    routes = figures.routes
    weighted_hours = routes.price(np.where(tiers_with_default_weight(figures).any(axis=0), 1.0, 0.0))
    too_close = figures.holding_cost[routes.part] < CLEAR_MARGIN * LARGEST_DEFAULT_WEIGHT * weighted_hours
    return _parts_among(figures, routes.part[ever(too_close & ~figures.holding_given[routes.part])])


def mixes_money_with_weights(terms: Terms) -> bool:
    figures = terms.figures
    prices = (
        terms.route_cost,
        terms.run_cost,
        figures.late_cost,
        figures.lost_sale_cost,
        figures.below_safety_cost,
    )
    return not figures.is_money and bool(
        figures.holding_given.any()
        or figures.tier_cost_given[figures.tier_limit > 0].any()
        or any((price > 0).any() for price in prices)
    )


def pays_money_against_weights(terms: Terms, schedule: Schedule) -> bool:
    """Whether the plan buys overtime or set-ups on one scale to save stock that is priced on the other."""
    figures, is_booked = terms.figures, schedule.overtime > 0
    pays_money = (is_booked & figures.tier_cost_given).any() or schedule.costs.setup > 0
    pays_points = (is_booked & ~figures.tier_cost_given).any()
    holding_given = figures.holding_given[:, :-1]
    return bool((pays_money and not holding_given.all()) or (pays_points and holding_given.any()))


def stock_over_max(terms: Terms) -> Floats:
    """By part and month: by how much max_stock has to give way."""
    excess = terms.forced_stock - terms.figures.max_stock
    return np.where(excess > SMALLEST_QUANTITY, excess, 0.0)


def unpriced_safety_stock(figures: Figures) -> Flags:
    """Of parts that may be late or unsold at a price."""
    return _has_price(figures) & np.isnan(figures.below_safety_cost) & ever(figures.safety_stock)


def displaced(figures: Figures, schedule: Schedule) -> tuple[Flags, Flags]:
    """The priced parts that go late or unsold on machines that unpriced parts keep busy, and the machines."""
    routes = figures.routes
    gives_way = ((schedule.late > 0) & ~np.isnan(figures.late_cost)) | (schedule.lost > SMALLEST_QUANTITY)
    part, machine = routes.part[routes.of_operation], routes.machine
    is_displaced = np.zeros(len(part), np.bool_)
    if gives_way.any():
        # A component is made for its parents, and waits when they do.
        unpriced = ~_has_price(figures) & (ever(figures.demand) | ~figures.bill.is_component)
        unpriced_load = routes.load(schedule.by_route * unpriced[routes.part, None], len(figures.machines))
        taken = np.cumsum(unpriced_load, axis=1) > SMALLEST_QUANTITY
        busy = schedule.load[machine] + routes.hours[:, None] > BUSY_SHARE * figures.regular_hours[machine]
        is_displaced = ever(gives_way[part] & taken[machine] & busy)
    machines = np.bincount(machine[is_displaced], minlength=len(figures.machines)) > 0
    return _parts_among(figures, part[is_displaced]), machines


def ranked_first_but_short(terms: Terms, schedule: Schedule) -> Flags:
    """Parts that go short with a priority of 1 typed in, among others that look like ranks."""
    figures = terms.figures
    is_first = (figures.priority == 1) & (figures.places["priority"] > 0)
    return is_first & ever(missing(terms, schedule)) & has_priorities_like_ranks(figures)


def _has_price(figures: Figures) -> Flags:
    """It may be late or unsold in some month."""
    return ~(np.isnan(figures.late_cost) & np.isnan(figures.lost_sale_cost)).min(axis=1)


def _parts_among(figures: Figures, parts: np.ndarray) -> Flags:
    return np.bincount(parts, minlength=len(figures.parts)) > 0
