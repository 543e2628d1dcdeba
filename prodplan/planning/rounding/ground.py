"""What stays the same while whole plans are sought."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.terms import Terms
from prodplan.planning.rounding.blend import Blend
from prodplan.planning.rounding.draft import Draft, Quantities
from prodplan.planning.rounding.shop import Shop

SMALLEST_STEP = 2.0**-8
LEAST_WORTH = 0.6  # of the median price


@dataclass(frozen=True, eq=False)
class Ground:
    terms: Terms
    step: Floats  # by part: how much one move shifts
    blend: Blend
    # By machine and month.
    limit: Floats
    hour_price: Floats  # in the fractional plan, as a score
    hour_worth: Floats  # the same, but never near zero

    @classmethod
    def of(cls, terms: Terms, whole: Flags, limit: Floats, prices: dict[str, Floats]) -> Self:
        step = _steps(terms, whole)
        blend = Blend.of(terms, step)
        hour_price = blend.hour_prices(prices)
        if hour_price.any():
            least = LEAST_WORTH * np.median(hour_price[hour_price > 0])
        else:
            least = 1e-3 * blend.dearest_step / terms.figures.routes.hours.max(initial=1e-9)
        return cls(terms, step, blend, limit, hour_price, np.maximum(hour_price, least))

    def stand_at(self, quantities: Quantities, fine_factor: float) -> tuple[Draft, Shop]:
        """The two sides of a plan, with fines that are a multiple of each hour's worth."""
        return (
            Draft(self.terms, self.blend, self.step, quantities),
            Shop(self.terms.figures, self.limit, fine_factor * self.hour_worth, quantities.by_route),
        )


def _steps(terms: Terms, whole: Flags) -> Floats:
    """A whole part moves by one unit; any other by a power of two that takes about a quick unit's hours."""
    routes = terms.figures.routes
    owner = routes.part[routes.of_operation]
    if whole.all() or not whole[owner].any():
        return np.ones(len(whole))
    quick = np.quantile(routes.hours[whole[owner]], 0.25)
    longest = np.zeros(len(whole))
    np.maximum.at(longest, owner, routes.hours)
    step = np.exp2(np.floor(np.log2(quick / np.maximum(longest, quick))))
    return np.where(whole, 1.0, np.maximum(step, SMALLEST_STEP))
