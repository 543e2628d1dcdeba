"""What the model derives from the figures: needs, targets, caps, weights and prices."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.plant.figures import Figures

AIMS = ("late", "below_target", "cost")
ABOVE, BELOW = 1.0, -1.0


class Charge(NamedTuple):
    """A price on each unit by which a position is on one side of a level. Tables are by part and month."""

    aim: str
    measure: str  # the table of a schedule that holds those units
    side: float
    level: Floats | float
    price: Floats
    kind: str | None = None  # of cost


@dataclass(frozen=True, eq=False)
class Terms:
    """By part and month, unless noted."""

    figures: Figures
    need: Floats  # demand less receipts, and less the opening stock in the first month
    due: Floats  # demand, with the opening debt in the first month
    target: Floats  # stock that is a must: the closing stock, and a safety stock without a price
    priced_safety: Floats  # a safety stock that may be dipped into at below_safety_cost
    forced_stock: Floats  # stock left even when no more is made than each month needs
    cap: Floats  # max_stock, raised to the forced stock
    least: Floats  # to make, on all routes together
    most: Floats
    min_lot: Floats
    late_is_short: Flags  # lateness counts in the first aim
    droppable: Floats  # demand that may be lost
    holding: Floats  # discounted cost of a unit in stock
    weight: Floats  # by part: what a unit counts for in the two shortage aims
    route_cost: Floats  # by route and month
    run_cost: Floats  # by route and month
    # For plans that are sought within a decision already taken.
    runs: Flags | None = None  # by route and month: these have their set-up, and no others that need one
    reserve: Floats | float = 0.0  # by machine and month: hours that are kept free

    @classmethod
    def of(cls, figures: Figures) -> Self:
        routes, month_count = figures.routes, len(figures.months)
        priced_safety = np.where(np.isnan(figures.below_safety_cost)[:, None], 0.0, figures.safety_stock)
        target = figures.safety_stock - priced_safety
        target[:, -1] = np.maximum(target[:, -1], figures.closing_stock)
        need, due = figures.demand - figures.receipts, figures.demand.copy()
        need[:, 0] -= figures.opening_stock
        due[:, 0] += np.maximum(-figures.opening_stock, 0)

        forced = forced_stock(
            arrivals(figures, figures.min_production) - need, np.maximum(target, priced_safety)
        )
        late_is_short = np.isnan(figures.late_cost)
        late_is_short[:, -1] = True
        beyond_firm = np.maximum(figures.demand - figures.firm_demand, 0)
        arrives_too_late = np.arange(month_count) + figures.lead_time[:, None] >= month_count
        making = figures.production_cost * figures.started[:, None]
        return cls(
            figures=figures,
            need=need,
            due=due,
            target=target,
            priced_safety=priced_safety,
            forced_stock=forced,
            cap=np.maximum(figures.max_stock, forced),
            least=figures.min_production,
            most=np.where(arrives_too_late, figures.min_production, figures.max_production),
            min_lot=figures.min_lot,
            late_is_short=late_is_short,
            droppable=np.where(np.isnan(figures.lost_sale_cost), 0.0, beyond_firm),
            holding=figures.holding_cost * figures.discount_factor ** np.arange(1, month_count + 1),
            weight=figures.priority * np.where(figures.unit_cost > 0, figures.unit_cost, 1.0),
            route_cost=making[routes.part] + routes.extra_cost[:, None],
            run_cost=figures.setup_cost[routes.part] + figures.route_setup_cost,
        )

    @cached_property
    def charges(self) -> tuple[Charge, ...]:
        """All that a position adds to the aims. The LP, the schedule and the search all read it here."""
        figures, weight = self.figures, self.weight[:, None]
        dip_cost = np.where(self.priced_safety > 0, figures.below_safety_cost[:, None], 0.0)
        late_cost = np.nan_to_num(figures.late_cost)
        return (
            Charge("late", "late", BELOW, 0.0, weight * self.late_is_short),
            Charge("below_target", "below_target", BELOW, self.target, weight * (self.target > 0)),
            Charge("cost", "stock", ABOVE, 0.0, self.holding, "holding"),
            Charge("cost", "late", BELOW, 0.0, late_cost, "late"),
            Charge("cost", "below_safety", BELOW, self.priced_safety, dip_cost, "below_safety"),
        )

    @cached_property
    def change_cost(self) -> Floats:
        """Of a unit's difference from the earlier plan; zero where that has no figure."""
        return np.where(np.isnan(self.figures.earlier), 0.0, self.figures.change_cost[:, None])

    @cached_property
    def needs_setup(self) -> Flags:
        """By route and month: whether there is a run is a decision of its own."""
        routes = self.figures.routes
        takes_hours = np.bincount(routes.of_operation, routes.setup_hours, len(routes.part)) > 0
        return takes_hours[:, None] | (self.run_cost > 0) | (self.min_lot > 0)[routes.part]

    @property
    def has_lots(self) -> bool:
        """Whether the plan is an integer problem even in fractions of a unit."""
        figures = self.figures
        return bool(self.needs_setup.any() or figures.tier_limit[:, figures.overtime_step > 0].any())

    def without_lots(self) -> Self:
        """The terms of the same plant with no set-ups, no least lots and no steps within the limits."""
        if not self.has_lots:
            return self
        figures = self.figures.without_lots()
        return replace(self, figures=figures, min_lot=figures.min_lot, run_cost=figures.route_setup_cost)

    def with_any_closing_stock(self) -> Self:
        """For plans whose rounding can leave more than is forced."""
        return replace(self, forced_stock=self.cap)

    @property
    def hours(self) -> Floats:
        """By machine and month: regular hours that are left for making units."""
        figures = self.figures
        setups = 0.0 if self.runs is None else figures.routes.setup_load(self.runs, len(figures.machines))
        return figures.regular_hours - setups - self.reserve

    @cached_property
    def surplus_may_pay(self) -> Flags:
        """By part: closing with more stock than is forced can be best.

        It can when lots or an earlier plan ask for more, or when it uses up components that are left over.
        """
        is_free = (self.holding[:, -1] == 0) & (self.figures.earlier > 0).any()
        asked_for = ever(self.min_lot) | ever(self.change_cost) | is_free
        bill = self.figures.bill
        return asked_for | bill.above(asked_for | ever(self.forced_stock)) if len(bill) else asked_for


def arrivals(figures: Figures, make: Floats) -> Floats:
    """By part and month: what reaches stock, of quantities by the month in which they are made."""
    if not figures.lead_time.any():
        return make
    made_in = np.arange(make.shape[1]) - lead_months(figures)[:, None]
    return np.where(made_in >= 0, np.take_along_axis(make, np.maximum(made_in, 0), axis=1), 0.0)


def forced_stock(surplus: Floats, wanted: Floats) -> Floats:
    """The stock at each month's end if no more is made than brings it up to what is `wanted`."""
    stock, carried = wanted.copy(), np.zeros(len(wanted))
    for month in range(wanted.shape[1]):
        carried = stock[:, month] = np.maximum(carried + surplus[:, month], wanted[:, month])
    return stock


def lead_months(figures: Figures) -> np.ndarray:
    """By part, and no longer than the horizon."""
    return np.minimum(figures.lead_time, len(figures.months)).astype(np.int64)


def least_from_here_on(by_month: Floats) -> Floats:
    return np.minimum.accumulate(by_month[:, ::-1], axis=1)[:, ::-1]
