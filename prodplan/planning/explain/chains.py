"""Follows the cause of an early lot to where it starts.

A month may be crowded only because it works ahead for a later one, and a part may be early only because a
component of it has to be.
"""

from typing import NamedTuple

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.explain.room import NEGLIGIBLE, blended_price
from prodplan.planning.groups import NONE, best_in_group, spread
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import lead_months
from prodplan.planning.outcome import Outcome

# A month next to the worst is part of its peak if it is over regular hours by this share of as much.
SHOULDER = 0.5


def peaks_behind(
    regular_hours: Floats, load: Floats, ahead: Floats, made_earlier: Floats
) -> tuple[Ints, Ints]:
    """The first and last month of the peak that crowds each month; NONE where its own need mostly does.

    All is by machine and month: `ahead` are the hours worked in a month for later ones, and `made_earlier`
    those worked for it in earlier ones.
    """
    first, last = np.full((2, *load.shape), NONE)
    excess = made_earlier - ahead
    machine, month = np.nonzero(ahead > np.maximum(excess, 0) + NEGLIGIBLE * (1 + load))
    months, start = np.arange(load.shape[1]), month[:, None]

    is_settled = -np.cumsum(excess, axis=1) <= NEGLIGIBLE * (1 + load.max(axis=1, keepdims=True))
    end = (is_settled[machine] & (months > start)).argmax(axis=1)[:, None]
    in_chain = (months > start) & (months <= end)
    worst = np.where(in_chain, excess[machine], -np.inf).argmax(axis=1)[:, None]
    over = (load + excess - regular_hours)[machine]
    is_outside = ~in_chain | (over < SHOULDER * np.take_along_axis(over, worst, axis=1)) | (over <= 0)
    first[machine, month] = np.where(is_outside & (months < worst), months, NONE).max(axis=1) + 1
    last[machine, month] = np.where(is_outside & (months > worst), months, len(months)).min(axis=1) - 1
    return first, last


class Crowding(NamedTuple):
    """The component at any depth that a part is made early along with, and where that one lacks hours."""

    lot: Ints  # which of those asked about
    component: Ints
    machine: Ints
    early: Ints  # the month in which the component is made
    due: Ints  # and would have to be, for the part to be just in time
    hours: Floats  # of that machine, for a unit of the part


def crowding_below(outcome: Outcome, schedule: Schedule, part: Ints, early: Ints, due: Ints) -> Crowding:
    """Goes down the bill, each time to the component whose hours are the most dearer in the later month."""
    figures, bill, routes = outcome.figures, outcome.figures.bill, outcome.figures.routes
    price = blended_price(outcome)
    lead, totals = lead_months(figures), schedule.by_route.sum(axis=1)
    route = best_in_group(routes.part, len(figures.parts), totals >= 0, totals)
    own = routes.price(price)[route]
    embodied = own.copy()
    for links in reversed(bill.links_by_level):
        component = bill.component[links]
        start = np.maximum(np.arange(own.shape[1]) - lead[component, None], 0)
        np.add.at(
            embodied, bill.parent[links], bill.quantity[links, None] * embodied[component[:, None], start]
        )

    component, early, due, units = part.copy(), early.copy(), due.copy(), np.ones(len(part))
    going = np.arange(len(part))
    while len(going):
        place, link = spread(bill.first_of_parent, component[going])
        lot, child = going[place], bill.component[link]
        first, last = np.maximum(early[lot] - lead[child], 0), np.maximum(due[lot] - lead[child], 0)
        rise = bill.quantity[link] * (embodied[child, last] - embodied[child, first])
        own_rise = (own[component[lot], due[lot]] - own[component[lot], early[lot]]) * (component != part)[
            lot
        ]
        is_made = (early[lot] >= lead[child]) & (schedule.make[child, first] > 0)
        chosen = best_in_group(place, len(going), is_made & (rise > np.maximum(own_rise, 0)), rise)
        going, chosen = going[chosen != NONE], chosen[chosen != NONE]
        component[going], early[going], due[going] = child[chosen], first[chosen], last[chosen]
        units[going] *= bill.quantity[link[chosen]]

    lot, operation = spread(routes.start, route[component])
    machine, hours = routes.machine[operation], routes.hours[operation]
    later = price[machine, due[lot]]
    rise = hours * (later - price[machine, early[lot]] - 1e-9 * np.abs(later))
    chosen = best_in_group(lot, len(part), (rise > 0) & (component != part)[lot], rise)
    lot, chosen = np.flatnonzero(chosen != NONE), chosen[chosen != NONE]
    return Crowding(lot, component[lot], machine[chosen], early[lot], due[lot], units[lot] * hours[chosen])
