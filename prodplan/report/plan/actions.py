"""The few things that a plan asks someone to do, the most urgent first."""

from collections.abc import Callable, Iterator

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.explain.bottlenecks import Shortfalls
from prodplan.planning.explain.reasons import TIER_WORDS, BuiltAhead
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.outcome import Outcome
from prodplan.planning.phrases import count_units
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.plan.loads import overtime_to_book
from prodplan.report.plan.parts import under_target
from prodplan.report.wording import count, hours, hours_up, lasting, month_name, worth

EXAMPLES = 3


def plan_actions(outcome: Outcome, schedule: Schedule, shortfalls: Shortfalls, lots: BuiltAhead) -> list[str]:
    return [
        *find_hours(outcome, "cure all that hours can" if shortfalls.beyond_hours else "cure the shortage"),
        *shortfalls.beyond_hours,
        *_short_parts(outcome, schedule),
        *_book_overtime(outcome.figures, schedule),
        *_build_ahead(outcome, lots),
        *_dearer_routes(outcome.figures, schedule),
        *_best_hour(outcome),
    ] or ["Release the schedule: there is no overtime to book and nothing to build ahead."]


def find_hours(outcome: Outcome, purpose: str) -> Iterator[str]:
    missing = outcome.relaxation.extra_hours

    def place(machine: int, month: int) -> str:
        return f"{hours_up(missing[machine, month])} on {_slot(outcome.figures, machine, month)}"

    if (places := np.count_nonzero(missing > SMALLEST_QUANTITY)) > 1:
        yield f"Find {hours_up(missing.sum())} beyond all limits to {purpose}: {_largest(missing, place)}."
    elif places:
        yield f"Find {_largest(missing, place)}, beyond all its limits, to {purpose}."


def lower_firm_production(outcome: Outcome) -> Iterator[str]:
    """Names the parts whose min_production takes the most hours where they are missing, on any route."""
    figures, routes = outcome.figures, outcome.figures.routes
    by_route = routes.price(np.where(outcome.relaxation.extra_hours > SMALLEST_QUANTITY, 1.0, 0.0))
    taken = (figures.min_production * np.maximum.reduceat(by_route, routes.first_of_part[:-1])).sum(axis=1)
    if (taken > SMALLEST_QUANTITY).any():
        parts = _largest(taken, figures.parts.__getitem__)
        yield f"Or lower the min_production that takes those hours: that of {parts}."


def _short_parts(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    is_must = outcome.terms.late_is_short
    advice = {
        "Warn customers": {"late": schedule.late * is_must},
        "Expect thin stock": {"below target": under_target(schedule)},
        "Accept what goes short at its price": {
            "late": schedule.late * ~is_must,
            "unsold": schedule.lost,
            "below safety stock": np.maximum(schedule.below_safety - schedule.late, 0),
        },
    }
    for opening, kinds in advice.items():
        if any((units > SMALLEST_QUANTITY).any() for units in kinds.values()):
            yield f"{opening}: {_worst_parts(outcome, kinds)}."


def _worst_parts(outcome: Outcome, kinds: dict[str, Floats]) -> str:
    """`kinds` has the units by part and month for each way of going short."""
    figures, states, units = outcome.figures, list(kinds), np.stack(list(kinds.values()))

    def describe(part: int) -> str:
        kind, month = np.unravel_index(units[:, part].argmax(), (len(states), len(figures.months)))
        worst = (
            f"{count_units(units[kind, part, month])} {states[kind]} in {month_name(figures.months[month])}"
        )
        first = int((units[kind, part] > SMALLEST_QUANTITY).argmax())
        since = f", first in {month_name(figures.months[first])}" if first < month else ""
        return f"{figures.parts[part]} ({worst}{since})"

    peak = units.max(axis=(0, 2))
    return _largest(np.where(peak > SMALLEST_QUANTITY, 1 + outcome.terms.weight * peak, 0), describe)


def _book_overtime(figures: Figures, schedule: Schedule) -> Iterator[str]:
    booked = overtime_to_book(schedule)
    overtime = booked.sum(axis=0)
    if not overtime.any():
        return
    machine, month = np.unravel_index(overtime.argmax(), overtime.shape)
    by_tier = zip(TIER_WORDS.values(), booked.sum(axis=(1, 2)), strict=True)
    tiers = ", ".join(f"{tier} {hours(used)}" for tier, used in by_tier if used)
    slot = _slot(figures, int(machine), int(month))
    where = f"The most is {hours(overtime.max())} on" if np.count_nonzero(overtime) > 1 else "All of it is on"
    yield f"Book {hours(overtime.sum())} of overtime ({tiers}). {where} {slot}."


def _build_ahead(outcome: Outcome, lots: BuiltAhead) -> Iterator[str]:
    if not len(lots):
        return
    figures = outcome.figures
    lot = int((outcome.terms.weight[lots.part] * lots.quantity).argmax())
    largest = (
        f"{count_units(lots.quantity[lot])} of {figures.parts[lots.part[lot]]} in "
        f"{month_name(figures.months[lots.month[lot]])}"
    )
    if len(lots) == 1:
        yield f"Build {largest}, ahead of need. {lots.reasons[lot]}"
    else:
        yield (
            f"Build {count(len(set(lots.part.tolist())), 'part')} ahead of need, starting in "
            f"{month_name(figures.months[lots.month.min()])}. The largest lot by value is {largest}. "
            f"{lots.reasons[lot]}"
        )


def _dearer_routes(figures: Figures, schedule: Schedule) -> Iterator[str]:
    routes = figures.routes
    cheapest = np.minimum.reduceat(routes.extra_cost, routes.first_of_part[:-1])
    units = schedule.by_route.sum(axis=1) * (routes.extra_cost > cheapest[routes.part])

    def describe(route: int) -> str:
        part = figures.parts[routes.part[route]]
        return f"{part} ({count_units(units[route])} on route {routes.names[route]})"

    if (units > SMALLEST_QUANTITY).any():
        yield f"Arrange the dearer routes that the plan uses: {_largest(units, describe)}."


def _best_hour(outcome: Outcome) -> Iterator[str]:
    values, figures = outcome.hour_values, outcome.figures
    if values is None or not values.rate.any():
        return
    machine, month = map(int, np.unravel_index(values.rate.argmax(), values.rate.shape))
    gain = worth(values.aim, values.rate[machine, month], figures)
    yield (
        f"Free up regular hours on {_slot(figures, machine, month)} if you can: each one "
        f"{gain}{lasting(values.holds_for[machine, month])}."
    )


def _largest(sizes: Floats, describe: Callable[..., str]) -> str:
    """The first few entries by size, each described from its indices, and a count of the others."""
    found = np.argwhere(sizes > SMALLEST_QUANTITY)
    order = np.argsort(-sizes[tuple(found.T)], kind="stable")
    shown = [describe(*at) for at in found[order[:EXAMPLES]].tolist()]
    return some_of(shown + ([f"{len(found) - EXAMPLES:,} more"] if len(found) > EXAMPLES else []))


def _slot(figures: Figures, machine: int, month: int) -> str:
    return f"{figures.machines[machine]} in {month_name(figures.months[month])}"
