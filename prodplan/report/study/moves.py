"""Which parts and months each scenario moves, and which it leaves short."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, ever
from prodplan.planning.explain.lateness import dropped, under_target
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome, Study
from prodplan.report.plan.parts import month_column, part_labels
from prodplan.report.study.comparison import labels
from prodplan.report.table import Column, Kind, Numbers, Table, Words, numbers, pick, unless_empty
from prodplan.report.wording import figure, in_currency, largest, name_some, part_name, period_header, when

SMALLEST_MOVE = 1e-4
MOST_OF_THE_VALUE = 0.9
WHAT_MATTERS = (
    f"The fewest parts that make up {MOST_OF_THE_VALUE:.0%} of the value moved are those that matter."
)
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
            month_column(figures, self.month),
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
    (base, *others), changes = study.outcomes, _changes(study)
    planned = np.flatnonzero([bool(base.schedule and other.schedule) for other in others]) + 1
    moved = [changes[scenario] for scenario in planned]
    figures, values = base.figures, [_value_moved(study, change) for change in moved]
    columns: list[Column] = [
        Words("Scenario", pick(labels(study).values, planned)),
        numbers("Parts moved", [np.count_nonzero(value) for value in values], Kind.QUANTITY),
        numbers("Of which matter", [_matters(value).sum() for value in values], Kind.QUANTITY),
        Words(
            "The moves that matter",
            [moves_that_matter(study, scenario) for scenario in planned.tolist()],
            wraps=True,
        ),
        Words(
            f"{period_header(figures)}s that change",
            [name_some(figures.months, ever(change.T)) for change in moved],
            wraps=True,
            minor=True,
        ),
    ]
    return Table(
        "What moved", columns, f"How far each scenario's schedule is from the base's. {WHAT_MATTERS}"
    )


def moves_that_matter(study: Study, scenario: int) -> str:
    """Empty if nothing moves."""
    figures, change = study.outcomes[0].figures, _change(study.outcomes[0], study.outcomes[scenario])
    value = _value_moved(study, change)

    def describe(part: int) -> str:
        months = sorted({int(change[part].argmax()), int(change[part].argmin())})
        steps = [
            f"{'+' if units > 0 else ''}{figure(units)} in {when(figures, month)}"
            for month in months
            if (units := change[part, month])
        ]
        return f"{part_name(figures, part)} {', '.join(steps)}"

    return "; ".join(largest(value * _matters(value), describe, "part"))


def moves_table(study: Study) -> Table:
    figures, changes, made = (
        study.outcomes[0].figures,
        _changes(study),
        _quantities(study, attrgetter("make")),
    )
    values = [_value_moved(study, change) for change in changes]
    # A part's months stay together, so that a move reads as from one month to another.
    rows = _largest(
        study, [value[:, None] * (change != 0) for value, change in zip(values, changes, strict=True)]
    )
    change, matters = rows.of("Change", changes, signed=True), np.array([*map(_matters, values)])
    value = change.values * figures.unit_cost[rows.part]
    columns = [
        *rows.labels(study),
        rows.of("In the base", [made[0]] * len(made)),
        rows.of("In the scenario", made),
        change,
        *unless_empty(Numbers(in_currency("Value", figures), value, Kind.AMOUNT, signed=True)),
        Words("Matters", pick(("", "yes"), 1 * matters[rows.scenario, rows.part])),
    ]
    caption = f"The quantities that differ from the base's, the largest by value first. {WHAT_MATTERS}"
    return Table("Moves", columns, rows.caption(caption))


def shortages_table(study: Study) -> Table:
    late, lost, below = (
        _quantities(study, measure) for measure in (attrgetter("late"), dropped, under_target)
    )
    figures, weight = study.outcomes[0].figures, study.outcomes[0].terms.weight[:, None]
    sizes = []
    for owed, unsold, under in zip(late, lost, below, strict=True):
        # What customers feel comes before any shortfall of stock.
        felt = weight * (owed + unsold)
        sizes.append(np.where(felt > 0, felt + (weight * under).max(), weight * under))
    rows = _largest(study, sizes)
    columns = unless_empty(
        rows.of("Late", late, alarming=True),
        rows.of("Demand dropped", lost, alarming=True),
        rows.of("Below stock target", below),
    )
    caption = rows.caption(
        f"Units late, dropped or below a stock target at each {figures.period}'s end, the worst first."
    )
    return Table("Shortages", [*rows.labels(study), *columns], caption)


def _quantities(study: Study, measure: Callable[[Schedule], Floats]) -> list[Floats]:
    """By part and month for each scenario; zeros where there is no plan."""
    nothing = np.zeros_like(study.outcomes[0].figures.demand)
    return [measure(outcome.schedule) if outcome.schedule else nothing for outcome in study.outcomes]


def _changes(study: Study) -> list[Floats]:
    return [_change(study.outcomes[0], outcome) for outcome in study.outcomes]


def _change(base: Outcome, other: Outcome) -> Floats:
    if not (base.schedule and other.schedule):
        return np.zeros_like(base.figures.demand)
    change = other.schedule.make - base.schedule.make
    return np.where(np.abs(change) > SMALLEST_MOVE, change, 0.0)


def _value_moved(study: Study, change: Floats) -> Floats:
    """By part. One with no unit cost counts by its units."""
    unit_cost = study.outcomes[0].figures.unit_cost
    return np.where(unit_cost > 0, unit_cost, 1.0) * np.abs(change).sum(axis=1)


def _matters(value_moved: Floats) -> Flags:
    order = np.argsort(-value_moved, kind="stable")
    before = np.cumsum(value_moved[order]) - value_moved[order]
    return np.bincount(order[before < MOST_OF_THE_VALUE * value_moved.sum()], minlength=len(order)) > 0


def _largest(study: Study, sizes: Sequence[Floats]) -> _Largest:
    most = max(MOST_ROWS // len(sizes), 1)
    pieces, is_complete = [], True
    for scenario, size in enumerate(sizes):
        part, month = np.nonzero(size)
        kept = np.argsort(-size[part, month], kind="stable")[:most]
        is_complete &= len(kept) == len(part)
        pieces.append([np.full(len(kept), scenario), part[kept], month[kept]])
    scenarios, parts, months = np.concatenate(pieces, axis=1)
    return _Largest(scenarios, parts, months, is_complete)
