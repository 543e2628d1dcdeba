"""A first plan in whole steps. It keeps each part's own limits, but may overload a machine a little."""

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.lots.grain import Grain, down, nearest, up
from prodplan.planning.model.schedule import Quantities
from prodplan.planning.model.terms import Terms, arrivals, lead_months

AT_LEVEL = 1e-6


def rounded(terms: Terms, grain: Grain, guide: Quantities) -> Quantities:
    """Rounds each part's running total, from the top of the bill down.

    A component follows what its parents really take, and stays at or above any level that the guide reaches.
    """
    figures, routes, bill = terms.figures, terms.figures.routes, terms.figures.bill
    step, cells, months = grain.step[:, None], grain.table, np.arange(terms.need.shape[1])
    lowest, is_open = _runs(terms, grain)
    guided = routes.sum_by_part(guide.by_route)
    least = np.where(grain.exempt, guided, np.maximum(terms.least, routes.sum_by_part(lowest)))
    most = np.where(
        grain.exempt,
        guided,
        np.where(np.logical_or.reduceat(is_open, routes.first_of_part[:-1]), terms.most, 0.0),
    )
    lost = np.diff(nearest(np.cumsum(guide.lost, axis=1), step), axis=1, prepend=0).clip(0, terms.droppable)

    position = np.cumsum(arrivals(figures, guided) - bill.used(guided) + guide.lost - terms.need, axis=1)
    floor = np.where(bill.is_component[:, None], -np.cumsum(terms.due - lost, axis=1), -np.inf)
    for level in (0.0, terms.target, terms.priced_safety):
        floor = np.where(position >= level - AT_LEVEL, np.maximum(floor, level), floor)
    arrival = months + lead_months(figures)[:, None]
    arrives, arrival = arrival < len(months), np.minimum(arrival, months[-1])

    make, drawn = np.zeros_like(guided), terms.need - lost
    order = np.argsort(bill.level, kind="stable")
    levels = np.split(order, np.flatnonzero(np.diff(bill.level[order])) + 1)
    for depth, parts in enumerate(levels):
        needed = np.cumsum(drawn[parts], axis=1)
        wanted, low, high = (
            np.take_along_axis(needed + table[parts], arrival[parts], axis=1)
            for table in (position, floor, terms.cap)
        )
        low, high = np.where(arrives[parts], low, -np.inf), np.where(arrives[parts], high, np.inf)
        make[parts] = _quantities(wanted, low, high, least[parts], most[parts], cells[parts])
        for links in bill.links_by_level[depth : depth + 1]:
            np.add.at(drawn, bill.component[links], bill.quantity[links, None] * make[bill.parent[links]])
    return Quantities(_on_routes(terms, cells, make, lowest, is_open, guide.by_route), lost)


def rounded_all_down(terms: Terms, grain: Grain, guide: Quantities) -> Quantities:
    """Each quantity rounded down: it may be short, but it needs no more hours than the guide."""
    step = grain.table[terms.figures.routes.part]
    return Quantities(down(guide.by_route, step), guide.lost)


def _runs(terms: Terms, grain: Grain) -> tuple[Floats, Flags]:
    """By route and month: the least to make, and whether anything may be made."""
    if terms.runs is None:
        return np.zeros_like(terms.route_cost), np.ones(terms.route_cost.shape, np.bool_)
    return terms.min_lot[terms.figures.routes.part] * terms.runs, terms.runs | ~terms.needs_setup


def _quantities(
    wanted: Floats, low: Floats, high: Floats, least: Floats, most: Floats, step: Floats
) -> Floats:
    """Monthly quantities within their bounds, whose running total is near `wanted` and within its own."""
    for month in reversed(range(1, wanted.shape[1])):
        low[:, month - 1] = np.maximum(low[:, month - 1], low[:, month] - most[:, month])
        high[:, month - 1] = np.minimum(high[:, month - 1], high[:, month] - least[:, month])
    make, total = np.zeros_like(wanted), np.zeros(len(wanted))
    for month, size in enumerate(step.T):
        quantity = np.maximum(nearest(wanted[:, month] - total, size), up(low[:, month] - total, size))
        quantity = np.minimum(quantity, down(high[:, month] - total, size))
        make[:, month] = np.maximum(np.minimum(quantity, most[:, month]), least[:, month])
        total += make[:, month]
    return np.where(make > AT_LEVEL * 1e-2, make, 0.0)


def _on_routes(
    terms: Terms, step: Floats, make: Floats, lowest: Floats, is_open: Flags, guide: Floats
) -> Floats:
    """Shares each month's quantity among the routes as the guide does, in whole steps."""
    routes = terms.figures.routes
    part: Ints = routes.part
    if len(part) == len(make):
        return make
    # Where the guide makes nothing, the route that it uses most takes the quantity.
    liking = is_open * (guide.sum(axis=1, keepdims=True) + 1 / (2 + np.arange(len(part)))[:, None])
    is_best = is_open & (liking == np.maximum.reduceat(liking, routes.first_of_part[:-1])[part])
    weight = np.maximum(guide - lowest, 0)
    weight = np.where(routes.sum_by_part(weight)[part] > 0, weight, is_best)
    total = routes.sum_by_part(weight)[part]
    share = np.cumsum(weight / np.where(total > 0, total, 1), axis=0)
    share -= np.pad(share, ((1, 0), (0, 0)))[routes.first_of_part[:-1]][part]
    rest = (make - routes.sum_by_part(lowest))[part]
    so_far = np.where(share > 1 - 1e-9, rest, nearest(share * rest, step[part]))
    before = np.where((np.diff(part, prepend=-1) > 0)[:, None], 0.0, np.roll(so_far, 1, axis=0))
    return lowest + np.maximum(so_far - before, 0) * (weight > 0)
