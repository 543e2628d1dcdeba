"""What the model derives from the figures: targets, caps, weights and prices."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.plant.figures import Figures


@dataclass(frozen=True, eq=False)
class Terms:
    """By part and month, unless noted."""

    figures: Figures
    need: Floats  # demand less receipts, and less the opening stock in the first month
    target: Floats  # stock that is a must: the closing stock, and a safety stock without a price
    priced_safety: Floats  # a safety stock that may be dipped into at below_safety_cost
    forced_stock: Floats  # stock left even when no more is made than each month needs
    cap: Floats  # max_stock, raised to the forced stock
    late_is_short: Flags  # lateness counts in the first aim
    droppable: Floats  # demand that may be lost
    holding: Floats  # discounted cost of a unit in stock
    weight: Floats  # by part: what a unit counts for in the two shortage aims
    route_cost: Floats  # by route and month

    @classmethod
    def of(cls, figures: Figures) -> Self:
        priced_safety = np.where(np.isnan(figures.below_safety_cost)[:, None], 0.0, figures.safety_stock)
        target = figures.safety_stock - priced_safety
        target[:, -1] = np.maximum(target[:, -1], figures.closing_stock)
        need = figures.demand - figures.receipts
        need[:, 0] -= figures.opening_stock

        forced_stock = np.maximum(target, priced_safety)
        carried = np.zeros(len(figures.parts))
        for month in range(len(figures.months)):
            left = carried + figures.min_production[:, month] - need[:, month]
            carried = forced_stock[:, month] = np.maximum(left, forced_stock[:, month])

        late_is_short = np.isnan(figures.late_cost)
        late_is_short[:, -1] = True
        beyond_firm = np.maximum(figures.demand - figures.firm_demand, 0)
        routes = figures.routes
        return cls(
            figures=figures,
            need=need,
            target=target,
            priced_safety=priced_safety,
            forced_stock=forced_stock,
            cap=np.maximum(figures.max_stock, forced_stock),
            late_is_short=late_is_short,
            droppable=np.where(np.isnan(figures.lost_sale_cost), 0.0, beyond_firm),
            holding=figures.holding_cost * figures.discount_factor ** np.arange(1, len(figures.months) + 1),
            weight=figures.priority * np.where(figures.unit_cost > 0, figures.unit_cost, 1.0),
            route_cost=figures.production_cost[routes.part] + routes.extra_cost[:, None],
        )
