"""What each tab shows of an answer."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from prodplan.planning.outcome import Outcome, Study
from prodplan.plant.scenario import Change, Scenario
from prodplan.plant.scenario_checks import BASE
from prodplan.report.page.curve import Marker, tradeoff_curve
from prodplan.report.page.plot import Picture
from prodplan.report.plan.parts import part_labels
from prodplan.report.study.content import StudyContent
from prodplan.report.study.overtime import tradeoff_table
from prodplan.report.table import Kind, Table, Words, across
from prodplan.report.wording import amount, figure
from prodplan.web.answer import Answer
from prodplan.web.desk import State
from prodplan.web.wording import HELD, HOUR_FIELDS


@dataclass(frozen=True)
class Quantity:
    month: str
    value: str
    move: str  # against the base
    demand: str
    is_late: bool
    hold: Change | None


@dataclass(frozen=True)
class ScheduleRow:
    at: int
    part: str
    description: str
    quantities: list[Quantity]
    total: str


def matching(columns: Sequence[Sequence[str]], rows: int, search: str) -> Sequence[int]:
    """The rows whose texts hold every word, whatever its case and accents."""
    if not (wanted := _plain(search).split()):
        return range(rows)
    lines = _searched(tuple(map(tuple, columns)))
    return [row for row, line in enumerate(lines) if all(word in line for word in wanted)]


def matching_rows(table: Table, search: str) -> Sequence[int]:
    return matching(
        [column.values for column in table.columns if isinstance(column, Words)], len(table), search
    )


def schedule_rows(answer: Answer, changes: Sequence[Change], parts: Sequence[int]) -> Iterator[ScheduleRow]:
    """A hold shows what was typed, also while the plan for it is still being made."""
    figures, schedule = answer.outcome.figures, answer.outcome.schedule
    holds = {(each.part, each.month): each for each in changes if each.field == HELD and each.set is not None}
    for at in parts:
        part, quantities = figures.parts[at], []
        for month, name in enumerate(figures.months):
            hold, move = holds.get((part, name)), answer.moves[at, month]
            made = hold.set if hold else schedule.make[at, month] if schedule else None
            is_late = bool(schedule and schedule.late[at, month] > 0)
            signed = f"{'+' if move > 0 else '−'}{figure(abs(move))}" if move else ""
            quantities.append(
                Quantity(
                    name,
                    "" if made is None else typed(made, 2),
                    signed,
                    figure(figures.demand[at, month]),
                    is_late,
                    hold,
                )
            )
        total = figure(schedule.make[at].sum()) if schedule else ""
        yield ScheduleRow(at, part, figures.part_descriptions[at], quantities, total)


def moves_table(answer: Answer, most: int | None = None) -> Table:
    figures, parts = answer.outcome.figures, answer.moved[:most]
    months = [
        replace(month, signed=True) for month in across(figures.months, answer.moves[parts], Kind.QUANTITY)
    ]
    caption = "Units made more or fewer than in the base, the largest moves by value first."
    return Table("What moved", [*part_labels(figures, parts), *months], caption)


def machine_month(answer: Answer, machine: int, month: int) -> dict[str, object]:
    """What the form for a cell of the heat map starts from."""
    figures, at = answer.outcome.figures, (machine, month)
    return {
        "machine": figures.machines[machine],
        "month": figures.months[month],
        "count": typed(figures.machine_count[at]),
        "now": [typed(figures.values[field][at]) for field in HOUR_FIELDS],
        "base": [typed(answer.planned.figures.values[field][at]) for field in HOUR_FIELDS],
    }


def side_by_side(state: State) -> Sequence[Table]:
    """The base, the plan on the page if it is final, and the named scenarios that have been planned."""
    if state.planned is None or state.planned.is_draft:
        return []
    known = (
        state.comparison.outcomes if state.comparison and state.comparison.planned is state.planned else {}
    )
    plans = {Scenario(name=BASE, changes=()): state.planned.base.outcome}
    plans |= {each: known[each.changes] for each in state.scenarios if each.changes in known}
    if state.answer and state.is_final and (present := state.unnamed):
        plans[present] = state.answer.outcome
    study = Study(tuple(plans), ((),) * len(plans), tuple(plans.values()), None, ())
    return StudyContent(study).summary.tables if len(plans) > 1 else []


def curve(state: State) -> tuple[Table, Picture] | None:
    known, answer = state.comparison, state.answer
    if not (known and known.planned is state.planned and known.tradeoff and known.tradeoff.points):
        return None
    figures = known.planned.figures
    marker = _marker(answer.outcome, known.planned.base.outcome) if answer and state.is_final else None
    table = tradeoff_table(known.tradeoff, known.planned.base.outcome)
    return table, tradeoff_curve(known.tradeoff, figures, marker)


def typed(value: float, decimals: int = 4) -> str:
    """As it would be typed in."""
    return (
        "unlimited" if math.isinf(value) else figure(round(value, decimals) + 0.0, decimals).replace(",", "")
    )


def _marker(present: Outcome, base: Outcome) -> Marker | None:
    """Its share is that of all the hours of overtime that the base allows."""
    is_limited = np.isfinite(base.figures.tier_limit)
    share = present.figures.tier_limit[is_limited].sum() / base.figures.tier_limit[is_limited].sum()
    if not math.isfinite(share):
        return None
    if present.schedule is None or present.schedule.is_short:
        return Marker("Now: no plan" if present.schedule is None else "Now: short", share, None)
    return Marker(f"Now: {amount(present.schedule.costs.total)}", share, present.schedule.costs.total)


@lru_cache(maxsize=2)
def _searched(columns: tuple[tuple[str, ...], ...]) -> list[str]:
    return [_plain(" ".join(texts)) for texts in zip(*columns, strict=True)]


def _plain(text: str) -> str:
    if not text.isascii():
        text = "".join(
            letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter)
        )
    return text.casefold()
