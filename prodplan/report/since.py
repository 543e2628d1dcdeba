"""What the reports of a plan add when there is an earlier one: the changes, and the freeze."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.outcome import PlanStatus
from prodplan.planning.study.since import Replan
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.differences import differences_table, largest_differences, what_goes_short
from prodplan.report.document import Document, plan_document, totals_document
from prodplan.report.plan.content import PlanContent
from prodplan.report.summary import Summary
from prodplan.report.table import Table, Words, pick
from prodplan.report.wording import cost_word, count, figure, month_name, priced


@dataclass(frozen=True, eq=False)
class ReplanContent(PlanContent):
    replan: Replan

    @cached_property
    def alerts(self) -> list[str]:
        return [*super().alerts, *_alerts(self.replan)]

    @cached_property
    def notices(self) -> list[str]:
        return [*_notices(self.replan), *super().notices]

    @cached_property
    def summary(self) -> Summary:
        summary = super().summary
        *findings, origin = summary.findings
        if self.replan.freeze_is_to_blame:
            cause, release = _cause(self.replan), _release(self.replan)
            opening, _, rest = summary.verdict.partition(". ")
            if self.outcome.schedule is None:
                opening, findings = "No plan", [_why_no_plan(self.replan)]
            summary = replace(
                summary,
                verdict=f"{opening.rstrip('.')}. {cause} {rest}".strip(),
                actions=[release, *summary.actions],
                never_cut=[release, *summary.never_cut],
            )
        return replace(summary, findings=[*findings, *_findings(self.replan), origin])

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
    difference, released, alerts = replan.difference, replan.released, list(_alerts(replan))
    release = [f"{_cause(replan)} {_release(replan)}"] if replan.freeze_is_to_blame else []
    return document | {
        "changes": None if difference is None else _totals(difference),
        "since": {
            **_new_and_gone(replan),
            "frozen_months": list(replan.outcome.figures.months[: replan.frozen_months]),
            "without_freeze": released and totals_document(released),
        },
        "alerts": [*document["alerts"], *alerts],
        "warnings": [*document["warnings"], *alerts, *_notices(replan), *release],
    }


def _alerts(replan: Replan) -> Iterator[str]:
    figures, source = replan.outcome.figures, replan.earlier.source
    yield from replan.earlier.alerts
    if replan.out_of_bounds.any():
        yield (
            f"The freeze keeps quantities of {source} that are outside min_production or max_production: "
            f"{_cells(figures, replan.out_of_bounds)}. Edit them there, or give a fixed_production."
        )


def _notices(replan: Replan) -> Iterator[str]:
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
    lists, named = _new_and_gone(replan), partial(month_name, period=figures.period)
    news = [
        f"{word}: {some_of(names)}."
        for word, names in (
            ("New", [*map(named, lists["new_months"]), *lists["new_parts"]]),
            ("Gone", [*map(named, lists["vanished_months"]), *lists["vanished_parts"]]),
        )
        if names
    ]
    if replan.frozen_months:
        but = ", but for the new parts" if lists["new_parts"] else ""
        news.append(f"Frozen{but}: {some_of(list(map(named, figures.months[: replan.frozen_months])))}.")
    if news:
        yield " ".join(news)


def _cause(replan: Replan) -> str:
    frozen, released = replan.outcome, replan.released
    assert released is not None and released.schedule is not None
    would_fit = released.status is PlanStatus.OPTIMAL and frozen.status is PlanStatus.SHORT
    is_all = frozen.schedule is None or would_fit or not what_goes_short(released.terms, released.schedule)
    return "The freeze is the cause." if is_all else "The freeze is the cause of some of it."


def _why_no_plan(replan: Replan) -> str:
    if replan.outcome.relaxation.lacking is not None:
        return "The frozen quantities need components that cannot be there in time."
    return "The frozen quantities do not fit in the machines' hours and the other limits."


def _release(replan: Replan) -> str:
    frozen, released, figures = replan.outcome.schedule, replan.released, replan.outcome.figures
    assert released is not None and released.schedule is not None
    still = what_goes_short(released.terms, released.schedule)
    gain = f"there would be {still}" if still else "all demand would be met on time"
    total = f"a {cost_word(figures)} of {priced(released.schedule.costs.total, figures)}"
    if frozen is not None:
        gain += f", against {what_goes_short(released.terms, frozen)} now"
        total += f" in place of {priced(frozen.costs.total, figures)}"
    return f"Release the freeze: without --freeze, {gain}, at {total}."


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
