"""Why each quantity is made before the month that needs it.

Each early lot is moved, in thought, to the month that it is for. Its cause is whatever forbids that move, or
else the largest of the costs that outweigh the holding that it would save.
"""

from dataclasses import dataclass, replace
from enum import IntEnum, auto

import numpy as np

from prodplan.arrays import Flags, Ints
from prodplan.planning.explain.chains import Crowding, crowding_below, peaks_behind
from prodplan.planning.explain.early_lots import EarlyLots, early_lots
from prodplan.planning.explain.postponing import MachineMove, Move, last_hour
from prodplan.planning.explain.room import NEGLIGIBLE, guiding_load, spare_hours
from prodplan.planning.groups import NONE
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome


class Cause(IntEnum):
    MIN_PRODUCTION = auto()
    MAX_PRODUCTION = auto()
    MULTIPLE = auto()
    MIN_LOT = auto()  # the run is as small as it may be
    SPLIT_LOT = auto()  # as two runs, one would be under min_lot
    CHEAPER_MONTH = auto()
    CLOSED_MACHINE = auto()
    SETUP = auto()
    TOTAL_OVERTIME = auto()
    NO_ROOM_FOR_A_RUN = auto()
    FULL_MACHINE = auto()
    COMPONENT_AT_MAX_STOCK = auto()
    DEARER_OVERTIME = auto()
    SHIFT = auto()
    COMPONENT_ON_HAND = auto()
    EARLIER_PLAN = auto()
    EQUAL_COST = auto()
    WHOLE_UNITS = auto()
    NO_SINGLE_CAUSE = auto()


NO_ROOM = [Cause.CLOSED_MACHINE, Cause.TOTAL_OVERTIME, Cause.NO_ROOM_FOR_A_RUN, Cause.FULL_MACHINE]
DEAR_HOURS = [Cause.DEARER_OVERTIME, Cause.SHIFT]
OF_COMPONENTS = [Cause.COMPONENT_AT_MAX_STOCK, Cause.COMPONENT_ON_HAND]


@dataclass(frozen=True, eq=False)
class BuiltAhead(EarlyLots):
    """Each index is NONE where it has no part in the cause."""

    cause: Ints  # values of Cause
    machine: Ints
    crowded: Ints  # the month that is avoided; earlier than `in_time` where a component has a lead time
    tier: Ints  # of the overtime avoided
    component: Ints  # with a machine: it is this, at any depth, that lacks the hours
    # The later months whose work is what crowds the machine.
    peak_start: Ints
    peak_end: Ints


def built_ahead(outcome: Outcome) -> BuiltAhead:
    """Every quantity of the plan that is made early, with its cause."""
    terms, figures, schedule = outcome.terms, outcome.figures, outcome.schedule
    if schedule is None:
        raise ValueError("an infeasible plant has no schedule to explain")
    lots = early_lots(terms, schedule, outcome.whole_units)
    move = Move(outcome, schedule, lots)
    machines = MachineMove(outcome, schedule, move)
    full, has_some_left, is_pooled = machines.without_room()
    overtime = machines.overtime()
    component_cost, on_hand, capped = move.components()

    costs = {
        Cause.DEARER_OVERTIME: overtime.of_units,
        Cause.SETUP: move.setup_cost + overtime.of_setup,
        Cause.COMPONENT_ON_HAND: component_cost,
        Cause.EARLIER_PLAN: move.change_cost,
    }
    by_kind, tie = np.array(list(costs.values())), NEGLIGIBLE * move.holding
    is_dearer = (by_kind.max(axis=0) > 0) & (by_kind.sum(axis=0) >= move.saving - tie)
    is_full = full != NONE
    ranked: list[tuple[Flags, Cause | Ints]] = [
        (move.at_min_production, Cause.MIN_PRODUCTION),
        (move.at_max_production, Cause.MAX_PRODUCTION),
        (move.under_a_multiple & outcome.whole_units, Cause.MULTIPLE),
        (move.at_min_lot, Cause.MIN_LOT),
        (move.splits_a_lot, Cause.SPLIT_LOT),
        (move.saving < -tie, Cause.CHEAPER_MONTH),
        (is_full & (_at(figures.all_hours, full, lots.in_time) == 0), Cause.CLOSED_MACHINE),
        ((move.setup_cost > 0) & (move.setup_cost >= move.saving), Cause.SETUP),
        (is_pooled, Cause.TOTAL_OVERTIME),
        (has_some_left & (move.in_one_go | (move.units > 1)), Cause.NO_ROOM_FOR_A_RUN),
        (is_full, Cause.FULL_MACHINE),
        (capped != NONE, Cause.COMPONENT_AT_MAX_STOCK),
        (is_dearer, np.array(list(costs))[by_kind.argmax(axis=0)]),
        (move.saving <= tie, Cause.EQUAL_COST),
        (_is_rounding(outcome, schedule, lots), Cause.WHOLE_UNITS),
    ]
    cause = np.select([holds for holds, _ in ranked], [cause for _, cause in ranked], Cause.NO_SINGLE_CAUSE)
    in_shifts = _at(figures.overtime_step, overtime.machine, lots.in_time) > 0
    cause[(cause == Cause.DEARER_OVERTIME) & in_shifts] = Cause.SHIFT

    is_dear = np.isin(cause, DEAR_HOURS)
    machine = np.select([np.isin(cause, NO_ROOM), is_dear], [full, overtime.machine], NONE)
    of_components = [cause == each for each in OF_COMPONENTS]
    found = BuiltAhead(
        **vars(lots),
        cause=cause,
        machine=machine,
        crowded=lots.in_time.copy(),
        tier=np.where(is_dear, overtime.tier, NONE),
        component=np.select(of_components, [capped, on_hand], NONE),
        peak_start=np.full(len(lots), NONE),
        peak_end=np.full(len(lots), NONE),
    )
    # Only the lots that are early for want of hours are a sign of a peak.
    hours = machines.hours * (lots.quantity * (machine != NONE))[machines.lot]
    below = _blame_components(outcome, schedule, found)
    ahead, made_earlier = np.zeros((2, *schedule.load.shape))
    for table, own, months in ((ahead, machines.early, below.early), (made_earlier, machines.due, below.due)):
        np.add.at(table, own, hours)
        np.add.at(table, (below.machine, months), below.hours * lots.quantity[below.lot])
    first, last = peaks_behind(figures.regular_hours, schedule.load, ahead, made_earlier)
    return replace(
        found,
        peak_start=_at(first, found.machine, found.crowded),
        peak_end=_at(last, found.machine, found.crowded),
    )


def _blame_components(outcome: Outcome, schedule: Schedule, found: BuiltAhead) -> Crowding:
    """Where the component that a lot uses up is itself made early for want of hours, gives it that cause."""
    figures = outcome.figures
    lots = np.flatnonzero(np.isin(found.cause, OF_COMPONENTS) & found.is_needed)
    below = crowding_below(outcome, schedule, found.part[lots], found.month[lots], found.in_time[lots])
    lots, at = lots[below.lot], (below.machine, below.due)
    raised = np.maximum(schedule.load, guiding_load(outcome, schedule))[at] * (1 + NEGLIGIBLE) + NEGLIGIBLE
    is_full, all_hours = spare_hours(outcome, schedule)[at] == 0, figures.all_hours[at]
    is_pooled = is_full & (raised < all_hours) & np.isfinite(figures.total_overtime_limit)[below.due]
    found.cause[lots] = np.select(
        [all_hours == 0, is_pooled, is_full],
        [Cause.CLOSED_MACHINE, Cause.TOTAL_OVERTIME, Cause.FULL_MACHINE],
        Cause.DEARER_OVERTIME,
    )
    tier = last_hour(figures, at, np.maximum(raised, figures.regular_hours[at] + NEGLIGIBLE))[1]
    found.machine[lots], found.crowded[lots], found.component[lots] = *at, below.component
    found.tier[lots] = np.where(is_full, NONE, tier)
    return below._replace(lot=lots)


def _is_rounding(outcome: Outcome, schedule: Schedule, lots: EarlyLots) -> Flags:
    """The fractional plan with the same runs holds less."""
    guide, arrival = outcome.guide.schedule or schedule, lots.month + outcome.figures.lead_time[lots.part]
    held = lots.part, arrival.astype(np.int64)
    return np.asarray(outcome.whole_units & (guide.stock[held] < schedule.stock[held] - NEGLIGIBLE))


def _at(table: np.ndarray, machine: Ints, month: Ints) -> np.ndarray:
    """NONE where the machine is."""
    return np.pad(table, ((0, 1), (0, 0)), constant_values=NONE)[machine, month]
