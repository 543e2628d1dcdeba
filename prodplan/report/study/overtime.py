"""How little overtime will do, and where more of it is worth asking for."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prodplan.arrays import rounded_down
from prodplan.planning.explain.room import is_in_multiples, overtime_left
from prodplan.planning.outcome import Outcome, OvertimeRequest, Study, Tradeoff
from prodplan.plant.faults import some_of
from prodplan.report.plan.actions import WORTH_TELLING, saves
from prodplan.report.plan.loads import TO_TYPE, curing_hours, what_a_rate_assumes
from prodplan.report.plan.parts import month_column
from prodplan.report.table import Column, Kind, Table, Words, numbers, pick, unless_empty
from prodplan.report.wording import (
    TIER_WORDS,
    cost_header,
    cost_word,
    figure,
    hours,
    hours_up,
    in_currency,
    priced,
    tenths_down,
    tenths_up,
    when,
    worth_header,
)

SHARE_ALLOWED = "Share of the overtime limits allowed"
MISSING_HOURS = "Hours missing"
MOST_REQUESTS = 2


class _Ask(NamedTuple):
    """A request, for as many hours as its rate is sure to hold and as can be booked."""

    request: OvertimeRequest
    machine: int
    month: int
    hours: float

    @property
    def worth(self) -> float:
        return self.request.saving_per_hour * self.hours if math.isfinite(self.hours) else 0.0


def least_overtime(tradeoff: Tradeoff, base: Outcome) -> Iterator[str]:
    """A share of the limits may round down to no whole step, so none is promised where there are steps."""
    if not (tradeoff.least_share and base.figures.overtime_step.any()):
        yield _least_overtime(tradeoff, base)


def _least_overtime(tradeoff: Tradeoff, base: Outcome) -> str:
    figures, runs = base.figures, " with the same runs" * base.terms.has_lots
    if tradeoff.least_share is None:
        return f"No rise in the overtime limits alone makes the base fit{runs}."
    price = (
        f", at a {cost_word(figures)} of about {priced(tradeoff.points[0].cost, figures)}"
        if tradeoff.points
        else ""
    )
    if tradeoff.least_share == 0:
        return f"The base would fit with no overtime at all{price}{_in_theory(base)}."
    share = least_share_text(tradeoff.least_share)
    if tradeoff.least_share > 1:
        return f"The base would fit with its overtime limits raised to {share}{price}{_in_theory(base)}."
    return f"The base would fit with as little as {share} of its overtime limits{price}{_in_theory(base)}."


def least_share_text(share: float) -> str:
    return f"{100 * _enough(share):,g}%"


def tradeoff_table(tradeoff: Tradeoff, base: Outcome) -> Table:
    points, figures, word = tradeoff.points, base.figures, cost_word(base.figures).capitalize()
    columns = [
        numbers(SHARE_ALLOWED, [_enough(point.share) for point in points], Kind.SHARE),
        numbers(
            in_currency(word, figures) if figures.is_money else word,
            [point.cost for point in points],
            Kind.AMOUNT,
        ),
        numbers("Overtime hours", [point.overtime_hours for point in points], Kind.HOURS),
    ]
    caption = f"The base's {word.lower()} as all overtime limits are scaled"
    if figures.overtime_step.any():
        caption += f"{_in_theory(base)}. In whole steps of overtime_step, a share shown may go short."
    else:
        caption += f", from the least share that fits{_in_theory(base)}."
    return Table("Trade-off", columns, caption)


def missing_hours_table(study: Study) -> Table:
    figures, cures = study.outcomes[0].figures, np.array([outcome.cure for outcome in study.outcomes])
    at = scenario, machine, month = np.nonzero(cures)
    columns: list[Column] = [
        Words("Scenario", pick(study.names, scenario)),
        Words("Machine", pick(figures.machines, machine)),
        month_column(figures, month),
        numbers(MISSING_HOURS, cures[at], Kind.HOURS, alarming=True),
        numbers(TO_TYPE, np.array([*map(curing_hours, study.outcomes)])[at], Kind.HOURS),
    ]
    return Table(
        MISSING_HOURS, columns, "The hours beyond all limits that make room in each scenario, all together."
    )


def requests_table(study: Study) -> Table:
    base, figures = study.outcomes[0], study.outcomes[0].figures
    asks = _ranked(study)
    aim = asks[0].request.aim if asks else "cost"
    in_all = [ask.worth * (aim == "cost" and not is_in_multiples(base)) for ask in asks]
    columns: list[Column] = [
        Words("Machine", [ask.request.machine for ask in asks]),
        month_column(figures, np.array([ask.month for ask in asks], np.int64)),
        Words("Tier", [ask.request.tier.capitalize() for ask in asks]),
        numbers("Limit now", [ask.request.limit for ask in asks], Kind.HOURS),
        numbers(worth_header(aim, figures), [ask.request.saving_per_hour for ask in asks], Kind.RATE),
        numbers("For at least (hours)", [ask.hours for ask in asks], Kind.HOURS),
        *unless_empty(numbers(cost_header("Saved by those hours", figures), in_all, Kind.AMOUNT)),
    ]
    caption = "The base's limits that are worth raising, the most in all first. Each row stands alone"
    caption += ", and a saving is after paying for the hours." if aim == "cost" else "."
    if np.isfinite(figures.total_overtime_limit).any():
        caption += " Where total_overtime_limit is used up, it must rise too."
    return Table("Where to ask", columns, caption + what_a_rate_assumes(base))


def ask_for_overtime(study: Study) -> Iterator[str]:
    """The best tier of each of the base's best few machine-months. A short base's advice is its cure."""
    base, figures, schedule = study.outcomes[0], study.outcomes[0].figures, study.outcomes[0].schedule
    if schedule is None or schedule.is_short or is_in_multiples(base):
        return
    best: dict[tuple[int, int], _Ask] = {}
    for ask in _ranked(study):
        if ask.worth > WORTH_TELLING * schedule.costs.total:
            best.setdefault((ask.machine, ask.month), ask)
    for (machine, month), ask in list(best.items())[:MOST_REQUESTS]:
        request, raised, machines = ask.request, [], figures.machine_count[machine, month]
        if math.isfinite(request.limit):
            of_each = f" for each of its {figure(machines)} machines" if machines != 1 else ""
            limit = f"the {TIER_WORDS[request.tier]} limit of {request.machine}"
            raised.append(f"{limit} by {hours_up(ask.hours / machines)}{of_each}")
        if overtime_left(figures, schedule)[month] < ask.hours or not raised:
            raised.append(f"total_overtime_limit by {hours(ask.hours)}")
        yield (
            f"In the base, raise {some_of(raised)} in {when(figures, month)}: that {saves(base, ask.worth)}, "
            f"at {priced(request.saving_per_hour, figures)} an hour."
        )


def _ranked(study: Study) -> list[_Ask]:
    figures, asks = study.outcomes[0].figures, []
    machines, months = (
        {name: at for at, name in enumerate(names)} for names in (figures.machines, figures.months)
    )
    for request in study.requests:
        at = machines[request.machine], months[request.month]
        if figures.machine_count[at]:
            sure = rounded_down(tenths_down(request.holds_for_hours), figures.overtime_step[at])
            if sure > 0:
                asks.append(_Ask(request, *at, float(sure)))
    return sorted(asks, key=lambda ask: -ask.worth)


def _enough(share: float) -> float:
    """Rounded up to a tenth of a percent."""
    return float(tenths_up(100 * share)) / 100


def _in_theory(base: Outcome) -> str:
    """What the trade-off takes for granted."""
    figures = base.figures
    granted = {
        "in fractions of a unit": base.whole_units
        and (figures.whole_units.any() or figures.lot_multiple.any()),
        "with the same runs": base.terms.needs_setup.any(),
        "with overtime by the hour": figures.overtime_step.any(),
    }
    listed = some_of([text for text, applies in granted.items() if applies])
    return f" ({listed})" if listed else ""
