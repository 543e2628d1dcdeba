"""The hours of each machine and month: used, allowed and missing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import HourValues, Outcome
from prodplan.plant.figures import Figures
from prodplan.report.table import Column, Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import TIER_NAMES, worth_header

NEGLIGIBLE_HOURS = 1e-6
LEAST_OVERTIME = 0.005


def overtime_to_book(schedule: Schedule) -> Floats:
    """By tier, machine and month, without the few seconds by which whole units may spill into a tier."""
    return schedule.overtime * (schedule.overtime >= LEAST_OVERTIME)


@dataclass(frozen=True, eq=False)
class Loads:
    """Arrays are by machine and month. An infeasible plant is loaded with nothing but its missing hours."""

    outcome: Outcome

    @property
    def figures(self) -> Figures:
        return self.outcome.figures

    @cached_property
    def missing(self) -> Floats:
        extra_hours = self.outcome.relaxation.extra_hours
        return np.where(extra_hours > NEGLIGIBLE_HOURS, extra_hours, 0.0)

    def overtime(self, schedule: Schedule) -> Table:
        month, machine = np.nonzero(overtime_to_book(schedule).any(axis=0).T)
        used, limits = schedule.overtime[:, machine, month], self.figures.tier_limit[:, machine, month]
        columns: list[Column] = [
            *self._labels(machine, month),
            Numbers("Overtime", used.sum(axis=0), Kind.HOURS),
        ]
        for tier, hours, limit in zip(TIER_NAMES, used, limits, strict=True):
            if limit.any():
                columns += [Numbers(tier, hours, Kind.HOURS), Numbers(f"{tier} limit", limit, Kind.HOURS)]
        if self.figures.is_money:
            cost = (self.figures.tier_cost[:, machine, month] * used).sum(axis=0)
            columns.append(Numbers("Cost", cost, Kind.AMOUNT))
        return Table("Overtime", columns, "The overtime hours to book, month by month, against their limits.")

    def bottlenecks(self) -> Table:
        """Where hours are missing, the most first, and then where more hours would help."""
        values = self.outcome.hour_values or HourValues("cost", 0 * self.missing, 0 * self.missing)
        machine, month = np.nonzero((self.missing > 0) | (values.rate > 0))
        order = np.lexsort((-values.rate[machine, month], -self.missing[machine, month]))
        at = machine[order], month[order]
        holds_for = np.where(values.rate[at] > 0, values.holds_for[at], np.nan)
        columns = unless_empty(
            Numbers("Hours missing", self.missing[at], Kind.HOURS, alarming=True),
            Numbers(worth_header(values.aim, self.figures), values.rate[at], Kind.RATE),
            Numbers("For at least (hours)", holds_for, Kind.HOURS),
        )
        return Table(
            "Bottlenecks",
            [
                *self._labels(*at),
                *columns,
                Numbers("All hours allowed", self.figures.all_hours[at], Kind.HOURS),
            ],
            "The machines and months that stand in the way, and the least hours that would make room. "
            "Hours on one machine may help only together with those on another."
            if self.missing.any()
            else "What one more regular hour would be worth, the best first. Each rate stands alone.",
        )

    def _labels(self, machine: Ints, month: Ints) -> list[Words]:
        figures = self.figures
        return [
            Words("Machine", pick(figures.machines, machine)),
            Words("Month", pick(figures.months, month)),
        ]
