"""The alerts and warnings of a plan or a study."""

from collections.abc import Iterator

import numpy as np

from prodplan.planning.explain.surprises import cautions_after, cautions_before
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome, Study
from prodplan.planning.phrases import count_units, name_some
from prodplan.plant import plausibility
from prodplan.plant.changes import describe
from prodplan.plant.faults import quoted

NOTABLE_SHARE = 0.01  # of a shortage


def plan_alerts(outcome: Outcome) -> list[str]:
    return [*outcome.figures.alerts, *plausibility.alerts(outcome.figures)]


def plan_warnings(outcome: Outcome) -> list[str]:
    """The alerts too, first."""
    figures = outcome.figures
    return [*plan_alerts(outcome), *figures.notices, *plausibility.notices(figures), *_cautions(outcome)]


def scenario_warnings(outcome: Outcome, base: Outcome) -> list[str]:
    """The base's are all of its own, and a scenario's are those that the base does not have."""
    if outcome is base:
        return plan_warnings(base)
    known = _cautions(base)
    return [text for text in _cautions(outcome) if text not in known]


def study_alerts(study: Study) -> list[str]:
    return [*plan_alerts(study.outcomes[0]), *plausibility.scenario_alerts(study.scenarios)]


def study_warnings(study: Study) -> list[str]:
    """The alerts, and then what is to be said about the scenarios themselves."""
    return study_alerts(study) + [
        f"In the scenario {quoted(name)}, this has no effect: {describe(idle)}. The figure is already at "
        "that value, unlimited, not given, or overridden by another."
        for name, idle in zip(study.names, study.idle, strict=True)
        if idle
    ]


def scenario_changes(study: Study) -> tuple[str, ...]:
    return ("the plant as it is", *(describe(scenario.changes) for scenario in study.scenarios[1:]))


def _cautions(outcome: Outcome) -> list[str]:
    terms, schedule, fractional = outcome.terms, outcome.schedule, outcome.relaxation.schedule
    if schedule is None or fractional is None:
        return cautions_before(terms)
    whole = _whole_units(outcome, schedule, fractional)
    return [*cautions_before(terms), *whole, *cautions_after(terms, schedule)]


def _whole_units(outcome: Outcome, schedule: Schedule, fractional: Schedule) -> Iterator[str]:
    terms, parts = outcome.terms, outcome.figures.parts
    if (left := outcome.search.off_multiple.max(axis=1)).any():
        yield (
            f"The plan has fractions of a unit for {name_some(parts, left)}: no whole quantities were "
            "found that meet min_production within max_production, max_stock and the machines' hours."
        )
    aim = schedule.first_aim
    if aim == "cost" or terms.has_lots:
        return
    ours, least = schedule.aims[aim], fractional.aims[aim]
    if not least:
        missing, met = schedule.late * terms.late_is_short, "all demand on time"
        if not fractional.is_short:
            missing, met = np.maximum(missing, schedule.below_target), "all demand and every stock target"
        yield (
            f"With fractions of a unit the plant could meet {met}, but no plan in whole units was found "
            f"that does. This one is short of {name_some(parts, missing.max(axis=1) > 0)}, by at most "
            f"{count_units(missing.max())} in a month."
        )
    elif ours > least * (1 + NOTABLE_SHARE):
        what = "lateness" if aim == "late" else "shortfall against stock targets"
        yield (
            f"No plan in whole units was found that is as good as the fractional one: the {what}, by value "
            f"and priority, is {ours / least - 1:,.0%} more than with fractions of a unit."
        )
