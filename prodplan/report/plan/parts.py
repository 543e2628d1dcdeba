"""The tables about parts: what to make, the stock that follows, and what is early."""

from dataclasses import replace

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.explain.early_lots import EarlyLots
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms, arrivals
from prodplan.plant.figures import Figures
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across, numbers, pick, unless_empty
from prodplan.report.wording import cost_header, in_currency, period_header

USED = "Used by parents"


def part_labels(figures: Figures, part: Ints) -> list[Column]:
    descriptions = Words("Description", pick(figures.part_descriptions, part))
    return [Words("Part", pick(figures.parts, part)), *unless_empty(descriptions)]


def month_column(figures: Figures, month: Ints) -> Words:
    return Words(period_header(figures), pick(figures.months, month))


def route_labels(figures: Figures, route: Ints) -> list[Column]:
    """The route is named only where some part has a choice."""
    routes = figures.routes
    names = [Words("Route", pick(routes.names, route))] if len(routes.part) > len(figures.parts) else []
    return [*part_labels(figures, routes.part[route]), *names]


def schedule_table(figures: Figures, schedule: Schedule, lots: EarlyLots | None = None) -> Table:
    """The columns up to Total are read back by --since and review, also from released results."""
    is_early = np.zeros(schedule.make.shape, np.bool_)
    if lots is not None:
        is_early[lots.part, lots.month] = True
    needs = {"Demand": figures.demand} | ({"Used": schedule.used} if len(figures.bill) else {})
    quantities = _months_and_total(figures, schedule.make, is_early if is_early.any() else None)
    columns = [
        *part_labels(figures, np.arange(len(figures.parts))),
        *quantities,
        *(
            replace(column, header=f"{name} {column.header}", minor=True, beside=quantity)
            for name, units in needs.items()
            for quantity, column in zip(
                quantities, across(figures.months, units, Kind.QUANTITY), strict=False
            )
        ),
    ]
    caption = (
        f"{'Good units' if figures.scrap_rate.any() else 'Units'} of each part to "
        f"{'start or order' if figures.lead_time.any() else 'make'} in each {figures.period}, with its "
        f"{'own demand and what its parents use' if len(figures.bill) else 'demand'}."
        f"{' A marked quantity is made early, at least in part.' if is_early.any() else ''}"
    )
    return Table("Schedule", columns, caption)


def routes_table(figures: Figures, schedule: Schedule) -> Table:
    routes = figures.routes
    route = np.flatnonzero(np.diff(routes.first_of_part)[routes.part] > 1)
    columns = [*route_labels(figures, route), *_months_and_total(figures, schedule.by_route[route])]
    return Table("Routes", columns, "How the parts with a choice of routes are split among them.")


def setups_table(terms: Terms, schedule: Schedule) -> Table:
    figures, routes, runs = terms.figures, terms.figures.routes, schedule.runs.sum(axis=1)
    hours = runs * np.bincount(routes.of_operation, routes.setup_hours, len(routes.part))
    cost = (terms.run_cost * schedule.runs).sum(axis=1)
    route = np.flatnonzero(hours + cost)
    route = route[np.lexsort((-hours[route], -cost[route]))]
    smallest = np.where(schedule.runs, schedule.by_route, np.inf)[route].min(axis=1)
    columns = [
        *route_labels(figures, route),
        numbers("Runs", runs[route], Kind.QUANTITY),
        numbers("Smallest run", smallest, Kind.QUANTITY),
        *unless_empty(
            numbers("Set-up hours", hours[route], Kind.HOURS),
            numbers(cost_header("Set-up cost", figures), cost[route], Kind.AMOUNT),
        ),
    ]
    return Table(
        "Set-ups", columns, "The runs of each part over the whole plan, and what their set-ups take."
    )


def stock_table(terms: Terms, schedule: Schedule) -> Table:
    figures = terms.figures
    part, month = np.indices(figures.demand.shape).reshape(2, -1)
    closing = schedule.stock - schedule.late
    opening = np.column_stack([figures.opening_stock, closing[:, :-1]])
    is_kept_back = bool(((schedule.stock > 0) & (schedule.late > 0)).any())

    def units(header: str, values: Floats, alarming: bool = False) -> Numbers:
        return numbers(header, values, Kind.QUANTITY, alarming=alarming)

    production = units("Production", schedule.make)
    arriving = units("Arrivals", arrivals(figures, schedule.make)) if figures.lead_time.any() else production
    flows = [
        ("+", arriving),
        *(("+", column) for column in unless_empty(units("Receipts", figures.receipts))),
        ("−", units("Demand", figures.demand)),
        *(("−", column) for column in unless_empty(units(USED, schedule.used))),
        *(("+", column) for column in unless_empty(units("Demand dropped", schedule.lost, True))),
    ]
    columns = [
        *part_labels(figures, part),
        month_column(figures, month),
        *([] if arriving is production else [production]),
        units("Opening stock", opening),
        *(column for _, column in flows),
        units("Closing stock", closing),
        *([units("On hand", schedule.stock)] if is_kept_back else []),
        *unless_empty(
            units("Late", schedule.late, True),
            units("Stock target", np.maximum(terms.target, terms.priced_safety)),
            units("Max stock", np.where(np.isinf(terms.cap), np.nan, figures.max_stock)),
            numbers(in_currency("Stock value", figures), stock_value(figures, schedule), Kind.AMOUNT),
        ),
    ]
    if figures.is_money:
        columns.append(
            numbers(in_currency("Holding cost", figures), terms.holding * schedule.stock, Kind.AMOUNT)
        )
    terms_of_the_sum = " ".join(f"{sign} {flow.header.lower()}" for sign, flow in flows)
    notes = {
        f"Opening stock {terms_of_the_sum} = closing stock.": True,
        "Production arrives after its lead_time.": arriving is not production,
        "Below zero, units are owed.": (opening < 0).any() or schedule.late.any(),
        "Units are on hand and late at once where they are kept for a parent.": is_kept_back,
    }
    return Table("Stock", columns, " ".join(note for note, applies in notes.items() if applies))


def stock_value(figures: Figures, schedule: Schedule) -> Floats:
    """By part and month. NaN for a part with no unit cost."""
    return figures.unit_cost[:, None] * schedule.stock


def built_ahead_table(figures: Figures, lots: EarlyLots, reasons: list[str]) -> Table:
    columns = [
        *part_labels(figures, lots.part),
        Words("Made in", pick(figures.months, lots.month)),
        # A lot that no month needs has the index -1.
        Words("Needed in", pick((*figures.months, f"no {figures.period}"), lots.for_month)),
        Numbers("Quantity", lots.quantity, Kind.QUANTITY),
        Words("Why", reasons, wraps=True),
    ]
    return Table(
        "Built ahead", columns, f"Each quantity made early, the {figures.period} that it is for, and why."
    )


def _months_and_total(figures: Figures, quantities: Floats, marked: Flags | None = None) -> list[Numbers]:
    total = Numbers("Total", quantities.sum(axis=1), Kind.QUANTITY)
    return [*across(figures.months, quantities, Kind.QUANTITY, marked), total]
