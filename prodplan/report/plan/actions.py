"""The few things that a plan asks someone to do."""

from collections.abc import Iterator

import numpy as np

from prodplan.arrays import ever
from prodplan.planning.explain.early_lots import EarlyLots
from prodplan.planning.explain.room import is_cure_confirmed, is_in_lots, is_in_multiples, withheld_overtime
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.outcome import Outcome
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.plan.loads import Loads, curing_hours, overtime_to_book
from prodplan.report.wording import (
    FREEZE,
    NAMES_SHOWN,
    TIER_WORDS,
    bound_name,
    count,
    count_units,
    figure,
    hours,
    largest,
    name_parts,
    name_some,
    part_name,
    priced,
    when,
)

MOST_PLACES = 40  # a longer list of missing hours is left whole to its sheet, rather than cut
WORTH_TELLING = 0.001  # share of the total cost


def find_hours(outcome: Outcome, purpose: str, sheet: str = "Bottlenecks") -> Iterator[str]:
    figures, cure = outcome.figures, outcome.cure
    places = np.argwhere(cure).tolist()
    if not places:
        return
    if len(places) == 1:
        ((machine, month),) = places
        typed, slot = curing_hours(outcome)[machine, month], _slot(figures, machine, month)
        how = f" On Machines by month, that is a regular_hours of {figure(typed)}." if typed > 0 else ""
        yield (
            f"Find {hours(cure.sum())} on {slot}, beyond all its limits, to "
            f"{purpose}.{how}{_how_sure(outcome)}{_how_hours_count(outcome)}"
        )
        return

    def on_machine(machine: int) -> str:
        months = np.flatnonzero(cure[machine]).tolist()
        return f"on {figures.machines[machine]}, " + some_of(
            [f"{hours(cure[machine, month])} in {when(figures, month)}" for month in months], len(months)
        )

    machines = np.argsort(-cure.sum(axis=1), kind="stable")[: ever(cure).sum()].tolist()
    if len(places) > MOST_PLACES:
        where = (
            f", on {count(len(machines), 'machine')}. The {sheet} sheet has each, and its regular_hours to "
            "type in."
        )
    else:
        where = (
            f": {'; '.join(map(on_machine, machines))}. The {sheet} sheet has the regular_hours to type in."
        )
    notes = _how_sure(outcome) + _how_hours_count(outcome)
    yield f"Find {hours(cure.sum())} beyond all limits to {purpose}{where}{notes}"


def raise_total_overtime(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    figures, withheld = outcome.figures, withheld_overtime(outcome, schedule) > 0
    if withheld.any():
        months = [when(figures, month) for month in np.flatnonzero(withheld.any(axis=0)).tolist()]
        yield (
            f"Consider raising total_overtime_limit in {some_of(months, NAMES_SHOWN)}: it leaves overtime "
            f"unused on {name_some(figures.machines, ever(withheld))}, where hours are missing."
        )


def lower_firm_production(outcome: Outcome) -> Iterator[str]:
    """Names the parts whose firm production takes the most hours where they are missing, on any route."""
    figures, routes, is_short = outcome.figures, outcome.figures.routes, np.where(outcome.cure > 0, 1.0, 0.0)
    a_unit, a_run = (
        np.maximum.reduceat(by_route, routes.first_of_part[:-1])
        for by_route in (routes.price(is_short), routes.setup_price(is_short))
    )
    # A parent's firm quantity also takes the hours of its components, then or earlier.
    below, bill = np.maximum.accumulate(a_unit, axis=1), figures.bill
    for links in reversed(bill.links_by_level):
        added = bill.quantity[links, None] * below[bill.component[links]]
        for table in (a_unit, below):
            np.add.at(table, bill.parent[links], added)
    taken = figures.min_production * a_unit + (figures.min_production > 0) * a_run
    if (taken > SMALLEST_QUANTITY).any():
        part, month = np.unravel_index(taken.argmax(), taken.shape)
        bound = bound_name(figures, "min_production", int(part), int(month))
        firm = "frozen quantity" if bound == FREEZE else bound
        yield f"Or lower the {firm} that takes those hours: that of {name_parts(figures, taken.sum(axis=1))}."


def book_overtime(figures: Figures, schedule: Schedule) -> Iterator[str]:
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


def build_ahead(outcome: Outcome, lots: EarlyLots, reasons: list[str]) -> Iterator[str]:
    if not len(lots):
        return
    figures = outcome.figures
    lot = int((outcome.terms.weight[lots.part] * lots.quantity).argmax())
    most = (
        f"{count_units(lots.quantity[lot])} of {part_name(figures, lots.part[lot])} in "
        f"{when(figures, lots.month[lot])}"
    )
    if len(lots) == 1:
        yield f"Build {most}, ahead of need. {reasons[lot]}"
    else:
        yield (
            f"Build {count(len(set(lots.part.tolist())), 'part')} ahead of need, starting in "
            f"{when(figures, lots.month.min())}. The largest lot by value is {most}. {reasons[lot]}"
        )


def dearer_routes(figures: Figures, schedule: Schedule) -> Iterator[str]:
    routes = figures.routes
    cheapest = np.minimum.reduceat(routes.extra_cost, routes.first_of_part[:-1])
    units = schedule.by_route.sum(axis=1) * (routes.extra_cost > cheapest[routes.part])

    def describe(route: int) -> str:
        return (
            f"{count_units(units[route])} of {part_name(figures, routes.part[route])} on route "
            f"{routes.names[route]}"
        )

    if (is_used := units > SMALLEST_QUANTITY).any():
        yield f"Arrange the dearer routes that the plan uses: {some_of(largest(units * is_used, describe))}."


def free_up_hours(loads: Loads, schedule: Schedule) -> Iterator[str]:
    """Where they are worth the most in all. A short plan's cost is no guide: its advice is the cure."""
    outcome, figures, worth = loads.outcome, loads.figures, loads.worth_in_all
    if (
        schedule.is_short
        or is_in_multiples(outcome)  # a few hours more may hold no further multiple
        or loads.values.aim != "cost"
        or worth.max(initial=0) <= WORTH_TELLING * schedule.costs.total
    ):
        return
    machine, month = map(int, np.unravel_index(worth.argmax(), worth.shape))
    yield (
        f"Free up {hours(loads.worth_having[machine, month])} of regular time on "
        f"{_slot(figures, machine, month)} if you can: that {saves(outcome, worth[machine, month])}, at "
        f"{priced(loads.values.rate[machine, month], figures)} an hour."
    )


def saves(outcome: Outcome, value: float) -> str:
    """Rates are those of the plan in fractions of a unit, and with its own runs."""
    is_exact = not (outcome.whole_units or outcome.terms.has_lots)
    runs = " with the same runs" if outcome.terms.has_lots else ""
    return f"saves {'' if is_exact else 'about '}{priced(value, outcome.figures)}{runs}"


def _how_sure(outcome: Outcome) -> str:
    """With lots or shifts, the search finds hours that do, and does not prove them the fewest."""
    if outcome.cured is None or not is_in_lots(outcome):
        return ""
    if not is_cure_confirmed(outcome):
        return " The search found no better plan with them, so plan again with them before booking any."
    enough = "" if outcome.cured.is_short else "are enough, and "
    return f" These hours {enough}may be more than is needed."


def _how_hours_count(outcome: Outcome) -> str:
    figures, is_short = outcome.figures, outcome.cure > 0
    notes = ""
    if (figures.machine_count[is_short] == 0).any():
        notes += " Where machine_count is 0, a machine is needed first."
    elif (figures.machine_count[is_short] != 1).any():
        notes += " The hours to find are for all identical machines together, and regular_hours for each."
    conditions = {
        "in whole steps of overtime_step": figures.overtime_step[is_short].any(),
        "within total_overtime_limit": np.isfinite(figures.total_overtime_limit[is_short.any(axis=0)]).any(),
    }
    if holding := [condition for condition, holds in conditions.items() if holds]:
        notes += f" As overtime, they count only {some_of(holding)}."
    return notes


def _slot(figures: Figures, machine: int, month: int) -> str:
    return f"{figures.machines[machine]} in {when(figures, month)}"
