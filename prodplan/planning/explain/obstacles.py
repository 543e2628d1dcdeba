"""What keeps more of each part from being in stock by each month: in the part itself, or in a component."""

from copy import deepcopy
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.explain.lot_conflicts import Bar, barred_runs, has_least_run
from prodplan.planning.explain.room import (
    NEGLIGIBLE,
    blended_price,
    guiding_load,
    least_run,
    spare_hours,
    unit_step,
)
from prodplan.planning.groups import NONE
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms, arrivals, lead_months, least_from_here_on
from prodplan.planning.outcome import Outcome


class Obstacle(IntEnum):
    LEAD_TIME = auto()
    MAX_PRODUCTION = auto()
    MAX_STOCK = auto()  # with max_production: too little can be made in time, and no more before
    LOT_OVER_MAX_PRODUCTION = auto()
    LOT_OVER_MAX_STOCK = auto()
    LONG_RUN = auto()  # a set-up and a least run take more hours than the month has
    WHOLE_UNITS = auto()
    MACHINE = auto()
    NO_ROOM_FOR_A_RUN = auto()
    TOTAL_OVERTIME = auto()
    NO_SINGLE_CAUSE = auto()


OF_BARS = {
    Bar.MAX_PRODUCTION: Obstacle.LOT_OVER_MAX_PRODUCTION,
    Bar.MAX_STOCK: Obstacle.LOT_OVER_MAX_STOCK,
    Bar.HOURS: Obstacle.LONG_RUN,
}
# Strengths. A sure obstacle holds in the last month in which a run would be in time.
SURE = 1.0
WORTH = 0.2  # the most that the price of a machine's hours adds
ON_HAND = 0.9  # the share that is left where the component has stock, though none to spare


class Blame(NamedTuple):
    """By part and the month by which more is wanted in stock."""

    strength: Floats  # zero where nothing is to blame
    obstacle: Ints
    culprit: Ints  # the part that has the obstacle
    month: Ints  # in which a run of it meets the obstacle
    machine: Ints

    @staticmethod
    def nothing(terms: Terms) -> "Blame":
        part, month = np.indices(terms.need.shape)[0], np.indices(terms.need.shape)[1]
        obstacle, machine = np.full_like(part, Obstacle.NO_SINGLE_CAUSE), np.full_like(part, NONE)
        return Blame(np.zeros(part.shape), obstacle, part, month, machine)

    def or_else(self, other: "Blame", wanted: Flags | bool = True) -> "Blame":
        """With the other's blame where this has none."""
        taken = wanted & (self.strength == 0) & (other.strength > 0)
        return Blame._make(np.where(taken, new, own) for own, new in zip(self, other, strict=True))

    @property
    def is_sure(self) -> Flags:
        return self.strength > SURE / 2 + WORTH


def limits(terms: Terms, schedule: Schedule) -> Blame:
    """Those that no hours can lift, and that hold in fractions of a unit too."""
    start = _start(terms)
    last_open = _by_arrival(terms, _last(schedule.make < terms.most - NEGLIGIBLE))
    last_at_cap = np.roll(_last(schedule.stock >= terms.cap - NEGLIGIBLE), 1, axis=1)
    is_shut = last_open < start
    is_capped = (last_open != NONE) & (last_at_cap >= last_open + lead_months(terms.figures)[:, None])
    obstacle = np.select(
        [start < 0, is_shut & is_capped], [Obstacle.LEAD_TIME, Obstacle.MAX_STOCK], Obstacle.MAX_PRODUCTION
    )
    strength = np.select([last_open == NONE, is_shut & is_capped, is_shut], [SURE, SURE, SURE / 2], 0.0)
    blame = Blame(strength, obstacle, _itself(terms), np.maximum(start, 0), np.full_like(start, NONE))
    return _through_the_bill(blame, terms, _spare_units(terms, schedule), np.zeros_like(terms.need))


def lots(outcome: Outcome, schedule: Schedule) -> Blame:
    """Runs that the figures bar, and least runs for which this schedule has left no room."""
    terms, start, more = outcome.terms, _start(outcome.terms), least_addition(outcome, schedule)
    bar, machine = (_by_arrival(terms, table) for table in barred_runs(terms, outcome.whole_units))
    obstacle = np.select([bar == each for each in OF_BARS], list(OF_BARS.values()), NONE)
    barred = Blame(SURE * (bar != NONE), obstacle, _itself(terms), start, machine)

    lot = more * (has_least_run(terms, outcome.whole_units) & (more > 1))
    over_production = arrivals(terms.figures, lot * (schedule.make + lot > terms.most + NEGLIGIBLE)) > 0
    room = least_from_here_on(terms.cap - (schedule.stock - schedule.late))
    over_stock = arrivals(terms.figures, lot) > room + NEGLIGIBLE
    # Later runs could give way to a lot, and parents could take more of it, so only this much is sure.
    is_sure = arrivals(terms.figures, lot) > terms.cap - (schedule.stock - schedule.late) + NEGLIGIBLE
    is_sure = (is_sure & ~terms.figures.bill.is_component[:, None]) | over_production
    no_room = Blame(
        np.select([is_sure, over_stock], [SURE, SURE / 2], 0.0),
        np.where(over_production, Obstacle.LOT_OVER_MAX_PRODUCTION, Obstacle.LOT_OVER_MAX_STOCK),
        _itself(terms),
        start,
        np.full_like(start, NONE),
    )
    return _through_the_bill(barred.or_else(no_room), terms, _spare_units(terms, schedule), more)


def machines(outcome: Outcome, schedule: Schedule) -> Blame:
    """The machine that had no room most recently. Of several, the one whose hours are worth the most."""
    terms, figures, routes = outcome.terms, outcome.figures, outcome.figures.routes
    part, spare = routes.part[routes.of_operation], spare_hours(outcome, schedule)[routes.machine]
    needed = hours_for_more(outcome, schedule)
    last_full = _last(needed > spare)
    start = _start(terms)[part]
    full_in = np.where(start >= 0, np.take_along_axis(last_full, np.maximum(start, 0), axis=1), NONE)
    operation, month = np.nonzero(full_in != NONE)
    machine, when = routes.machine[operation], full_in[operation, month]

    worth = routes.hours[operation] * blended_price(outcome)[machine, when].clip(0)
    strength = (SURE + WORTH * worth / (worth.max(initial=0) or 1)) / (1 + start[operation, month] - when)
    unused = (figures.all_hours - np.maximum(schedule.load, guiding_load(outcome, schedule)))[machine, when]
    needed, spare = needed[operation, when], spare[operation, when]
    is_pooled = np.isfinite(figures.total_overtime_limit)[when] & (unused > needed + NEGLIGIBLE)
    is_a_run = (spare > 0) & (needed > routes.hours[operation])
    obstacle = np.select(
        [is_pooled, is_a_run], [Obstacle.TOTAL_OVERTIME, Obstacle.NO_ROOM_FOR_A_RUN], Obstacle.MACHINE
    )

    blame = Blame.nothing(terms)
    _keep_strongest(
        blame, (part[operation], month), Blame(strength, obstacle, part[operation], when, machine)
    )
    spare_units = np.minimum(
        *(_spare_units(terms, each) for each in (schedule, outcome.guide.schedule or schedule))
    )
    return _through_the_bill(blame, terms, spare_units, least_addition(outcome, schedule))


def least_addition(outcome: Outcome, schedule: Schedule) -> Floats:
    """By part and month: to the run that there is, or as a new one."""
    step = unit_step(outcome.figures, outcome.whole_units)[:, None]
    return np.where(schedule.make > 0, step, least_run(outcome.terms, outcome.whole_units))


def hours_for_more(outcome: Outcome, schedule: Schedule) -> Floats:
    """By operation and month: what the least addition to its route takes."""
    routes = outcome.figures.routes
    part, hours = routes.part[routes.of_operation], routes.hours[:, None]
    new_run = routes.setup_hours[:, None] + hours * least_run(outcome.terms, outcome.whole_units)[part]
    step = unit_step(outcome.figures, outcome.whole_units)[part, None]
    return np.where(schedule.runs[routes.of_operation], hours * step, new_run)


def _through_the_bill(blame: Blame, terms: Terms, spare: Floats, more: Floats) -> Blame:
    """From the bottom up, a part takes on the blame of a component with too little to spare for `more`."""
    bill, start = terms.figures.bill, _start(terms)
    if not len(bill):
        return blame
    blame, lasting = deepcopy(blame), least_from_here_on(spare)
    for links in reversed(bill.links_by_level):
        row, month = np.nonzero(start[bill.parent[links]] >= 0)
        parent, wanted = bill.parent[links[row]], bill.quantity[links[row]]
        source = bill.component[links[row]], start[parent, month]
        wanted = wanted * more[parent, source[1]] + NEGLIGIBLE
        share = np.select([spare[source] < wanted, lasting[source] < wanted], [1.0, ON_HAND], 0.0)
        found = Blame(blame.strength[source] * share, *(table[source] for table in blame[1:]))
        _keep_strongest(blame, (parent, month), found)
    return blame


def _keep_strongest(blame: Blame, where: tuple[Ints, Ints], found: Blame) -> None:
    stronger = np.flatnonzero(found.strength > blame.strength[where])
    order = stronger[np.argsort(found.strength[stronger], kind="stable")]  # of a cell's, the last one stays
    for table, values in zip(blame, found, strict=True):
        table[where[0][order], where[1][order]] = values[order]


def _spare_units(terms: Terms, schedule: Schedule) -> Floats:
    return schedule.stock - schedule.late - terms.target


def _start(terms: Terms) -> Ints:
    """By part and month: when a run must start to be in stock by then. Below zero, that is past."""
    return np.arange(len(terms.figures.months)) - lead_months(terms.figures)[:, None]


def _by_arrival(terms: Terms, by_start: Ints) -> Ints:
    start = _start(terms)
    return np.where(start >= 0, np.take_along_axis(by_start, np.maximum(start, 0), axis=1), NONE)


def _last(flags: Flags) -> Ints:
    """The latest month up to each that has the flag, or NONE."""
    return np.maximum.accumulate(np.where(flags, np.arange(flags.shape[1]), NONE), axis=1)


def _itself(terms: Terms) -> Ints:
    return np.indices(terms.need.shape)[0]
