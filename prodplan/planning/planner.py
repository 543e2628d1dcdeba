"""From a plant to its audited plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodplan.planning.explain.hour_values import hour_values
from prodplan.planning.model.schedule import Quantities
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Progress, Stage, Watch, unwatched
from prodplan.planning.outcome import Outcome, PlanStatus, SearchFacts
from prodplan.planning.rounding import round_plan
from prodplan.planning.solve.relaxation import Solved, solve_plan
from prodplan.planning.verify.audit import audit
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant


def plan_plant(plant: Plant, *, watch: Watch = unwatched, progress: Any = None, **options: Any) -> Outcome:
    """The `options` are those of `PlanOptions`."""
    return plan_figures(look_up(plant), PlanOptions(**options), watch)


def plan_figures(figures: Figures, options: PlanOptions, watch: Watch = unwatched) -> Outcome:
    solved = solve_plan(Terms.of(figures), options, watch, stay_near=figures.earlier)
    return with_hour_values(finished(solved, watch), solved, watch)


def finished(
    solved: Solved, watch: Watch = unwatched, starts: Sequence[Quantities] = (), **changed: Any
) -> Outcome:
    """Decides runs, lots, shifts and whole units, and audits the plan. `changed` overrides the options."""
    terms, relaxation, options = solved.terms, solved.relaxation, replace(solved.options, **changed)
    watch(Progress(Stage.CHECKING))
    status, schedule, off = relaxation.status, relaxation.schedule, np.zeros(terms.need.shape, np.bool_)
    floors = {} if schedule is None else schedule.aims
    if schedule is not None:
        audit(solved.formulation.terms.figures, schedule)
        if not options.fractional and not len(terms.figures.bill) and not terms.has_lots:
            rounded = round_plan(terms, relaxation)
            schedule = rounded.schedule
            off |= (terms.figures.whole_units & ~rounded.whole)[:, None]
        status = PlanStatus.SHORT if schedule.is_short else status
    hours = relaxation.extra_hours
    facts = SearchFacts(floors, floors, off)
    return Outcome(
        terms, options, status, schedule, relaxation, relaxation, facts, hours, np.ceil(hours * 10) / 10
    )


def with_hour_values(
    outcome: Outcome, solved: Solved, watch: Watch = unwatched, followed: int = 0
) -> Outcome:
    """The `followed` best rates are traced to where they end."""
    if outcome.schedule is None:
        return outcome
    return replace(outcome, hour_values=hour_values(solved, watch, followed))
