"""What has to be bought, and what goes into what."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import lead_months
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.plan.parts import USED, part_labels, route_labels
from prodplan.report.table import Kind, Table, Words, numbers, pick, unless_empty
from prodplan.report.wording import NAMES_SHOWN, count, in_currency, money, name_parts, when


def is_bought(figures: Figures) -> Flags:
    """By route. One with no machine may also be work that needs no bottleneck, such as an assembly."""
    routes, bill = figures.routes, figures.bill
    is_supplied = (bill.is_component | (figures.lead_time > 0)) & ~bill.is_parent
    is_named = (routes.extra_cost > 0) | (np.diff(routes.first_of_part) > 1)[routes.part]
    return (np.diff(routes.start) == 0) & (is_supplied[routes.part] | is_named)


def purchases(figures: Figures, schedule: Schedule) -> Floats:
    """Good units by route and month."""
    return schedule.by_route * (is_bought(figures)[:, None] & (schedule.by_route > SMALLEST_QUANTITY))


def purchases_table(figures: Figures, schedule: Schedule) -> Table:
    month, route = np.nonzero(purchases(figures, schedule).T)
    part, quantity = figures.routes.part[route], schedule.by_route[route, month]
    to_order = units_to_start(figures, part, quantity)
    arrival = np.minimum(month + lead_months(figures)[part], len(figures.months))
    columns = [
        Words("Order in", pick(figures.months, month)),
        *route_labels(figures, route),
        numbers("Quantity", quantity, Kind.QUANTITY),
        *(
            [numbers("To order, with scrap", to_order, Kind.QUANTITY)]
            if figures.scrap_rate[part].any()
            else []
        ),
        Words("Arrives in", pick((*figures.months, "after the plan"), arrival)),
        *unless_empty(
            numbers(in_currency("Value", figures), quantity * figures.unit_cost[part], Kind.AMOUNT)
        ),
    ]
    return Table("Purchases", columns, f"What to buy, by the {figures.period} in which to order it.")


def first_orders(figures: Figures, schedule: Schedule) -> Iterator[str]:
    """Of the parts that are only ever bought: a choice of route is told of with the other routes."""
    routes = figures.routes
    is_only_way = np.logical_and.reduceat(is_bought(figures), routes.first_of_part[:-1])
    bought = routes.sum_by_part(purchases(figures, schedule)) * is_only_way[:, None]
    if not bought.any():
        return
    month = int(bought.any(axis=0).argmax())
    units = bought[:, month]
    value = units * np.nan_to_num(figures.unit_cost)
    worth = f", worth {money(value.sum(), figures)}" if value.any() else ""
    yield (
        f"Order {count(int(np.count_nonzero(units)), 'bought part')} in {when(figures, month)}{worth}: "
        f"{name_parts(figures, (units > 0) + value)}. The Purchases sheet has every order."
    )


def components_table(figures: Figures, schedule: Schedule) -> Table:
    bill = figures.bill
    part = np.flatnonzero(bill.is_component)
    part = part[np.argsort(bill.level[part], kind="stable")]
    order = np.argsort(bill.component, kind="stable")
    parents = pick(figures.parts, bill.parent[order])
    spans = (
        list(pairwise(np.searchsorted(bill.component[order], np.arange(len(figures.parts) + 1)).tolist()))
        if len(part)
        else []
    )
    columns = [
        *part_labels(figures, part),
        numbers("Level", bill.level[part], Kind.QUANTITY),
        numbers("Own demand", figures.demand[part].sum(axis=1), Kind.QUANTITY),
        numbers(USED, schedule.used[part].sum(axis=1), Kind.QUANTITY),
        numbers("Made or bought", schedule.make[part].sum(axis=1), Kind.QUANTITY),
        *unless_empty(numbers("Lead time", figures.lead_time[part], Kind.QUANTITY)),
        Words(
            "Goes into",
            [some_of(parents[slice(*spans[each])], NAMES_SHOWN) for each in part.tolist()],
            wraps=True,
        ),
    ]
    caption = f"Each component over the whole plan. Schedule and Stock have the same by {figures.period}."
    return Table("Components", columns, caption)


def units_to_start(figures: Figures, part: Ints, quantity: Floats) -> Floats:
    """Enough for the quantity to be left after scrap, and whole where the quantity is."""
    exact = quantity * figures.started[part]
    is_whole = figures.whole_units[part] & (quantity == np.round(quantity))
    return np.where(is_whole, np.ceil(np.round(exact, 6)), exact)
