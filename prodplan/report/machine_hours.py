"""What the heat map and the load charts show of each machine and month."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats
from prodplan.plant.figures import Figures
from prodplan.report import palette
from prodplan.report.plan.loads import Loads, overtime_to_book
from prodplan.report.table import NOTHING, Kind, Numbers
from prodplan.report.wording import TIER_NAMES, hours, hours_up, worth_header

MOST_CHARTS = 60
SLIVER = 1e-6


class Pressure(StrEnum):
    """How hard a machine is pressed in a month, the least first."""

    ROOM = "room"
    BUSY = "busy"
    OVERTIME = "overtime"
    FULL = "full"
    SHORT = "short"


MEANINGS = {
    Pressure.BUSY: "all regular hours used",
    Pressure.OVERTIME: "hours of overtime used",
    Pressure.FULL: "all hours allowed are used",
    Pressure.SHORT: "hours missing beyond all limits",
}


@dataclass(frozen=True, eq=False)
class Band:
    """A layer of a load chart."""

    hours: Numbers
    colour: str


@dataclass(frozen=True)
class HeatCell:
    pressure: Pressure
    size: str  # the load, as a share of regular hours where there are any
    note: str  # what the colour says, in words
    brief_note: str  # for a narrow cell
    load: str


@dataclass(frozen=True, eq=False)
class MachineHours:
    """All values are by machine and month. An infeasible plant has no load, only limits and missing hours."""

    loads: Loads

    @property
    def figures(self) -> Figures:
        return self.loads.outcome.figures

    @cached_property
    def regular(self) -> Numbers:
        return Numbers("Regular hours", self.figures.regular_hours, Kind.HOURS)

    @cached_property
    def allowed(self) -> Numbers:
        return Numbers("All hours allowed", self.figures.all_hours, Kind.HOURS)

    @cached_property
    def share(self) -> Floats:
        """Load over regular hours. NaN where there are no regular hours, or no plan."""
        regular, schedule = self.figures.regular_hours, self.loads.outcome.schedule
        share = np.full_like(regular, np.nan)
        return share if schedule is None else np.divide(schedule.load, regular, out=share, where=regular > 0)

    @cached_property
    def pressure(self) -> list[list[Pressure]]:
        outcome = self.loads.outcome
        levels = {Pressure.SHORT: self.loads.missing > 0}
        schedule, fractional = outcome.schedule, outcome.relaxation.schedule
        if schedule and fractional:
            # Whole units leave a sliver of a full machine unused.
            reach = np.maximum(schedule.load, fractional.load) * (1 + SLIVER)
            levels |= {
                Pressure.FULL: (reach >= self.figures.all_hours) & (reach > 0),
                Pressure.OVERTIME: self._overtime > 0,
                Pressure.BUSY: (reach >= self.figures.regular_hours) & (reach > 0),
            }
        names = np.select(list(levels.values()), list(levels), Pressure.ROOM)
        return [list(map(Pressure, row)) for row in names.tolist()]

    @cached_property
    def heat(self) -> list[list[HeatCell]]:
        return [
            [self._heat_cell(machine, month) for month in range(len(self.figures.months))]
            for machine in range(len(self.figures.machines))
        ]

    def worst(self, machine: int) -> Pressure:
        return max(self.pressure[machine], key=list(Pressure).index)

    def highest(self, machine: int) -> float:
        """The most hours that the machine's chart shows."""
        load = sum(band.hours.values[machine] for band in self.bands)
        levels = np.hstack([load, self.regular.values[machine], self.allowed.values[machine]])
        return float(levels[np.isfinite(levels)].max())

    def spans(self, longest: int) -> list[range]:
        """The months in as few runs of about equal length as will do."""
        months = len(self.figures.months)
        length = math.ceil(months / math.ceil(months / longest))
        return [range(start, min(start + length, months)) for start in range(0, months, length)]

    @cached_property
    def legend(self) -> dict[Pressure, str]:
        present = {level for row in self.pressure for level in row}
        return {level: meaning for level, meaning in MEANINGS.items() if level in present}

    @cached_property
    def bands(self) -> list[Band]:
        """From the bottom of a bar to its top."""
        schedule = self.loads.outcome.schedule
        if schedule is None:
            return []
        regular = np.minimum(schedule.load, self.figures.regular_hours)
        setups = np.minimum(schedule.setup_hours, regular)
        layers = [("Regular hours used", regular, palette.REGULAR)]
        if setups.any():
            name = "Set-ups" if (setups == schedule.setup_hours).all() else "Set-ups in regular hours"
            layers = [
                (name, setups, palette.SET_UPS),
                ("Other regular hours used", regular - setups, palette.REGULAR),
            ]
        layers += zip(
            (f"{tier} overtime" for tier in TIER_NAMES), schedule.overtime, palette.TIERS, strict=True
        )
        return [Band(Numbers(name, values, Kind.HOURS), colour) for name, values, colour in layers]

    @cached_property
    def charted(self) -> list[int]:
        """The machines that get a chart: all, or of very many those under the most pressure."""
        if self.loads.outcome.schedule is None:
            return []
        rank = {level: rank for rank, level in enumerate(Pressure)}
        strain = np.array([sum(rank[level] for level in row) for row in self.pressure])
        return sorted(np.argsort(-strain, kind="stable")[:MOST_CHARTS].tolist())

    @cached_property
    def measures(self) -> list[Numbers]:
        """All that is listed for a machine."""
        figures, schedule, values = self.figures, self.loads.outcome.schedule, self.loads.outcome.hour_values
        use = schedule and [
            Numbers("Load (hours)", schedule.load, Kind.HOURS),
            Numbers("Share of regular hours", self.share, Kind.LOAD),
            *(band.hours for band in self.bands),
        ]
        limits = zip(TIER_NAMES, figures.tier_limit, strict=True)
        return [
            *(use or []),
            self.regular,
            *(Numbers(f"{tier} limit", limit, Kind.HOURS) for tier, limit in limits),
            self.allowed,
            *filter(
                lambda measure: measure.values.any(),
                (
                    Numbers("Hours missing", self.loads.missing, Kind.HOURS, alarming=True),
                    *([Numbers(worth_header(values.aim, figures), values.rate, Kind.RATE)] if values else []),
                ),
            ),
        ]

    def _heat_cell(self, machine: int, month: int) -> HeatCell:
        at, schedule = (machine, month), self.loads.outcome.schedule
        pressure, share = self.pressure[machine][month], self.share[at]
        load = schedule.load[at] if schedule else 0.0
        size = f"{share:.0%}" if math.isfinite(share) else hours(load) if load else NOTHING
        note = brief_note = "" if pressure is Pressure.ROOM else pressure.value
        if pressure is Pressure.OVERTIME:
            overtime = hours(self._overtime[at])
            note, brief_note = f"{overtime} {pressure}", f"+{overtime.removesuffix(' h')}"
        elif pressure is Pressure.SHORT:
            note = f"{hours_up(self.loads.missing[at])} {pressure}"
        return HeatCell(pressure, size, note, brief_note, hours(load))

    @cached_property
    def _overtime(self) -> Floats:
        schedule = self.loads.outcome.schedule
        return overtime_to_book(schedule).sum(axis=0) if schedule else np.zeros_like(self.share)
