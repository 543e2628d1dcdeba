"""What a plan leaves short: how much, for how long, and why."""

from collections.abc import Callable, Iterator

import numpy as np

from prodplan.arrays import Floats, ever
from prodplan.planning.explain.bottlenecks import Shortfalls
from prodplan.planning.explain.lateness import dropped, newly_late, next_without, under_safety, under_target
from prodplan.planning.groups import NONE
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome
from prodplan.plant.figures import Figures
from prodplan.report.obstacles import shortfall_reasons
from prodplan.report.plan.parts import month_column, part_labels
from prodplan.report.table import Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import (
    count_units,
    during,
    figure,
    in_currency,
    largest,
    money,
    part_name,
    units_to_act_on,
    when,
)

NEVER = "not in this plan"


def shortages_table(outcome: Outcome, schedule: Schedule, shortfalls: Shortfalls) -> Table:
    """What misses a must comes first, then what customers feel, and within each the most by value."""
    terms, figures = outcome.terms, outcome.figures
    at = part, month = shortfalls.part, shortfalls.month
    under = np.maximum(under_target(schedule), under_safety(schedule))
    late, lost, below = schedule.late[at], dropped(schedule)[at], under[at]
    recovers = np.where(late > 0, next_without(schedule.late)[at], next_without(under + schedule.late)[at])
    recovery = pick((*figures.months, "", NEVER), np.where(late + below > 0, recovers, len(figures.months)))
    felt = np.where(late + lost > 0, late + lost, below)
    columns = [
        *part_labels(figures, part),
        month_column(figures, month),
        Numbers("Demand", figures.demand[at], Kind.QUANTITY),
        *unless_empty(
            Numbers("Late", late, Kind.QUANTITY, alarming=True),
            Numbers("Newly late", newly_late(terms, schedule)[at], Kind.QUANTITY),
            Numbers("Demand dropped", lost, Kind.QUANTITY, alarming=True),
            Numbers("Below stock target", below, Kind.QUANTITY),
            Numbers("Beyond any hours", shortfalls.incurable, Kind.QUANTITY),
            Numbers(in_currency("Value", figures), felt * figures.unit_cost[part], Kind.AMOUNT),
            Words("Catches up in", recovery, alarming=[NEVER]),
        ),
        Words("Why", shortfall_reasons(outcome, shortfalls), wraps=True),
    ]
    caption = (
        f"What is short at each {figures.period}'s end and why, the worst first. Value is the unit_cost of "
        "what is late or dropped, or else of the stock that is missing."
    )
    order = np.lexsort((-felt * terms.weight[part], shortfalls.missing == 0, late + lost == 0))
    return Table("Shortages", columns, caption)[order]


def how_late(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    figures, late = outcome.figures, newly_late(outcome.terms, schedule).sum(axis=1)
    if not late.any():
        return
    value = late @ np.where(late > 0, figures.unit_cost, 0.0)
    worth = f", worth {money(value, figures)}" if value > 0 else ""
    late, never = _rounded(outcome, late), _rounded(outcome, schedule.late[:, -1]).sum()
    end = when(figures, len(figures.months) - 1)
    ending = (
        f"; {figure(never)} still not made by the end of {end}" if never else "; caught up within the plan"
    )
    yield f"Late in all: {count_units(late.sum())}{worth}{ending}."


def short_parts(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    """The worst few of each way of going short."""
    terms, figures = outcome.terms, outcome.figures
    is_must = ever(schedule.late * terms.late_is_short)
    late, lost = newly_late(terms, schedule).sum(axis=1), dropped(schedule).sum(axis=1)
    under, dipped = under_target(schedule), under_safety(schedule)
    late, lost, never, most_under, most_dipped = (
        _rounded(outcome, units)
        for units in (late, lost, schedule.late[:, -1], under.max(axis=1), dipped.max(axis=1))
    )

    def lateness(part: int) -> str:
        return _lateness(figures, schedule.late[part], late[part], never[part])

    def low_stock(part: int) -> str:
        return _low_stock(figures, schedule, under, most_under[part], part)

    def at_a_price(part: int) -> str:
        ways = [lateness(part)] if late[part] and not is_must[part] else []
        if lost[part]:
            ways.append(f"{count_units(lost[part])} unsold {_span(figures, dropped(schedule)[part])}")
        if dipped[part].any():
            ways.append(
                f"up to {count_units(most_dipped[part])} below safety stock {_span(figures, dipped[part])}"
            )
        return ", and ".join(ways)

    def worst(opening: str, units: Floats, describe: Callable[[int], str]) -> Iterator[str]:
        if units.any():
            texts = largest(
                terms.weight * units, lambda part: f"{part_name(figures, part)} has {describe(part)}", "part"
            )
            yield f"{opening}: {'; '.join(texts)}."

    yield from worst("Warn customers", late * is_must, lateness)
    yield from worst("Expect stock below its target", most_under, low_stock)
    yield from worst("Accept what goes short at its price", late * ~is_must + lost + most_dipped, at_a_price)


def _rounded(outcome: Outcome, units: Floats) -> Floats:
    return units_to_act_on(outcome.figures, outcome.whole_units, units)


def _lateness(figures: Figures, late: Floats, units: float, never: float) -> str:
    first, last = np.flatnonzero(late)[[0, -1]]
    text = f"{count_units(units)} late {'in' if first == last else 'from'} {when(figures, first)}"
    if not late[-1]:
        return f"{text}, and catches up in {when(figures, last + 1)}"
    return f"{text}, {'never made' if np.isclose(never, units) else f'{figure(never)} of them never made'}"


def _low_stock(figures: Figures, schedule: Schedule, under: Floats, most: float, part: int) -> str:
    is_out = (under[part] > 0) & (schedule.stock[part] == 0)
    text = f"up to {count_units(most)} too few {_span(figures, under[part])}"
    if is_out.any():
        text = f"no stock at all {_span(figures, 1.0 * is_out)}"
    back = next_without(under[part, None])[0, np.flatnonzero(under[part])[-1]]
    return f"{text}, and {'ends below it' if back == NONE else f'is back on target in {when(figures, back)}'}"


def _span(figures: Figures, units: Floats) -> str:
    months = np.flatnonzero(units)
    first, last = int(months[0]), int(months[-1])
    if len(months) > last - first:
        return during(figures, first, last)
    return f"in {len(months)} {figures.period}s between {when(figures, first)} and {when(figures, last)}"
