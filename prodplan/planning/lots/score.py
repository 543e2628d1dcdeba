"""The three aims as one score, which only steers the search: finished plans are compared aim by aim."""

from collections.abc import Mapping

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.lots.grain import Grain
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY, Schedule, fill_overtime
from prodplan.planning.model.terms import Terms

# The least step in one aim counts for this many of the greatest steps in the next.
AIM_RATIO = 100.0
# Weights further apart than this are drawn together, so that costs still show in the score's last digits.
WIDEST_WEIGHTS = 1e4
LEAST_WORTH = 0.6  # of an hour, as a share of the median price
SMALLEST_STEP = 2.0**-8


class Score:
    """What stays the same while a search moves quantities about."""

    def __init__(self, terms: Terms, grain: Grain, near: Schedule, prices: Mapping[str, Floats]) -> None:
        """`prices` are those of an hour for each aim, in an LP whose optimum is `near` the start."""
        self.terms, self.grain, self.limit = terms, grain, _most_load(terms, near)
        figures, routes = terms.figures, terms.figures.routes
        longest = np.zeros(len(terms.weight))
        np.maximum.at(longest, routes.part[routes.of_operation], routes.hours)
        self.step = _steps(grain.step, longest)
        # By part: how often its step may be doubled before it takes the hours of a slow part's.
        hours = longest * self.step
        slow = np.quantile(hours[hours > 0], 0.9) if hours.any() else 1.0
        self.doublings = np.floor(
            np.log2(slow / np.where(hours > 0, np.minimum(hours, slow), slow)) - 1
        ).clip(0)

        making = terms.route_cost + routes.price(figures.tier_cost.max(axis=0))
        carrying = sum(charge.price for charge in terms.charges if charge.aim == "cost")
        unit_cost = np.maximum.reduceat(making, routes.first_of_part[:-1]).max(axis=1) + np.sum(
            carrying, axis=1
        )
        unit_cost += np.nan_to_num(figures.lost_sale_cost).max(axis=1) + figures.change_cost
        self.dearest_step = float((unit_cost * self.step).max()) or 1.0
        step_weight = terms.weight * self.step
        step_weight = np.maximum(step_weight, step_weight.max() / WIDEST_WEIGHTS)
        self._reweighted = (step_weight / self.step / terms.weight)[:, None]
        below_target = AIM_RATIO * self.dearest_step / step_weight.min()
        late = below_target * (AIM_RATIO * step_weight.max() / step_weight.min() if terms.target.any() else 1)
        self._factors = {"late": late, "below_target": below_target, "cost": 1.0}

        self.hour_price = np.maximum(np.sum([self._factors[aim] * prices[aim] for aim in prices], axis=0), 0)
        if self.hour_price.any():
            least = LEAST_WORTH * np.median(self.hour_price[self.hour_price > 0])
        else:
            least = 1e-3 * self.dearest_step / routes.hours.max(initial=1e-9)
        self.hour_worth = np.maximum(self.hour_price, least)
        self.unit_worth = AIM_RATIO * late * step_weight / self.step

    def position_kinks(self) -> list[tuple[float, Floats | float, Floats]]:
        """The terms' charges, with those on the same units added up."""
        kinks: dict[str, tuple[float, Floats | float, Floats]] = {}
        for aim, measure, side, level, price, _ in self.terms.charges:
            weighted = price if aim == "cost" else self._factors[aim] * self._reweighted * price
            if weighted.any():
                kinks[measure] = side, level, weighted + (kinks[measure][2] if measure in kinks else 0)
        return list(kinks.values())


def _most_load(terms: Terms, near: Schedule) -> Floats:
    """Under a total_overtime_limit, each machine has its overtime in that plan and a share of the rest."""
    figures = terms.figures
    booked = fill_overtime(figures, near.load).sum(axis=0)
    left = np.maximum(figures.total_overtime_limit - booked.sum(axis=0), 0) / max(len(booked), 1)
    limit = np.minimum(figures.all_hours, figures.regular_hours + booked + left)
    return limit * (1 + ROUNDING_NOISE) + SMALLEST_QUANTITY / 10


def _steps(grain: Floats, longest: Floats) -> Floats:
    """A part moves by its grain, or else by a power of two that takes about a quick step's hours."""
    hours = (grain * longest)[grain * longest > 0]
    if grain.all() or not len(hours):
        return np.where(grain > 0, grain, 1.0)
    quick = np.quantile(hours, 0.25)
    free = np.exp2(np.floor(np.log2(quick / np.maximum(longest, quick))))
    return np.where(grain > 0, grain, np.maximum(free, SMALLEST_STEP))
