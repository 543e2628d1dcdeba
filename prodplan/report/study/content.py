"""All that the workbook, the page and the terminal say about a study, each piece worked out once."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from prodplan.planning.outcome import PlanStatus, Study
from prodplan.plant.faults import quoted, some_of
from prodplan.report.plan.assumptions import assumptions
from prodplan.report.plan.parts import routes_table, schedule_table
from prodplan.report.study import comparison, moves, overtime
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Table, Words
from prodplan.report.wording import count, scope

MOST_SCENARIOS_IN_DETAIL = 7  # in the terminal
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
        narrowed = (table.brief() for table in (*breakdowns, self._moved))
        in_detail = [table for table in narrowed if len(table) and len(table.columns) > 1]
        all_fit = all(outcome.status is PlanStatus.OPTIMAL for outcome in study.outcomes[1:])
        return Summary(
            title=f"What-if: {base.figures.name}",
            scope=scope(base.figures),
            tone=Tone.GOOD if all_fit else Tone.CAUTION,
            verdict=_verdict(study),
            findings=list(_findings(study)),
            actions=list(overtime.ask_for_overtime(study)),
            tables=[overview, *breakdowns],
            at_a_glance=[
                overview.brief(),
                *(in_detail if len(study.names[1:]) <= MOST_SCENARIOS_IN_DETAIL else []),
            ],
            warnings=_warnings(study),
            assumptions=list(assumptions(base)),
        )

    @cached_property
    def tradeoff(self) -> Table | None:
        tradeoff = self.study.tradeoff
        if tradeoff is None or not tradeoff.points:
            return None
        return overtime.tradeoff_table(tradeoff, self.study.outcomes[0].figures)

    @cached_property
    def details(self) -> list[Table]:
        """Those that have any rows."""
        study = self.study
        changes = [Words("Scenario", study.names[1:]), Words("Changes", study.changes[1:], wraps=True)]
        tables = [
            overtime.requests_table(study),
            self._moved,
            moves.moves_table(study),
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
    def _moved(self) -> Table:
        return moves.moved_table(self.study)


def _verdict(study: Study) -> str:
    base, *others = study.outcomes
    if len(others) == 1:
        name, result = study.names[1], OUTCOMES[others[0].status][0]
        return f"The scenario {quoted(name)} {result}. {comparison.reading(base, others[0])}."
    tally = Counter(outcome.status for outcome in others)
    if set(tally) == {PlanStatus.INFEASIBLE}:
        return f"None of the {len(others):,} scenarios has a plan."
    if len(tally) == 1:
        return f"All {len(others):,} scenarios {OUTCOMES[others[0].status][1]}."
    results = [
        f"{tally[status]:,} {words[tally[status] > 1]}" for status, words in OUTCOMES.items() if tally[status]
    ]
    return f"Of {count(len(others), 'scenario')}, {some_of(results or ['none was run'])}."


def _findings(study: Study) -> Iterator[str]:
    base = study.outcomes[0]
    if len(study.changes) == 2:
        yield f"The change: {study.changes[1]}."
    if base.status is not PlanStatus.OPTIMAL:
        yield f"The base itself {OUTCOMES[base.status][0]}."
    if study.tradeoff:
        yield overtime.least_overtime(study.tradeoff, base.figures)
    if not base.figures.is_money:
        yield "The score ranks plans but is not money."


def _warnings(study: Study) -> list[str]:
    """The study's and the base's, then any that only some scenarios have."""
    concerned: dict[str, list[str]] = {}
    for name, outcome in zip(study.names[1:], study.outcomes[1:], strict=True):
        for warning in outcome.warnings:
            concerned.setdefault(warning, []).append(quoted(name))
    own = [f"With {some_of(names)}: {warning}" for warning, names in concerned.items()]
    return [*study.warnings, *study.outcomes[0].warnings, *own]
