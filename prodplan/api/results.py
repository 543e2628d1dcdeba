"""What the Python calls return, with the tables as pandas frames."""

from collections.abc import Iterable
from dataclasses import asdict, fields
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prodplan.arrays import Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import OvertimeRequest, PlanStatus, Study, TradeoffPoint
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.report.document import study_document, totals_document
from prodplan.report.files import save_plan, save_study, save_tables
from prodplan.report.plan.content import PlanContent
from prodplan.report.review.content import ReviewContent
from prodplan.report.since import document_of

# Later releases add columns at the end of `Comparison.table`, so that no column changes its place.
_FIRST_COSTS = ("holding", "overtime", "production", "late", "lost_sales", "below_safety")


class _Frames:
    """A schedule's tables, with the months across. Without a schedule they have no rows."""

    def __init__(self, figures: Figures, schedule: Schedule | None) -> None:
        self._figures, self._schedule = figures, schedule
        self.months: tuple[str, ...] = figures.months

    @property
    def make(self) -> pd.DataFrame:
        """Quantities by part."""
        return self._by_part("make")

    @property
    def routes(self) -> pd.DataFrame:
        """Quantities by part and route."""
        figures = self._figures
        levels = [figures.parts[part] for part in figures.routes.part], figures.routes.names
        return self._table("by_route", pd.MultiIndex.from_arrays(levels, names=["part", "route"]))

    @property
    def stock(self) -> pd.DataFrame:
        """On hand when each month ends."""
        return self._by_part("stock")

    @property
    def late(self) -> pd.DataFrame:
        """Owed when each month ends."""
        return self._by_part("late")

    @property
    def lost(self) -> pd.DataFrame:
        """Demand that is dropped."""
        return self._by_part("lost")

    @property
    def used(self) -> pd.DataFrame:
        """Taken by assemblies."""
        return self._by_part("used")

    def _hours(self, **others: Floats | None) -> pd.DataFrame:
        figures, schedule = self._figures, self._schedule
        columns = {
            "load": None if schedule is None else schedule.load,
            "regular": None if schedule is None else figures.regular_hours,
            **{tier: None if schedule is None else schedule.overtime[at] for at, tier in enumerate(TIERS)},
            **others,
            "setup": None if schedule is None else schedule.setup_hours,
        }
        index = pd.MultiIndex.from_product([figures.machines, figures.months], names=["machine", "month"])
        return pd.DataFrame(
            {name: np.nan if each is None else each.ravel() for name, each in columns.items()}, index
        )

    def _by_part(self, name: str) -> pd.DataFrame:
        return self._table(name, pd.Index(self._figures.parts, name="part"))

    def _table(self, name: str, index: pd.Index) -> pd.DataFrame:
        months = pd.Index(self.months, name="month")
        if self._schedule is None:
            return pd.DataFrame(index=index[:0], columns=months, dtype=float)
        return pd.DataFrame(getattr(self._schedule, name), index, months, copy=True)


class Plan(_Frames):
    """An audited plan."""

    def __init__(self, content: PlanContent) -> None:
        self._content = content
        self._outcome = outcome = content.outcome
        super().__init__(outcome.figures, outcome.schedule)
        totals = totals_document(outcome)
        self.status: PlanStatus = outcome.status
        self.objective: float | None = totals["objective"]
        self.bound: float | None = totals["bound"]
        self.gap: float | None = outcome.gap
        self.costs: dict[str, float] | None = totals["costs"]
        self.shortage: dict[str, float | None] = totals["shortage"]
        self.solver: dict[str, Any] = totals["solver"]

    def __repr__(self) -> str:
        return f"Plan(status={self.status.value!r}, objective={self.objective!r})"

    @property
    def alerts(self) -> tuple[str, ...]:
        """Why the plan may be wrong for this input."""
        return tuple(self._document["alerts"])

    @property
    def warnings(self) -> tuple[str, ...]:
        """The alerts too."""
        return tuple(self._document["warnings"])

    @property
    def baseline(self) -> dict[str, float]:
        """The `objective` and `extra_hours` of making each month's need in that month."""
        return self._document["baseline"]

    @property
    def changes(self) -> dict[str, float] | None:
        """How many `parts` and `units` differ from the earlier plan, if there is one."""
        return self._document.get("changes")

    @property
    def machines(self) -> pd.DataFrame:
        """Hours, with a row for each machine and month. What is null in the JSON is NaN."""
        outcome = self._outcome
        values = outcome.hour_values if outcome.status is PlanStatus.OPTIMAL else None
        hours = self._hours(
            extra_hours=outcome.extra_hours, hour_value=None if values is None else values.rate
        )
        return hours.assign(hours_to_find=outcome.cure.ravel())

    def to_dict(self) -> dict[str, Any]:
        """What `prodplan plan --json` prints."""
        return document_of(self._content)

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Writes the workbook and the page beside it, and returns where they went."""
        return save_plan(self._content, path)

    @cached_property
    def _document(self) -> dict[str, Any]:
        document = self.to_dict()
        return {key: document[key] for key in document.keys() - {"parts", "machines"}}


class Review(_Frames):
    """A schedule that was checked and costed, beside the best plan."""

    def __init__(self, content: ReviewContent) -> None:
        self._content, review, document = content, content.review, content.document()
        super().__init__(review.best.figures, review.own.schedule)
        self.status: str = document["schedule"]["status"]
        self.objective: float = document["schedule"]["objective"]
        self.costs: dict[str, float] = document["schedule"]["costs"]
        self.shortage: dict[str, float] = document["schedule"]["shortage"]
        self.broken: tuple[str, ...] = tuple(document["schedule"]["broken"])
        self.alerts: tuple[str, ...] = tuple(document["alerts"])
        self.warnings: tuple[str, ...] = tuple(document["warnings"])
        self.best: Plan = Plan(PlanContent(review.best))

    def __repr__(self) -> str:
        return f"Review(status={self.status!r}, objective={self.objective!r}, best={self.best!r})"

    @property
    def machines(self) -> pd.DataFrame:
        """Hours, with a row for each machine and month."""
        return self._hours(extra_hours=self._content.review.own.schedule.overload)

    def to_dict(self) -> dict[str, Any]:
        """What `prodplan review --json` prints."""
        return self._content.document()

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """As `Plan.save`."""
        return save_tables(self._content.summary, self._content.tables, path)


class Comparison:
    """Scenarios beside their base, which comes first."""

    def __init__(self, study: Study) -> None:
        self._study, document = study, study_document(study)
        plans = (Plan(PlanContent(outcome)) for outcome in study.outcomes)
        self.plans: dict[str, Plan] = dict(zip(study.names, plans, strict=True))
        self.least_share: float | None = study.tradeoff.least_share if study.tradeoff else None
        self.alerts: tuple[str, ...] = tuple(document["alerts"])
        self.warnings: tuple[str, ...] = tuple(document["warnings"])

    def __repr__(self) -> str:
        return f"Comparison of {len(self.plans) - 1} scenarios with their base"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each scenario: its status, its cost by kind, its overtime and its shortage."""
        return pd.DataFrame(map(_row, self.plans.values()), pd.Index(list(self.plans), name="scenario"))

    @property
    def tradeoff(self) -> pd.DataFrame:
        """The fractional cost at shares of the overtime limits, from the least share on."""
        return _frame(TradeoffPoint, self._study.tradeoff.points if self._study.tradeoff else ())

    @property
    def requests(self) -> pd.DataFrame:
        """The overtime limits that are worth raising, the best first."""
        return _frame(OvertimeRequest, self._study.requests)

    def to_dict(self) -> dict[str, Any]:
        """What `prodplan whatif --json` prints."""
        return study_document(self._study)

    def save(self, path: str | PathLike[str], *, schedules: bool = False) -> list[Path]:
        """As `Plan.save`. With `schedules`, the workbook also has each scenario's full schedule."""
        return save_study(self._study, path, schedules=schedules)


def _row(plan: Plan) -> dict[str, Any]:
    costs = {f"{kind}_cost": cost for kind, cost in (plan.costs or {}).items()}
    return (
        {"status": plan.status.value, "objective": plan.objective, "bound": plan.bound}
        | {f"{kind}_cost": costs.get(f"{kind}_cost") for kind in _FIRST_COSTS}
        | {f"{tier}_hours": plan.machines[tier].sum(min_count=1) for tier in TIERS}
        | plan.shortage
        | {"gap": plan.gap}
        | costs
    )


def _frame(row_type: type, rows: Iterable[Any]) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, rows), columns=[field.name for field in fields(row_type)])
