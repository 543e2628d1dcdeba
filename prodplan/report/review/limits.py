"""The limits that a schedule breaks, in words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prodplan.errors import Breach
from prodplan.planning.model.terms import Terms
from prodplan.planning.study.appraisal import Appraisal
from prodplan.report.table import Kind, Table, Words, numbers, unless_empty
from prodplan.report.wording import figure, hours, hours_up, part_name, tenths_up, when

LIMIT_NAMES = {
    Breach.HOURS: "machine hours",
    Breach.TOTAL_OVERTIME: "total_overtime_limit",
    Breach.SUPPLY: "components on hand",
    Breach.MIN_PRODUCTION: "min_production",
    Breach.MAX_PRODUCTION: "max_production",
    Breach.MAX_STOCK: "max_stock",
    Breach.MIN_LOT: "min_lot",
    Breach.MULTIPLE: "lot_multiple",
    Breach.WHOLE: "whole_units",
}
MENDS = {
    Breach.HOURS: "Make less then, or find the hours.",
    Breach.TOTAL_OVERTIME: "Make less then, or raise the limit.",
    Breach.SUPPLY: "Make or order it earlier, or assemble later.",
    Breach.MIN_PRODUCTION: "Make more then.",
    Breach.MAX_PRODUCTION: "Make less then.",
    Breach.MAX_STOCK: "Make less, or later.",
    Breach.MIN_LOT: "Make more, or none.",
    Breach.MULTIPLE: "Round it to one.",
    Breach.WHOLE: "Round it, or review with --fractional.",
}


class BrokenLimit(NamedTuple):
    limit: Breach
    owner: str
    month: str
    excess: float
    sentence: str

    @property
    def is_of_hours(self) -> bool:
        return self.limit in (Breach.HOURS, Breach.TOTAL_OVERTIME)


def broken_limits(terms: Terms, appraisal: Appraisal) -> Iterator[BrokenLimit]:
    """By kind of limit, and within each the worst first."""
    figures = terms.figures
    for limit, excess in appraisal.breaches.items():
        owners = {Breach.HOURS: figures.machines, Breach.TOTAL_OVERTIME: ("all machines",)}.get(
            limit, figures.parts
        )
        places = np.argwhere(excess)
        for owner, month in places[np.argsort(-excess[excess > 0], kind="stable")].tolist():
            sentence = _sentence(terms, appraisal, limit, owner, month)
            yield BrokenLimit(limit, owners[owner], figures.months[month], excess[owner, month], sentence)


def limits_table(broken: list[BrokenLimit], period: str) -> Table:
    excess, is_of_hours = [each.excess for each in broken], [each.is_of_hours for each in broken]
    columns = [
        Words("Limit", [LIMIT_NAMES[each.limit] for each in broken]),
        Words("Of", [each.owner for each in broken]),
        Words(period.capitalize(), [each.month for each in broken]),
        *unless_empty(
            numbers(
                "By hours",
                tenths_up(np.where(is_of_hours, excess, np.nan)),
                Kind.HOURS,
                alarming=True,
            ),
            numbers(
                "By units",
                np.where(is_of_hours, np.nan, excess),
                Kind.QUANTITY,
                alarming=True,
            ),
        ),
        Words("What is wrong", [each.sentence for each in broken], wraps=True),
    ]
    return Table("Broken limits", columns, "Each limit that the schedule breaks, and by how much.")


def _sentence(terms: Terms, appraisal: Appraisal, limit: Breach, owner: int, month: int) -> str:
    figures, schedule, at = terms.figures, appraisal.schedule, (owner, month)
    period, excess = when(figures, month), float(appraisal.breaches[limit][at])
    if limit is Breach.HOURS:
        return (
            f"{figures.machines[owner]} is {hours_up(excess)} over in {period}: the schedule takes "
            f"{hours(schedule.load[at])}, and there are {hours(figures.all_hours[at])} with all overtime."
        )
    if limit is Breach.TOTAL_OVERTIME:
        allowed = hours(figures.total_overtime_limit[month])
        return f"Overtime in {period} is {hours_up(excess)} over the total_overtime_limit of {allowed}."
    part, by = part_name(figures, owner), figure(excess)
    made = f"{figure(schedule.make[at])} of {part} in {period} is"
    is_fixed = np.isfinite(figures.fixed_production[at])
    match limit:
        case Breach.SUPPLY:
            return f"By the end of {period}, assemblies take {by} more of {part} than there are."
        case Breach.MIN_PRODUCTION | Breach.MAX_PRODUCTION:
            side, bound = (
                ("under", figures.min_production)
                if limit is Breach.MIN_PRODUCTION
                else ("over", figures.max_production)
            )
            name = "fixed_production" if is_fixed else LIMIT_NAMES[limit]
            return f"{made} {by} {side} its {name} of {figure(bound[at])}."
        case Breach.MAX_STOCK:
            stock = figure(schedule.stock[at])
            return f"The stock of {part} ends {period} at {stock}, which is {by} over what max_stock allows."
        case Breach.MIN_LOT:
            return f"{made} {by} under its min_lot of {figure(figures.min_lot[at])}."
        case Breach.MULTIPLE:
            return f"{made} {by} off a multiple of its lot_multiple, {figure(figures.lot_multiple[owner])}."
    return f"{made} not a whole number."
