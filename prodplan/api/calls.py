"""The Python calls."""

import math
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from prodplan.api import steps
from prodplan.api.results import Comparison, Plan, Review
from prodplan.api.steps import FilePath
from prodplan.planning.options import Blocks, Effort, PlanOptions, SolverChoice
from prodplan.planning.study.scenarios import run_study
from prodplan.plant.faults import PlantError, refusal
from prodplan.plant.model import Plant
from prodplan.plant.ranges import faults_of
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.saving import WORKBOOK, check_new, save
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import write_blank, write_example, write_plant

Changes = Iterable[Change | Mapping[str, Any]]
AnySchedule = Plan | pd.DataFrame | FilePath


def plan(
    plant: Plant,
    *,
    fractional: bool = False,
    blocks: Blocks = "auto",
    effort: Effort = "normal",
    time_limit: float | None = None,
    solver: SolverChoice = "auto",
    since: AnySchedule | None = None,
    freeze: int = 0,
) -> Plan:
    """The best plan. Raises PlanningError rather than return one that failed its audit.

    It stays near the earlier plan `since`, and keeps that plan's quantities in its first `freeze` months.
    """
    options = PlanOptions(blocks=blocks, **_options(fractional, effort, time_limit, solver))
    if freeze < 0 or freeze != int(freeze) or (freeze and since is None):
        raise ValueError(f"freeze needs an earlier plan as `since`, and a number of months, not {freeze!r}")
    earlier = None if since is None else _schedule(since)
    return Plan(steps.planned(_required(plant), options, earlier, int(freeze)))


def whatif(
    plant: Plant,
    scenarios: Iterable[Scenario | Mapping[str, Any]] | Mapping[str, Changes] | None = None,
    *,
    fractional: bool = False,
    executor: Executor | None = None,
    effort: Effort = "normal",
    time_limit: float | None = None,
    solver: SolverChoice = "auto",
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
    options = _options(fractional, effort, time_limit, solver)
    return Comparison(run_study(_required(plant), listed, executor=executor, **options))


def review(
    plant: Plant,
    schedule: AnySchedule,
    *,
    fractional: bool = False,
    effort: Effort = "normal",
    time_limit: float | None = None,
    solver: SolverChoice = "auto",
) -> Review:
    """Checks and costs quantities by part and month, beside the best plan."""
    options = PlanOptions(**_options(fractional, effort, time_limit, solver))
    return Review(steps.reviewed(_required(plant), _schedule(schedule), options))


def roll(
    plant: Plant | FilePath,
    plan: AnySchedule,
    output: FilePath | None = None,
    *,
    demand: FilePath | None = None,
    stock: FilePath | None = None,
) -> Plant:
    """The plant a month later, if its first month goes to plan.

    With `output` it is also written as a new workbook: in the old one's layout, if `plant` is a path.
    """
    if isinstance(plant, Plant) and (demand or stock):
        raise ValueError("demand and stock go with a path; for a Plant, give them to read_plant")
    if output is not None and not isinstance(plant, Plant):
        return steps.rolled_workbook(plant, _schedule(plan), output, demand=demand, stock=stock).plant
    before = plant if isinstance(plant, Plant) else read_plant(plant, demand=demand, stock=stock)
    after = steps.rolled(before, _schedule(plan)).after
    if output is not None:
        check_new(Path(output), WORKBOOK)
        save(Path(output), {WORKBOOK: lambda draft: write_plant(after, draft)})
    return after


def init(path: FilePath = "plant.xlsx", *, blank: bool = False) -> Path:
    """Writes a workbook to start from: the example, or a blank one. It never overwrites a file."""
    check_new(Path(path), WORKBOOK)
    return save(Path(path), {WORKBOOK: write_blank if blank else write_example})[0]


def _options(
    fractional: bool, effort: Effort, time_limit: float | None, solver: SolverChoice
) -> dict[str, Any]:
    seconds = math.inf if time_limit is None else time_limit
    return {"fractional": fractional, "effort": effort, "time_limit": seconds, "solver": solver}


def _schedule(schedule: AnySchedule) -> pd.DataFrame | FilePath:
    if isinstance(schedule, Plan):
        if schedule.objective is None:
            raise refusal("no schedule", "That plant was infeasible, so its plan has no quantities.")
        return schedule.make
    if not isinstance(schedule, pd.DataFrame | str | PathLike):
        raise TypeError(f"a schedule is a Plan, a DataFrame or a path, not {type(schedule).__name__}")
    return schedule


def _required(plant: Plant) -> Plant:
    if not isinstance(plant, Plant):
        raise TypeError(f"a Plant is needed, not {type(plant).__name__}; read_plant(path) gives one")
    return plant
