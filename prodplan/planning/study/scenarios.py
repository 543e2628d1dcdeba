"""What-if: scenarios beside their base, each solved from the base's basis and started from its plan."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from prodplan.planning.explain.hour_values import overtime_requests
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Progress, Stage, Watch, unwatched
from prodplan.planning.outcome import Outcome, Study, Tradeoff
from prodplan.planning.planner import (
    finished,
    same_runs,
    tried_on,
    with_better_of,
    with_hour_values,
    with_schedule,
)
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
NEIGHBOURS = 20  # in a long list of scenarios, how far a plan is passed along


@dataclass(frozen=True, eq=False)
class Base:
    """A planned plant, to ask questions of."""

    solved: Solved
    outcome: Outcome
    guide: Solved  # the LP with the plan's own runs


def plan_base(figures: Figures, options: PlanOptions, watch: Watch = unwatched) -> Base:
    solved = solve_plan(Terms.of(figures), options, watch)
    outcome = finished(solved, watch)
    guide = same_runs(outcome, solved, watch)
    return Base(solved, with_hour_values(outcome, guide, watch, REQUESTS_TRACED), guide)


def solve_scenario(base: Base, scenario: Scenario, watch: Watch = unwatched) -> Solved:
    """The scenario's LP, whose ties go to the plan nearest the base's. Its names must be valid."""
    terms, fractional = base.solved.terms, base.solved.relaxation.schedule
    figures = apply_scenario(terms.figures, scenario).figures
    terms = replace(terms, figures=figures) if changes_only_machines(scenario) else Terms.of(figures)
    stay_near = None if fractional is None else fractional.make
    return solve_plan(terms, base.solved.options, watch, near=base.solved, stay_near=stay_near)


def finish_scenario(base: Base, solved: Solved, watch: Watch = unwatched) -> Outcome:
    """It keeps the base's plan, rather than show a saving that owes nothing to the scenario."""
    planned = base.outcome.schedule
    if planned is None or (_is_exact(base.outcome) and not solved.terms.has_lots):
        return finished(solved, watch)
    outcome = finished(solved, watch, [planned.quantities])
    if outcome.schedule is None or (kept := tried_on(outcome, planned)) is None:
        return outcome
    in_base = tried_on(base.outcome, outcome.schedule)
    is_luck = in_base is not None and in_base.aims == outcome.schedule.aims and kept.aims == planned.aims
    return with_schedule(outcome, kept) if is_luck and kept.is_short == outcome.schedule.is_short else outcome


def with_luck_shared(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Each gets the best of the plans that were found for the others, so that more hours never cost more."""
    shared = list(outcomes)
    for at, outcome in enumerate(outcomes):
        neighbours = outcomes[0], *outcomes[max(at - NEIGHBOURS, 1) : at + NEIGHBOURS]
        for other in () if _is_exact(outcome) else neighbours:
            own, theirs = shared[at].schedule, other.schedule
            if own is not None and theirs is not None and theirs.beats(own):
                shared[at] = with_better_of(shared[at], theirs)
    return shared


def _is_exact(outcome: Outcome) -> bool:
    return outcome.options.fractional and not outcome.terms.has_lots


def run_scenario(base: Base, watch: Watch, scenario: Scenario) -> Outcome:
    return finish_scenario(base, solve_scenario(base, scenario, watch), watch)


def run_study(
    plant: Plant,
    scenarios: Sequence[Scenario] | None,
    *,
    executor: Executor | None = None,
    watch: Watch = unwatched,
    **options: Any,
) -> Study:
    """Without scenarios it runs the plant's own, or else the standard set. A given executor is left open."""
    figures = look_up(plant)
    idle = checked_scenarios(plant, figures, scenarios)
    base, others = plan_base(figures, PlanOptions(**options), watch), list(idle)[1:]
    outcomes, values = [base.outcome], base.outcome.hour_values
    with Workers(executor) as workers:
        watch(Progress(Stage.SCENARIOS, 0, len(others)))
        for outcome in workers.map(partial(run_scenario, base), others):
            outcomes.append(outcome)
            watch(Progress(Stage.SCENARIOS, len(outcomes) - 1, len(others)))
        curve = tradeoff(base, workers, watch)
    requests = () if values is None else overtime_requests(figures, values)
    return Study(tuple(idle), tuple(idle.values()), tuple(with_luck_shared(outcomes)), curve, requests)


def tradeoff(base: Base, workers: Workers, watch: Watch = unwatched) -> Tradeoff | None:
    """None if the plant has no overtime limit to scale."""
    limit = base.outcome.figures.tier_limit
    if not (np.isfinite(limit) & (limit > 0)).any():
        return None
    least = least_share(base.guide, watch)
    points = workers.map(partial(tradeoff_point, base.guide), [] if least is None else shares_to_try(least))
    return Tradeoff(least, tuple(filter(None, points)))
