"""The parts' side of a plan that is changed one step at a time.

A part gets its units from *sources*: each of its routes in each month, and its lost sales in each month.
Sources are numbered row by row through a table that has the routes and then a row of lost sales for each
part. The table has a spare column after the last month: a unit put there is not supplied at all.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.model.terms import Terms
from prodplan.planning.rounding.blend import Blend

DECIMALS = 8
NOISE = 10.0**-DECIMALS
# Missing a must by a sliver counts as missing it by this share of a step, so that no saving outweighs it.
LEAST_MISS = 0.1


class Quantities(NamedTuple):
    by_route: Floats  # made, by route and month
    lost: Floats  # by part and month

    def plus_lost(self, more: Floats) -> "Quantities":
        return Quantities(self.by_route, self.lost + more)


@dataclass(frozen=True, eq=False)
class Moves:
    """Each takes one step of a part from one source and gives it to another."""

    part: Ints
    taken: Ints
    given: Ints

    def __len__(self) -> int:
        return len(self.part)

    def __getitem__(self, chosen: Ints | Flags) -> "Moves":
        return Moves(self.part[chosen], self.taken[chosen], self.given[chosen])


class Draft:
    """Quantities by source. A move that it prices as finite keeps the part within all its own limits."""

    def __init__(self, terms: Terms, blend: Blend, step: Floats, start: Quantities) -> None:
        figures, (by_route, lost) = terms.figures, start
        self.terms, self.step = terms, step
        self.route_count, self.width = len(by_route), len(figures.months) + 1
        self.quantity = by_source(by_route, lost, spare=np.inf)
        self.ceiling = by_source(np.full_like(by_route, np.inf), terms.droppable, spare=np.inf) + NOISE
        self.unit_cost = by_source(terms.route_cost, np.nan_to_num(figures.lost_sale_cost))

        make = figures.routes.sum_by_part(by_route)
        self.position = np.cumsum(make + lost - terms.need, axis=1)
        self.make = _with_spare(make).ravel()
        self.least = _with_spare(figures.min_production).ravel() - NOISE
        self.most = _with_spare(figures.max_production).ravel() + NOISE

        # A position costs its holding and, for each of these levels, a price for every unit under it.
        zero, weight = np.zeros_like(make), blend.weight[:, None]
        dip_cost = np.nan_to_num(figures.below_safety_cost)[:, None]
        levels_and_prices = (
            (zero, terms.holding + np.nan_to_num(figures.late_cost)),
            (terms.priced_safety, dip_cost * (terms.priced_safety > 0)),
            (self._must(zero), blend.factors["late"] * weight * terms.late_is_short),
            (self._must(terms.target), blend.factors["below_target"] * weight * (terms.target > 0)),
        )
        self.levels, self.level_prices = (
            np.stack(each, axis=1) for each in zip(*levels_and_prices, strict=True)
        )

        # Running totals over the months before each: the cost of a step more, of a step less, and the
        # number of months in which a step more would pass the cap.
        self.rise, self.fall, self.capped = np.zeros((3, len(step), self.width))
        self._reprice(slice(None))

    def quantities(self) -> Quantities:
        table = np.maximum(self.quantity.reshape(-1, self.width)[:, :-1], 0)
        return Quantities(table[: self.route_count], table[self.route_count :])

    def price(self, moves: Moves) -> Floats:
        """What each move adds to the score, machines aside; infinite if the part's limits forbid it."""
        step = self.step[moves.part]
        old, new, was_made, is_made = self._cells(moves)
        rise, fall, capped = self.rise.ravel(), self.fall.ravel(), self.capped.ravel()
        out_of_bounds = (was_made & (self.make[old] - step < self.least[old])) | (
            is_made & (self.make[new] + step > self.most[new])
        )
        forbidden = (
            (self.quantity[moves.taken] < step - NOISE)
            | (self.quantity[moves.given] + step > self.ceiling[moves.given])
            | (capped[old] > capped[new])
            | (out_of_bounds & ~((old == new) & was_made & is_made))
        )
        carrying = np.where(new < old, rise[old] - rise[new], fall[new] - fall[old])
        supplying = step * (self.unit_cost[moves.given] - self.unit_cost[moves.taken])
        return np.where(forbidden, np.inf, carrying + supplying)

    def apply(self, moves: Moves) -> None:
        """Makes moves of different parts."""
        step = self.step[moves.part]
        old, new, was_made, is_made = self._cells(moves)
        self.quantity[moves.taken] -= step
        self.quantity[moves.given] += step
        self.make[old] -= step * was_made
        self.make[new] += step * is_made
        cells = moves.part[:, None] * self.width + np.arange(self.width - 1)
        self.position[moves.part] += step[:, None] * (1.0 * (cells >= new[:, None]) - (cells >= old[:, None]))
        self._reprice(moves.part)

    def _cells(self, moves: Moves) -> tuple[Ints, Ints, Flags, Flags]:
        """Where each move starts and ends in the tables by part, and whether each end is production."""
        row, first_lost = moves.part * self.width, self.route_count * self.width
        old, new = row + moves.taken % self.width, row + moves.given % self.width
        return old, new, moves.taken < first_lost, moves.given < first_lost

    def _must(self, level: Floats) -> Floats:
        """The level, raised so that no position within reach is under it by less than the least miss."""
        step = self.step[:, None]
        miss = (level - self.position).round(DECIMALS) % step
        return level + np.where(miss > NOISE, np.maximum(LEAST_MISS * step - miss, 0), -miss)

    def _reprice(self, parts: Ints | slice) -> None:
        position, step = self.position[parts], self.step[parts, None]
        under = (self.levels[parts] - position[:, None]).round(DECIMALS)
        prices, holding, steps = self.level_prices[parts], self.terms.holding[parts] * step, step[:, None]
        regained, given_up = (np.minimum(np.maximum(gap, 0), steps) for gap in (under, under + steps))
        self.rise[parts, 1:] = (holding - (prices * regained).sum(axis=1)).cumsum(axis=1)
        self.fall[parts, 1:] = ((prices * given_up).sum(axis=1) - holding).cumsum(axis=1)
        self.capped[parts, 1:] = (position + step > self.terms.cap[parts] + NOISE).cumsum(axis=1)


def by_source(by_route: Floats, by_part: Floats, spare: float = 0.0) -> Floats:
    """Figures by route and month, and for lost sales by part and month, in the order of the sources."""
    return _with_spare(np.vstack([by_route, by_part]), spare).ravel()


def _with_spare(table: Floats, spare: float = 0.0) -> Floats:
    return np.hstack([table, np.full((len(table), 1), spare)])
