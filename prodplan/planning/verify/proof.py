"""Proves a fractional plan optimal, from the plant and a set of prices alone.

Once the balances and the capacities are priced, the plan falls apart into small choices: one
position, one month's quantity, one tier's hours. Each has its best at one of a few corners, and the
sum of those bests is a bound that no plan can beat, whatever the prices are. A later aim need only be
bounded over the corners that are as good as the plan's own for the aims before it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanningError

AIMS = ("late", "below_target", "cost")
GAP_TOLERANCE = 1e-7  # share of the aim
GAP_NOISE = 1e-9  # share of the terms that the bound is a sum of
TIE = 1e-10


class Duals(NamedTuple):
    """What one aim would gain from a free unit or a free hour."""

    unit: Floats  # by part and month
    hour: Floats  # by machine and month


class _Choices(NamedTuple):
    """Priced values of one kind of choice."""

    planned: Floats
    corners: list[Floats]
    size: Floats  # of the terms behind a value, which its rounding error grows with
    by_route: bool = False  # the corners are by route, and the choice among them is by part


def prove_optimal(terms: Terms, schedule: Schedule, duals: dict[str, Duals]) -> None:
    """An aim without duals is claimed to be zero."""
    reached = schedule.weighted_late, schedule.weighted_below_target, schedule.costs.total
    for aim, value, (bound, size) in zip(AIMS, reached, dual_bounds(terms, schedule, duals), strict=True):
        if not abs(value - bound) <= GAP_TOLERANCE * (1 + abs(value)) + GAP_NOISE * size:
            raise PlanningError(
                f"The plan failed its audit: its {aim.replace('_', ' ')} figure is {value:,.6f}, but the "
                f"best possible is only proven to be {bound:,.6f}."
            )


def dual_bounds(terms: Terms, schedule: Schedule, duals: dict[str, Duals]) -> Iterator[tuple[float, float]]:
    """For each aim in turn, its bound and the size of the terms in that."""
    figures, routes = terms.figures, terms.figures.routes
    free = Duals(np.zeros_like(terms.need), np.zeros_like(figures.regular_hours))
    ruled_out: dict[tuple[int, int], np.ndarray] = {}
    for aim in AIMS:
        prices = duals.get(aim, free)
        bound = float((prices.unit * terms.need).sum() - (prices.hour * figures.regular_hours).sum())
        size = 0.0
        for kind, choices in enumerate(_choices(terms, schedule, aim, prices)):
            best, as_good = choices.planned, choices.planned + TIE * choices.size
            as_good = as_good[routes.part] if choices.by_route else as_good
            for index, corner in enumerate(choices.corners):
                value = np.where(ruled_out.get((kind, index), False), np.inf, corner)
                ruled_out[kind, index] = value > as_good
                if choices.by_route:
                    value = np.minimum.reduceat(value, routes.first_of_part[:-1], axis=0)
                best = np.minimum(best, value)
            bound, size = bound + float(best.sum()), size + float(choices.size.sum())
        yield bound, size


def _choices(terms: Terms, schedule: Schedule, aim: str, prices: Duals) -> Iterator[_Choices]:
    figures, routes, counts = terms.figures, terms.figures.routes, float(aim == "cost")
    # Some optimal plan makes, holds or owes no more than this, which keeps every corner finite.
    most = (np.abs(terms.need) + figures.min_production).sum(axis=1) + terms.forced_stock.max(axis=1)
    most = np.broadcast_to(most[:, None], terms.need.shape)
    next_price = np.column_stack([prices.unit[:, 1:], np.zeros(len(most))])

    def position(level: Floats) -> Floats:
        return position_aim(terms, aim, level) + (prices.unit - next_price) * level

    top = np.column_stack([np.minimum(terms.cap, most)[:, :-1], terms.forced_stock[:, -1]])
    levels = -most, np.zeros_like(most), terms.target, terms.priced_safety, top
    size = (np.abs(prices.unit) + np.abs(next_price)) * most
    yield _Choices(position(schedule.stock - schedule.late), list(map(position, levels)), size)

    rate = counts * terms.route_cost + routes.price(prices.hour) - prices.unit[routes.part]
    quantities = figures.min_production, np.minimum(figures.max_production, most)
    corners = [rate * quantity[routes.part] for quantity in quantities]
    size = np.abs(prices.unit) * most + routes.sum_by_part(routes.price(np.abs(prices.hour))) * most
    yield _Choices(routes.sum_by_part(rate * schedule.by_route), corners, size, by_route=True)

    rate = counts * np.nan_to_num(figures.lost_sale_cost) - prices.unit
    yield _Choices(
        rate * schedule.lost, [0 * rate, rate * terms.droppable], np.abs(prices.unit) * terms.droppable
    )

    busiest = routes.load(most[routes.part], len(figures.machines))
    limit = np.minimum(figures.tier_limit, busiest)
    rate = counts * figures.tier_cost - prices.hour
    yield _Choices(rate * schedule.overtime, [0 * rate, rate * limit], np.abs(prices.hour) * limit)

    idle = figures.regular_hours + schedule.overtime.sum(axis=0) - schedule.load
    available = prices.hour * (figures.regular_hours + limit.sum(axis=0))
    yield _Choices(prices.hour * idle, [0 * idle, available], np.abs(available))


def position_aim(terms: Terms, aim: str, position: Floats) -> Floats:
    """What these positions add to an aim, by part and month."""
    figures, late = terms.figures, np.maximum(-position, 0)
    if aim == "late":
        return terms.weight[:, None] * terms.late_is_short * late
    if aim == "below_target":
        return terms.weight[:, None] * (terms.target > 0) * np.maximum(terms.target - position, 0)
    dip = (terms.priced_safety > 0) * np.maximum(terms.priced_safety - position, 0)
    return (
        terms.holding * np.maximum(position, 0)
        + np.nan_to_num(figures.late_cost) * late
        + np.nan_to_num(figures.below_safety_cost)[:, None] * dip
    )
