"""The tables of a review."""

from dataclasses import asdict

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.explain import lateness
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.study.review import Review
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.differences import under_any_target
from prodplan.report.plan.parts import part_labels
from prodplan.report.plan.totals import COST_KINDS
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across, numbers, pick, unless_empty
from prodplan.report.wording import (
    TIER_NAMES,
    cost_header,
    cost_word,
    in_currency,
    part_name,
    period_header,
    tenths_up,
    when,
)

WORST_NAMED = 3


def side_by_side(review: Review) -> Table:
    best, figures = review.best.schedule, review.best.figures
    costs = {"Yours": review.own.costs} | ({"Best plan": best.costs} if best else {})
    kinds = [kind for kind in COST_KINDS if any(asdict(each)[kind] for each in costs.values())]
    amounts = [np.array([*(asdict(each)[kind] for kind in kinds), each.total]) for each in costs.values()]
    columns: list[Column] = [Words("Kind", [*(COST_KINDS[kind] for kind in kinds), "Total"])]
    columns += [Numbers(name, values, Kind.AMOUNT) for name, values in zip(costs, amounts, strict=True)]
    if best:
        columns.append(Numbers("Difference", (amounts[0] - amounts[1]).round(6), Kind.AMOUNT, signed=True))
    return Table(
        cost_header(f"{cost_word(figures).capitalize()} by kind", figures), columns, ends_in_total=True
    )


def shortages(figures: Figures, schedule: Schedule) -> Table:
    late, dropped, under = _short_units(schedule)
    part, month = np.nonzero(late + dropped + under)
    value = (late + dropped + under)[part, month] * figures.unit_cost[part]
    columns = [
        *part_labels(figures, part),
        Words(period_header(figures), pick(figures.months, month)),
        Numbers("Demand", figures.demand[part, month], Kind.QUANTITY),
        *unless_empty(
            Numbers("Late", late[part, month], Kind.QUANTITY, alarming=True),
            Numbers("Demand dropped", dropped[part, month], Kind.QUANTITY, alarming=True),
            Numbers("Below stock target", under[part, month], Kind.QUANTITY),
            Numbers(in_currency("Value", figures), value, Kind.AMOUNT),
        ),
    ]
    caption = f"Units owed, dropped or below a stock target as each {figures.period} ends, the worst first."
    return Table("Shortages", columns, caption)[np.lexsort((-np.nan_to_num(value), late[part, month] == 0))]


def worst_shortages(figures: Figures, schedule: Schedule) -> str:
    short = np.sum(_short_units(schedule), axis=0)
    value = short.max(axis=1) * np.where(figures.unit_cost > 0, figures.unit_cost, 1.0)
    parts = np.lexsort((-value, ~schedule.late.any(axis=1)))[: np.count_nonzero(value)]
    names = [
        f"{part_name(figures, part)} from {when(figures, int((short[part] > 0).argmax()))}"
        for part in parts[:WORST_NAMED].tolist()
    ]
    return f"{'The worst off' if len(parts) > WORST_NAMED else 'What goes short'}: {some_of(names)}."


def machines(figures: Figures, schedule: Schedule) -> Table:
    machine, month = np.indices(schedule.load.shape).reshape(2, -1)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(figures.regular_hours > 0, schedule.load / figures.regular_hours, np.nan)
    columns = [
        Words("Machine", pick(figures.machines, machine)),
        Words(period_header(figures), pick(figures.months, month)),
        numbers("Load", schedule.load, Kind.HOURS),
        *unless_empty(numbers("Of which set-ups", schedule.setup_hours, Kind.HOURS)),
        numbers("Regular hours", figures.regular_hours, Kind.HOURS),
        numbers("Of regular", share, Kind.LOAD),
        *unless_empty(
            *(
                numbers(tier, hours, Kind.HOURS)
                for tier, hours in zip(TIER_NAMES, schedule.overtime, strict=True)
            ),
            numbers("Beyond all limits", tenths_up(schedule.overload), Kind.HOURS, alarming=True),
        ),
    ]
    return Table("Machines", columns, "The hours that your schedule takes, and the overtime to book for it.")


def quantities(figures: Figures, schedule: Schedule) -> Table:
    columns = [
        *part_labels(figures, np.arange(len(figures.parts))),
        *_months_and_total(figures, schedule.make),
    ]
    return Table("Schedule", columns, "Your quantities, as they were read.")


def routes(figures: Figures, schedule: Schedule) -> Table:
    routes = figures.routes
    route = np.flatnonzero(np.diff(routes.first_of_part)[routes.part] > 1)
    columns = [
        *part_labels(figures, routes.part[route]),
        Words("Route", pick(routes.names, route)),
        *_months_and_total(figures, schedule.by_route[route]),
    ]
    return Table(
        "Routes", columns, "How your quantities are best split, where a part has a choice of routes."
    )


def _short_units(schedule: Schedule) -> tuple[Floats, Floats, Floats]:
    return schedule.late, lateness.dropped(schedule), under_any_target(schedule)


def _months_and_total(figures: Figures, by_month: Floats) -> list[Numbers]:
    return [
        *across(figures.months, by_month, Kind.QUANTITY),
        Numbers("Total", by_month.sum(axis=1), Kind.QUANTITY),
    ]
