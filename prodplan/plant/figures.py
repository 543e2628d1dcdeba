"""A plant's figures as arrays, after the look-up. Planning works on these alone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.plant.fields import TIERS


@dataclass(frozen=True, eq=False)
class Routes:
    """The ways to make each part, sorted by part. Every part has at least one.

    The times matrix is held by compressed columns: route r takes `hours[k]` on `machine[k]` for k in
    `start[r]:start[r + 1]`, each machine once and every time above zero.
    """

    part: Ints
    names: tuple[str, ...]
    extra_cost: Floats
    start: Ints
    machine: Ints
    hours: Floats

    @cached_property
    def first_of_part(self) -> Ints:
        """Part j owns the routes `first_of_part[j]:first_of_part[j + 1]`."""
        return np.concatenate([[0], np.cumsum(np.bincount(self.part))])

    @cached_property
    def of_operation(self) -> Ints:
        """The route of each entry of the times matrix."""
        return np.repeat(np.arange(len(self.part)), np.diff(self.start))

    def sum_by_part(self, by_route: Floats) -> Floats:
        return np.add.reduceat(by_route, self.first_of_part[:-1], axis=0)

    def load(self, quantity: Floats, machine_count: int) -> Floats:
        """Hours by machine and month, for quantities by route and month."""
        return _product(self.machine, self.of_operation, self.hours, quantity, machine_count)

    def price(self, hour_price: Floats) -> Floats:
        """What a unit's hours cost by route and month, for prices by machine and month."""
        return _product(self.of_operation, self.machine, self.hours, hour_price, len(self.part))


def _product(rows: Ints, columns: Ints, values: Floats, by_month: Floats, row_count: int) -> Floats:
    product = np.zeros((row_count, by_month.shape[1]))
    for month, figures in enumerate(by_month.T):
        product[:, month] = np.bincount(rows, values * figures[columns], row_count)
    return product


@dataclass(frozen=True, eq=False)
class Figures:
    """NaN is a figure that is not given, or a way of going short that is not allowed; inf is no limit."""

    name: str
    months: tuple[str, ...]
    parts: tuple[str, ...]
    machines: tuple[str, ...]
    part_descriptions: tuple[str, ...]
    machine_descriptions: tuple[str, ...]
    routes: Routes
    discount_factor: float

    # By part.
    unit_cost: Floats
    opening_stock: Floats
    below_safety_cost: Floats
    closing_stock: Floats
    total_required: Floats
    priority: Floats
    whole_units: Flags

    # By part and month. The last month's demand includes what total_required adds.
    demand: Floats
    holding_rate: Floats
    holding_cost: Floats
    production_cost: Floats
    safety_stock: Floats
    max_stock: Floats
    min_production: Floats
    max_production: Floats
    late_cost: Floats
    lost_sale_cost: Floats
    firm_demand: Floats
    receipts: Floats

    # By machine and month.
    regular_hours: Floats
    utilization: Floats
    working_days: Floats
    hours_per_day: Floats
    saturday_limit: Floats
    night_limit: Floats
    sunday_limit: Floats
    saturday_cost: Floats
    night_cost: Floats
    sunday_cost: Floats

    # For each figure that can be given by month, the `look_up.Place` that gave it.
    places: dict[str, np.ndarray]

    @cached_property
    def tier_limit(self) -> Floats:
        """By tier, machine and month."""
        return np.stack([getattr(self, f"{tier}_limit") for tier in TIERS])

    @cached_property
    def tier_cost(self) -> Floats:
        """By tier, machine and month."""
        return np.stack([getattr(self, f"{tier}_cost") for tier in TIERS])

    @cached_property
    def all_hours(self) -> Floats:
        """Regular hours and all the overtime allowed, by machine and month."""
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
