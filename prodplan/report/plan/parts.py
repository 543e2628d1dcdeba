"""The tables about parts: what to make, the stock that follows, what is early and what goes short."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.explain.bottlenecks import Shortfalls
from prodplan.planning.explain.reasons import BuiltAhead
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.plant.figures import Figures
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across, numbers, pick, unless_empty

BY_CHOICE = "Allowed at its price, which the plan pays rather than make more."


def part_labels(figures: Figures, part: Ints) -> list[Column]:
    descriptions = Words("Description", pick(figures.part_descriptions, part))
    return [Words("Part", pick(figures.parts, part)), *unless_empty(descriptions)]


def schedule_table(figures: Figures, schedule: Schedule) -> Table:
    columns = [
        *part_labels(figures, np.arange(len(figures.parts))),
        *_months_and_total(figures, schedule.make),
    ]
    return Table("Schedule", columns, "Units of each part to make in each month.")


def routes_table(figures: Figures, schedule: Schedule) -> Table:
    routes = figures.routes
    route = np.flatnonzero(np.diff(routes.first_of_part)[routes.part] > 1)
    columns = [
        *part_labels(figures, routes.part[route]),
        Words("Route", pick(routes.names, route)),
        *_months_and_total(figures, schedule.by_route[route]),
    ]
    return Table("Routes", columns, "How the parts with a choice of routes are split among them.")


def month_lists(figures: Figures, schedule: Schedule) -> Iterator[Table]:
    routes = figures.routes
    unit_hours = np.bincount(routes.of_operation, routes.hours, len(routes.part))
    visited = pick(figures.machines, routes.machine)
    machines = [", ".join(visited[start:end]) or "none" for start, end in pairwise(routes.start.tolist())]
    has_choice = len(routes.part) > len(figures.parts)
    for month, quantities in zip(figures.months, schedule.by_route.T, strict=True):
        route = np.flatnonzero(quantities > SMALLEST_QUANTITY)
        columns = [
            *part_labels(figures, routes.part[route]),
            *([Words("Route", pick(routes.names, route))] if has_choice else []),
            Numbers("Quantity", quantities[route], Kind.QUANTITY),
            Numbers("Machine hours", (quantities * unit_hours)[route], Kind.HOURS),
            Words("Machines", pick(machines, route), wraps=True),
        ]
        yield Table(f"Make {month}", columns, "What to make in the month, ready to print.")


def stock_table(terms: Terms, schedule: Schedule) -> Table:
    figures = terms.figures
    part, month = np.indices(figures.demand.shape).reshape(2, -1)
    closing = schedule.stock - schedule.late
    opening = np.column_stack([figures.opening_stock, closing[:, :-1]])
    receipts = unless_empty(numbers("Receipts", figures.receipts, Kind.QUANTITY))
    dropped = unless_empty(numbers("Demand dropped", schedule.lost, Kind.QUANTITY, alarming=True))
    columns = [
        *part_labels(figures, part),
        Words("Month", pick(figures.months, month)),
        numbers("Opening stock", opening, Kind.QUANTITY),
        numbers("Production", schedule.make, Kind.QUANTITY),
        *receipts,
        numbers("Demand", figures.demand, Kind.QUANTITY),
        *dropped,
        numbers("Closing stock", closing, Kind.QUANTITY),
        *unless_empty(
            numbers("Late", schedule.late, Kind.QUANTITY, alarming=True),
            numbers("Stock target", np.maximum(terms.target, terms.priced_safety), Kind.QUANTITY),
            numbers("Max stock", np.where(np.isinf(terms.cap), np.nan, figures.max_stock), Kind.QUANTITY),
            numbers("Stock value", stock_value(figures, schedule), Kind.AMOUNT),
        ),
    ]
    if figures.is_money:
        columns.append(numbers("Holding cost", terms.holding * schedule.stock, Kind.AMOUNT))
    caption = (
        f"Opening stock + production{' + receipts' if receipts else ''} − demand"
        f"{' + demand dropped' if dropped else ''} = closing stock."
        f"{' Below zero, units are owed.' if (opening < 0).any() or schedule.late.any() else ''}"
    )
    return Table("Stock", columns, caption)


def stock_value(figures: Figures, schedule: Schedule) -> Floats:
    """By part and month. NaN for a part with no unit cost."""
    return figures.unit_cost[:, None] * schedule.stock


def under_target(schedule: Schedule) -> Floats:
    """The model counts late units against the stock target too. A reader should not meet them twice."""
    return np.maximum(schedule.below_target - schedule.late, 0)


def built_ahead_table(figures: Figures, lots: BuiltAhead) -> Table:
    columns = [
        *part_labels(figures, lots.part),
        Words("Made in", pick(figures.months, lots.month)),
        # A lot that no month needs has the index -1.
        Words("Needed in", pick((*figures.months, "no month"), lots.for_month)),
        Numbers("Quantity", lots.quantity, Kind.QUANTITY),
        Words("Why", lots.reasons, wraps=True),
    ]
    return Table("Built ahead", columns, "Each quantity made early, the month that it is for, and why.")


def shortages_table(figures: Figures, schedule: Schedule, shortfalls: Shortfalls) -> Table:
    """What misses a must, and also what the plan lets go short for its price."""
    dropped = schedule.lost * (schedule.lost > SMALLEST_QUANTITY)
    at = part, month = np.nonzero(schedule.late + schedule.below_target + schedule.below_safety + dropped)
    under = np.maximum(under_target(schedule), schedule.below_safety - schedule.late)
    incurable, entry = np.zeros_like(under), np.full(under.shape, len(shortfalls))
    incurable[shortfalls.part, shortfalls.month] = shortfalls.incurable
    entry[shortfalls.part, shortfalls.month] = np.arange(len(shortfalls))
    columns = [
        *part_labels(figures, part),
        Words("Month", pick(figures.months, month)),
        Numbers("Demand", figures.demand[at], Kind.QUANTITY),
        *unless_empty(
            Numbers("Late", schedule.late[at], Kind.QUANTITY, alarming=True),
            Numbers("Demand dropped", dropped[at], Kind.QUANTITY, alarming=True),
            Numbers("Below stock target", under[at], Kind.QUANTITY),
            Numbers("Beyond any hours", incurable[at], Kind.QUANTITY),
        ),
        Words("Why", pick([*shortfalls.reasons, BY_CHOICE], entry[at]), wraps=True),
    ]
    return Table(
        "Shortages", columns, "Units late, dropped or below a stock target at each month's end, and why."
    )


def _months_and_total(figures: Figures, quantities: Floats) -> list[Numbers]:
    total = Numbers("Total", quantities.sum(axis=1), Kind.QUANTITY)
    return [*across(figures.months, quantities, Kind.QUANTITY), total]
