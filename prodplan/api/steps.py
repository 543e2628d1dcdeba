"""Ties reading, planning and reporting together, for the commands and the Python calls alike.

What a plain plan does not need is imported where it is used.
"""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Watch, unwatched
from prodplan.planning.planner import plan_figures
from prodplan.planning.study.since import replan
from prodplan.plant.faults import refusal
from prodplan.plant.given_schedule import GivenSchedule
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.report.plan.content import PlanContent
from prodplan.report.saving import WORKBOOK, check_new, save
from prodplan.report.since import ReplanContent
from prodplan.workbook.layout import DEMAND
from prodplan.workbook.reader import read_plant_and_tables

if TYPE_CHECKING:
    from pandas import DataFrame

    from prodplan.plant.roll import Roll
    from prodplan.report.review.content import ReviewContent
    from prodplan.workbook.roll.writing import Written

FilePath: TypeAlias = str | PathLike[str]
ScheduleSource: TypeAlias = "FilePath | DataFrame"


def planned(
    plant: Plant,
    options: PlanOptions,
    since: "ScheduleSource | None" = None,
    freeze: int = 0,
    watch: Watch = unwatched,
) -> PlanContent:
    if since is None:
        return PlanContent(plan_figures(look_up(plant), options, watch))
    earlier = _given(since, plant)
    if freeze > (covered := earlier.leading_months):
        lacks = (
            f"does not cover {plant.months[covered]}"
            if covered < len(plant.months)
            else "covers the whole plan"
        )
        raise refusal(
            "bad freeze", f"{earlier.source} {lacks}, so the freeze can be {covered} at most, not {freeze}."
        )
    result = replan(look_up(plant), earlier, freeze, options, watch)
    return ReplanContent(result.outcome, result)


def reviewed(
    plant: Plant, schedule: ScheduleSource, options: PlanOptions, watch: Watch = unwatched
) -> "ReviewContent":
    from prodplan.planning.study.review import review_schedule
    from prodplan.report.review.content import ReviewContent

    return ReviewContent(review_schedule(look_up(plant), _given(schedule, plant), options, watch))


def rolled(plant: Plant, schedule: ScheduleSource) -> "Roll":
    from prodplan.planning.study.review import carried_out
    from prodplan.plant.roll import roll_forward

    given, figures = _given(schedule, plant), look_up(plant)
    if not given.leading_months:
        message = (
            f"{given.source} does not cover {plant.months[0]}, the month that is over. Name the plan for it."
        )
        raise refusal("unknown month", message)
    make = np.nan_to_num(given.make)
    # Routes do not change the stock. Which demand is dropped does, and no schedule says that.
    done = carried_out(Terms.of(figures), make, PlanOptions(effort="quick"), routes_matter=False)
    return roll_forward(plant, figures, given, done.stock[:, 0], done.late[:, 0], done.lacking[:, 0])


def rolled_workbook(
    source: FilePath,
    schedule: ScheduleSource,
    target: FilePath,
    *,
    demand: FilePath | None = None,
    stock: FilePath | None = None,
) -> "Written":
    from prodplan.workbook.roll.writing import write_next

    check_new(Path(target), WORKBOOK)
    plant, tables = read_plant_and_tables(source, demand=demand, stock=stock)
    roll, written = rolled(plant, schedule), []

    def write(draft: Path) -> None:
        written.append(write_next(roll, Path(source), tables, draft, [DEMAND] if demand else []))

    save(Path(target), {WORKBOOK: write})
    return written[0]


def _given(schedule: ScheduleSource, plant: Plant) -> GivenSchedule:
    from prodplan.workbook.schedule import read_schedule, read_schedule_frame

    if isinstance(schedule, str | PathLike):
        return read_schedule(schedule, plant)
    return read_schedule_frame(schedule, plant, "the given schedule")
