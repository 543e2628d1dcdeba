"""What a live page needs beyond a study: an answer at once, and changes that are worth a try."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from prodplan.engine.compact import warm_up
from prodplan.planning.explain.hour_values import overtime_requests
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Watch
from prodplan.planning.outcome import Outcome
from prodplan.planning.planner import finished
from prodplan.planning.solve.relaxation import Solved, solve_plan
from prodplan.planning.study.appraisal import TOLERANCE
from prodplan.planning.study.scenarios import Base, run_scenario
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.scenario import Change, Scenario

SHIFT_HOURS = 8
MOST_LIMITS_TRIED = 3


@dataclass(frozen=True, eq=False)
class Trial:
    """Further changes that were planned, and found to give a better plan."""

    changes: tuple[Change, ...]
    outcome: Outcome
    is_cure: bool  # all the hours that are missing; otherwise more of one overtime limit


def expect_many_solves() -> None:
    warm_up(may_compile=True)


def draft(solved: Solved, watch: Watch) -> Outcome:
    """The LP's own plan, audited: in fractions of a unit, and with no regard to set-ups, lots or steps."""
    return finished(replace(solved, terms=solved.formulation.terms), watch, fractional=True)


def draft_base(figures: Figures, options: PlanOptions, watch: Watch) -> Base:
    """It serves for drafts of scenarios while the base's own runs and whole units are searched for."""
    solved = solve_plan(Terms.of(figures), options, watch)
    return Base(solved, draft(solved, watch), solved)


def trials(base: Base, scenario: Scenario, outcome: Outcome, watch: Watch) -> Iterator[Trial]:
    """Plans the scenario with more hours where its `outcome` says that they would help most."""
    cure = tuple(_missing_hours(outcome))
    raises = [(change,) for change in islice(_one_more_shift(outcome), MOST_LIMITS_TRIED)]
    for changes in filter(None, [cure, *raises]):
        tried = run_scenario(base, watch, Scenario(name=scenario.name, changes=scenario.changes + changes))
        if _is_better(tried, outcome):
            yield Trial(changes, tried, changes is cure)


def _missing_hours(outcome: Outcome) -> Iterator[Change]:
    figures = outcome.figures
    for machine, month in np.argwhere((outcome.cure > 0) & (figures.machine_count > 0)).tolist():
        each = outcome.cure[machine, month] / figures.machine_count[machine, month]
        yield Change(
            field="regular_hours",
            machine=figures.machines[machine],
            month=figures.months[month],
            add=math.ceil(round(100 * each, 6)) / 100,
        )


def _one_more_shift(outcome: Outcome) -> Iterator[Change]:
    """In each machine-month's best tier, where an hour is worth the most first."""
    figures, values = outcome.figures, outcome.hour_values
    requests = () if values is None else overtime_requests(_only_priced_tiers(figures), values)
    best = {(request.machine, request.month): request for request in reversed(requests)}
    for request in sorted(best.values(), key=lambda request: -request.saving_per_hour):
        step = figures.overtime_step[
            figures.machines.index(request.machine), figures.months.index(request.month)
        ]
        if math.isfinite(request.limit):
            field = f"{request.tier}_limit"
            yield Change(field=field, machine=request.machine, month=request.month, add=step or SHIFT_HOURS)


def _only_priced_tiers(figures: Figures) -> Figures:
    """In a plan that is in money, a closed tier with no cost would look cheap only by its default weight."""
    if not figures.is_money:
        return figures
    costs = np.where(figures.tier_cost_given, figures.tier_cost, np.inf)
    return figures.changed(**{f"{tier}_cost": cost for tier, cost in zip(TIERS, costs, strict=True)})


def _is_better(one: Outcome, other: Outcome) -> bool:
    if one.schedule is None or other.schedule is None:
        return one.schedule is not None
    return one.schedule.beats(other.schedule, TOLERANCE)
