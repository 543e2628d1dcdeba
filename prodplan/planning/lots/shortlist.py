"""Chooses the moves worth trying, out of far too many to price at every turn."""

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.groups import spread
from prodplan.planning.lots.gauges import Gauges, Moves

MOST_MOVES_PRICED = 60_000


class Shortlister:
    def __init__(self, gauges: Gauges, hour_price: Floats) -> None:
        terms, parts = gauges.terms, len(gauges.terms.weight)
        self._hours_worth = np.zeros(len(gauges.quantity))
        self._hours_worth[: terms.route_cost.size] = terms.figures.routes.price(hour_price).ravel()
        sources = np.flatnonzero(gauges.upper[:-1] - gauges.lower[:-1] > 1e-6)
        owner = np.concatenate([gauges.part[sources], np.arange(parts)])
        self._sources = np.append(sources, np.full(parts, gauges.nowhere))[np.argsort(owner, kind="stable")]
        self._first_of_part = np.append(0, np.cumsum(np.bincount(owner)))

    def choose(self, gauges: Gauges, parts: Ints, step: Floats, count: int) -> tuple[Moves, Ints]:
        """Moves of the first of `parts`, each by its `step`, and where the undoing of each is.

        Some are the cheapest at the LP's prices, and do well in combination. The others are the best on
        the machines as they are loaded now.
        """
        pair_counts = np.diff(self._first_of_part)[parts] * (gauges.months + 1)
        parts = parts[: 1 + np.searchsorted(np.cumsum(pair_counts), MOST_MOVES_PRICED)]
        place, member = spread(self._first_of_part, parts)
        source, amount = self._sources[member], step[parts][place]
        stocked = np.flatnonzero(gauges.quantity[source] - amount >= gauges.lower[source])
        taken, given = spread(np.searchsorted(place, np.arange(len(parts) + 1)), place[stocked])
        taken = stocked[taken]
        moves = Moves(parts[place[taken]], source[taken], source[given], amount[taken])
        own_price = np.where(taken == given, np.inf, gauges.own_price(moves))
        own_price += _carrying(gauges, parts, step[parts], place[taken], moves)

        cause, gauge, rate = gauges.in_month(source)
        more, less = (
            np.bincount(cause, gauges.price(gauge, sign * rate * amount[cause]), len(source)).astype(
                np.float64
            )
            for sign in (1, -1)
        )
        worth = self._hours_worth[source] * amount
        at_prices, as_loaded = own_price + worth[given] - worth[taken], own_price + more[given] + less[taken]
        chosen = np.concatenate([_cheapest(at_prices, count), _cheapest(as_loaded, count // 3)])
        return _with_undoing(moves[chosen], len(gauges.quantity))


def at_lp_prices(gauges: Gauges, moves: Moves, hour_price: Floats) -> Floats:
    """What each move adds if any number of hours can be had, or sold, at these prices."""
    move, gauge, change = gauges.effects(moves)
    is_load = gauge < gauges.first_position
    priced = np.where(
        is_load, change * np.append(hour_price, 0).take(gauge, mode="clip"), gauges.price(gauge, change)
    )
    return gauges.own_price(moves) + np.bincount(move, priced, len(moves))


def _carrying(gauges: Gauges, parts: Ints, step: Floats, place: Ints, moves: Moves) -> Floats:
    """What each move adds through the positions of its part and of its components."""
    bill, months = gauges.terms.figures.bill, gauges.months

    def between(owner: Ints, moved: Ints, change: Floats, old: Ints, new: Ints) -> Floats:
        cells = (gauges.first_position + moved[:, None] * months + np.arange(months)).ravel()
        rise, fall = running = np.zeros((2, len(parts), months + 1))
        for totals, sign in zip(running, (1, -1), strict=True):
            prices = gauges.price(cells, sign * np.repeat(change, months)).reshape(-1, months)
            np.add.at(totals[:, 1:], owner, prices.cumsum(axis=1))
        return np.where(new < old, rise[place, old] - rise[place, new], fall[place, new] - fall[place, old])

    price = between(
        np.arange(len(parts)), parts, step, gauges.arrival[moves.taken], gauges.arrival[moves.given]
    )
    if len(bill):
        owner, link = spread(bill.first_of_parent, parts)
        old, new = (
            np.where(end < gauges.terms.route_cost.size, end % months, months)
            for end in (moves.taken, moves.given)
        )
        price += between(owner, bill.component[link], -bill.quantity[link] * step[owner], old, new)
    return price


def _cheapest(price: Floats, count: int) -> Ints:
    """Ties go to the earlier move, the same on every platform."""
    at = np.flatnonzero(np.isfinite(price))
    if len(at) > count:
        at = at[price[at] <= np.partition(price[at], count)[count]]
    return at[np.argsort(price[at], kind="stable")[:count]]


def _with_undoing(moves: Moves, source_count: int) -> tuple[Moves, Ints]:
    ends = moves.taken, moves.given
    forward, backward = ((moves.part * source_count + a) * source_count + b for a, b in (ends, ends[::-1]))
    codes, first = np.unique(np.concatenate([forward, backward]), return_index=True)
    part, amount = np.tile(moves.part, 2)[first], np.tile(moves.amount, 2)[first]
    both_ways = Moves(part, np.concatenate(ends)[first], np.concatenate(ends[::-1])[first], amount)
    return both_ways, np.searchsorted(codes, np.concatenate([backward, forward])[first])
