"""A plant's figures as arrays, after the look-up. Planning works on these alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from prodplan.arrays import Flags, Floats, rounded_down, rounded_up
from prodplan.plant.bill import Bill
from prodplan.plant.fields import TIERS
from prodplan.plant.routes import Routes

_HOURS_OF_EACH = ("regular_hours", *(f"{tier}_limit" for tier in TIERS))


@dataclass(frozen=True, eq=False)
class Figures:
    """Each figure that `fields` declares is an attribute, by its owner and, if it may differ, by month.

    NaN is a figure that is not given, or a way of going short that is not allowed; inf is no limit.
    `values`, `routing` and `components` hold them as the planner gives them. The attributes below are
    what is in force: hours of all identical machines together, and needs for a good unit.
    """

    name: str
    source: str
    period: str
    currency: str
    notices: tuple[str, ...]
    alerts: tuple[str, ...]
    months: tuple[str, ...]
    parts: tuple[str, ...]
    machines: tuple[str, ...]
    part_descriptions: tuple[str, ...]
    machine_descriptions: tuple[str, ...]
    routing: Routes
    components: Bill
    discount_factor: float
    # Also by month: `demand`, with what total_required adds; `route_setup_cost`, from Routing; and
    # `earlier`, the quantities by part of a plan to stay near, NaN where that has none.
    values: Mapping[str, np.ndarray]
    # For each declared figure, the `look_up.Place` that gave it.
    places: Mapping[str, np.ndarray]

    def __getattr__(self, name: str) -> np.ndarray:
        try:
            return self.__dict__["values"][name]
        except KeyError:
            raise AttributeError(name) from None

    def changed(self, **values: np.ndarray) -> Self:
        return replace(self, values={**self.values, **values})

    def with_more_hours(self, hours: Floats) -> Self:
        """Regular hours by machine and month, shared among the identical machines, or given to a first."""
        count = np.where((self.machine_count == 0) & (hours > 0), 1.0, self.machine_count)
        if (count != self.machine_count).any():
            idle = {name: np.where(self.machine_count > 0, self.values[name], 0.0) for name in _HOURS_OF_EACH}
            return self.changed(machine_count=count, **idle).with_more_hours(hours)
        return self.changed(
            regular_hours=self.values["regular_hours"] + hours / np.where(count > 0, count, 1)
        )

    def without_steps(self) -> Self:
        """With overtime by the hour, up to the limits that whole steps leave."""
        count = np.where(self.machine_count > 0, self.machine_count, 1.0)
        limits = {f"{tier}_limit": limit / count for tier, limit in zip(TIERS, self.tier_limit, strict=True)}
        return (
            self.changed(overtime_step=0 * self.overtime_step, **limits) if self.overtime_step.any() else self
        )

    def without_lots(self) -> Self:
        none = {name: 0 * self.values[name] for name in ("min_lot", "setup_cost", "route_setup_cost")}
        routing = replace(self.routing, setup_hours=0 * self.routing.setup_hours)
        return replace(
            self.without_steps().changed(min_production=self.min_production, **none), routing=routing
        )

    @cached_property
    def started(self) -> Floats:
        """By part: the units to start for one good one."""
        return 1 / (1 - self.scrap_rate)

    @cached_property
    def routes(self) -> Routes:
        routing = self.routing
        if not self.scrap_rate.any():
            return routing
        started = self.started[routing.part]
        return replace(
            routing,
            hours=routing.hours * started[routing.of_operation],
            extra_cost=routing.extra_cost * started,
        )

    @cached_property
    def bill(self) -> Bill:
        components = self.components
        return replace(components, quantity=components.quantity * self.started[components.parent])

    @cached_property
    def min_production(self) -> Floats:
        """A run that arrives after the horizon makes no more than this, so there it is a whole lot."""
        least, months = self.values["min_production"], len(self.months)
        if (
            self.lead_time.any()
            and (too_late := (np.arange(months) + self.lead_time[:, None] >= months) & (least > 0)).any()
        ):
            lot = rounded_up(np.maximum(least, self.min_lot), self.lot_multiple[:, None])
            least = np.where(too_late & (lot <= self.values["max_production"]), lot, least)
        return self._unless_fixed(least)

    @cached_property
    def max_production(self) -> Floats:
        return self._unless_fixed(self.values["max_production"])

    @cached_property
    def regular_hours(self) -> Floats:
        return self.values["regular_hours"] * self.machine_count

    @cached_property
    def tier_limit(self) -> Floats:
        """By tier, machine and month, in whole steps."""
        each = np.stack([self.values[f"{tier}_limit"] for tier in TIERS])
        count = self.machine_count
        return rounded_down(np.where(count > 0, each, 0.0) * count, self.overtime_step)

    @cached_property
    def tier_cost(self) -> Floats:
        """By tier, machine and month."""
        return np.stack([self.values[f"{tier}_cost"] for tier in TIERS])

    @cached_property
    def all_hours(self) -> Floats:
        """Regular hours and all the overtime that the tiers allow, by machine and month."""
        return self.regular_hours + self.tier_limit.sum(axis=0)

    @cached_property
    def holding_given(self) -> Flags:
        """By part and month: the holding cost is the planner's, not the default of the unit's full value."""
        return (self.places["holding_cost"] > 0) | (self.places["holding_rate"] > 0)

    @cached_property
    def tier_cost_given(self) -> Flags:
        """By tier, machine and month: the cost is the planner's, not a default weight."""
        return np.stack([self.places[f"{tier}_cost"] > 0 for tier in TIERS])

    @cached_property
    def is_money(self) -> bool:
        """Whether the plan's cost is money. Otherwise it is a score."""
        return bool(self.holding_given.all() and self.tier_cost_given[self.tier_limit > 0].all())

    def _unless_fixed(self, bound: Floats) -> Floats:
        return np.where(np.isnan(self.fixed_production), bound, self.fixed_production)
