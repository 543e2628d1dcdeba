"""The hours of each machine and month: used, allowed and missing."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import HourValues, Outcome
from prodplan.plant.figures import Figures
from prodplan.report import palette
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across, numbers, pick, unless_empty
from prodplan.report.wording import TIER_NAMES, worth_header

REGULAR_HOURS = "Regular hours"
ALL_HOURS = "All hours allowed"
MISSING_HOURS = "Hours missing"
MOST_CHARTS = 60
NEGLIGIBLE_HOURS = 1e-6
LEAST_OVERTIME = 0.005


def overtime_to_book(schedule: Schedule) -> Floats:
    """By tier, machine and month, without the few seconds by which whole units may spill into a tier."""
    return schedule.overtime * (schedule.overtime >= LEAST_OVERTIME)


class Pressure(StrEnum):
    """How hard a machine is pressed in a month, the least first."""

    ROOM = "room"
    BUSY = "busy"
    OVERTIME = "overtime"
    FULL = "full"
    SHORT = "short"


@dataclass(frozen=True, eq=False)
class Band:
    """A layer of a load chart."""

    name: str
    colour: str
    hours: Floats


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

    @cached_property
    def share(self) -> Floats:
        """Load over regular hours. NaN where there are no regular hours, or no plan."""
        regular, schedule = self.figures.regular_hours, self.outcome.schedule
        share = np.full_like(regular, np.nan)
        return share if schedule is None else np.divide(schedule.load, regular, out=share, where=regular > 0)

    @cached_property
    def pressure(self) -> list[list[Pressure]]:
        levels = {Pressure.SHORT: self.missing > 0}
        schedule, fractional = self.outcome.schedule, self.outcome.relaxation.schedule
        if schedule and fractional:
            # Whole units leave a sliver of a full machine unused.
            reach = np.maximum(schedule.load, fractional.load) * (1 + NEGLIGIBLE_HOURS)
            levels |= {
                Pressure.FULL: (reach >= self.figures.all_hours) & (reach > 0),
                Pressure.OVERTIME: overtime_to_book(schedule).sum(axis=0) > 0,
                Pressure.BUSY: (reach >= self.figures.regular_hours) & (reach > 0),
            }
        names = np.select(list(levels.values()), list(levels), Pressure.ROOM)
        return [list(map(Pressure, row)) for row in names.tolist()]

    @cached_property
    def bands(self) -> list[Band]:
        schedule = self.outcome.schedule
        if schedule is None:
            return []
        names = ["Regular hours used", *(f"{tier} overtime" for tier in TIER_NAMES)]
        hours = [np.minimum(schedule.load, self.figures.regular_hours), *schedule.overtime]
        return list(map(Band, names, palette.HOURS, hours))

    @cached_property
    def charted(self) -> list[int]:
        """The machines that get a chart: all, or of very many those under the most pressure."""
        if self.outcome.schedule is None:
            return []
        rank = {level: rank for rank, level in enumerate(Pressure)}
        strain = np.array([sum(rank[level] for level in row) for row in self.pressure])
        return sorted(np.argsort(-strain, kind="stable")[:MOST_CHARTS].tolist())

    @cached_property
    def table(self) -> Table:
        """A row for each machine and month."""
        figures, schedule, values = self.figures, self.outcome.schedule, self.outcome.hour_values
        machine, month = np.indices(figures.regular_hours.shape).reshape(2, -1)
        columns: list[Column] = [
            *self._labels(machine, month),
            *(self._use(schedule) if schedule else []),
            numbers(REGULAR_HOURS, figures.regular_hours, Kind.HOURS),
            *(
                numbers(f"{tier} limit", limit, Kind.HOURS)
                for tier, limit in zip(TIER_NAMES, figures.tier_limit, strict=True)
            ),
            numbers(ALL_HOURS, figures.all_hours, Kind.HOURS),
            *unless_empty(
                numbers(MISSING_HOURS, self.missing, Kind.HOURS, alarming=True),
                *([numbers(worth_header(values.aim, figures), values.rate, Kind.RATE)] if values else []),
            ),
        ]
        return Table(
            "Machines", columns, "Each machine's load against its regular hours and overtime limits."
        )

    def heat(self) -> Table:
        return Table(
            "Load as a share of regular hours",
            [Words("Machine", self.figures.machines), *across(self.figures.months, self.share, Kind.LOAD)],
            "Above 100% is overtime.",
        )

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
            Numbers(MISSING_HOURS, self.missing[at], Kind.HOURS, alarming=True),
            Numbers(worth_header(values.aim, self.figures), values.rate[at], Kind.RATE),
            Numbers("For at least (hours)", holds_for, Kind.HOURS),
        )
        return Table(
            "Bottlenecks",
            [*self._labels(*at), *columns, Numbers(ALL_HOURS, self.figures.all_hours[at], Kind.HOURS)],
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

    def _use(self, schedule: Schedule) -> list[Numbers]:
        return [
            numbers("Load (hours)", schedule.load, Kind.HOURS),
            numbers("Share of regular hours", self.share, Kind.LOAD),
            *(numbers(band.name, band.hours, Kind.HOURS) for band in self.bands),
        ]
