"""Scenarios beside their base. A cost is set against the base's only where both plans fit."""

import math
from collections.abc import Callable
from dataclasses import asdict

import numpy as np

from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome, PlanStatus, Study
from prodplan.report.plan.parts import stock_value, under_target
from prodplan.report.plan.totals import COST_KINDS
from prodplan.report.table import Column, Kind, Numbers, Table, Words, numbers, unless_empty
from prodplan.report.wording import TIER_NAMES, cost_word, count, hours_up, percent, priced

SAME = 1e-7  # a smaller share of a figure is the solver's tolerance, not a change
STATUS_WORDS = {PlanStatus.OPTIMAL: "fits", PlanStatus.SHORT: "short", PlanStatus.INFEASIBLE: "no plan"}
BAD_NEWS = (STATUS_WORDS[PlanStatus.SHORT], STATUS_WORDS[PlanStatus.INFEASIBLE])


def difference(base: Outcome, other: Outcome) -> float | None:
    """How much more than the base a scenario costs. None where the two cannot be compared."""
    if not (base.schedule and other.schedule) or base.schedule.is_short or other.schedule.is_short:
        return None
    if in_money(base, base) != in_money(base, other):
        return None
    before, after = base.schedule.costs.total, other.schedule.costs.total
    return 0.0 if _same(before, after) else after - before


def in_money(base: Outcome, other: Outcome) -> bool:
    """Opening a tier that has no cost turns money into a score, but only if the plan then uses it."""
    if other.figures.is_money or not (base.figures.is_money and other.schedule):
        return other.figures.is_money
    return not other.schedule.overtime[~other.figures.tier_cost_given].any()


def reading(base: Outcome, other: Outcome) -> str:
    """A scenario's result in a few words."""
    if other.schedule is None:
        return f"Firm production needs {hours_up(other.relaxation.extra_hours.sum())} more"
    if other.schedule.is_short:
        return _shortage_reading(base, other, other.schedule)
    if other is base:
        return ""
    if base.schedule is None or base.schedule.is_short:
        return "Cures the shortage"
    change = difference(base, other)
    if change is None:
        return "Not comparable: only one of the two is in money"
    if change == 0:
        return f"Same {cost_word(base.figures)}"
    before, after = base.bound or 0, other.bound or 0
    if _same(before, after) or (after - before) * change < 0:
        return f"Same {cost_word(base.figures)}, but for rounding"
    share = f" ({percent(abs(change) / base.schedule.costs.total)})" if base.schedule.costs.total else ""
    size = priced(abs(change), base.figures)
    if change < 0:
        return f"Saves {size}{share}"
    return f"Costs {size} more{share}" if base.figures.is_money else f"Adds {size}{share}"


def comparison_table(study: Study) -> Table:
    base, outcomes = study.outcomes[0], study.outcomes
    totals = _each(study, lambda outcome, schedule: schedule.costs.total)
    is_money = np.array([in_money(base, outcome) for outcome in outcomes])
    amounts = [
        Numbers(header, np.where(chosen, totals, np.nan), Kind.AMOUNT)
        for header, chosen in (("Cost", is_money), ("Score", ~is_money))
        if chosen.any()
    ]
    differences = [None, *(difference(base, outcome) for outcome in outcomes[1:])]
    columns = [
        Words("Scenario", study.names),
        Words("Status", [STATUS_WORDS[outcome.status] for outcome in outcomes], alarming=BAD_NEWS),
        *amounts,
        *unless_empty(numbers("Difference", differences, Kind.AMOUNT, signed=True, minor=True)),
        Words("Against the base", [reading(base, outcome) for outcome in outcomes], wraps=True),
    ]
    some_short = any(outcome.status is PlanStatus.SHORT for outcome in outcomes)
    caption = f"A short plan's {cost_word(base.figures)} leaves out its shortage, so it is not compared."
    return Table("Comparison", columns, caption if some_short else "")


def costs_table(study: Study) -> Table:
    base = study.outcomes[0]
    kinds = [asdict(outcome.schedule.costs) if outcome.schedule else {} for outcome in study.outcomes]
    units = ["money" if in_money(base, outcome) else "points" for outcome in study.outcomes]
    columns: list[Column] = [
        labels(study),
        *([Words("In", units)] if "points" in units else []),
        *unless_empty(
            *(
                numbers(name, [costs.get(kind) for costs in kinds], Kind.AMOUNT)
                for kind, name in COST_KINDS.items()
            )
        ),
    ]
    return Table(f"{cost_word(base.figures).capitalize()} by kind", columns)


def effects_table(study: Study) -> Table:
    overtime = [
        outcome.schedule.overtime.sum(axis=(1, 2)) if outcome.schedule else np.full(len(TIER_NAMES), np.nan)
        for outcome in study.outcomes
    ]
    stock = _each(study, lambda outcome, plan: np.nansum(stock_value(outcome.figures, plan), axis=0).mean())
    missing = [outcome.relaxation.extra_hours.sum() for outcome in study.outcomes]
    shortages = {
        "Units late": _each(study, lambda _, plan: plan.late.sum()),
        "Below target": _each(study, lambda _, plan: under_target(plan).sum()),
        "Dropped": _each(study, lambda _, plan: plan.lost.sum()),
    }
    columns = unless_empty(
        numbers("Stock value", stock, Kind.AMOUNT),
        *(
            numbers(f"{tier} h", used, Kind.HOURS)
            for tier, used in zip(TIER_NAMES, np.transpose(overtime), strict=True)
        ),
        *(numbers(header, units, Kind.QUANTITY, alarming=True) for header, units in shortages.items()),
        numbers("Missing h", missing, Kind.HOURS, alarming=True, minor=True),
    )
    return Table(
        "Stock, overtime and lateness",
        [labels(study), *columns],
        "Stock value is the average of the months' ends. Units late and below target are their sum.",
    )


def labels(study: Study) -> Words:
    """The scenarios' names, marked so that no figure of a short plan is read without knowing it."""
    return Words(
        "Scenario",
        [
            name if outcome.status is PlanStatus.OPTIMAL else f"{name} ({STATUS_WORDS[outcome.status]})"
            for name, outcome in zip(study.names, study.outcomes, strict=True)
        ],
    )


def _shortage_reading(base: Outcome, other: Outcome, schedule: Schedule) -> str:
    late, below = (int(units.any(axis=1).sum()) for units in (schedule.late, schedule.below_target))
    harm = f"{count(late, 'part')} late" if schedule.weighted_late else f"{count(below, 'part')} below target"
    if (missing := other.relaxation.extra_hours.sum()) > SAME:
        harm += f", {hours_up(missing)} missing"
    if other is base or base.schedule is None:
        return harm
    if not base.schedule.is_short:
        return f"Not a saving: {harm}" if schedule.costs.total < base.schedule.costs.total else harm
    # Rounding moves a shortage a little either way, so the fractional plans tell the direction.
    before, after = base.relaxation.schedule or base.schedule, other.relaxation.schedule or schedule
    for was, now in (
        (before.weighted_late, after.weighted_late),
        (before.weighted_below_target, after.weighted_below_target),
    ):
        if not _same(was, now):
            return f"{'Less short' if now < was else 'Worse, not a saving'}: {harm}"
    return f"Just as short: {harm}"


def _each(study: Study, measure: Callable[[Outcome, Schedule], float]) -> list[float]:
    return [
        measure(outcome, outcome.schedule) if outcome.schedule else math.nan for outcome in study.outcomes
    ]


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=SAME, abs_tol=SAME)
