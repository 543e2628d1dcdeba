"""The three aims as one score. It only steers the search: finished plans are compared aim by aim."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.terms import Terms

# The least step in one aim counts for this many of the greatest steps in the next.
AIM_RATIO = 100.0
# Weights further apart than this are drawn together, so that costs still show in the score's last digits.
WIDEST_WEIGHTS = 1e4


@dataclass(frozen=True, eq=False)
class Blend:
    factors: dict[str, float]  # by aim
    weight: Floats  # by part
    dearest_step: float  # the most that one step of one part can change the cost, roughly

    @classmethod
    def of(cls, terms: Terms, step: Floats) -> Self:
        figures, routes = terms.figures, terms.figures.routes
        making = terms.route_cost + routes.price(figures.tier_cost.max(axis=0))
        carrying = terms.holding + np.nan_to_num(figures.late_cost)
        unit_cost = (
            np.maximum.reduceat(making, routes.first_of_part[:-1]).max(axis=1)
            + np.nan_to_num(figures.lost_sale_cost).max(axis=1)
            + (carrying + np.nan_to_num(figures.below_safety_cost)[:, None]).sum(axis=1)
        )
        dearest_step = float((unit_cost * step).max()) or 1.0
        step_weight = terms.weight * step
        step_weight = np.maximum(step_weight, step_weight.max() / WIDEST_WEIGHTS)
        below_target = AIM_RATIO * dearest_step / step_weight.min()
        late = below_target
        if terms.target.any():
            late *= AIM_RATIO * step_weight.max() / step_weight.min()
        return cls(
            {"late": late, "below_target": below_target, "cost": 1.0}, step_weight / step, dearest_step
        )

    def hour_prices(self, prices: dict[str, Floats]) -> Floats:
        """By machine and month, from the prices for each aim."""
        return np.maximum(np.sum([self.factors[aim] * price for aim, price in prices.items()], axis=0), 0)
