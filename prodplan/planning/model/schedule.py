"""Quantities to make, and all that follows from them by plain arithmetic."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from prodplan.arrays import Flags, Floats, rounded_up
from prodplan.planning.model.terms import AIMS, Terms, arrivals, least_from_here_on
from prodplan.plant.figures import Figures

# Differences below this share of the figures that they come from are the arithmetic's own rounding.
ROUNDING_NOISE = 1e-11
SMALLEST_QUANTITY = 1e-8
TIE = 1e-9  # aims that differ by less than this share are equal
NEARLY_A_STEP = 1e-7


class Quantities(NamedTuple):
    """All that a plan decides."""

    by_route: Floats  # made, by route and month
    lost: Floats  # by part and month


@dataclass(frozen=True)
class Costs:
    """A plan's cost by kind."""

    holding: float
    overtime: float
    production: float
    late: float
    lost_sales: float
    below_safety: float
    setup: float
    change: float

    @property
    def total(self) -> float:
        return sum(vars(self).values())


@dataclass(frozen=True, eq=False)
class Schedule:
    """By part and month, unless noted. Any quantities have one, also those that break limits."""

    by_route: Floats  # by route and month
    lost: Floats
    make: Floats  # good units, by the month in which they are started
    used: Floats  # by parents
    stock: Floats
    late: Floats  # all units owed at the month's end, at a price or not
    below_target: Floats
    below_safety: Floats  # under a safety stock that has a price
    lacking: Floats  # units that parents have used by the month's end, but that do not exist
    load: Floats  # by machine and month, set-ups included
    setup_hours: Floats  # by machine and month
    overtime: Floats  # booked, by tier, machine and month; never past a tier's limit
    overload: Floats  # by machine and month: load that those hours do not cover
    costs: Costs
    weighted_late: float  # the first aim
    weighted_below_target: float  # the second aim

    @property
    def is_short(self) -> bool:
        return self.weighted_late > 0 or self.weighted_below_target > 0

    @property
    def aims(self) -> dict[str, float]:
        values = self.weighted_late, self.weighted_below_target, self.costs.total
        return dict(zip(AIMS, values, strict=True))

    @property
    def first_aim(self) -> str:
        """The first that is above zero, or else the cost."""
        return next((aim for aim, value in self.aims.items() if value > 0), "cost")

    @property
    def runs(self) -> Flags:
        """By route and month."""
        return self.by_route > 0

    @property
    def quantities(self) -> Quantities:
        return Quantities(self.by_route, self.lost)

    def beats(self, other: "Schedule", tie: float = TIE) -> bool:
        return is_lower(self.aims.values(), other.aims.values(), tie)

    @classmethod
    def of(cls, terms: Terms, by_route: Floats, lost: Floats) -> Self:
        figures, routes, runs = terms.figures, terms.figures.routes, by_route > 0
        make = routes.sum_by_part(by_route)
        used = figures.bill.used(make)
        position = np.cumsum(arrivals(figures, make) - used + lost - terms.need, axis=1)
        turnover = np.cumsum(make + used + lost + np.abs(terms.need), axis=1)
        kept = lacking = np.zeros_like(make)
        if len(figures.bill):
            # What parents will take later is kept back, even while the part's own customers wait.
            due = np.cumsum(terms.due - lost, axis=1)
            supplied, is_component = position + due, figures.bill.is_component[:, None]
            delivered = np.clip(least_from_here_on(supplied), 0, np.maximum(due, 0))
            kept = _excess(np.minimum(supplied, due), delivered, turnover[:, -1:]) * is_component
            lacking = _excess(0.0, supplied, turnover) * is_component
        units = {
            "stock": _excess(position, 0.0, turnover) + kept,
            "late": _excess(0.0, position + lacking, turnover) + kept,
            "below_target": _excess(terms.target, position, turnover) * (terms.target > 0),
            "below_safety": _excess(terms.priced_safety, position, turnover) * (terms.priced_safety > 0),
        }
        charged = {(c.aim, c.kind): float((c.price * units[c.measure]).sum()) for c in terms.charges}

        setup_hours = routes.setup_load(runs, len(figures.machines))
        load = routes.load(by_route, len(figures.machines)) + setup_hours
        overtime = fill_overtime(figures, load)
        costs = Costs(
            **{kind: cost for (_, kind), cost in charged.items() if kind is not None},
            overtime=float((figures.tier_cost * overtime).sum()),
            production=float((terms.route_cost * by_route).sum()),
            lost_sales=float(np.nansum(figures.lost_sale_cost * lost)),
            setup=float((terms.run_cost * runs).sum()),
            change=float(np.nansum(terms.change_cost * np.abs(make - figures.earlier))),
        )
        return cls(
            by_route=by_route,
            lost=lost,
            make=make,
            used=used,
            **units,
            lacking=lacking,
            load=load,
            setup_hours=setup_hours,
            overtime=overtime,
            overload=_excess(load, figures.all_hours, load),
            costs=costs,
            weighted_late=charged["late", None],
            weighted_below_target=charged["below_target", None],
        )


def is_lower(aims: Iterable[float], others: Iterable[float], tie: float = TIE) -> bool:
    """By the first aim that differs."""
    for ours, theirs in zip(aims, others, strict=True):
        if not math.isclose(ours, theirs, rel_tol=tie, abs_tol=tie):
            return ours < theirs
    return False


def fill_overtime(figures: Figures, load: Floats) -> Floats:
    """Hours by tier, machine and month: the cheapest tier first, and at equal cost the earlier one."""
    overtime = np.zeros_like(figures.tier_limit)
    covered = figures.regular_hours
    for tier in np.argsort(figures.tier_cost, axis=0, kind="stable")[:, None]:
        limit = np.take_along_axis(figures.tier_limit, tier, axis=0)[0]
        needed = rounded_up(_excess(load, covered, load), figures.overtime_step, NEARLY_A_STEP)
        np.put_along_axis(overtime, tier, np.minimum(needed, limit), axis=0)
        covered = covered + limit
    return overtime


def _excess(amount: Floats | float, level: Floats | float, size: Floats) -> Floats:
    difference = np.subtract(amount, level)
    return np.where(difference > SMALLEST_QUANTITY + ROUNDING_NOISE * size, difference, 0.0)
