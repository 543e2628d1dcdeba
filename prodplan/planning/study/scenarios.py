"""What-if: scenarios beside their base, each solved from the base's basis and started from its plan."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from prodplan.planning.explain.hour_values import overtime_requests
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Progress, Stage, Watch, unwatched
from prodplan.planning.outcome import Outcome, Study, Tradeoff
from prodplan.planning.planner import finished, with_hour_values
from prodplan.planning.solve.relaxation import Solved, solve_plan
from prodplan.planning.study.tradeoff import least_share, shares_to_try, tradeoff_point
from prodplan.planning.study.workers import Workers
from prodplan.plant.changes import apply_scenario, changes_only_machines
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.plant.scenario import Scenario
from prodplan.plant.scenario_checks import checked_scenarios

REQUESTS_TRACED = 10  # the others give the hours that one basis is sure of


@dataclass(frozen=True, eq=False)
class Base:
    """A planned plant, to ask questions of."""

    solved: Solved
    outcome: Outcome
    guide: Solved  # the LP with the plan's own runs


def plan_base(figures: Figures, options: PlanOptions, watch: Watch = unwatched) -> Base:
    solved = solve_plan(Terms.of(figures), options, watch)
    return Base(solved, with_hour_values(finished(solved, watch), solved, watch, REQUESTS_TRACED), solved)


def solve_scenario(base: Base, scenario: Scenario, watch: Watch = unwatched) -> Solved:
    """The scenario's LP, whose ties go to the plan nearest the base's. Its names must be valid."""
    terms, fractional = base.solved.terms, base.solved.relaxation.schedule
    figures = apply_scenario(terms.figures, scenario).figures
    terms = replace(terms, figures=figures) if changes_only_machines(scenario) else Terms.of(figures)
    stay_near = None if fractional is None else fractional.make
    return solve_plan(terms, base.solved.options, watch, near=base.solved, stay_near=stay_near)


def finish_scenario(base: Base, solved: Solved, watch: Watch = unwatched) -> Outcome:
    planned = base.outcome.schedule
    return finished(solved, watch, [] if planned is None else [planned.quantities])


def run_scenario(base: Base, watch: Watch, scenario: Scenario) -> Outcome:
    return finish_scenario(base, solve_scenario(base, scenario, watch), watch)


def run_study(
    plant: Plant,
    scenarios: Sequence[Scenario] | None,
    *,
    executor: Executor | None = None,
    watch: Watch = unwatched,
    progress: object = None,
    **options: object,
) -> Study:
    """Without scenarios it runs the plant's own, or else the standard set. A given executor is left open."""
    figures = look_up(plant)
    idle = checked_scenarios(plant, figures, scenarios)
    base, others = plan_base(figures, PlanOptions(**options), watch), list(idle)[1:]  # type: ignore[arg-type]
    outcomes, values = [base.outcome], base.outcome.hour_values
    with Workers(executor) as workers:
        watch(Progress(Stage.SCENARIOS, 0, len(others)))
        for outcome in workers.map(partial(run_scenario, base), others):
            outcomes.append(outcome)
            watch(Progress(Stage.SCENARIOS, len(outcomes) - 1, len(others)))
        curve = tradeoff(base, workers, watch)
    requests = () if values is None else overtime_requests(figures, values)
    return Study(tuple(idle), tuple(idle.values()), tuple(outcomes), curve, requests)


def tradeoff(base: Base, workers: Workers, watch: Watch = unwatched) -> Tradeoff | None:
    """None if the plant has no overtime limit to scale."""
    limit = base.outcome.figures.tier_limit
    if not (np.isfinite(limit) & (limit > 0)).any():
        return None
    least = least_share(base.guide, watch)
    points = workers.map(partial(tradeoff_point, base.guide), [] if least is None else shares_to_try(least))
    return Tradeoff(least, tuple(filter(None, points)))
