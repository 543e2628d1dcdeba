"""Parts whose least run cannot be made, as far as the figures alone can tell."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, ever, rounded_up
from prodplan.planning.explain.room import NEGLIGIBLE, least_run
from prodplan.planning.groups import NONE
from prodplan.planning.model.terms import Terms, lead_months


class Bar(IntEnum):
    """What a least run does not fit under."""

    MAX_PRODUCTION = auto()
    MAX_STOCK = auto()
    HOURS = auto()


class BarredRuns(NamedTuple):
    """By part and the month in which the run would start."""

    bar: Ints  # values of Bar, or NONE
    machine: Ints  # that has too few hours, or NONE


class LotConflict(NamedTuple):
    part: int
    month: int  # in which the run would have to start
    bar: Bar
    machine: int


def has_least_run(terms: Terms, whole_units: bool) -> Flags:
    """By part and month: more than a single unit."""
    return (terms.min_lot > 0) | ((terms.figures.lot_multiple > 0) & whole_units)[:, None]


def barred_runs(terms: Terms, whole_units: bool) -> BarredRuns:
    figures, months = terms.figures, np.arange(len(terms.figures.months))
    in_lots, size = has_least_run(terms, whole_units), least_run(terms, whole_units)
    # Firm quantities between which there is no multiple are made all the same.
    multiple = (figures.lot_multiple * whole_units)[:, None]
    no_multiple = rounded_up(np.maximum(terms.least, terms.min_lot), multiple) > terms.most
    size = np.where((terms.least > 0) & no_multiple, terms.min_lot, size)

    arrival = months + lead_months(figures)[:, None]
    room = terms.cap + np.cumsum(terms.need, axis=1) + _most_used(terms, size * in_lots)[:, None]
    room = np.take_along_axis(room, np.minimum(arrival, months[-1]), axis=1)
    machine = _machine_too_small(terms, size, in_lots)
    bars = {
        Bar.MAX_PRODUCTION: in_lots & (size > terms.most + NEGLIGIBLE),
        Bar.MAX_STOCK: in_lots & (size > room + NEGLIGIBLE) & (arrival < len(months)),
        Bar.HOURS: machine != NONE,
    }
    bar = np.where(terms.most > 0, np.select(list(bars.values()), list(bars), NONE), NONE)
    return BarredRuns(bar, np.where(bar == Bar.HOURS, machine, NONE))


def lot_conflicts(terms: Terms, whole_units: bool) -> list[LotConflict]:
    """One for each part that has a firm run barred, or every run that would meet its first need."""
    figures, months = terms.figures, np.arange(len(terms.figures.months))
    if not (terms.needs_setup.any() or figures.lot_multiple.any()):
        return []
    bar, machine = barred_runs(terms, whole_units)
    is_due = np.cumsum(terms.need, axis=1) + terms.target > NEGLIGIBLE
    total = terms.need.sum(axis=1, keepdims=True)
    # When parents will take a component is for the plan to say, so its need counts as the last month's.
    is_due[:, -1:] |= figures.bill.gross(np.maximum(total, 0)) + np.minimum(total, 0) > NEGLIGIBLE
    in_time = months <= (is_due.argmax(axis=1) - lead_months(figures))[:, None]
    has_no_run = ever(is_due) & ~ever(in_time & (bar == NONE) & (terms.most > 0))
    for_need, firm = (bar != NONE) & in_time & has_no_run[:, None], (bar != NONE) & (terms.least > 0)
    month = np.where(ever(firm), firm.argmax(axis=1), (for_need * months).argmax(axis=1))
    return [
        LotConflict(part, int(month[part]), Bar(bar[part, month[part]]), int(machine[part, month[part]]))
        for part in np.flatnonzero(ever(firm | for_need)).tolist()
    ]


def _most_used(terms: Terms, least_lot: Floats) -> Floats:
    """By part: what parents could be expected to take over the whole horizon."""
    own = np.maximum(terms.need, 0) + terms.least + least_lot + np.maximum(terms.target, terms.priced_safety)
    bill = terms.figures.bill
    return bill.used(bill.gross(own.sum(axis=1, keepdims=True)))[:, 0]


def _machine_too_small(terms: Terms, size: Floats, in_lots: Flags) -> Ints:
    """By part and month: where no route has the hours for a least run, a machine that lacks them."""
    figures, routes = terms.figures, terms.figures.routes
    route, part = routes.of_operation, routes.part[routes.of_operation]
    allowed = np.minimum(figures.all_hours, figures.regular_hours + figures.total_overtime_limit)
    hours = allowed[routes.machine]
    too_long = routes.setup_hours[:, None] + routes.hours[:, None] * size[part] > hours
    # A machine that is closed, or too slow for one unit, is not a matter of lots.
    is_of_lots = (hours > 0) & (in_lots[part] | (routes.setup_hours > 0)[:, None])

    is_barred, machine = np.zeros((len(routes.part), size.shape[1]), np.bool_), np.full(size.shape, NONE)
    operation, month = np.nonzero(too_long)
    is_barred[route[operation], month] = True
    operation, month = (index[::-1] for index in np.nonzero(too_long & is_of_lots))
    machine[part[operation], month] = routes.machine[operation]
    return np.where(np.logical_and.reduceat(is_barred, routes.first_of_part[:-1]), machine, NONE)
