"""What the reports of a plan add when there is an earlier one: the changes, and the freeze."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanStatus
from prodplan.planning.study.since import Replan
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.document import Document, plan_document, totals_document
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.parts import part_labels
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import cost_word, count, figure, month_name, priced

LARGEST_NAMED = 3
NOTICEABLE = 1e-6  # share of an aim


@dataclass(frozen=True, eq=False)
class ReplanContent(PlanContent):
    replan: Replan

    @cached_property
    def summary(self) -> Summary:
        replan, plain = self.replan, super().summary
        alerts = [*plain.alerts, *since_alerts(replan)]
        summary = replace(
            plain,
            tone=Tone.CAUTION if alerts and plain.tone is Tone.GOOD else plain.tone,
            findings=[*plain.findings, *_findings(replan)],
            alerts=alerts,
            warnings=[*since_notices(replan), *plain.warnings],
        )
        if (release := _release(replan)) is None:
            return summary
        if replan.outcome.schedule is None:
            cause = "The frozen quantities need more hours or components than there are."
            summary = replace(summary, verdict="No plan.", findings=[cause, *_findings(replan)])
        return replace(
            summary, verdict=f"{summary.verdict} {release[0]}", actions=[release[1], *summary.actions]
        )

    @cached_property
    def decisions(self) -> list[Table]:
        tables, schedule = super().decisions, self.outcome.schedule
        if schedule is None or self.replan.difference is None:
            return tables
        changes = differences_table(
            self.outcome.figures, schedule.make, self.replan.difference, "Earlier", "Now"
        )
        caption = f"What differs from {self.replan.earlier.source}, the largest by value first."
        changes = replace(changes, title="Changes", caption=caption)
        return [*tables, changes, *filter(len, [_new_and_gone_table(self.replan)])]


def document_of(content: PlanContent) -> Document:
    """The plan's JSON document, with what an earlier plan adds to it."""
    document = plan_document(content.outcome)
    if not isinstance(content, ReplanContent):
        return document
    replan = content.replan
    difference, released, alerts = replan.difference, replan.released, list(since_alerts(replan))
    release = " ".join(_release(replan) or ())
    return document | {
        "changes": None if difference is None else _totals(difference),
        "since": {
            **_new_and_gone(replan),
            "frozen_months": list(replan.outcome.figures.months[: replan.frozen_months]),
            "without_freeze": released and totals_document(released),
        },
        "alerts": [*document.get("alerts", ()), *alerts],
        "warnings": [*document["warnings"], *alerts, *since_notices(replan), *filter(None, [release])],
    }


def differences_table(figures: Figures, make: Floats, difference: Floats, old: str, new: str) -> Table:
    """From `make` less `difference`, to `make`. Parts with no unit cost come last, by units."""
    part, month = np.nonzero(difference)
    units = difference[part, month]
    value = units * figures.unit_cost[part]
    columns = [
        *part_labels(figures, part),
        Words(figures.period.capitalize(), pick(figures.months, month)),
        Numbers(old, make[part, month] - units, Kind.QUANTITY),
        Numbers(new, make[part, month], Kind.QUANTITY),
        Numbers("Change", units, Kind.QUANTITY, signed=True),
        *unless_empty(Numbers("Value of the change", value, Kind.AMOUNT, signed=True)),
    ]
    return Table("Differences", columns)[np.lexsort((-np.abs(units), -np.nan_to_num(np.abs(value))))]


def largest_differences(figures: Figures, difference: Floats) -> str:
    """To go in a sentence."""
    size = np.abs(difference) * np.where(figures.unit_cost > 0, figures.unit_cost, 1e-9)[:, None]
    order = np.argsort(-size, axis=None, kind="stable")[: min(LARGEST_NAMED, np.count_nonzero(size))]
    return some_of(
        [
            f"{figure(abs(difference[part, month]))} {'more' if difference[part, month] > 0 else 'fewer'} of "
            f"{part_name(figures, part)} in {month_name(figures.months[month])}"
            for part, month in zip(*np.unravel_index(order, size.shape), strict=True)
        ]
    )


def part_name(figures: Figures, part: int) -> str:
    description = figures.part_descriptions[part]
    return f"{figures.parts[part]} ({description})" if description else figures.parts[part]


def since_alerts(replan: Replan) -> Iterator[str]:
    figures, source = replan.outcome.figures, replan.earlier.source
    yield from replan.earlier.alerts
    if replan.out_of_bounds.any():
        yield (
            f"The freeze keeps quantities of {source} that are outside min_production or max_production: "
            f"{_cells(figures, replan.out_of_bounds)}. Edit them there, or give a fixed_production."
        )


def since_notices(replan: Replan) -> Iterator[str]:
    if replan.overruled.any():
        yield f"fixed_production wins over the freeze for {_cells(replan.outcome.figures, replan.overruled)}."
    yield from replan.earlier.notices


def _findings(replan: Replan) -> Iterator[str]:
    figures, earlier, difference = replan.outcome.figures, replan.earlier, replan.difference
    shared = f"the {count(int(earlier.has_month.sum()), figures.period)} that both plans cover"
    if difference is not None and difference.any():
        totals = _totals(difference)
        yield (
            f"Since {earlier.source}, the quantities of {count(totals['parts'], 'part')} differ in {shared}, "
            f"by {figure(totals['units'])} units in all. By value, the most: "
            f"{largest_differences(figures, difference)}."
        )
    elif difference is not None:
        yield f"Since {earlier.source}, nothing changes in {shared}."
    lists = _new_and_gone(replan)
    news = [
        f"{word}: {some_of(names)}."
        for word, names in (
            ("New", [*map(month_name, lists["new_months"]), *lists["new_parts"]]),
            ("Gone", [*map(month_name, lists["vanished_months"]), *lists["vanished_parts"]]),
        )
        if names
    ]
    if replan.frozen_months:
        but = ", but for the new parts" if lists["new_parts"] else ""
        news.append(f"Frozen{but}: {some_of(list(map(month_name, figures.months[: replan.frozen_months])))}.")
    if news:
        yield " ".join(news)


def _release(replan: Replan) -> tuple[str, str] | None:
    """If the freeze leaves more short than need be: the cause, and what releasing it would gain."""
    frozen, released, figures = replan.outcome.schedule, replan.released, replan.outcome.figures
    if released is None or (free := released.schedule) is None:
        return None
    if frozen is not None and _shortage(free) >= tuple((1 - NOTICEABLE) * np.array(_shortage(frozen))):
        return None
    total = f"a {cost_word(figures)} of {priced(free.costs.total, figures)}"
    if frozen is not None:
        total += f" in place of {priced(frozen.costs.total, figures)}"
    still = what_goes_short(released.terms, free)
    now = f", against {what_goes_short(released.terms, frozen)} now" if frozen is not None else ""
    gain = f"there would be {still}{now}" if still else f"all demand would be met on time{now}"
    is_only_cause = frozen is None or not still or (released.status is PlanStatus.OPTIMAL and frozen.is_short)
    return (
        "The freeze is the cause." if is_only_cause else "The freeze is the cause of some of it.",
        f"Release the freeze: without --freeze, {gain}, at {total}.",
    )


def _shortage(schedule: Schedule) -> tuple[float, ...]:
    costs = schedule.costs
    return (
        schedule.weighted_late,
        schedule.weighted_below_target,
        costs.late + costs.lost_sales + costs.below_safety,
    )


def what_goes_short(terms: Terms, schedule: Schedule) -> str:
    """Empty if nothing does. A unit counts once, however long it waits."""
    under = np.maximum(schedule.below_target, schedule.below_safety) - schedule.late
    units = {
        "late": _units_late(terms, schedule),
        "unsold": schedule.lost.sum(),
        "below a stock target": under.max(axis=1).clip(0).sum(),
    }
    return some_of(
        [f"{figure(n)} unit{'s' * bool(n != 1)} {state}" for state, n in units.items() if n > 1e-8]
    )


def _units_late(terms: Terms, schedule: Schedule) -> float:
    """Each month's demand that is not met by its end. The oldest orders are served first."""
    return float(np.minimum(schedule.late, terms.due - schedule.lost).sum())


def _totals(difference: Floats) -> Document:
    return {"parts": int(difference.any(axis=1).sum()), "units": float(np.abs(difference).sum())}


def _new_and_gone(replan: Replan) -> dict[str, list[str]]:
    figures, earlier = replan.outcome.figures, replan.earlier
    return {
        "new_parts": pick(figures.parts, np.flatnonzero(~earlier.has_part)),
        "vanished_parts": list(earlier.other_parts),
        "new_months": pick(figures.months, np.flatnonzero(~earlier.has_month)),
        "vanished_months": list(earlier.other_months),
    }


def _new_and_gone_table(replan: Replan) -> Table:
    period = replan.outcome.figures.period
    kinds = ("New part", "Part that is gone", f"New {period}", f"{period.capitalize()} that is gone")
    rows = [
        (kind, name)
        for kind, names in zip(kinds, _new_and_gone(replan).values(), strict=True)
        for name in names
    ]
    columns = [Words("What", [kind for kind, _ in rows]), Words("Name", [name for _, name in rows])]
    return Table(
        "New and gone", columns, "What only one of the two plans has. It is not counted among the changes."
    )


def _cells(figures: Figures, flags: Flags) -> str:
    return some_of(
        [f"{figures.parts[part]} in {figures.months[month]}" for part, month in np.argwhere(flags)]
    )
