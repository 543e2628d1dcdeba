"""From a plant to its audited plan."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from prodplan.engine import Options
from prodplan.engine.options import require_choice
from prodplan.planning.explain.hour_values import hour_values
from prodplan.planning.explain.surprises import cautions_after, cautions_before
from prodplan.planning.model.formulation import Blocks
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Outcome, PlanStatus
from prodplan.planning.rounding import round_plan
from prodplan.planning.solve.relaxation import Solved, solve_plan
from prodplan.planning.verify.audit import audit
from prodplan.plant.doubts import doubts
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant

Report = Callable[[str], None]


def plan_plant(
    plant: Plant, *, fractional: bool = False, blocks: Blocks = "auto", progress: Report | None = None
) -> Outcome:
    require_choice("blocks", blocks, Blocks)
    solved = solve_plan(Terms.of(look_up(plant)), blocks, options=reporting_to(progress))
    if progress is not None:
        progress("Finishing and checking the plan")
    return explained(plant, solved, fractional)


def reporting_to(progress: Report | None) -> Options:
    if progress is None:
        return Options()
    progress("Planning")
    return Options(callback=lambda state: progress(f"Planning: step {state.iterations:,}"))


def explained(plant: Plant, solved: Solved, fractional: bool, followed: int = 0) -> Outcome:
    """The finished plan, with the plant's own warnings and the value of an hour."""
    outcome = finished(solved, fractional, [*plant.notices, *doubts(solved.formulation.terms.figures)])
    return (
        outcome if outcome.schedule is None else replace(outcome, hour_values=hour_values(solved, followed))
    )


def finished(solved: Solved, fractional: bool, known: Iterable[str] = ()) -> Outcome:
    """Rounds the plan, unless it is to be fractional, and audits it."""
    terms, relaxation = solved.formulation.terms, solved.relaxation
    status, schedule, warnings = relaxation.status, relaxation.schedule, [*known, *cautions_before(terms)]
    if schedule is not None:
        audit(terms, schedule)
        if not fractional:
            rounded = round_plan(terms, relaxation)
            schedule, warnings = rounded.schedule, [*warnings, *rounded.warnings]
            audit(terms, schedule, rounded.whole)
        status = PlanStatus.SHORT if schedule.is_short else status
        warnings += cautions_after(terms, schedule)
    return Outcome(terms, status, schedule, relaxation, not fractional, None, tuple(warnings))
