"""The page's own words: for a change, for advice, and for a plan's difference from the base."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from prodplan.planning.model.schedule import SMALLEST_QUANTITY
from prodplan.planning.outcome import Outcome
from prodplan.planning.study.live import Trial
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.plant.scenario import Change
from prodplan.report.plan.loads import overtime_to_book
from prodplan.report.study.comparison import WITHIN_THE_GAP, difference, is_within_the_gap, reading
from prodplan.report.wording import (
    amount,
    cost_header,
    cost_word,
    count,
    figure,
    hours,
    hours_up,
    month_name,
    percent,
)
from prodplan.web.answer import Answer

HOUR_FIELDS = {
    "regular_hours": "Regular hours",
    "saturday_limit": "Saturday limit",
    "night_limit": "Night limit",
    "sunday_limit": "Sunday limit",
}
HELD = "fixed_production"


@dataclass(frozen=True)
class Tile:
    name: str
    value: str
    change: str = ""  # against the base
    trend: str = ""  # "better" or "worse"


def figure_name(field: str) -> str:
    return field.replace("_", " ").capitalize()


def change_text(change: Change, figures: Figures) -> str:
    places = zip(
        ("of", "on", "in"),
        (change.part, change.machine, change.month and month_name(change.month, figures.period)),
        strict=True,
    )
    where = "".join(f" {word} {name}" for word, name in places if name)
    name, unit = figure_name(change.field), " h" if change.field in HOUR_FIELDS else ""
    if change.scale is not None:
        return f"{name}{where} at {percent(change.scale)}"
    if change.add is not None:
        return f"{name}{where} {'up' if change.add >= 0 else 'down'} {figure(abs(change.add), 4)}{unit}"
    value = "unlimited" if change.set == float("inf") else f"{figure(change.set or 0, 4)}{unit}"
    return f"Held: {value}{where}" if change.field == HELD and change.part else f"{name}{where}: {value}"


def advice_text(trial: Trial, present: Outcome) -> tuple[str, str]:
    """What to do, and what the plan with it was found to gain."""
    figures, first = present.figures, trial.changes[0]
    if trial.is_cure:
        places = [f"{figure(change.add or 0)} h on {_slot(change, figures)}" for change in trial.changes]
        what = f"Find the missing hours, as regular hours: {some_of(places, len(places))}"
    else:
        tier = first.field.removesuffix("_limit")
        tier = tier if tier == "night" else tier.capitalize()
        what = f"{figure(first.add or 0)} more {tier} hours on {_slot(first, figures)}"
    return what, reading(present, trial.outcome)


def tiles(answer: Answer) -> Iterator[Tile]:
    outcome, base, is_changed = answer.outcome, answer.base, bool(answer.changes)

    def tile(name: str, measure: Callable[[Outcome], float | None], text: Callable[[float], str]) -> Tile:
        now, before = measure(outcome), measure(base)
        if now is None:
            return Tile(name, "–")
        if before is None or not is_changed:
            return Tile(name, text(now))
        if text(now) == text(before):
            return Tile(name, text(now), "no change")
        return Tile(name, text(now), _signed(now - before, text), "worse" if now > before else "better")

    yield _cost_tile(answer)
    yield tile("Overtime", _overtime, hours)
    yield tile("Parts late", _parts_late, "{:,.0f}".format)
    yield tile(
        "Hours missing", lambda each: each.cure.sum(), lambda missing: hours_up(missing) if missing else "0 h"
    )
    parts = count(len(outcome.figures.parts), "part")
    yield Tile(
        "Parts moved", f"{len(answer.moved):,}" if outcome.schedule and base.schedule else "–", f"of {parts}"
    )


def _cost_tile(answer: Answer) -> Tile:
    outcome, base, figures = answer.outcome, answer.base, answer.outcome.figures
    word, lacks_lots = cost_word(figures), answer.is_draft and answer.planned.base.solved.terms.has_lots
    name = cost_header(
        f"{word.capitalize()} before set-ups and lots" if lacks_lots else f"Total {word}", figures
    )
    if outcome.schedule is None:
        return Tile(name, "–")
    total, change = amount(outcome.schedule.costs.total), difference(base, outcome)
    if outcome.schedule.is_short:
        return Tile(name, total, "leaves out the shortage")
    if not answer.changes:
        return Tile(name, total, "the base")
    if not change or base.schedule is None:
        return Tile(name, total, "no change" if change == 0 else "not comparable")
    share = f" ({percent(abs(change) / base.schedule.costs.total)})" if base.schedule.costs.total else ""
    share = f", {WITHIN_THE_GAP}" if is_within_the_gap(base, outcome) else share
    return Tile(name, total, _signed(change, amount) + share, "worse" if change > 0 else "better")


def _overtime(outcome: Outcome) -> float | None:
    return None if outcome.schedule is None else float(overtime_to_book(outcome.schedule).sum())


def _parts_late(outcome: Outcome) -> int | None:
    schedule = outcome.schedule
    return None if schedule is None else int((schedule.late > SMALLEST_QUANTITY).any(axis=1).sum())


def _signed(change: float, text: Callable[[float], str]) -> str:
    return f"{'▲ +' if change > 0 else '▼ −'}{text(abs(change))}"


def _slot(change: Change, figures: Figures) -> str:
    machine, month = change.machine or "", change.month or ""
    alike = figures.machine_count[figures.machines.index(machine), figures.months.index(month)]
    return f"{'each ' if alike != 1 else ''}{machine} in {month_name(month, figures.period)}"
