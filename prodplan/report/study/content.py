"""All that the workbook, the page and the terminal say about a study, each piece worked out once."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from prodplan.planning.outcome import PlanStatus, Study
from prodplan.planning.study.moves import Moves, moves_between
from prodplan.plant.faults import quoted, some_of
from prodplan.report.origin import origin
from prodplan.report.plan.actions import find_hours
from prodplan.report.plan.assumptions import assumptions
from prodplan.report.plan.findings import doubted, gain_over_baseline
from prodplan.report.plan.parts import routes_table, schedule_table
from prodplan.report.study import comparison, moves, overtime
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Table, Words
from prodplan.report.warnings import (
    plan_alerts,
    plan_warnings,
    scenario_changes,
    scenario_warnings,
    study_alerts,
    study_notices,
)
from prodplan.report.wording import count, scope

OUTCOMES = {
    PlanStatus.OPTIMAL: ("fits", "fit"),
    PlanStatus.SHORT: ("goes short", "go short"),
    PlanStatus.INFEASIBLE: ("has no plan", "have no plan"),
}


@dataclass(frozen=True, eq=False)
class StudyContent:
    study: Study

    @cached_property
    def summary(self) -> Summary:
        study, base = self.study, self.study.outcomes[0]
        overview = comparison.comparison_table(study)
        breakdowns = [
            table
            for table in (comparison.costs_table(study), comparison.effects_table(study))
            if len(table.columns) > 1
        ]
        all_fit = all(outcome.status is PlanStatus.OPTIMAL for outcome in study.outcomes[1:])
        alerts, cures = study_alerts(study), list(_cures(study))
        tone, verdict = doubted(Tone.GOOD if all_fit else Tone.CAUTION, _verdict(study), len(alerts))
        return Summary(
            title=f"What-if: {base.figures.name}",
            scope=scope(base.figures),
            tone=tone,
            verdict=verdict,
            findings=list(_findings(study, self._moves)),
            actions=[*cures, *overtime.ask_for_overtime(study)],
            never_cut=cures,
            tables=[overview, *breakdowns],
            at_a_glance=[comparison.at_a_glance(overview)],
            alerts=alerts,
            warnings=_notices(study),
            assumptions=list(assumptions(base)),
        )

    @cached_property
    def tradeoff(self) -> Table | None:
        tradeoff = self.study.tradeoff
        if tradeoff is None or not tradeoff.points:
            return None
        return overtime.tradeoff_table(tradeoff, self.study.outcomes[0])

    @cached_property
    def details(self) -> list[Table]:
        """Those that have any rows."""
        study = self.study
        changes = [
            Words("Scenario", study.names[1:]),
            Words("Changes", scenario_changes(study)[1:], wraps=True),
        ]
        tables = [
            overtime.missing_hours_table(study),
            overtime.requests_table(study),
            moves.moved_table(study, self._moves),
            moves.moves_table(study, self._moves),
            moves.shortages_table(study),
            Table("Scenarios", changes, "What each scenario changes."),
        ]
        return list(filter(len, tables))

    def schedules(self) -> Iterator[Table]:
        """Each scenario's own schedule, and its split among routes."""
        names = comparison.labels(self.study).values
        for make_table in (schedule_table, routes_table):
            for name, outcome in zip(names, self.study.outcomes, strict=True):
                if outcome.schedule and (table := make_table(outcome.figures, outcome.schedule)):
                    yield replace(table, title=f"{table.title} - {name}")

    @cached_property
    def _moves(self) -> list[Moves]:
        return [moves_between(self.study.outcomes[0], outcome) for outcome in self.study.outcomes]


def _verdict(study: Study) -> str:
    base, *others = study.outcomes
    if len(others) == 1:
        name, result = study.names[1], OUTCOMES[others[0].status][0]
        return f"The scenario {quoted(name)} {result}. {comparison.reading(base, others[0])}."
    tally = Counter(outcome.status for outcome in others)
    if set(tally) == {PlanStatus.INFEASIBLE}:
        return f"None of the {len(others):,} scenarios has a plan."
    if len(tally) == 1:
        return (
            f"{'Both' if len(others) == 2 else f'All {len(others):,}'} scenarios "
            f"{OUTCOMES[others[0].status][1]}."
        )
    results = [
        f"{tally[status]:,} {words[tally[status] > 1]}" for status, words in OUTCOMES.items() if tally[status]
    ]
    return f"Of {count(len(others), 'scenario')}, {some_of(results or ['none was run'])}."


def _findings(study: Study, moved: list[Moves]) -> Iterator[str]:
    base = study.outcomes[0]
    if len(study.outcomes) == 2:
        yield f"The change: {scenario_changes(study)[1]}."
        if largest := moves.moves_that_matter(base.figures, moved[1]):
            yield f"The moves that matter: {largest}."
    if base.status is not PlanStatus.OPTIMAL:
        yield f"The base itself {OUTCOMES[base.status][0]}."
    if study.tradeoff:
        yield from overtime.least_overtime(study.tradeoff, base)
    yield from gain_over_baseline(base, "the base")
    if not base.figures.is_money:
        yield "The score ranks plans but is not money."
    yield origin(base)


def _cures(study: Study) -> Iterator[str]:
    """Those of the base and of a lone scenario. Any others are on their sheet."""
    base, *others = study.outcomes
    if len(others) == 1 and not np.array_equal(others[0].cure, base.cure):
        yield from find_hours(others[0], "make room in the scenario", overtime.MISSING_HOURS)
    yield from find_hours(base, "make room in the base", overtime.MISSING_HOURS)


def _notices(study: Study) -> list[str]:
    """The study's, then any that only some scenarios have, then the base's."""
    base, concerned = study.outcomes[0], defaultdict(list)
    for name, outcome in zip(study.names[1:], study.outcomes[1:], strict=True):
        for warning in scenario_warnings(outcome, base):
            concerned[warning].append(quoted(name))
    own = [f"With {some_of(names)}: {warning}" for warning, names in concerned.items()]
    return [*study_notices(study), *own, *plan_warnings(base)[len(plan_alerts(base)) :]]
