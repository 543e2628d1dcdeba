"""What-if: scenarios beside their base, each solved from the base's basis."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from prodplan.planning.explain.hour_values import overtime_requests
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Outcome, Study, Tradeoff
from prodplan.planning.planner import Report, explained, finished, reporting_to
from prodplan.planning.solve.relaxation import Solved, solve_plan
from prodplan.planning.study.tradeoff import least_share, shares_to_try, tradeoff_point
from prodplan.plant.changes import apply_scenario, changes_only_machines, describe
from prodplan.plant.checks import repeats, scenario_faults
from prodplan.plant.faults import Fault, PlantError, quoted
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.plant.scenario import Change, Scenario

Task = TypeVar("Task")
Answer = TypeVar("Answer")

BASE = "base"
REQUESTS_TRACED = 10  # the others give the hours that one basis is sure of
MOST_BATCHES = 256  # each takes its own copy of the base to a cluster


def standard_scenarios() -> list[Scenario]:
    no_sundays = Change(field="sunday_limit", set=0)
    recipes = {
        "no Sundays": (no_sundays,),
        "Saturdays only": (Change(field="night_limit", set=0), no_sundays),
        "no overtime": (Change(field="overtime_limit", set=0),),
        "half the overtime": (Change(field="overtime_limit", scale=0.5),),
        "1.5 times the overtime": (Change(field="overtime_limit", scale=1.5),),
        "unlimited overtime": (Change(field="overtime_limit", set=math.inf),),
    }
    return [Scenario(name=name, changes=changes) for name, changes in recipes.items()]


def run_study(
    plant: Plant,
    scenarios: Sequence[Scenario] | None,
    *,
    fractional: bool = False,
    executor: Executor | None = None,
    progress: Report | None = None,
) -> Study:
    """Without scenarios it runs the plant's own, or else the standard set. A given executor is left open."""
    figures = look_up(plant)
    asked = plant.scenarios if scenarios is None else scenarios
    warnings = _check(plant, figures, asked)
    scenarios = standard_scenarios() if scenarios is None and not asked else asked

    base = solve_plan(Terms.of(figures), options=reporting_to(progress))
    outcomes = [explained(plant, base, fractional, REQUESTS_TRACED)]
    with nullcontext(executor) if executor is not None else ThreadPoolExecutor(os.cpu_count()) as pool:
        for outcome in _in_batches(pool, partial(run_scenario, base, fractional), scenarios):
            new_warnings = tuple(text for text in outcome.warnings if text not in outcomes[0].warnings)
            outcomes.append(replace(outcome, warnings=new_warnings))
            if progress is not None:
                progress(f"Planned {len(outcomes) - 1:,} of {len(scenarios):,} scenarios")
        tradeoff = _tradeoff(pool, base)

    values, taken = outcomes[0].hour_values, {scenario.name for scenario in scenarios}
    return Study(
        names=(next(name for name in _base_names() if name not in taken), *(s.name for s in scenarios)),
        changes=("the plant as it is", *(describe(scenario.changes) for scenario in scenarios)),
        outcomes=tuple(outcomes),
        tradeoff=tradeoff,
        requests=() if values is None else overtime_requests(figures, values),
        warnings=tuple(warnings),
    )


def run_scenario(base: Solved, fractional: bool, scenario: Scenario) -> Outcome:
    return finished(solve_scenario(base, scenario), fractional)


def solve_scenario(base: Solved, scenario: Scenario) -> Solved:
    terms = base.formulation.terms
    figures = apply_scenario(terms.figures, scenario).figures
    terms = replace(terms, figures=figures) if changes_only_machines(scenario) else Terms.of(figures)
    return solve_plan(terms, near=base)


def _check(plant: Plant, figures: Figures, scenarios: Sequence[Scenario]) -> list[str]:
    """Raises PlantError for scenarios that cannot be run, and warns of changes that do nothing."""
    faults = scenario_faults(plant, scenarios) + [
        Fault("given twice", f"Two scenarios are named {quoted(scenarios[again].name)}. Rename one.")
        for _, again in repeats([scenario.name for scenario in scenarios])
    ]
    warnings = []
    for scenario in scenarios if not faults else ():
        try:
            idle = apply_scenario(figures, scenario).idle
        except PlantError as error:
            faults += error.faults
            continue
        if idle:
            warnings.append(
                f"In the scenario {quoted(scenario.name)}, this has no effect: {describe(idle)}. The figure "
                "is already at that value, unlimited, not given, or overridden by another."
            )
    if faults:
        raise PlantError(faults)
    return warnings


def _base_names() -> Iterator[str]:
    name = BASE
    while True:
        yield name
        name += " plan"


def _tradeoff(pool: Executor, base: Solved) -> Tradeoff | None:
    terms = base.formulation.terms
    if not (np.isfinite(terms.figures.tier_limit) & (terms.figures.tier_limit > 0)).any():
        return None
    least = least_share(terms)
    points = _in_batches(pool, partial(tradeoff_point, base), [] if least is None else shares_to_try(least))
    return Tradeoff(least, tuple(filter(None, points)))


def _in_batches(pool: Executor, work: Callable[[Task], Answer], tasks: Sequence[Task]) -> Iterator[Answer]:
    size = len(tasks) // MOST_BATCHES + 1
    futures = [pool.submit(_each, work, tuple(tasks[at : at + size])) for at in range(0, len(tasks), size)]
    try:
        for future in futures:
            yield from future.result()
    finally:
        for future in futures:
            future.cancel()


def _each(work: Callable[[Task], Answer], tasks: Sequence[Task]) -> list[Answer]:
    return [work(task) for task in tasks]
