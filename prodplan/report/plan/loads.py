"""The hours of each machine and month: used, allowed and missing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats, Ints, rounded_down
from prodplan.planning.explain.room import is_in_multiples
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import HourValues, Outcome
from prodplan.plant.figures import Figures
from prodplan.report.plan.parts import month_column
from prodplan.report.table import Column, Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import TIER_NAMES, cost_header, in_currency, tenths_down, tenths_up, worth_header

LEAST_OVERTIME = 0.005
TO_TYPE = "regular_hours to type in"


def overtime_to_book(schedule: Schedule) -> Floats:
    """By tier, machine and month, without the few seconds by which whole units may spill into a tier."""
    return schedule.overtime * (schedule.overtime >= LEAST_OVERTIME)


def curing_hours(outcome: Outcome) -> Floats:
    """By machine and month: the regular_hours of each identical machine. NaN where there is no machine."""
    figures = outcome.figures
    count = np.where(figures.machine_count > 0, figures.machine_count, np.nan)
    return tenths_up(figures.values["regular_hours"] + outcome.cure / count)


def what_a_rate_assumes(outcome: Outcome) -> str:
    runs = " Each rate assumes the same runs and set-ups." * outcome.terms.has_lots
    return runs + " The rates leave out lot_multiple, so the hours may gain nothing." * is_in_multiples(
        outcome
    )


@dataclass(frozen=True, eq=False)
class Loads:
    """Arrays are by machine and month. An infeasible plant is loaded with nothing but its missing hours."""

    outcome: Outcome

    @property
    def figures(self) -> Figures:
        return self.outcome.figures

    @property
    def missing(self) -> Floats:
        return self.outcome.cure

    @cached_property
    def values(self) -> HourValues:
        return self.outcome.hour_values or HourValues("cost", 0 * self.missing, 0 * self.missing)

    @cached_property
    def worth_having(self) -> Floats:
        """The hours for which the rate is sure, in tenths. Less than a whole shift may save nothing."""
        hours = np.where(self.values.rate > 0, tenths_down(self.values.holds_for), 0.0)
        return rounded_down(hours, self.figures.overtime_step)

    @cached_property
    def worth_in_all(self) -> Floats:
        return self.values.rate * np.nan_to_num(self.worth_having, posinf=0.0)

    def overtime(self, schedule: Schedule) -> Table:
        figures = self.figures
        at = machine, month = np.nonzero(overtime_to_book(schedule).any(axis=0).T)[::-1]
        used, limits = schedule.overtime[:, machine, month], figures.tier_limit[:, machine, month]
        columns: list[Column] = [*self._labels(*at), Numbers("Overtime", used.sum(axis=0), Kind.HOURS)]
        caption = f"The overtime hours to book, {figures.period} by {figures.period}, against their limits."
        if figures.overtime_step[at].any():
            columns.append(
                Numbers("Of which worked", (schedule.load - figures.regular_hours)[at], Kind.HOURS)
            )
            caption += " Whole steps of overtime_step are booked and paid."
        for tier, hours, limit in zip(TIER_NAMES, used, limits, strict=True):
            if limit.any():
                columns += [Numbers(tier, hours, Kind.HOURS), Numbers(f"{tier} limit", limit, Kind.HOURS)]
        if figures.is_money:
            cost = (figures.tier_cost[:, machine, month] * used).sum(axis=0)
            columns.append(Numbers(in_currency("Cost", figures), cost, Kind.AMOUNT))
        if (figures.machine_count[at] != 1).any():
            caption += " Hours and limits are those of all identical machines together."
        return Table("Overtime", columns, caption)

    def bottlenecks(self) -> Table:
        """Where hours are missing, the most first, and then where more hours are worth the most in all."""
        figures, values = self.figures, self.values
        rate = np.where(self.worth_having > 0, values.rate, 0.0)
        machine, month = np.nonzero((self.missing > 0) | (rate > 0))
        keys = rate, self.worth_in_all, self.missing
        order = np.lexsort([-key[machine, month] for key in keys])
        at = machine[order], month[order]
        in_all = self.worth_in_all[at] * (values.aim == "cost" and not is_in_multiples(self.outcome))
        columns = unless_empty(
            Numbers("Hours missing", self.missing[at], Kind.HOURS, alarming=True),
            Numbers(TO_TYPE, np.where(self.missing > 0, curing_hours(self.outcome), np.nan)[at], Kind.HOURS),
            Numbers(worth_header(values.aim, figures), rate[at], Kind.RATE),
            Numbers("For at least (hours)", self.worth_having[at], Kind.HOURS),
            Numbers(cost_header("Saved by those hours", figures), in_all, Kind.AMOUNT),
        )
        allowed = Numbers("All hours allowed", figures.all_hours[at], Kind.HOURS)
        return Table("Bottlenecks", [*self._labels(*at), *columns, allowed], self._caption())

    def _caption(self) -> str:
        figures, values = self.figures, self.values
        caption = "What more regular hours would be worth, the most in all first. Each row stands alone."
        if self.missing.any():
            caption = (
                "The hours that make room, all together: those on one machine may help only with those on "
                "another. Type the new regular_hours in on Machines by month"
                f"{'; they are for each identical machine' if (figures.machine_count != 1).any() else ''}."
            )
        if values.aim != "cost" and self.worth_having.any():
            weighted = ", times their priority," if (figures.priority != 1).any() else ""
            caption += (
                f" A rate of 100 means that goods worth 100{weighted} are there a {figures.period} sooner."
            )
        return caption + (what_a_rate_assumes(self.outcome) if self.worth_having.any() else "")

    def _labels(self, machine: Ints, month: Ints) -> list[Words]:
        return [Words("Machine", pick(self.figures.machines, machine)), month_column(self.figures, month)]
