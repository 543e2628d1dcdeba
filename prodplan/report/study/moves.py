"""Which parts and months each scenario moves, and which it leaves short."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from prodplan.arrays import Floats, Ints, ever
from prodplan.planning.explain.lateness import dropped, under_target
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Study
from prodplan.planning.study.moves import MOST_OF_THE_VALUE, WORTH_MOVING, Moves
from prodplan.plant.figures import Figures
from prodplan.report.plan.parts import month_column, part_labels
from prodplan.report.study.comparison import labels
from prodplan.report.table import Column, Kind, Numbers, Table, Words, numbers, pick, unless_empty
from prodplan.report.wording import (
    cost_header,
    figure,
    in_currency,
    largest,
    name_some,
    part_name,
    period_header,
    priced,
    when,
)

WHAT_MATTERS = (
    f"The moves that matter are those of the fewest parts that make up {MOST_OF_THE_VALUE:.0%} of the value "
    f"moved, and none if all of them gain under {WORTH_MOVING:.1%}."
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


def moved_table(study: Study, moves: Sequence[Moves]) -> Table:
    """A row for each scenario with a plan, if the base has one."""
    (base, *others), figures = study.outcomes, study.outcomes[0].figures
    planned = np.flatnonzero([bool(base.schedule and other.schedule) for other in others]) + 1
    moved = [moves[scenario] for scenario in planned.tolist()]
    columns: list[Column] = [
        Words("Scenario", pick(labels(study).values, planned)),
        numbers("Parts moved", [ever(each.change).sum() for each in moved], Kind.QUANTITY),
        numbers("Of which matter", [each.matters.sum() for each in moved], Kind.QUANTITY),
        *unless_empty(
            numbers(cost_header("Gained by moving", figures), [each.gain for each in moved], Kind.AMOUNT)
        ),
        Words("The moves that matter", [moves_that_matter(figures, each) for each in moved], wraps=True),
        Words(
            f"{period_header(figures)}s that change",
            [name_some(figures.months, ever(each.change.T)) for each in moved],
            wraps=True,
            minor=True,
        ),
    ]
    caption = (
        "How far each scenario's schedule is from the base's. A gain is shown where the base's schedule "
        f"would still fit. {WHAT_MATTERS}"
    )
    return Table("What moved", columns, caption)


def moves_that_matter(figures: Figures, moves: Moves) -> str:
    """Empty if nothing moves."""
    change = moves.change
    if change.any() and not moves.matters.any():
        extra = f", at only {priced(moves.gain, figures)} more" if moves.gain else " as well"
        return f"none, since the base's schedule would do{extra}"

    def describe(part: int) -> str:
        months = sorted({int(change[part].argmax()), int(change[part].argmin())})
        steps = [
            f"{'+' if units > 0 else ''}{figure(units)} in {when(figures, month)}"
            for month in months
            if (units := change[part, month])
        ]
        return f"{part_name(figures, part)} {', '.join(steps)}"

    return "; ".join(largest(moves.value * moves.matters, describe, "part"))


def moves_table(study: Study, moves: Sequence[Moves]) -> Table:
    figures, made = study.outcomes[0].figures, _quantities(study, attrgetter("make"))
    # A part's months stay together, so that a move reads as from one month to another.
    rows = _largest([each.value[:, None] * (each.change != 0) for each in moves])
    change = rows.of("Change", [each.change for each in moves], signed=True)
    value, matters = change.values * figures.unit_cost[rows.part], np.array([each.matters for each in moves])
    columns = [
        *rows.labels(study),
        rows.of("In the base", [made[0]] * len(made)),
        rows.of("In the scenario", made),
        change,
        *unless_empty(Numbers(in_currency("Value", figures), value, Kind.AMOUNT, signed=True)),
        Words("Matters", pick(("no", "yes"), 1 * matters[rows.scenario, rows.part])),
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
    rows = _largest(sizes)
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


def _largest(sizes: Sequence[Floats]) -> _Largest:
    most = max(MOST_ROWS // len(sizes), 1)
    pieces, is_complete = [], True
    for scenario, size in enumerate(sizes):
        part, month = np.nonzero(size)
        kept = np.argsort(-size[part, month], kind="stable")[:most]
        is_complete &= len(kept) == len(part)
        pieces.append([np.full(len(kept), scenario), part[kept], month[kept]])
    scenarios, parts, months = np.concatenate(pieces, axis=1)
    return _Largest(scenarios, parts, months, is_complete)
