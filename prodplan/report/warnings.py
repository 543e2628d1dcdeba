"""Warnings. An alert says that the plan may be wrong, and a notice only that something is unusual."""

from collections.abc import Iterator

import numpy as np

from prodplan.arrays import ever
from prodplan.planning.explain import surprises
from prodplan.planning.explain.bottlenecks import find_shortfalls
from prodplan.planning.explain.lateness import missing
from prodplan.planning.explain.room import is_in_lots
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms, lead_months
from prodplan.planning.outcome import Outcome, PlanStatus, Study
from prodplan.plant import plausibility
from prodplan.plant.changes import describe
from prodplan.plant.faults import quoted
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.report.obstacles import lots_that_cannot_fit, what_else_cures, why_no_plan
from prodplan.report.wording import count, count_units, during, name_some, when

TIMED_OUT = (
    "The time limit ended the search: this is the best plan found by then, and another run may differ."
)


def figure_alerts(figures: Figures) -> list[str]:
    return [*figures.alerts, *plausibility.alerts(figures)]


def figure_notices(terms: Terms) -> list[str]:
    """All that can be told without planning."""
    return [*lots_that_cannot_fit(terms, True), *_input_notices(terms.figures), *_about_the_model(terms)]


def plan_alerts(outcome: Outcome) -> list[str]:
    return [*figure_alerts(outcome.figures), *_alerts_of_the_plan(outcome)]


def plan_notices(outcome: Outcome) -> list[str]:
    """Those that stand neither among the alerts nor elsewhere in a summary."""
    return [*_notices_of_the_plan(outcome), *_input_notices(outcome.figures)]


def plan_warnings(outcome: Outcome) -> list[str]:
    """All in one list, for a program: the alerts, the causes of a shortage other than hours, the notices."""
    return [*plan_alerts(outcome), *_causes(outcome), *plan_notices(outcome)]


def scenario_warnings(outcome: Outcome, base: Outcome) -> list[str]:
    """The base's are all of its own, and a scenario's are those that the base does not have."""
    if outcome is base:
        return plan_warnings(base)
    known = {*_alerts_of_the_plan(base), *_notices_of_the_plan(base)}
    own = [*_alerts_of_the_plan(outcome), *_causes(outcome), *_notices_of_the_plan(outcome)]
    return [text for text in own if text not in known]


def study_alerts(study: Study) -> list[str]:
    return [*plan_alerts(study.outcomes[0]), *plausibility.scenario_alerts(study.scenarios)]


def study_notices(study: Study) -> list[str]:
    """About the scenarios themselves."""
    return [
        f"In the scenario {quoted(name)}, this has no effect: {describe(idle)}. The figure is already at "
        "that value, unlimited, not given, or overridden by another."
        for name, idle in zip(study.names, study.idle, strict=True)
        if idle
    ]


def study_warnings(study: Study) -> list[str]:
    return [*study_alerts(study), *study_notices(study)]


def scenario_changes(study: Study) -> tuple[str, ...]:
    return ("the plant as it is", *(describe(scenario.changes) for scenario in study.scenarios[1:]))


def _input_notices(figures: Figures) -> list[str]:
    return [*figures.notices, *plausibility.notices(figures)]


def _alerts_of_the_plan(outcome: Outcome) -> list[str]:
    terms, schedule = outcome.terms, outcome.schedule
    is_traded = schedule is not None and surprises.pays_money_against_weights(terms, schedule)
    return list(_money_mixed_with_weights(terms)) if is_traded else []


def _notices_of_the_plan(outcome: Outcome) -> list[str]:
    terms, schedule = outcome.terms, outcome.schedule
    notices = lots_that_cannot_fit(terms, outcome.whole_units) if outcome.status is PlanStatus.OPTIMAL else []
    notices += _about_the_model(terms)
    if schedule is not None:
        notices += [*_off_multiple(outcome), *_short_of_whole_units(outcome, schedule)]
        notices += _displaced(outcome.figures, schedule)
    alerts = _alerts_of_the_plan(outcome)
    return [notice for notice in notices if notice not in alerts]


def _causes(outcome: Outcome) -> list[str]:
    """Of a result that is not all that it could be. A summary has them among its findings and actions."""
    causes = [TIMED_OUT] if outcome.search.timed_out else []
    if outcome.status is PlanStatus.SHORT:
        causes += what_else_cures(outcome, find_shortfalls(outcome))
    return causes + (why_no_plan(outcome) if outcome.schedule is None else [])


def _about_the_model(terms: Terms) -> list[str]:
    return [
        *_cheap_units(terms.figures),
        *_money_mixed_with_weights(terms),
        *_caps_that_give_way(terms),
        *_unpriced_safety_stock(terms.figures),
        *_months_not_planned(terms.figures),
    ]


def _cheap_units(figures: Figures) -> Iterator[str]:
    if (cheap := surprises.cheap_units(figures)).any():
        yield (
            f"The unit_cost of {name_some(figures.parts, cheap)} is not much more than "
            f"{surprises.LARGEST_DEFAULT_WEIGHT} times the hours that a unit takes, so the default weights "
            "may build stock to avoid overtime instead of keeping stock lowest. Give holding_rate and the "
            "overtime costs to weigh the two in money."
        )


def _money_mixed_with_weights(terms: Terms) -> Iterator[str]:
    if not surprises.mixes_money_with_weights(terms):
        return
    figures = terms.figures
    not_given = [
        f"{tier}_cost for {name_some(figures.machines, machines)}"
        for tier, machines in zip(
            TIERS, surprises.tiers_with_default_weight(figures).max(axis=2), strict=True
        )
        if machines.any()
    ]
    if (at_full_value := ever(~figures.holding_given)).any():
        not_given.insert(0, f"holding_rate or holding_cost for {name_some(figures.parts, at_full_value)}")
    yield (
        "Some costs are money and others are default weights, so the total is a score and the plan may "
        f"trade them off badly. To plan in money, give {'; '.join(not_given)}."
    )


def _caps_that_give_way(terms: Terms) -> Iterator[str]:
    figures, excess = terms.figures, surprises.stock_over_max(terms)
    if excess.any():
        yield (
            f"max_stock gives way by up to {count_units(excess.max())} for "
            f"{name_some(figures.parts, ever(excess))} in {name_some(figures.months, ever(excess.T))}: "
            "opening stock, receipts, min_production or a stock target force more stock than it allows."
        )


def _unpriced_safety_stock(figures: Figures) -> Iterator[str]:
    if (guarded := surprises.unpriced_safety_stock(figures)).any():
        yield (
            f"Lateness or lost sales have a price for {name_some(figures.parts, guarded)}, but the safety "
            "stock has none. That makes it a must: the plan keeps it at any cost, even by dropping sales, "
            "and counts any lateness as a shortage. Give a below_safety_cost to let it be used."
        )


def _months_not_planned(figures: Figures) -> Iterator[str]:
    lead, last = lead_months(figures), len(figures.months) - 1
    if longest := int(lead.max(initial=0)):
        months = during(figures, last + 1 - longest, last)
        if (lead[lead > 0] < longest).any():
            months += ", each as far back as its lead_time"
        yield (
            f"Runs and orders that would arrive after {when(figures, last)} are not planned: those of "
            f"{name_some(figures.parts, lead > 0)} {months}. Add {count(longest, figures.period)} of demand "
            "to see them."
        )


def _displaced(figures: Figures, schedule: Schedule) -> Iterator[str]:
    parts, machines = surprises.displaced(figures, schedule)
    if parts.any():
        yield (
            f"Demand for {name_some(figures.parts, parts)} is late or unsold while parts with no late_cost "
            f"or lost_sale_cost take hours on {name_some(figures.machines, machines)}. A part without such "
            "a price always goes first, whatever it is worth: give those parts a price too if they may "
            "wait."
        )


def _off_multiple(outcome: Outcome) -> Iterator[str]:
    figures, off = outcome.figures, outcome.search.off_multiple
    has_multiple = (figures.lot_multiple > 0)[:, None]
    for cells, fault, wanted in (
        (off & ~has_multiple, "fractions of a unit", "whole quantities"),
        (off & has_multiple, "runs that are no multiple of lot_multiple", "multiples"),
    ):
        if cells.any():
            yield (
                f"The plan has {fault} for {name_some(figures.parts, ever(cells))} in "
                f"{name_some(figures.months, ever(cells.T))}: no {wanted} were found that meet the firm "
                "production within max_production, max_stock and the machines' hours."
            )


def _short_of_whole_units(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    terms, fractional = outcome.terms, outcome.relaxation.schedule
    if (
        is_in_lots(outcome)
        or not schedule.is_short
        or fractional is None
        or fractional.aims[schedule.first_aim]
    ):
        return
    units, met = missing(terms, schedule), "all demand and every stock target"
    if fractional.is_short:
        units, met = schedule.late * terms.late_is_short, "all demand on time"
    none = (
        "there is no plan in whole units"
        if outcome.search.whole_floors[schedule.first_aim]
        else ("no plan in whole units was found")
    )
    yield (
        f"With fractions of a unit the plant could meet {met}, but {none} that does. This one is short of "
        f"{name_some(terms.figures.parts, ever(units))}, by at most {count_units(np.max(units))} in a "
        f"{terms.figures.period}."
    )
