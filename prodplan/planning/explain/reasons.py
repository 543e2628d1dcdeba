"""Why each quantity is made before the month that needs it.

Units are matched to needs first in, first out. A stock target is a need of its own month, so keeping it is
not building ahead. Each early lot is then moved, in thought, to the month that it is for: its cause is
whatever forbids that move or makes it dearer.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.groups import NONE, best_in_group, spread, value_at
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Outcome
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures

NEGLIGIBLE = 1e-6
# A whole plan this near to the fractional plan's load is held by the same limit.
NEARLY = 0.01


class Cause(IntEnum):
    """Where several hold, the first is given."""

    MIN_PRODUCTION = 0
    MAX_PRODUCTION = 1
    CHEAPER_MONTH = 2
    CLOSED_MACHINE = 3
    FULL_MACHINE = 4
    DEARER_OVERTIME = 5
    EQUAL_COST = 6
    WHOLE_UNITS = 7


WORDING = {
    Cause.MIN_PRODUCTION: "min_production asks for this much in {made}.",
    Cause.MAX_PRODUCTION: "max_production allows no more in {due}.",
    Cause.CHEAPER_MONTH: "It is cheaper to make in {made} than in {due}, even after holding it.",
    Cause.CLOSED_MACHINE: "{machine} has no hours in {due}.",
    Cause.FULL_MACHINE: "{machine} is full in {due}.",
    Cause.DEARER_OVERTIME: "Making it in {due} would take dearer {tier} overtime on {machine}.",
    Cause.EQUAL_COST: "It costs no more to make it this early.",
    Cause.WHOLE_UNITS: "It comes from rounding to whole units.",
}
TIER_WORDS = dict(zip(TIERS, ("Saturday", "night", "Sunday"), strict=True))


@dataclass(frozen=True, eq=False)
class BuiltAhead:
    """One entry for each early lot, sorted by part and month. Indices refer to the plant's figures."""

    figures: Figures
    part: Ints
    month: Ints  # in which it is made
    for_month: Ints  # NONE if no month needs it
    quantity: Floats
    cause: Ints  # values of Cause
    machine: Ints  # NONE unless a machine is the cause
    tier: Ints  # of the overtime avoided, or NONE

    def __len__(self) -> int:
        return len(self.part)

    @cached_property
    def reasons(self) -> list[str]:
        """A sentence for each lot."""
        keys = np.stack([self.cause, self.month, self.for_month, self.machine, self.tier]) - NONE
        codes = np.ravel_multi_index(tuple(keys), tuple(keys.max(axis=1, initial=0) + 1))
        _, examples, kind = np.unique(codes, return_index=True, return_inverse=True)
        sentences = [self._sentence(lot) for lot in examples]
        return [sentences[index] for index in kind.tolist()]

    def _sentence(self, lot: int) -> str:
        months, machine = self.figures.months, self.machine[lot]
        return WORDING[Cause(self.cause[lot])].format(
            made=months[self.month[lot]],
            due=months[self.for_month[lot]],
            machine="" if machine == NONE else self.figures.machines[machine],
            tier=TIER_WORDS[TIERS[self.tier[lot]]],
        )


def built_ahead(outcome: Outcome) -> BuiltAhead:
    """Every quantity of the plan that is made early, with its cause."""
    terms, figures = outcome.terms, outcome.figures
    schedule, fractional = outcome.schedule, outcome.relaxation.schedule
    if schedule is None or fractional is None:
        raise ValueError("an infeasible plant has no schedule to explain")
    whole = figures.whole_units & outcome.whole_units
    part, month, for_month, quantity = _early_lots(terms, schedule, whole)
    needed = for_month != NONE
    step = np.where(whole[part], 1 - NEGLIGIBLE, NEGLIGIBLE)  # the least that could be moved
    route = _main_routes(figures, schedule)[part, month]

    held = np.pad(np.cumsum(terms.holding, axis=1), ((0, 0), (1, 0)))  # so that NONE is the horizon's end
    holding = held[part, for_month] - held[part, month]
    dearer_later = terms.route_cost[route, for_month] * needed - terms.route_cost[route, month]
    saving = holding - dearer_later  # by the move, before machines are counted
    tie = NEGLIGIBLE * holding

    move = _Move(figures, schedule.load, fractional.load, route, month, for_month, step)
    full, closed = move.full_machine(outcome.relaxation.prices)
    extra_overtime, dear, tier = move.overtime()
    least, most = figures.min_production[part, month], figures.max_production[part, for_month]
    holds = {
        Cause.MIN_PRODUCTION: (least > 0) & (schedule.make[part, month] - step < least),
        Cause.MAX_PRODUCTION: needed & (schedule.make[part, for_month] + step > most),
        Cause.CHEAPER_MONTH: saving < -tie,
        Cause.CLOSED_MACHINE: closed,
        Cause.FULL_MACHINE: full != NONE,
        Cause.DEARER_OVERTIME: (dear != NONE) & (extra_overtime >= saving - tie),
        Cause.EQUAL_COST: (saving <= tie) | (not outcome.whole_units),
    }
    cause = np.select(list(holds.values()), list(holds), Cause.WHOLE_UNITS)
    is_dear = cause == Cause.DEARER_OVERTIME
    is_full = np.isin(cause, [Cause.CLOSED_MACHINE, Cause.FULL_MACHINE])
    machine = np.select([is_full, is_dear], [full, dear], NONE)
    return BuiltAhead(
        figures, part, month, for_month, quantity, cause, machine, np.where(is_dear, tier, NONE)
    )


def _early_lots(terms: Terms, schedule: Schedule, whole: Flags) -> tuple[Ints, Ints, Ints, Floats]:
    """The part, month made, month needed and quantity of each lot that is made before it is needed."""
    floor = np.maximum(terms.target, terms.priced_safety)
    due = np.maximum.accumulate(np.cumsum(terms.need - schedule.lost, axis=1) + floor, axis=1)
    due[whole] = np.ceil(due[whole] - NEGLIGIBLE)
    due = np.pad(due, ((0, 0), (0, 1)), constant_values=np.inf)  # a last column takes what is never needed
    made = np.cumsum(schedule.make, axis=1)
    month_count = made.shape[1]

    found = []
    for month in range(month_count):
        parts = np.flatnonzero(made[:, month] > due[:, month])
        end = made[parts, month, None]
        shares = np.diff(np.clip(due[parts, month:], end - schedule.make[parts, month, None], end), axis=1)
        row, lag = np.nonzero(shares > NEGLIGIBLE)
        found.append((parts[row], np.full_like(row, month), month + 1 + lag, shares[row, lag]))
    part, made_in, needed_in, quantity = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.argsort(part, kind="stable")
    return (
        part[order],
        made_in[order],
        np.where(needed_in < month_count, needed_in, NONE)[order],
        quantity[order],
    )


def _main_routes(figures: Figures, schedule: Schedule) -> Ints:
    """By part and month: the route that makes the most."""
    routes = figures.routes
    starts = routes.first_of_part[:-1]
    is_largest = schedule.by_route == np.maximum.reduceat(schedule.by_route, starts)[routes.part]
    return np.maximum.reduceat(is_largest * np.arange(len(routes.part))[:, None], starts)


class _Move:
    """What the machines would see if a step of each lot were made in the month that it is for.

    Arrays are by operation: one entry for each machine on the route of each lot that some month needs.
    """

    def __init__(
        self,
        figures: Figures,
        load: Floats,
        fractional_load: Floats,
        route: Ints,
        month: Ints,
        for_month: Ints,
        step: Floats,
    ) -> None:
        self.figures, self.lot_count = figures, len(route)
        self.lot, operation = spread(figures.routes.start, route)
        needed = for_month[self.lot] != NONE
        self.lot, operation = self.lot[needed], operation[needed]
        self.machine, self.hours = figures.routes.machine[operation], figures.routes.hours[operation]
        self.early, self.due = (self.machine, month[self.lot]), (self.machine, for_month[self.lot])

        guide = np.where(np.abs(fractional_load - load) <= NEARLY * load, fractional_load, load)
        moved, noise = self.hours * step[self.lot], 1e-9 * (1 + load)
        self.raised = np.maximum(load[self.due] + moved, guide[self.due]) + noise[self.due]
        self.lowered = np.minimum(load[self.early] - moved, guide[self.early]) - noise[self.early]

    def full_machine(self, prices: dict[str, Floats]) -> tuple[Ints, Flags]:
        """By lot: the machine with no room that matters most, and whether it has no hours at all."""
        all_hours = self.figures.all_hours[self.due]
        worth = [
            self.hours * prices[aim][self.due] for aim in ("cost", "below_target", "late") if aim in prices
        ]
        chosen = best_in_group(self.lot, self.lot_count, self.raised > all_hours, *worth, all_hours == 0)
        return value_at(self.machine, chosen), value_at(all_hours, chosen) == 0

    def overtime(self) -> tuple[Floats, Ints, Ints]:
        """By lot: what a moved unit adds to the overtime bill, and the machine and tier that add the most."""
        due_cost, tier = self._last_hour(self.due, self.raised)
        extra = self.hours * (due_cost - self._last_hour(self.early, self.lowered)[0])
        chosen = best_in_group(self.lot, self.lot_count, extra > 0, extra)
        return (
            np.bincount(self.lot, extra, self.lot_count).astype(np.float64),
            value_at(self.machine, chosen),
            value_at(tier, chosen),
        )

    def _last_hour(self, where: tuple[Ints, Ints], load: Floats) -> tuple[Floats, Ints]:
        """The cost and the tier of the hour that brings each machine-month to that load."""
        ladder = overtime_ladder(self.figures)
        rung = (load > ladder.start[:, *where]).sum(axis=0) - 1
        return np.where(rung >= 0, ladder.cost[rung, *where], 0.0), ladder.tier[rung, *where]
