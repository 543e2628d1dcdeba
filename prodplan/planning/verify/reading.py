"""The checks' own reading of a plant, from the figures as the planner gave them.

It repeats what the model derives, on purpose and in another way: a slip in either then fails the checks.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures


@dataclass(frozen=True, eq=False)
class Reading:
    """By part and month, unless noted."""

    figures: Figures
    good_share: Floats  # by part
    least: Floats
    most: Floats
    target: Floats
    priced_safety: Floats
    forced_stock: Floats
    cap: Floats
    droppable: Floats
    holding: Floats
    weight: Floats  # by part, as a column
    must_be_on_time: Flags
    regular: Floats  # by machine and month
    limit: Floats  # by tier, machine and month
    tier_cost: Floats

    @classmethod
    def of(cls, figures: Figures) -> Self:
        given, parts = figures.values, np.arange(len(figures.parts))
        fixed, dip_is_priced = given["fixed_production"], ~np.isnan(given["below_safety_cost"])
        least, most = (np.where(fixed >= 0, fixed, given[f"{end}_production"]) for end in ("min", "max"))
        target, priced_safety, forced, holding = np.zeros((4, *least.shape))
        must_be_on_time, last = np.isnan(given["late_cost"]), len(figures.months) - 1
        must_be_on_time[:, last] = True
        stock, discount = given["opening_stock"], 1.0
        for month in range(last + 1):
            safety, closing = given["safety_stock"][:, month], given["closing_stock"] * (month == last)
            priced_safety[:, month] = safety * dip_is_priced
            target[:, month] = np.maximum(safety * ~dip_is_priced, closing)
            started = month - given["lead_time"]
            arriving = least[parts, np.maximum(started, 0).astype(np.int64)] * (started >= 0)
            stock = stock + arriving + given["receipts"][:, month] - given["demand"][:, month]
            stock = forced[:, month] = np.maximum(stock, np.maximum(safety, closing))
            discount *= figures.discount_factor
            holding[:, month] = discount * given["holding_cost"][:, month]
            too_late = given["lead_time"] > last - month
            for part in np.flatnonzero(too_late & (least[:, month] > 0) & np.isnan(fixed[:, month])).tolist():
                lot, multiple = (
                    max(least[part, month], given["min_lot"][part, month]),
                    given["lot_multiple"][part],
                )
                lot = multiple * math.ceil(lot / multiple - 1e-9) if multiple else lot
                least[part, month] = lot if lot <= most[part, month] else least[part, month]
            most[too_late, month] = least[too_late, month]

        count, step = given["machine_count"], given["overtime_step"]
        limit = np.zeros((len(TIERS), *count.shape))
        for hours, tier in zip(limit, TIERS, strict=True):
            np.multiply(given[f"{tier}_limit"], count, out=hours, where=count > 0)
            stepped = step > 0
            hours[stepped] = step[stepped] * np.floor(hours[stepped] / step[stepped] + 1e-9)
        value = np.where(np.nan_to_num(given["unit_cost"]) == 0, 1.0, given["unit_cost"])
        return cls(
            figures=figures,
            good_share=1 - given["scrap_rate"],
            least=least,
            most=most,
            target=target,
            priced_safety=priced_safety,
            forced_stock=forced,
            cap=np.maximum(given["max_stock"], forced),
            droppable=(given["demand"] - given["firm_demand"]).clip(0) * (given["lost_sale_cost"] >= 0),
            holding=holding,
            weight=(given["priority"] * value)[:, None],
            must_be_on_time=must_be_on_time,
            regular=given["regular_hours"] * count,
            limit=limit,
            tier_cost=np.array([given[f"{tier}_cost"] for tier in TIERS]),
        )

    def by_part(self, by_route: Floats) -> Floats:
        return _sums(self.figures.routing.part, by_route.T, len(self.figures.parts))

    def started(self, by_route: Floats) -> Floats:
        return by_route / self.good_share[self.figures.routing.part, None]

    def hours(self, times: Floats, by_route: Floats) -> Floats:
        """By machine and month, for a time for each operation."""
        routing = self.figures.routing
        route = np.repeat(np.arange(len(routing.part)), np.diff(routing.start))
        months = (times * month[route] for month in by_route.T)
        return _sums(routing.machine, months, len(self.figures.machines))

    def hours_worth(self, hour_price: Floats) -> Floats:
        """Of a good unit, by route and month."""
        routing = self.figures.routing
        route = np.repeat(np.arange(len(routing.part)), np.diff(routing.start))
        months = (routing.hours * month[routing.machine] for month in hour_price.T)
        return self.started(_sums(route, months, len(routing.part)))

    def used(self, make: Floats) -> Floats:
        links = self.figures.components
        taken = (make[links.parent] / self.good_share[links.parent, None]) * links.quantity[:, None]
        return _sums(links.component, taken.T, len(make))

    def components_worth(self, unit_price: Floats) -> Floats:
        """Of a good unit."""
        links = self.figures.components
        worth = _sums(links.parent, links.quantity * unit_price[links.component].T, len(unit_price))
        return worth / self.good_share[:, None]

    def delayed(self, table: Floats, sign: int = 1) -> Floats:
        """Each part's figures, later by its lead time or, with a `sign` of -1, earlier."""
        moved, lead, months = np.zeros_like(table), self.figures.values["lead_time"], table.shape[1]
        for delay in set(lead[lead < months].astype(int).tolist()):
            early, late = slice(0, months - delay), slice(delay, months)
            origin, destination = (early, late) if sign > 0 else (late, early)
            moved[lead == delay, destination] = table[lead == delay, origin]
        return moved

    def making_cost(self) -> Floats:
        """Of a good unit, by route and month."""
        routing = self.figures.routing
        return self.started(
            self.figures.values["production_cost"][routing.part] + routing.extra_cost[:, None]
        )

    def change_cost(self, make: Floats, parts: np.ndarray | slice = slice(None)) -> Floats:
        given = self.figures.values
        if not given["change_cost"].any():
            return np.zeros_like(make)
        return np.nan_to_num(given["change_cost"][parts, None] * np.abs(make - given["earlier"][parts]))

    def aim(self, aim: str, stock: Floats, late: Floats) -> Floats:
        """What this stock and these debts add to an aim."""
        given = self.figures.values
        if aim == "late":
            return self.weight * self.must_be_on_time * late
        if aim == "below_target":
            return self.weight * (self.target > 0) * np.maximum(self.target - stock + late, 0)
        dip = (self.priced_safety > 0) * np.maximum(self.priced_safety - stock + late, 0)
        priced = np.nan_to_num(given["below_safety_cost"])[:, None] * dip
        return self.holding * stock + np.fmax(given["late_cost"], 0) * late + priced


def _sums(group: np.ndarray, months: Iterable[Floats], count: int) -> Floats:
    return np.stack([np.bincount(group, month, count) for month in months], axis=1, dtype=np.float64)
