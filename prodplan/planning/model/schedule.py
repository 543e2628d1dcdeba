"""Quantities to make, and all that follows from them by plain arithmetic."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.terms import Terms
from prodplan.plant.figures import Figures

# Differences below this share of the figures that they come from are the arithmetic's own rounding.
ROUNDING_NOISE = 1e-11
SMALLEST_QUANTITY = 1e-8


@dataclass(frozen=True)
class Costs:
    """A plan's cost by kind."""

    holding: float
    overtime: float
    production: float
    late: float
    lost_sales: float
    below_safety: float

    @property
    def total(self) -> float:
        return sum(vars(self).values())


@dataclass(frozen=True, eq=False)
class Schedule:
    """By part and month, unless noted."""

    by_route: Floats  # by route and month
    lost: Floats
    make: Floats
    stock: Floats
    late: Floats  # all units owed at the month's end, at a price or not
    below_target: Floats
    below_safety: Floats  # under a safety stock that has a price
    load: Floats  # by machine and month
    overtime: Floats  # by tier, machine and month
    costs: Costs
    weighted_late: float  # the first aim
    weighted_below_target: float  # the second aim

    @property
    def is_short(self) -> bool:
        return self.weighted_late > 0 or self.weighted_below_target > 0

    @classmethod
    def of(cls, terms: Terms, by_route: Floats, lost: Floats) -> Self:
        figures = terms.figures
        make = figures.routes.sum_by_part(by_route)
        position = np.cumsum(make + lost - terms.need, axis=1)
        turnover = np.cumsum(make + lost + np.abs(terms.need), axis=1)
        stock, late = _excess(position, 0.0, turnover), _excess(0.0, position, turnover)
        below_target = _excess(terms.target, position, turnover) * (terms.target > 0)
        below_safety = _excess(terms.priced_safety, position, turnover) * (terms.priced_safety > 0)
        load = figures.routes.load(by_route, len(figures.machines))
        overtime = fill_overtime(figures, load)
        costs = Costs(
            holding=float((terms.holding * stock).sum()),
            overtime=float((figures.tier_cost * overtime).sum()),
            production=float((terms.route_cost * by_route).sum()),
            late=float(np.nansum(figures.late_cost * late)),
            lost_sales=float(np.nansum(figures.lost_sale_cost * lost)),
            below_safety=float(np.nansum(figures.below_safety_cost[:, None] * below_safety)),
        )
        return cls(
            by_route=by_route,
            lost=lost,
            make=make,
            stock=stock,
            late=late,
            below_target=below_target,
            below_safety=below_safety,
            load=load,
            overtime=overtime,
            costs=costs,
            weighted_late=float((terms.weight[:, None] * late * terms.late_is_short).sum()),
            weighted_below_target=float((terms.weight[:, None] * below_target).sum()),
        )


def fill_overtime(figures: Figures, load: Floats) -> Floats:
    """Hours by tier, machine and month: the cheapest tier first, and at equal cost the earlier one."""
    overtime = np.zeros_like(figures.tier_limit)
    covered = figures.regular_hours
    for tier in np.argsort(figures.tier_cost, axis=0, kind="stable")[:, None]:
        limit = np.take_along_axis(figures.tier_limit, tier, axis=0)[0]
        np.put_along_axis(overtime, tier, np.minimum(_excess(load, covered, load), limit), axis=0)
        covered = covered + limit
    return overtime


def _excess(amount: Floats | float, level: Floats | float, size: Floats) -> Floats:
    difference = np.subtract(amount, level)
    return np.where(difference > SMALLEST_QUANTITY + ROUNDING_NOISE * size, difference, 0.0)
