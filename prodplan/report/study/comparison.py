"""Scenarios beside their base. A cost is set against the base's only where both plans fit."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from prodplan.planning.explain.lateness import newly_late, under_target
from prodplan.planning.explain.room import is_in_lots
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome, PlanStatus, Study
from prodplan.report.plan.parts import stock_value
from prodplan.report.plan.totals import COST_KINDS
from prodplan.report.table import Column, Kind, Numbers, Table, Words, numbers, unless_empty
from prodplan.report.wording import TIER_NAMES, cost_word, count, hours, in_currency, percent, priced

SAME = 1e-7  # a smaller share of a figure is the solver's tolerance, not a change
STATUS_WORDS = {PlanStatus.OPTIMAL: "fits", PlanStatus.SHORT: "short", PlanStatus.INFEASIBLE: "no plan"}
WITHIN_THE_GAP = "within the gap"
BAD_NEWS = (STATUS_WORDS[PlanStatus.SHORT], STATUS_WORDS[PlanStatus.INFEASIBLE])


def difference(base: Outcome, other: Outcome) -> float | None:
    """How much more than the base a scenario costs. None where the two cannot be compared."""
    if not (base.schedule and other.schedule) or base.schedule.is_short or other.schedule.is_short:
        return None
    if in_money(base, base) != in_money(base, other):
        return None
    before, after = base.schedule.costs.total, other.schedule.costs.total
    return 0.0 if _same(before, after) else after - before


def is_within_the_gap(base: Outcome, other: Outcome) -> bool:
    """Whether the best plans could be the other way round: the worse one's floor is not above the better."""
    if not (base.schedule and other.schedule) or (aim := base.schedule.first_aim) != other.schedule.first_aim:
        return False
    (better, _), (worse, floor) = sorted(
        (schedule.aims[aim], outcome.search.whole_floors[aim])
        for outcome, schedule in ((base, base.schedule), (other, other.schedule))
    )
    return floor <= better and not _same(better, worse)


def in_money(base: Outcome, other: Outcome) -> bool:
    """Opening a tier that has no cost turns money into a score, but only if the plan then uses it."""
    if other.figures.is_money or not (base.figures.is_money and other.schedule):
        return other.figures.is_money
    return not other.schedule.overtime[~other.figures.tier_cost_given].any()


def reading(base: Outcome, other: Outcome) -> str:
    """A scenario's result in a few words."""
    if other.schedule is None:
        if other.relaxation.lacking is not None:
            return "Firm production lacks components"
        return (
            f"Firm production needs {hours(other.cure.sum())} more"
            if other.cure.any()
            else "Firm lots do not fit"
        )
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
    if not _have_lots(base, other) and (_same(before, after) or (after - before) * change < 0):
        return f"Same {cost_word(base.figures)}, but for rounding"
    share = f" ({percent(abs(change) / base.schedule.costs.total)})" if base.schedule.costs.total else ""
    share += f", {WITHIN_THE_GAP}" if is_within_the_gap(base, other) else ""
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
        for header, chosen in ((in_currency("Cost", base.figures), is_money), ("Score", ~is_money))
        if chosen.any()
    ]
    differences = [None, *(difference(base, outcome) for outcome in outcomes[1:])]
    readings = [reading(base, outcome) for outcome in outcomes]
    overtime = _each(study, lambda _, schedule: schedule.overtime.sum())
    columns = [
        Words("Scenario", study.names),
        Words("Status", [STATUS_WORDS[outcome.status] for outcome in outcomes], alarming=BAD_NEWS),
        *amounts,
        *unless_empty(numbers("Difference", differences, Kind.AMOUNT, signed=True, minor=True)),
        *unless_empty(numbers("Overtime h", overtime, Kind.HOURS)),
        Words("Against the base", readings, wraps=True),
    ]
    notes = []
    if any(outcome.status is PlanStatus.SHORT for outcome in outcomes):
        notes.append(
            f"A short plan's {cost_word(base.figures)} leaves out its shortage, so it is not compared."
        )
    if any(WITHIN_THE_GAP in text for text in readings):
        notes.append(
            "A difference within the gap may come from the search alone: the bounds do not prove it."
        )
    return Table("Comparison", columns, " ".join(notes))


def at_a_glance(comparison: Table) -> Table:
    """On a narrow screen, a scenario's name and its reading are all that is needed."""
    name, *figures, readings = comparison.brief().columns
    return replace(comparison, columns=[name, *(replace(column, minor=True) for column in figures), readings])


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
    figures = study.outcomes[0].figures
    overtime = [
        outcome.schedule.overtime.sum(axis=(1, 2)) if outcome.schedule else np.full(len(TIER_NAMES), np.nan)
        for outcome in study.outcomes
    ]
    stock = _each(study, lambda outcome, plan: np.nansum(stock_value(outcome.figures, plan), axis=0).mean())
    missing = [outcome.cure.sum() for outcome in study.outcomes]
    shortages = {
        "Units late": _each(study, lambda outcome, plan: newly_late(outcome.terms, plan).sum()),
        "Never made": _each(study, lambda _, plan: plan.late[:, -1].sum()),
        "Below target": _each(study, lambda _, plan: under_target(plan).max(axis=1).sum()),
        "Dropped": _each(study, lambda _, plan: plan.lost.sum()),
    }
    columns = unless_empty(
        numbers(in_currency("Stock value", figures), stock, Kind.AMOUNT),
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
        f"Stock value is the average of the {figures.period}s' ends. A late unit counts once, however long "
        "it waits. Below target adds up each part's deepest shortfall.",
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
    if other.cure.any():
        harm += f", {hours(other.cure.sum())} missing"
    if not other.is_proven_short:
        harm += ", not proven"
    if other is base or base.schedule is None:
        return harm
    if not base.schedule.is_short:
        return f"Not a saving: {harm}" if schedule.costs.total < base.schedule.costs.total else harm
    # Rounding moves a shortage a little either way, so the fractional plans tell the direction.
    before, after = base.relaxation.schedule or base.schedule, other.relaxation.schedule or schedule
    if _have_lots(base, other) or not (before.is_short or after.is_short):
        before, after = base.schedule, schedule
        harm += f", {WITHIN_THE_GAP}" if is_within_the_gap(base, other) else ""
    for was, now in (
        (before.weighted_late, after.weighted_late),
        (before.weighted_below_target, after.weighted_below_target),
    ):
        if not _same(was, now):
            return f"{'Less short' if now < was else 'Worse, not a saving'}: {harm}"
    return f"Just as short: {harm}"


def _have_lots(base: Outcome, other: Outcome) -> bool:
    """Without them, the fractional optimum tells for sure which way a change works."""
    return is_in_lots(base) or is_in_lots(other)


def _each(study: Study, measure: Callable[[Outcome, Schedule], float]) -> list[float]:
    return [
        measure(outcome, outcome.schedule) if outcome.schedule else math.nan for outcome in study.outcomes
    ]


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=SAME, abs_tol=SAME)
