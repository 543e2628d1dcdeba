"""A plan as its quantities and the gauges that they move, each with a piecewise linear price.

A *source* supplies a part: one of its routes in a month, or its lost sales in a month. A *gauge* is a sum
of sources: a machine's load, a part's position, a part's quantity on all routes, or one source itself.
A gauge may pass its limits, for a fine.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from prodplan.arrays import Flags, Floats, Ints, ever
from prodplan.planning.groups import spread
from prodplan.planning.lots.score import Score
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY, Quantities
from prodplan.planning.model.terms import ABOVE, BELOW, arrivals, lead_months

Table = Floats | float


class Kink(NamedTuple):
    """A price for each unit on one side of a level."""

    side: float
    level: Table
    price: Table


class Surcharges(NamedTuple):
    """Further kinks, on the loads and on the quantities by route."""

    load: tuple[Kink, ...] = ()
    quantity: tuple[Kink, ...] = ()


@dataclass(frozen=True, eq=False)
class Moves:
    """Each takes an amount from one source of a part and gives it to another, which may be `nowhere`."""

    part: Ints
    taken: Ints
    given: Ints
    amount: Floats

    def __len__(self) -> int:
        return len(self.part)

    def __getitem__(self, chosen: Ints | Flags) -> "Moves":
        return Moves(self.part[chosen], self.taken[chosen], self.given[chosen], self.amount[chosen])


class Effects(NamedTuple):
    """Changes of gauges, sorted by the move or the source that makes them."""

    cause: Ints
    gauge: Ints
    change: Floats


class Gauges:
    """The loads come first, and then the positions. Tables are flattened, month after month in each row."""

    def __init__(self, score: Score, start: Quantities, fine_factor: float, surcharges: Surcharges) -> None:
        terms, figures, routes = score.terms, score.terms.figures, score.terms.figures.routes
        self.terms, self.months = terms, terms.need.shape[1]
        self._set_up_sources(score, start)
        make = routes.sum_by_part(start.by_route)
        position = np.cumsum(
            arrivals(figures, make) - figures.bill.used(make) + start.lost - terms.need, axis=1
        )
        noise = SMALLEST_QUANTITY / 2 + ROUNDING_NOISE * np.cumsum(np.abs(terms.need), axis=1)
        supply = np.where(
            figures.bill.is_component[:, None], np.cumsum(start.lost - terms.due, axis=1), -np.inf
        )
        load = routes.load(start.by_route, len(figures.machines)) + figures.regular_hours - terms.hours

        ladder = overtime_ladder(figures)
        tiers = map(Kink, [ABOVE] * 3, ladder.start, np.diff(ladder.cost, axis=0, prepend=0))
        change, earlier = terms.change_cost, np.nan_to_num(figures.earlier)
        has_routes = np.diff(routes.first_of_part) > 1
        self._has_total = (has_routes & ever((terms.least > 0) | (terms.most < np.inf))) | ever(change)
        unit_worth = score.unit_worth[:, None]
        # Each kind: its values, the worth of a unit past a limit, its limits, and its kinks.
        kinds: list[tuple[Floats, Table, Table, Table, list[Kink]]] = [
            (load, score.hour_worth, -np.inf, score.limit, [*tiers, *surcharges.load]),
            (
                position,
                unit_worth,
                supply - noise,
                terms.cap + noise,
                [Kink(*k) for k in score.position_kinks()],
            ),
        ]
        if self._has_total.any():
            kinks = [Kink(ABOVE, earlier, change), Kink(BELOW, earlier, change)]
            kinds.append((make, unit_worth, terms.least - noise, terms.most + noise, kinks))
        if surcharges.quantity:
            kinds.append((start.by_route, 1.0, -np.inf, np.inf, list(surcharges.quantity)))
        self._has_own_gauge = bool(surcharges.quantity)

        sizes = [kind[0].size for kind in kinds]
        self.first_position, self._first_total, self._first_quantity = (
            sizes[0],
            sum(sizes[:2]),
            sum(sizes[:-1]),
        )
        self.value = np.concatenate([kind[0].ravel() for kind in kinds])
        self._side, self._level, self._rise = np.zeros((3, max(len(kind[-1]) for kind in kinds), sum(sizes)))
        self.worth, self._low, self._high = np.zeros((3, sum(sizes)))
        for (values, worth, low, high, kinks), end in zip(kinds, np.cumsum(sizes), strict=True):
            at, flat = slice(end - values.size, end), partial(_flat, values.shape)
            self.worth[at], self._low[at], self._high[at] = flat(worth), flat(low), flat(high)
            for row, (side, level, price) in enumerate(kinks):
                self._side[row, at], self._level[row, at] = side, side * flat(level)
                self._rise[row, at] = flat(price)
        self.fine = fine_factor * self.worth
        self._past = self._side * self.value - self._level

    def quantities(self) -> Quantities:
        table = self.quantity[:-1].reshape(-1, self.months)
        table = np.where(table > SMALLEST_QUANTITY, table, 0.0)
        return Quantities(table[: len(self.terms.route_cost)], table[len(self.terms.route_cost) :])

    def broken(self, gauge: Ints | slice = slice(None)) -> Flags:
        return (self.value[gauge] > self._high[gauge]) | (self.value[gauge] < self._low[gauge])

    def price(self, gauge: Ints, change: Floats) -> Floats:
        """What each change, on its own, adds to the score and the fines."""
        return self.charge(gauge, change) + self.fine[gauge] * self.excess(gauge, change)

    def charge(self, gauge: Ints, change: Floats) -> Floats:
        past = self._past.take(gauge, axis=1)
        charged = self._side.take(gauge, axis=1) * change
        charged += past
        np.maximum(charged, 0, out=charged)
        charged -= np.maximum(past, 0, out=past)
        return np.einsum("kg,kg->g", self._rise.take(gauge, axis=1), charged)

    def excess(self, gauge: Ints, change: Floats) -> Floats:
        """How much further past its limits each change takes its gauge."""
        value = self.value[gauge]
        over, under = value - self._high[gauge], self._low[gauge] - value
        before = np.maximum(np.maximum(over, under), 0)
        return np.maximum(np.maximum(over + change, under - change), 0) - before

    def own_price(self, moves: Moves) -> Floats:
        """What each move adds to the cost of its two sources; infinite if their bounds forbid it."""
        taken, given, amount = moves.taken, moves.given, moves.amount
        forbidden = (self.quantity[taken] - amount < self.lower[taken]) | (
            self.quantity[given] + amount > self.upper[given]
        )
        return np.where(forbidden, np.inf, amount * (self._unit_cost[given] - self._unit_cost[taken]))

    def apply(self, moves: Moves, gauge: Ints, change: Floats) -> None:
        """Makes moves that share no part, with their effects."""
        self.quantity[moves.taken] -= moves.amount
        self.quantity[moves.given] += moves.amount
        np.add.at(self.value, gauge, change)
        self._past[:, gauge] = self._side[:, gauge] * self.value[gauge] - self._level[:, gauge]

    def effects(self, moves: Moves) -> Effects:
        """Each move changes a gauge at most once."""
        sources = np.concatenate([moves.taken, moves.given])
        end, gauge, rate = map(
            np.concatenate, zip(self.in_month(sources), self._lasting(sources), strict=True)
        )
        cells, cell = np.unique(end % max(len(moves), 1) * len(self.value) + gauge, return_inverse=True)
        net = np.bincount(
            cell, np.concatenate([-moves.amount, moves.amount])[end.astype(np.int64)] * rate
        ).astype(np.float64)
        cells = cells[net != 0].astype(np.int64)
        return Effects(cells // len(self.value), cells % len(self.value), net[net != 0])

    def in_month(self, sources: Ints) -> Effects:
        """What a unit of each source does to the gauges of its own month."""
        routes, months = self.terms.figures.routes, self.months
        made = np.flatnonzero(sources < self.terms.route_cost.size)
        route, month = np.divmod(sources[made], months)
        place, operation = spread(routes.start, route)
        totalled = np.flatnonzero(self._has_total[routes.part[route]])
        pieces = [
            (made[place], routes.machine[operation] * months + month[place], routes.hours[operation]),
            (
                made[totalled],
                self._first_total + (routes.part[route] * months + month)[totalled],
                1.0 + 0 * totalled,
            ),
        ]
        if self._has_own_gauge:
            pieces.append((made, self._first_quantity + sources[made], 1.0 + 0 * made))
        return Effects(*map(np.concatenate, zip(*pieces, strict=True)))

    def _lasting(self, sources: Ints) -> Effects:
        """What a unit of each source does to the positions of its part and of its components."""
        bill, months = self.terms.figures.bill, self.months
        made = np.flatnonzero(sources < self.terms.route_cost.size)
        place, link = spread(bill.first_of_parent, self.part[sources[made]])
        cause = np.concatenate([np.arange(len(sources)), made[place]])
        part = np.concatenate([self.part[sources], bill.component[link]])
        first = np.concatenate([self.arrival[sources], sources[made[place]] % months])
        entry, month = np.nonzero(np.arange(months) >= first[:, None])
        rate = np.concatenate([np.ones(len(sources)), -bill.quantity[link]])
        return Effects(cause[entry], self.first_position + part[entry] * months + month, rate[entry])

    def _set_up_sources(self, score: Score, start: Quantities) -> None:
        terms, figures, part = score.terms, score.terms.figures, score.terms.figures.routes.part
        months, everyone = np.arange(self.months), np.arange(len(terms.weight))

        def by_source(of_routes: ArrayLike, of_lost: ArrayLike, of_nowhere: float) -> np.ndarray:
            tables = (
                np.broadcast_to(of_routes, start.by_route.shape),
                np.broadcast_to(of_lost, start.lost.shape),
            )
            return np.append(np.vstack(tables).ravel(), of_nowhere)

        lower = np.where(np.diff(figures.routes.first_of_part)[:, None] == 1, terms.least, 0.0)[part]
        upper, is_held = terms.most[part], score.grain.exempt[part]
        if terms.runs is not None:
            lower = np.maximum(lower, terms.min_lot[part] * terms.runs)
            upper = np.where(terms.needs_setup & ~terms.runs, 0.0, upper)
        self.quantity, self.nowhere = by_source(*start, np.inf), start.by_route.size + start.lost.size
        self.lower = by_source(np.where(is_held, start.by_route, lower), 0.0, 0.0) - SMALLEST_QUANTITY
        self.upper = (
            by_source(np.where(is_held, start.by_route, upper), terms.droppable, np.inf) + SMALLEST_QUANTITY
        )
        self._unit_cost = by_source(terms.route_cost, np.nan_to_num(figures.lost_sale_cost), 0.0)
        self.part = by_source(part[:, None], everyone[:, None], 0).astype(np.int64)
        arrival = np.minimum(months + lead_months(figures)[part, None], self.months)
        self.arrival = by_source(arrival, months, self.months).astype(np.int64)


def _flat(shape: tuple[int, ...], table: Table) -> Floats:
    return np.broadcast_to(table, shape).ravel()
