"""From a plant to its audited plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodplan import errors
from prodplan.planning.explain.hour_values import hour_values
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.cure import cure, cure_for_firm_orders
from prodplan.planning.lots.grain import Grain
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.stage import IntegerStage
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Progress, Stage, Watch, unwatched
from prodplan.planning.outcome import Outcome, PlanStatus, SearchFacts
from prodplan.planning.solve.relaxation import Solved, solve_guide, solve_plan
from prodplan.planning.verify.audit import audit
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant


def plan_plant(plant: Plant, *, watch: Watch = unwatched, **options: Any) -> Outcome:
    """The `options` are those of `PlanOptions`."""
    return plan_figures(look_up(plant), PlanOptions(**options), watch)


def plan_figures(figures: Figures, options: PlanOptions, watch: Watch = unwatched) -> Outcome:
    """Of the plans that are equally good, it is the nearest found to the figures' earlier plan."""
    solved = solve_plan(Terms.of(figures), options, watch, stay_near=figures.earlier)
    is_exact = options.fractional and not solved.terms.has_lots
    if np.isnan(figures.earlier).all() or is_exact or solved.relaxation.schedule is None:
        return with_hour_values(finished(solved, watch), solved, watch)
    return with_hour_values(_near_earlier_plan(solved, watch), solved, watch)


def finished(
    solved: Solved, watch: Watch = unwatched, starts: Sequence[Quantities] = (), **changed: Any
) -> Outcome:
    """Decides runs, lots, shifts and whole units, and audits the plan. `changed` overrides the options."""
    terms, relaxation, options = solved.terms, solved.relaxation, replace(solved.options, **changed)
    schedule, hours = relaxation.schedule, relaxation.extra_hours
    floors = {} if schedule is None else schedule.aims
    facts = SearchFacts(floors, floors, np.zeros(terms.need.shape, np.bool_))
    if schedule is not None:
        audit(solved.formulation.terms.figures, schedule)
        if terms.has_lots or not options.fractional:
            stage = IntegerStage(terms, relaxation, Budget(options, watch))
            schedule, facts = stage.run(starts), stage.facts()
    watch(Progress(Stage.CHECKING))
    if schedule is None:
        if relaxation.schedule is not None and not terms.has_lots:
            raise errors.numerical(errors.Trouble.NO_RUNS)
        hours_to_ask = cure_for_firm_orders(terms, relaxation, options, watch)
        hours = hours_to_ask if terms.has_lots else hours
        return Outcome(terms, options, PlanStatus.INFEASIBLE, None, relaxation, facts, hours, hours_to_ask)

    outcome = with_schedule(
        Outcome(terms, options, PlanStatus.OPTIMAL, None, relaxation, facts, hours, hours), schedule
    )
    if not schedule.is_short:
        return outcome
    hours_to_ask, cured = cure(terms, relaxation, schedule, options, watch)
    return replace(
        outcome, extra_hours=hours_to_ask if terms.has_lots else hours, cure=hours_to_ask, cured=cured
    )


def with_schedule(outcome: Outcome, schedule: Schedule) -> Outcome:
    """Audits the schedule, and makes it the outcome's."""
    audit(outcome.figures, schedule, None if outcome.options.fractional else ~outcome.search.off_multiple)
    if schedule.is_short:
        return replace(outcome, status=PlanStatus.SHORT, schedule=schedule)
    none = np.zeros_like(outcome.cure)
    return replace(
        outcome, status=PlanStatus.OPTIMAL, schedule=schedule, extra_hours=none, cure=none, cured=None
    )


def with_better_of(outcome: Outcome, schedule: Schedule | None) -> Outcome:
    """With the quantities of another plan, if they keep the outcome's limits and do better there."""
    if outcome.schedule is None or (theirs := tried_on(outcome, schedule)) is None:
        return outcome
    return with_schedule(outcome, theirs) if theirs.beats(outcome.schedule) else outcome


def tried_on(outcome: Outcome, schedule: Schedule | None) -> Schedule | None:
    """What another plan's quantities come to in the outcome's plant. None if they break a limit."""
    grain = replace(Grain.of(outcome.terms, outcome.options.fractional), exempt=outcome.search.off_multiple)
    incumbent = Incumbent(outcome.terms, grain)
    incumbent.offer(None if schedule is None else schedule.quantities)
    return incumbent.schedule


def same_runs(outcome: Outcome, solved: Solved, watch: Watch = unwatched) -> Solved:
    """The LP with the plan's own runs, and with overtime by the hour."""
    terms, schedule = outcome.terms, outcome.schedule
    if schedule is None or not terms.has_lots:
        return solved
    terms = replace(terms, figures=terms.figures.without_steps(), runs=schedule.runs & terms.needs_setup)
    if (guide := solve_guide(terms.with_any_closing_stock(), solved.options, watch)) is None:
        raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)
    return guide


def with_hour_values(
    outcome: Outcome, solved: Solved, watch: Watch = unwatched, followed: int = 0
) -> Outcome:
    """The `followed` best rates are traced to where they end."""
    if outcome.schedule is None:
        return outcome
    guide = solved if solved.terms.runs is not None else same_runs(outcome, solved, watch)
    return replace(outcome, same_runs=guide.relaxation, hour_values=hour_values(guide, watch, followed))


def _near_earlier_plan(solved: Solved, watch: Watch) -> Outcome:
    """A search is not exact, so the earlier quantities are tried too, with the rest planned around them."""
    figures, options = solved.terms.figures, solved.options
    is_allowed = (figures.earlier >= solved.terms.least) & (figures.earlier <= solved.terms.most)
    fixed = figures.changed(fixed_production=np.where(is_allowed, figures.earlier, figures.fixed_production))
    kept = runnable(fixed, replace(options, effort="quick", time_limit=0), watch)
    if kept is not None and is_allowed.all():
        # The search repeats, so the plant that gave the earlier plan gives it again.
        afresh = figures.changed(earlier=np.full_like(figures.earlier, np.nan))
        outcome = finished(solve_plan(Terms.of(afresh), options, watch), watch)
        if outcome.schedule is not None and np.allclose(outcome.schedule.make, figures.earlier, 1e-9, 1e-9):
            return replace(outcome, terms=solved.terms)
    return finished(solved, watch, [] if kept is None else [kept.quantities])


def runnable(figures: Figures, options: PlanOptions, watch: Watch = unwatched) -> Schedule | None:
    """The best schedule that the search finds, with no audit and no explanation."""
    terms = Terms.of(figures)
    solved = solve_guide(terms.without_lots(), options, watch)
    return None if solved is None else IntegerStage(terms, solved.relaxation, Budget(options, watch)).run()
