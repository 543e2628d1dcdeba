"""Chooses the moves worth trying, out of far too many to price at every step."""

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.groups import spread
from prodplan.planning.rounding.draft import NOISE, Draft, Moves, by_source
from prodplan.planning.rounding.shop import Shop

MOST_MOVES_PRICED = 60_000


class Shortlister:
    def __init__(self, draft: Draft, hour_price: Floats) -> None:
        routes = draft.terms.figures.routes
        part_count, lost = len(draft.step), draft.terms.droppable
        self.hours_worth = by_source(routes.price(hour_price), np.zeros_like(lost))

        # Each part has one spare source, that of its lost sales.
        is_open = draft.ceiling > NOISE
        is_open[draft.width - 1 : draft.route_count * draft.width : draft.width] = False
        sources = np.flatnonzero(is_open)
        owner = np.concatenate([routes.part, np.arange(part_count)])[sources // draft.width]
        self.sources = sources[np.argsort(owner, kind="stable")]
        self.first_of_part = np.concatenate([[0], np.cumsum(np.bincount(owner))])

    def choose(self, draft: Draft, shop: Shop, parts: Ints, count: int) -> tuple[Moves, Ints]:
        """Moves of the first of `parts`, and for each the index of the move that undoes it.

        Some are the cheapest at the fractional plan's prices, and do well in combination. The others are
        the best on the machines as they are loaded now.
        """
        pair_counts = np.diff(self.first_of_part)[parts] * draft.width
        parts = parts[: 1 + np.searchsorted(np.cumsum(pair_counts), MOST_MOVES_PRICED)]
        place, member = spread(self.first_of_part, parts)
        part, source = parts[place], self.sources[member]
        step = draft.step[part]

        stocked = np.flatnonzero(draft.quantity[source] >= step - NOISE)
        taken, given = spread(np.searchsorted(place, np.arange(len(parts) + 1)), place[stocked])
        taken = stocked[taken]
        moves = Moves(part[taken], source[taken], source[given])
        own_price = np.where(taken == given, np.inf, draft.price(moves))

        worth = self.hours_worth[source] * step
        at_prices = own_price + worth[given] - worth[taken]
        as_loaded = (
            own_price
            + shop.price_sources(draft, source, step)[given]
            + shop.price_sources(draft, source, -step)[taken]
        )
        chosen = np.concatenate([_cheapest(at_prices, count), _cheapest(as_loaded, count // 3)])
        return _with_undoing(moves[chosen], len(draft.quantity))


def _cheapest(price: Floats, count: int) -> Ints:
    """Ties go to the earlier move, the same on every platform."""
    at = np.flatnonzero(np.isfinite(price))
    if len(at) > count:
        at = at[price[at] <= np.partition(price[at], count)[count]]
    return at[np.argsort(price[at], kind="stable")[:count]]


def _with_undoing(moves: Moves, source_count: int) -> tuple[Moves, Ints]:
    forward, backward = moves.taken * source_count + moves.given, moves.given * source_count + moves.taken
    codes, first = np.unique(np.concatenate([forward, backward]), return_index=True)
    taken, given = np.divmod(codes, source_count)
    both_ways = Moves(np.tile(moves.part, 2)[first], taken, given)
    return both_ways, np.searchsorted(codes, given * source_count + taken)
