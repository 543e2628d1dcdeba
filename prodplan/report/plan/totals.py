"""A plan added up: by kind of cost, and by month."""

from dataclasses import asdict

import numpy as np

from prodplan.planning.model.schedule import Schedule
from prodplan.plant.figures import Figures
from prodplan.report.plan.loads import overtime_to_book
from prodplan.report.plan.parts import stock_value
from prodplan.report.table import Kind, Numbers, Table, Words, numbers, unless_empty
from prodplan.report.wording import TIER_NAMES, cost_word

COST_KINDS = {
    "holding": "Holding stock",
    "overtime": "Overtime",
    "production": "Production",
    "late": "Late delivery",
    "lost_sales": "Lost sales",
    "below_safety": "Below safety stock",
}
ALWAYS_LISTED = ("holding", "overtime")


def cost_table(figures: Figures, schedule: Schedule) -> Table:
    costs = {kind: cost for kind, cost in asdict(schedule.costs).items() if cost or kind in ALWAYS_LISTED}
    names, total = [*(COST_KINDS[kind] for kind in costs), "Total"], schedule.costs.total
    amounts = numbers("Cost" if figures.is_money else "Points", [*costs.values(), total], Kind.AMOUNT)
    shares = Numbers("Share", amounts.values / (total or 1), Kind.SHARE)
    title = f"{cost_word(figures).capitalize()} by kind"
    return Table(title, [Words("Kind", names), amounts, shares], ends_in_total=True)


def months_table(figures: Figures, schedule: Schedule) -> Table:
    by_tier = zip(TIER_NAMES, overtime_to_book(schedule).sum(axis=1), strict=True)
    columns = [
        Words("Month", figures.months),
        Numbers("Units made", schedule.make.sum(axis=0), Kind.QUANTITY),
        *unless_empty(
            Numbers("Machine hours", schedule.load.sum(axis=0), Kind.HOURS),
            *(Numbers(f"{tier} hours", hours, Kind.HOURS) for tier, hours in by_tier),
            Numbers("Units late", schedule.late.sum(axis=0), Kind.QUANTITY, alarming=True),
            Numbers("Stock value", np.nansum(stock_value(figures, schedule), axis=0), Kind.AMOUNT),
        ),
    ]
    return Table("Month by month", columns)
