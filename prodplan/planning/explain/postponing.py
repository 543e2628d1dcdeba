"""What would happen if each early lot, or the least of it that can move, were made just in time."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, rounded_down, rounded_up
from prodplan.planning.explain.early_lots import EarlyLots
from prodplan.planning.explain.room import (
    NEGLIGIBLE,
    blended_price,
    guiding_load,
    least_run,
    spare_hours,
    unit_step,
)
from prodplan.planning.groups import best_in_group, spread, value_at
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import lead_months
from prodplan.planning.outcome import Outcome
from prodplan.plant.figures import Figures

ALMOST = 1 - NEGLIGIBLE


class Move:
    """The part's own side of it. Arrays are by lot, and costs are those of one unit."""

    def __init__(self, outcome: Outcome, schedule: Schedule, lots: EarlyLots) -> None:
        terms, figures = outcome.terms, outcome.figures
        self.terms, self.schedule, self.lots = terms, schedule, lots
        early, due = (lots.part, lots.month), (lots.part, lots.in_time)
        self.route = route = _main_routes(figures, schedule)[early]
        run, made = schedule.by_route[route, lots.month], schedule.make[early]
        self.opens_a_run = lots.is_needed & (terms.needs_setup & ~schedule.runs)[route, lots.in_time]

        unit = unit_step(figures, outcome.whole_units)[lots.part]
        least = np.where(self.opens_a_run, least_run(terms, outcome.whole_units)[due], unit)
        above_min = made - terms.least[early]
        under_max = np.where(lots.is_needed, terms.most[due] - schedule.make[due], np.inf)
        above_lot = run - terms.min_lot[early]
        most = np.minimum.reduce([lots.with_later, above_min, under_max])
        is_all_free = most >= ALMOST * run
        most = np.where(is_all_free, run, np.minimum(most, above_lot))
        most = rounded_down(most, np.where(unit > NEGLIGIBLE, unit, 0.0))

        self.at_min_production = (terms.least[early] > 0) & (above_min < ALMOST * least)
        self.at_max_production = under_max < ALMOST * least
        self.under_a_multiple = (figures.lot_multiple[lots.part] > 0) & (lots.with_later < ALMOST * unit)
        self.at_min_lot = (terms.min_lot[early] > 0) & (above_lot < ALMOST * unit) & ~is_all_free
        self.splits_a_lot = (terms.min_lot[early] + terms.min_lot[due] > 0) & (most < ALMOST * least)
        # A set-up is best spread over all that can move, and a least lot moves whole or not at all.
        self.in_one_go = self.opens_a_run | ((terms.min_lot[early] > 0) & (above_lot < ALMOST * unit))
        self.units = np.where(self.in_one_go, np.maximum(most, least), unit)
        self.ends_a_run = self.in_one_go & is_all_free

    @cached_property
    def holding(self) -> Floats:
        lots = self.lots
        arrival = lots.month + lead_months(self.terms.figures)[lots.part]
        return self._held[lots.part, lots.for_month] - self._held[lots.part, arrival]

    @cached_property
    def saving(self) -> Floats:
        """Of holding, less what the later month is dearer by."""
        terms, lots = self.terms, self.lots
        early, due = (self.route, lots.month), (self.route, lots.in_time)
        dearer_run = (terms.run_cost[due] * self.opens_a_run - terms.run_cost[early]) * self.ends_a_run
        dearer_unit = terms.route_cost[due] * lots.is_needed - terms.route_cost[early]
        return self.holding - dearer_unit - dearer_run / self.units

    @cached_property
    def adds_a_run(self) -> Flags:
        return self.opens_a_run & ~self.ends_a_run

    @cached_property
    def setup_cost(self) -> Floats:
        return self.terms.run_cost[self.route, self.lots.in_time] * self.adds_a_run / self.units

    @cached_property
    def change_cost(self) -> Floats:
        lots, cost = self.lots, self.terms.change_cost
        above = np.nan_to_num(self.schedule.make - self.terms.figures.earlier)
        early, due = (lots.part, lots.month), (lots.part, lots.in_time)
        lowering = np.where(above[early] > NEGLIGIBLE, -cost[early], cost[early])
        return lowering + np.where(above[due] < -NEGLIGIBLE, -cost[due], cost[due]) * lots.is_needed

    def components(self) -> tuple[Floats, Ints, Ints]:
        """The cost of holding them meanwhile, the dearest to hold, and one that max_stock has no room for."""
        lots, bill = self.lots, self.terms.figures.bill
        lot, link = spread(bill.first_of_parent, lots.part)
        component = bill.component[link]
        start, end = (component, lots.month[lot]), (component, lots.in_time[lot])
        cost = bill.quantity[link] * (self._held[end] - self._held[start])
        room = self.terms.cap - self.schedule.stock
        months_at_cap = _running(room < np.where(self.terms.figures.whole_units, ALMOST, NEGLIGIBLE)[:, None])
        is_capped = months_at_cap[end] > months_at_cap[start]
        is_capped |= room[start] < ALMOST * bill.quantity[link] * self.units[lot]
        dearest, capped = (best_in_group(lot, len(lots), among, cost) for among in (cost > 0, is_capped))
        return _sums(lot, cost, len(lots)), value_at(component, dearest), value_at(component, capped)

    @cached_property
    def _held(self) -> Floats:
        return _running(self.terms.holding)


class Overtime(NamedTuple):
    """By lot: what a moved unit adds to the overtime bill, and where it adds the most."""

    of_units: Floats
    of_setup: Floats
    machine: Ints
    tier: Ints


class MachineMove:
    """The machines' side of it. Arrays are by operation, for the lots that some month needs."""

    def __init__(self, outcome: Outcome, schedule: Schedule, move: Move) -> None:
        self.figures, self._schedule, self._move = outcome.figures, schedule, move
        self._price, self._spare = blended_price(outcome), spare_hours(outcome, schedule)
        routes, lots, load = self.figures.routes, move.lots, schedule.load
        lot, operation = spread(routes.start, move.route)
        self.lot, operation = lot[lots.is_needed[lot]], operation[lots.is_needed[lot]]
        self.machine, self.hours = routes.machine[operation], routes.hours[operation]
        self.early, self.due = (self.machine, lots.month[self.lot]), (self.machine, lots.in_time[self.lot])

        self._setup, moved = routes.setup_hours[operation], self.hours * move.units[self.lot]
        self._added = moved + self._setup * move.opens_a_run[self.lot]
        freed = moved + self._setup * move.ends_a_run[self.lot]
        guide, noise = guiding_load(outcome, schedule), 1e-9 * (1 + load)
        self._raised = np.maximum(load[self.due] + self._added, guide[self.due]) + noise[self.due]
        self._lowered = np.minimum(load[self.early] - freed, guide[self.early]) - noise[self.early]

    def without_room(self) -> tuple[Ints, Flags, Flags]:
        """By lot: the machine with no room that matters most, or NONE. Then whether it has hours left,
        though too few, and whether it is total_overtime_limit that leaves it none."""
        all_hours, spare = self.figures.all_hours[self.due], self._spare[self.due]
        worth = self.hours * self._price[self.due]
        chosen = best_in_group(self.lot, len(self._move.lots), self._added > spare, worth, all_hours == 0)
        is_pooled = self._raised * (1 + NEGLIGIBLE) < all_hours
        is_pooled &= np.isfinite(self.figures.total_overtime_limit)[self.due[1]]
        return value_at(self.machine, chosen), value_at(spare, chosen) > 0, value_at(is_pooled, chosen) > 0

    def overtime(self) -> Overtime:
        move, lot, count = self._move, self.lot, len(self._move.lots)
        step, units = self.figures.overtime_step, move.units[lot]
        due_cost, tier = last_hour(self.figures, self.due, self._raised)
        # The hours of a shift that is booked are paid for, worked or not.
        early_cost = last_hour(self.figures, self.early, self._lowered)[0] * (step[self.early] == 0)
        paid = (self.figures.regular_hours + self._schedule.overtime.sum(axis=0))[self.due]
        shifts = rounded_up(np.maximum(self._raised - paid, 0), step[self.due], 0.0)
        hours = self.hours + self._setup * move.ends_a_run[lot] / units
        extra = np.where(step[self.due] > 0, shifts / units, hours) * due_cost - hours * early_cost
        setup = due_cost * self._setup * move.adds_a_run[lot] / units * (step[self.due] == 0)
        chosen = best_in_group(lot, count, extra > 0, extra)
        machine, tier = value_at(self.machine, chosen), value_at(tier, chosen)
        return Overtime(_sums(lot, extra, count), _sums(lot, setup, count), machine, tier)


def last_hour(figures: Figures, where: tuple[Ints, Ints], load: Floats) -> tuple[Floats, Ints]:
    """The cost and the tier of the hour that brings each machine-month to that load."""
    ladder = overtime_ladder(figures)
    rung = (load > ladder.start[:, *where]).sum(axis=0) - 1
    return np.where(rung >= 0, ladder.cost[rung, *where], 0.0), ladder.tier[rung, *where]


def _main_routes(figures: Figures, schedule: Schedule) -> Ints:
    """By part and month: the route that makes the most."""
    routes = figures.routes
    starts = routes.first_of_part[:-1]
    is_largest = schedule.by_route == np.maximum.reduceat(schedule.by_route, starts)[routes.part]
    return np.maximum.reduceat(is_largest * np.arange(len(routes.part))[:, None], starts)


def _running(by_month: np.ndarray) -> np.ndarray:
    """The sum of the months before each. A further column, which NONE selects, has that of them all."""
    return np.pad(np.cumsum(by_month, axis=1), ((0, 0), (1, 0)))


def _sums(lot: Ints, figures: Floats, lot_count: int) -> Floats:
    return np.bincount(lot, figures, lot_count).astype(np.float64)
