"""Checks a finished plan against the plant's own figures, without the LP or the code that made it."""

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanningError
from prodplan.planning.verify.proof import position_aim

TOLERANCE = 1e-7  # share of the figures compared
NOISE = 2e-8  # share of the turnover: a schedule takes a shortage this small for none


def audit(terms: Terms, schedule: Schedule, whole: Flags | None = None) -> None:
    """Raises PlanningError at the first balance, limit or aim that does not hold.

    `whole` marks the parts whose quantities must be whole.
    """
    figures, routes, s = terms.figures, terms.figures.routes, schedule
    position = s.stock - s.late
    opening = np.column_stack([figures.opening_stock, position[:, :-1]])
    make = routes.sum_by_part(s.by_route)
    supply = opening + make + figures.receipts + s.lost
    turnover = np.abs(opening) + s.make + figures.demand
    load = np.zeros_like(figures.regular_hours)
    np.add.at(load, routes.machine, routes.hours[:, None] * s.by_route[routes.of_operation])
    hours = figures.regular_hours + s.overtime.sum(axis=0)

    def require(what: str, owners: tuple[str, ...], excess: Floats, size: Floats) -> None:
        broken = ~(excess <= TOLERANCE * (1 + size))
        if broken.any():
            owner, month = np.argwhere(broken)[0]
            raise PlanningError(
                f"The plan failed its audit: {what} for {owners[owner]} in {figures.months[month]}, "
                f"by {excess[owner, month]:.6g}."
            )

    parts, machines = figures.parts, figures.machines
    require("a quantity is negative", parts, routes.sum_by_part(np.maximum(-s.by_route, 0)), s.make)
    require("the routes do not add up", parts, np.abs(make - s.make), s.make)
    require("stock or lateness is negative", parts, -np.minimum(s.stock, s.late), turnover)
    require("the stock does not balance", parts, np.abs(supply - figures.demand - position), turnover)
    require("less than min_production is made", parts, figures.min_production - s.make, s.make)
    require("more than max_production is made", parts, s.make - figures.max_production, s.make)
    require("the stock is above max_stock", parts, s.stock - terms.cap, turnover)
    require("firm demand is dropped", parts, np.maximum(s.lost - terms.droppable, -s.lost), s.lost)
    require("the load does not follow from the quantities", machines, np.abs(load - s.load), load)
    require("the load is above the hours", machines, load - hours, load)
    require("overtime is above its limit", machines, (s.overtime - figures.tier_limit).max(axis=0), load)
    if whole is not None:
        fraction = routes.sum_by_part(np.abs(s.by_route - np.round(s.by_route)))
        require("a quantity is not whole", parts, fraction * whole[:, None], 0 * fraction)

    for aim, stated in (("late", s.weighted_late), ("below_target", s.weighted_below_target)):
        found = position_aim(terms, aim, position).sum()
        if not abs(found - stated) <= TOLERANCE * found + NOISE * (terms.weight @ (1 + turnover)).sum():
            raise PlanningError(
                f"The plan failed its audit: its {aim.replace('_', ' ')} figure is {found:,.6f}, "
                f"not {stated:,.6f}."
            )
    cost = (
        position_aim(terms, "cost", position).sum()
        + (terms.route_cost * s.by_route).sum()
        + np.nansum(figures.lost_sale_cost * s.lost)
        + (figures.tier_cost * s.overtime).sum()
    )
    if not abs(cost - s.costs.total) <= TOLERANCE * (1 + cost):
        raise PlanningError(f"The plan failed its audit: it costs {cost:,.2f}, not {s.costs.total:,.2f}.")
