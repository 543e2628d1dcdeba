"""A plan added up: by kind of cost, and by month."""

from dataclasses import asdict

import numpy as np

from prodplan.planning.model.schedule import Schedule
from prodplan.plant.figures import Figures
from prodplan.report.plan.loads import overtime_to_book
from prodplan.report.plan.parts import stock_value
from prodplan.report.plan.supply import purchases
from prodplan.report.table import Kind, Numbers, Table, Words, numbers, unless_empty
from prodplan.report.wording import TIER_NAMES, cost_word, in_currency, period_header

COST_KINDS = {
    "holding": "Holding stock",
    "overtime": "Overtime",
    "production": "Production",
    "late": "Late delivery",
    "lost_sales": "Lost sales",
    "below_safety": "Below safety stock",
    "setup": "Set-ups",
    "change": "Changes to the earlier plan",
}
ALWAYS_LISTED = ("holding", "overtime")


def cost_table(figures: Figures, schedule: Schedule) -> Table:
    costs = {kind: cost for kind, cost in asdict(schedule.costs).items() if cost or kind in ALWAYS_LISTED}
    names, total = [*(COST_KINDS[kind] for kind in costs), "Total"], schedule.costs.total
    header = in_currency("Cost", figures) if figures.is_money else "Points"
    amounts = numbers(header, [*costs.values(), total], Kind.AMOUNT)
    shares = Numbers("Share", amounts.values / (total or 1), Kind.SHARE)
    title = f"{cost_word(figures).capitalize()} by kind"
    return Table(title, [Words("Kind", names), amounts, shares], ends_in_total=True)


def months_table(figures: Figures, schedule: Schedule) -> Table:
    by_tier = zip(TIER_NAMES, overtime_to_book(schedule).sum(axis=1), strict=True)
    bought, limit = purchases(figures, schedule), figures.total_overtime_limit
    stock = np.nansum(stock_value(figures, schedule), axis=0)
    columns = [
        Words(period_header(figures), figures.months),
        Numbers("Units made", (schedule.by_route - bought).sum(axis=0), Kind.QUANTITY),
        *unless_empty(
            Numbers("Units bought", bought.sum(axis=0), Kind.QUANTITY, minor=True),
            Numbers("Machine hours", schedule.load.sum(axis=0), Kind.HOURS),
            Numbers("Of which set-up", schedule.setup_hours.sum(axis=0), Kind.HOURS),
            *(Numbers(f"{tier} hours", hours, Kind.HOURS) for tier, hours in by_tier),
        ),
        *(
            [Numbers("Total overtime limit", limit, Kind.HOURS, minor=True)]
            if np.isfinite(limit).any()
            else []
        ),
        *unless_empty(
            Numbers("Units owed", schedule.late.sum(axis=0), Kind.QUANTITY, alarming=True),
            Numbers(
                in_currency("Stock value", figures),
                stock,
                Kind.AMOUNT,
                minor=bool(schedule.setup_hours.any()),
            ),
        ),
    ]
    return Table(f"{period_header(figures)} by {figures.period}", columns)
