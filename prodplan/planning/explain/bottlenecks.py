"""What a short plan leaves undone, and what stands in the way."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.groups import NONE, best_in_group, spread, value_at
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Outcome
from prodplan.planning.phrases import name_some
from prodplan.plant.figures import Figures

NEGLIGIBLE = 1e-6


class Obstacle(IntEnum):
    """Where several hold, the first is given."""

    MAX_PRODUCTION = 0
    MAX_STOCK = 1
    WHOLE_UNITS = 2
    MACHINE = 3


BEYOND_HOURS = {
    Obstacle.MAX_PRODUCTION: "max_production allows too little",
    Obstacle.MAX_STOCK: "max_production allows too little, and max_stock forbids building further ahead",
}
WORDING = {
    **{obstacle: f"More hours cannot cure all of it: {why}." for obstacle, why in BEYOND_HOURS.items()},
    Obstacle.WHOLE_UNITS: "Fractions of a unit would meet this, but no way was found in whole units.",
    Obstacle.MACHINE: "{machine} is full in {full_month}.",
}
NO_SINGLE_MACHINE = "Its machines have too few hours up to {month}."


@dataclass(frozen=True, eq=False)
class Shortfalls:
    """One entry for each part and month that misses a must, sorted by part and month."""

    figures: Figures
    part: Ints
    month: Ints
    late: Floats  # units owed at the month's end that count as a shortage
    below_target: Floats  # units from the position up to the stock target, so the late ones too
    incurable: Floats  # units that would still be missing with any number of hours
    obstacle: Ints  # values of Obstacle
    machine: Ints  # the full machine most in the way, or NONE
    full_month: Ints  # in which that machine is full, or NONE

    def __len__(self) -> int:
        return len(self.part)

    @cached_property
    def reasons(self) -> list[str]:
        """A sentence for each entry."""
        columns = (self.obstacle, self.month, self.machine, self.full_month)
        keys = list(zip(*(column.tolist() for column in columns), strict=True))
        sentences = {key: self._sentence(*key) for key in set(keys)}
        return [sentences[key] for key in keys]

    @cached_property
    def beyond_hours(self) -> list[str]:
        """What hours cannot cure and why, in a sentence for each obstacle."""
        return [
            f"More hours cannot cure all the shortage of {name_some(self.figures.parts, parts)}: {why}."
            for obstacle, why in BEYOND_HOURS.items()
            if (parts := np.bincount(self.part[self.obstacle == obstacle]) > 0).any()
        ]

    def _sentence(self, obstacle: int, month: int, machine: int, full_month: int) -> str:
        months = self.figures.months
        if obstacle == Obstacle.MACHINE and machine == NONE:
            return NO_SINGLE_MACHINE.format(month=months[month])
        name = "" if machine == NONE else self.figures.machines[machine]
        return WORDING[Obstacle(obstacle)].format(
            month=months[month], machine=name, full_month=months[full_month]
        )


def find_shortfalls(outcome: Outcome) -> Shortfalls:
    """There are none in a plan that meets every must, or for an infeasible plant."""
    terms, figures, relaxation = outcome.terms, outcome.figures, outcome.relaxation
    missing = _missing(terms, outcome.schedule)
    part, month = np.nonzero(missing)
    late = below_target = np.zeros_like(missing)
    if outcome.schedule is not None:
        late, below_target = outcome.schedule.late * terms.late_is_short, outcome.schedule.below_target

    incurable = np.minimum(_missing(terms, relaxation.with_extra_hours), missing)[part, month]
    most_covered = np.cumsum(figures.max_production + terms.droppable - terms.need, axis=1)
    holds = {
        Obstacle.MAX_PRODUCTION: (incurable > 0) & (most_covered < terms.target - NEGLIGIBLE)[part, month],
        Obstacle.MAX_STOCK: incurable > 0,
        Obstacle.WHOLE_UNITS: _missing(terms, relaxation.schedule)[part, month] == 0,
    }
    obstacle = np.select(list(holds.values()), list(holds), Obstacle.MACHINE)
    machine, full_month = _machines_in_the_way(outcome, part, month, obstacle == Obstacle.MACHINE)
    return Shortfalls(
        figures,
        part,
        month,
        late[part, month],
        below_target[part, month],
        incurable,
        obstacle,
        machine,
        full_month,
    )


def _missing(terms: Terms, schedule: Schedule | None) -> Floats:
    """By part and month: the units that it would take to meet every must."""
    if schedule is None:
        return np.zeros_like(terms.need)
    return np.maximum(schedule.late * terms.late_is_short, schedule.below_target)


def _machines_in_the_way(outcome: Outcome, part: Ints, month: Ints, wanted: Flags) -> tuple[Ints, Ints]:
    """For each wanted shortfall: the part's machine that was full most recently, and when.

    Of several, the one whose hours for a unit are worth the most to the shortage.
    """
    figures, relaxation = outcome.figures, outcome.relaxation
    routes = figures.routes
    load = np.zeros_like(figures.all_hours) if relaxation.schedule is None else relaxation.schedule.load
    is_full = load >= figures.all_hours * (1 - NEGLIGIBLE) - NEGLIGIBLE
    last_full = np.maximum.accumulate(np.where(is_full, np.arange(len(figures.months)), NONE), axis=1)

    entry, operation = spread(routes.start[routes.first_of_part], part)
    machine = routes.machine[operation]
    when = last_full[machine, month[entry]]
    worth = [
        routes.hours[operation] * relaxation.prices[aim][machine, when]
        for aim in ("below_target", "late")
        if aim in relaxation.prices
    ]
    chosen = best_in_group(entry, len(part), wanted[entry] & (when != NONE), *worth, when)
    return value_at(machine, chosen), value_at(when, chosen)
