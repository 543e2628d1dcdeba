"""Planning from Python, with the results as pandas frames."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import asdict, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from prodplan.planning.model.formulation import Blocks
from prodplan.planning.outcome import Outcome, OvertimeRequest, PlanStatus, Study, TradeoffPoint
from prodplan.planning.planner import plan_plant
from prodplan.planning.study.scenarios import run_study
from prodplan.plant.faults import PlantError
from prodplan.plant.fields import TIERS
from prodplan.plant.model import Plant
from prodplan.plant.ranges import faults_of
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.document import plan_document, study_document, totals_document
from prodplan.report.files import save_plan, save_study

Changes = Iterable[Change | Mapping[str, Any]]


class Plan:
    """An audited plan. Its tables have the months across; an infeasible plant's have no rows."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        totals = totals_document(outcome)
        self.status: PlanStatus = outcome.status
        self.objective: float | None = totals["objective"]
        self.bound: float | None = totals["bound"]
        self.costs: dict[str, float] | None = totals["costs"]
        self.shortage: dict[str, float | None] = totals["shortage"]
        self.solver: dict[str, float] = totals["solver"]
        self.months: tuple[str, ...] = outcome.figures.months
        self.warnings: tuple[str, ...] = outcome.warnings

    def __repr__(self) -> str:
        return f"Plan(status={self.status.value!r}, objective={self.objective!r})"

    @property
    def make(self) -> pd.DataFrame:
        """Quantities by part."""
        return self._by_part("make")

    @property
    def routes(self) -> pd.DataFrame:
        """Quantities by part and route."""
        figures = self._outcome.figures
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
    def machines(self) -> pd.DataFrame:
        """Hours, with a row for each machine and month. What is null in the JSON is NaN."""
        outcome, figures = self._outcome, self._outcome.figures
        schedule, unknown = outcome.schedule, np.full(figures.regular_hours.shape, np.nan)
        values = outcome.hour_values if outcome.status is PlanStatus.OPTIMAL else None
        columns = {
            "load": unknown if schedule is None else schedule.load,
            "regular": unknown if schedule is None else figures.regular_hours,
            **{tier: unknown if schedule is None else schedule.overtime[at] for at, tier in enumerate(TIERS)},
            "extra_hours": outcome.relaxation.extra_hours,
            "hour_value": unknown if values is None else values.rate,
        }
        index = pd.MultiIndex.from_product([figures.machines, figures.months], names=["machine", "month"])
        return pd.DataFrame({name: table.ravel() for name, table in columns.items()}, index)

    def to_dict(self) -> dict[str, Any]:
        """What `prodplan plan --json` prints."""
        return plan_document(self._outcome)

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Writes the workbook and the page beside it, and returns where they went."""
        return save_plan(self._outcome, path)

    def _by_part(self, name: str) -> pd.DataFrame:
        return self._table(name, pd.Index(self._outcome.figures.parts, name="part"))

    def _table(self, name: str, index: pd.Index) -> pd.DataFrame:
        schedule, months = self._outcome.schedule, pd.Index(self.months, name="month")
        if schedule is None:
            return pd.DataFrame(index=index[:0], columns=months, dtype=float)
        return pd.DataFrame(getattr(schedule, name), index, months, copy=True)


class Comparison:
    """Scenarios beside their base, which comes first."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self.plans: dict[str, Plan] = dict(zip(study.names, map(Plan, study.outcomes), strict=True))
        self.least_share: float | None = study.tradeoff.least_share if study.tradeoff else None
        self.warnings: tuple[str, ...] = study.warnings

    def __repr__(self) -> str:
        return f"Comparison of {len(self.plans) - 1} scenarios with their base"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each scenario: its status, its cost by kind, its overtime and its shortage."""
        rows = [
            {"status": plan.status.value, "objective": plan.objective, "bound": plan.bound}
            | {f"{kind}_cost": cost for kind, cost in (plan.costs or {}).items()}
            | plan.machines[list(TIERS)].sum(min_count=1).add_suffix("_hours").to_dict()
            | plan.shortage
            for plan in self.plans.values()
        ]
        return pd.DataFrame(rows, pd.Index(list(self.plans), name="scenario"))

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


def plan(plant: Plant, *, fractional: bool = False, blocks: Blocks = "auto") -> Plan:
    """The best plan. Raises PlanningError rather than return one that failed its audit."""
    return Plan(plan_plant(_required(plant), fractional=fractional, blocks=blocks))


def whatif(
    plant: Plant,
    scenarios: Iterable[Scenario | Mapping[str, Any]] | Mapping[str, Changes] | None = None,
    *,
    fractional: bool = False,
    executor: Executor | None = None,
) -> Comparison:
    """Plans each scenario, given as a `Scenario` or as a name with its changes, and compares them.

    Without scenarios it runs the plant's own, or else a standard set. By default all cores are used.
    """
    if isinstance(scenarios, Mapping):
        scenarios = [{"name": name, "changes": changes} for name, changes in scenarios.items()]
    try:
        listed = None if scenarios is None else [Scenario.model_validate(each) for each in scenarios]
    except ValidationError as error:
        raise PlantError(faults_of(error)) from None
    return Comparison(run_study(_required(plant), listed, fractional=fractional, executor=executor))


def _required(plant: Plant) -> Plant:
    if not isinstance(plant, Plant):
        raise TypeError(f"a Plant is needed, not {type(plant).__name__}; read_plant(path) gives one")
    return plant


def _frame(row_type: type, rows: Iterable[Any]) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, rows), columns=[field.name for field in fields(row_type)])
