"""Warnings about rules of the model that can surprise a planner. Each covers all the parts it concerns."""

import numpy as np

from prodplan.arrays import Flags
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.phrases import count_units, name_some
from prodplan.plant.fields import TIERS, MachineFigures, fallbacks
from prodplan.plant.figures import Figures

LARGEST_DEFAULT_WEIGHT = max(fallbacks(MachineFigures)[f"{tier}_cost"].value for tier in TIERS)
# How many times its overtime weight a unit must be worth for stock to count first.
CLEAR_MARGIN = 4
# Whole units leave a little of a busy machine's regular hours unused.
BUSY_SHARE = 0.98


def cautions_before(terms: Terms) -> list[str]:
    """What the figures alone give cause for."""
    checks = (_cheap_units, _money_mixed_with_weights, _caps_that_give_way, _unpriced_safety_stock)
    return [caution for check in checks if (caution := check(terms))]


def cautions_after(terms: Terms, schedule: Schedule) -> list[str]:
    """Names the priced parts that go late or unsold on machines that unpriced parts keep busy."""
    figures, routes = terms.figures, terms.figures.routes
    gives_way = ((schedule.late > 0) & ~np.isnan(figures.late_cost)) | (schedule.lost > SMALLEST_QUANTITY)
    if not gives_way.any():
        return []
    unpriced = ~_has_price(figures)
    unpriced_load = routes.load(schedule.by_route * unpriced[routes.part, None], len(figures.machines))
    taken = np.cumsum(unpriced_load, axis=1) > SMALLEST_QUANTITY

    part, machine = routes.part[routes.of_operation], routes.machine
    busy = schedule.load[machine] + routes.hours[:, None] > BUSY_SHARE * figures.regular_hours[machine]
    displaced = (gives_way[part] & taken[machine] & busy).any(axis=1)
    if not displaced.any():
        return []
    parts = name_some(figures.parts, np.bincount(part[displaced]) > 0)
    machines = name_some(figures.machines, np.bincount(machine[displaced]) > 0)
    return [
        f"Demand for {parts} is late or unsold while parts with no late_cost or lost_sale_cost take hours on "
        f"{machines}. A part without such a price always goes first, whatever it is worth: give those parts "
        "a price too if they may wait."
    ]


def _cheap_units(terms: Terms) -> str | None:
    figures, routes = terms.figures, terms.figures.routes
    weighted_hours = routes.price(np.where(_tiers_with_default_weight(figures).any(axis=0), 1.0, 0.0))
    too_close = (
        figures.holding_cost[routes.part] < CLEAR_MARGIN * LARGEST_DEFAULT_WEIGHT * weighted_hours
    ) & ~figures.holding_given[routes.part]
    cheap = np.bincount(routes.part[too_close.any(axis=1)]) > 0
    if not cheap.any():
        return None
    return (
        f"The unit_cost of {name_some(figures.parts, cheap)} is not much more than {LARGEST_DEFAULT_WEIGHT} "
        "times the hours that a unit takes, so the default weights may build stock to avoid overtime instead "
        "of keeping stock lowest. Give holding_rate and the overtime costs to weigh the two in money."
    )


def _money_mixed_with_weights(terms: Terms) -> str | None:
    figures = terms.figures
    prices = (terms.route_cost, figures.late_cost, figures.lost_sale_cost, figures.below_safety_cost)
    some_money = (
        figures.holding_given.any()
        or figures.tier_cost_given[figures.tier_limit > 0].any()
        or any((price > 0).any() for price in prices)
    )
    if figures.is_money or not some_money:
        return None
    missing = [
        f"{tier}_cost for {name_some(figures.machines, machines)}"
        for tier, machines in zip(TIERS, _tiers_with_default_weight(figures).max(axis=2), strict=True)
        if machines.any()
    ]
    if (at_full_value := ~figures.holding_given.min(axis=1)).any():
        missing.insert(0, f"holding_rate or holding_cost for {name_some(figures.parts, at_full_value)}")
    return (
        "Some costs are money and others are default weights, so the total is a score and the plan may "
        f"trade them off badly. To plan in money, give {'; '.join(missing)}."
    )


def _caps_that_give_way(terms: Terms) -> str | None:
    figures = terms.figures
    excess = terms.forced_stock - figures.max_stock
    raised = excess > SMALLEST_QUANTITY
    if not raised.any():
        return None
    return (
        f"max_stock gives way by up to {count_units(excess.max())} for "
        f"{name_some(figures.parts, raised.max(axis=1))} in {name_some(figures.months, raised.max(axis=0))}: "
        "opening stock, receipts, min_production or a stock target force more stock than it allows."
    )


def _unpriced_safety_stock(terms: Terms) -> str | None:
    figures = terms.figures
    guarded = _has_price(figures) & np.isnan(figures.below_safety_cost) & figures.safety_stock.any(axis=1)
    if not guarded.any():
        return None
    return (
        f"Lateness or lost sales have a price for {name_some(figures.parts, guarded)}, but the safety stock "
        "has none. That makes it a must: the plan keeps it at any cost, even by dropping sales, and counts "
        "any lateness as a shortage. Give a below_safety_cost to let it be used."
    )


def _has_price(figures: Figures) -> Flags:
    """By part: it may be late or unsold in some month."""
    return ~(np.isnan(figures.late_cost) & np.isnan(figures.lost_sale_cost)).min(axis=1)


def _tiers_with_default_weight(figures: Figures) -> Flags:
    return (figures.tier_limit > 0) & ~figures.tier_cost_given
