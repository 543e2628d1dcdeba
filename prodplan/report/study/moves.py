"""Which parts and months each scenario moves, and which it leaves short."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Study
from prodplan.planning.phrases import name_some
from prodplan.report.plan.parts import part_labels, under_target
from prodplan.report.study.comparison import labels
from prodplan.report.table import Column, Kind, Numbers, Table, Words, numbers, pick, unless_empty
from prodplan.report.wording import figure, month_name

SMALLEST_MOVE = 1e-4
MOST_ROWS = 20_000  # of a table, shared among the scenarios


@dataclass(frozen=True, eq=False)
class _Largest:
    """The entries of several scenarios' arrays by part and month that matter most, scenario by scenario."""

    scenario: Ints
    part: Ints
    month: Ints
    is_complete: bool

    def labels(self, study: Study) -> list[Column]:
        figures = study.outcomes[0].figures
        return [
            Words("Scenario", pick(labels(study).values, self.scenario)),
            *part_labels(figures, self.part),
            Words("Month", pick(figures.months, self.month)),
        ]

    def of(self, header: str, by_scenario: Sequence[Floats], **looks: Any) -> Numbers:
        starts = np.searchsorted(self.scenario, np.arange(len(by_scenario) + 1))
        pieces = [
            units[self.part[start:end], self.month[start:end]]
            for units, start, end in zip(by_scenario, starts[:-1], starts[1:], strict=True)
        ]
        return Numbers(header, np.concatenate(pieces), Kind.QUANTITY, **looks)

    def caption(self, text: str) -> str:
        return text if self.is_complete else f"{text} Only each scenario's largest by value are listed."


def moved_table(study: Study) -> Table:
    """A row for each scenario with a plan, if the base has one."""
    figures, weight = study.outcomes[0].figures, study.outcomes[0].terms.weight
    (base, *others), changes = study.outcomes, _changes(study)
    planned = np.flatnonzero([bool(base.schedule and other.schedule) for other in others]) + 1
    parts, months, examples = [], [], []
    for change in (changes[scenario] for scenario in planned):
        parts.append(change.any(axis=1).sum())
        months.append(name_some(figures.months, np.any(change, axis=0)) if change.any() else "")
        part = (weight * np.abs(change).sum(axis=1)).argmax()
        extremes = sorted({int(change[part].argmax()), int(change[part].argmin())})
        steps = [
            f"{'+' if units > 0 else ''}{figure(units)} in {month_name(figures.months[month])}"
            for month in extremes
            if (units := change[part, month])
        ]
        examples.append(f"{figures.parts[part]}: {', '.join(steps)}" if steps else "")
    columns: list[Column] = [
        Words("Scenario", pick(labels(study).values, planned)),
        numbers("Parts moved", parts, Kind.QUANTITY),
        Words("Largest move by value", examples, wraps=True),
        Words("Months that change", months, wraps=True, minor=True),
    ]
    return Table("What moved", columns, "How far each scenario's schedule is from the base's.")


def moves_table(study: Study) -> Table:
    changes, made = _changes(study), _quantities(study, attrgetter("make"))
    rows = _largest(study, [np.abs(change) for change in changes])
    columns = [
        *rows.labels(study),
        rows.of("In the base", [made[0]] * len(made)),
        rows.of("In the scenario", made),
        rows.of("Change", changes, signed=True),
    ]
    return Table("Moves", columns, rows.caption("The quantities to make that differ from the base's."))


def shortages_table(study: Study) -> Table:
    late, lost, below = (
        _quantities(study, measure) for measure in (attrgetter("late"), attrgetter("lost"), under_target)
    )
    rows = _largest(study, [np.sum(kinds, axis=0) for kinds in zip(late, lost, below, strict=True)])
    columns = unless_empty(
        rows.of("Late", late, alarming=True),
        rows.of("Demand dropped", lost, alarming=True),
        rows.of("Below stock target", below),
    )
    caption = rows.caption("Units late, dropped or below a stock target at each month's end.")
    return Table("Shortages", [*rows.labels(study), *columns], caption)


def _quantities(study: Study, measure: Callable[[Schedule], Floats]) -> list[Floats]:
    """By part and month for each scenario; zeros where there is no plan."""
    nothing = np.zeros_like(study.outcomes[0].figures.demand)
    return [measure(outcome.schedule) if outcome.schedule else nothing for outcome in study.outcomes]


def _changes(study: Study) -> list[Floats]:
    made, base = _quantities(study, attrgetter("make")), study.outcomes[0]
    return [
        (make - made[0]) * (np.abs(make - made[0]) > SMALLEST_MOVE) * bool(base.schedule and outcome.schedule)
        for make, outcome in zip(made, study.outcomes, strict=True)
    ]


def _largest(study: Study, sizes: Sequence[Floats]) -> _Largest:
    weight, most = study.outcomes[0].terms.weight, max(MOST_ROWS // len(sizes), 1)
    pieces, is_complete = [], True
    for scenario, size in enumerate(sizes):
        part, month = np.nonzero(size > SMALLEST_MOVE)
        kept = np.sort(np.argsort(-weight[part] * size[part, month], kind="stable")[:most])
        is_complete &= len(kept) == len(part)
        pieces.append([np.full(len(kept), scenario), part[kept], month[kept]])
    scenarios, parts, months = np.concatenate(pieces, axis=1)
    return _Largest(scenarios, parts, months, is_complete)
