"""A tabu search that brings a rounded plan within its limits and close to the LP's optimum.

With every machine full, no single move both fits and pays. So the search may pass a limit, for a fine.
Fines rise while that lasts and ease while the plan fits, which keeps it weaving along the limits, where
the good plans are.
"""

from collections.abc import Iterator

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.groups import spread
from prodplan.planning.lots.gauges import Gauges, Moves, Surcharges
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.shortlist import Shortlister
from prodplan.planning.model.schedule import Quantities

TURNS_PER_ROUND, TURNS_PER_MOVE, MOST_AT_ONCE = 200, 3, 24
TURNS_BETWEEN_YIELDS = 35
FEWEST_MOVES, MOVES_PER_PRICED_LOAD, MOST_MOVES = 200, 6, 4000
LONGEST_TABU = 3
INVOLVED_HEAD_START = 0.9  # in a draw between 0 and 1 for a place on the shortlist

FIRST_FINE, RESTING_FINE = 2.0, 0.7  # times the worth of a unit past the limit
FINE_RISE = 1.3
FINE_EASING = 0.3  # the share of the way to the resting fine, on a log scale
FINE_RISE_PER_ROUND = 100.0  # past this, the shortlist has no way out and is drawn up again
HIGHEST_FINE = 1e60


class PricedMoves:
    """A shortlist that is sorted by part, with its prices kept up to date as moves are made."""

    def __init__(self, gauges: Gauges, moves: Moves) -> None:
        self.gauges, self.moves, self.effects = gauges, moves, gauges.effects(moves)
        self._first_effect = np.searchsorted(self.effects.cause, np.arange(len(moves) + 1))
        self.touched, self._gauge = np.unique(self.effects.gauge, return_inverse=True)
        _, first_of_owner, self._owner = np.unique(moves.part, return_index=True, return_inverse=True)
        self._first_of_owner = np.append(first_of_owner, len(moves))
        self._own_price = gauges.own_price(moves)
        _, gauge, change = self.effects
        self._charge, self._excess = gauges.charge(gauge, change), gauges.excess(gauge, change)
        self._by_gauge = np.argsort(self._gauge, kind="stable")
        self._first_of_gauge = np.append(0, np.cumsum(np.bincount(self._gauge)))
        self.refine()

    def refine(self) -> None:
        """To be called when fines have changed."""
        self._effect_price = self._charge + self.gauges.fine[self.effects.gauge] * self._excess

    def prices(self) -> Floats:
        """What each move would add to the score, fines included."""
        return self._own_price + np.bincount(self.effects.cause, self._effect_price, len(self.moves))

    def independent(self, candidates: Ints, price: Floats) -> Ints:
        """The cheapest candidate, and others that share no part or gauge, so that their prices add up."""
        ranked = candidates[np.argsort(price[candidates], kind="stable")[:MOST_AT_ONCE]]
        rank, effect = spread(self._first_effect, ranked)
        rank = np.concatenate([rank, np.arange(len(ranked))])
        claimed = np.concatenate([self._gauge[effect], len(self.touched) + self._owner[ranked]])
        first_claim = np.full(claimed.max() + 1, len(ranked))
        np.minimum.at(first_claim, claimed, rank)
        return ranked[np.bincount(rank, first_claim[claimed] < rank) == 0]

    def play(self, chosen: Ints) -> float:
        """Makes independent moves, and returns what they add to the score, fines aside."""
        gauges, (_, gauge, change) = self.gauges, self.effects
        effect = _members(self._first_effect, chosen)
        added = float(self._own_price[chosen].sum() + self._charge[effect].sum())
        gauges.apply(self.moves[chosen], gauge[effect], change[effect])
        same_part = _members(self._first_of_owner, self._owner[chosen])
        self._own_price[same_part] = gauges.own_price(self.moves[same_part])

        stale = self._by_gauge[_members(self._first_of_gauge, self._gauge[effect])]
        gauge, change = gauge[stale], change[stale]
        self._charge[stale] = charge = gauges.charge(gauge, change)
        self._excess[stale] = excess = gauges.excess(gauge, change)
        self._effect_price[stale] = charge + gauges.fine[gauge] * excess
        return added


class TabuSearch:
    def __init__(
        self, score: Score, start: Quantities, involved: Flags, surcharges: Surcharges | None = None
    ) -> None:
        """The `involved` parts are looked at first, in a plant that is too large to look at whole."""
        self._score, self._involved, self._random = score, involved.copy(), np.random.default_rng(0)
        self.gauges = Gauges(score, start, FIRST_FINE, surcharges or Surcharges())
        self._shortlister = Shortlister(self.gauges, score.hour_price)
        self._move_count = min(
            FEWEST_MOVES + MOVES_PER_PRICED_LOAD * int((score.hour_price > 0).sum()), MOST_MOVES
        )
        self._tolerance = 1e-9 * score.dearest_step
        self._total, self._best_total, self._rounds = 0.0, np.inf, 0
        self._broken = self.gauges.broken()

    @property
    def has_started(self) -> bool:
        return self._rounds > 0

    @property
    def has_fitted(self) -> bool:
        return self._best_total < np.inf

    def explore(self) -> Iterator[Quantities | None]:
        """One round of the search. Now and then it yields a plan that fits, if that beats all before it."""
        priced, undoing = self._shortlist()
        found, highest_fine = self._record(), FINE_RISE_PER_ROUND * self.gauges.fine
        tabu_until = np.zeros(len(undoing))
        turns = min(TURNS_PER_ROUND, TURNS_PER_MOVE * len(undoing))
        for turn, tenure in enumerate(self._random.integers(1, LONGEST_TABU + 1, turns)):
            price = np.where(tabu_until > turn, np.inf, priced.prices())
            if not len(chosen := self._paying(priced, price)):
                chosen = self._break_out(priced, price)
                if (self.gauges.fine > highest_fine).any():
                    break
            if len(chosen):
                self._play(priced, chosen)
                tabu_until[undoing[chosen]] = turn + 1 + tenure
                found = self._record() or found
            if turn % TURNS_BETWEEN_YIELDS == TURNS_BETWEEN_YIELDS - 1:
                yield found
                found = None
        yield found

    def settle(self, rounds: int) -> Quantities:
        """From a plan that fits, makes the moves that both fit and pay."""
        self.gauges.fine[:] = HIGHEST_FINE
        for _ in range(rounds):
            priced, turns = self._shortlist()[0], 0
            while turns < TURNS_PER_ROUND and len(chosen := self._paying(priced, priced.prices())):
                self._play(priced, chosen)
                turns += 1
            if not turns:
                break
        return self.gauges.quantities()

    def _break_out(self, priced: PricedMoves, price: Floats) -> Ints:
        """When no move pays: raises the fines of what is broken, or eases them and picks a losing move."""
        gauges, broken = self.gauges, self._broken
        if broken.any():
            gauges.fine[broken] = np.minimum(FINE_RISE * gauges.fine[broken], HIGHEST_FINE)
            priced.refine()
            return np.empty(0, np.int64)
        loads = slice(gauges.first_position)
        gauges.fine[loads] *= (RESTING_FINE * gauges.worth[loads] / gauges.fine[loads]) ** FINE_EASING
        priced.refine()
        return np.flatnonzero(np.isfinite(price) & (price == price.min(initial=np.inf)))[:1]

    def _shortlist(self) -> tuple[PricedMoves, Ints]:
        """In every other round, quick parts move many steps at a time."""
        score, draws = self._score, self._random.random((2, len(self._involved)))
        step = score.step * np.exp2(np.round(draws[1] * score.doublings) * (self._rounds % 2))
        self._rounds += 1
        parts = (draws[0] - INVOLVED_HEAD_START * self._involved).argsort()
        moves, undoing = self._shortlister.choose(self.gauges, parts, step, self._move_count)
        return PricedMoves(self.gauges, moves), undoing

    def _paying(self, priced: PricedMoves, price: Floats) -> Ints:
        candidates = (price < -self._tolerance).nonzero()[0]
        return priced.independent(candidates, price) if len(candidates) > 1 else candidates

    def _play(self, priced: PricedMoves, chosen: Ints) -> None:
        self._total += priced.play(chosen)
        self._involved[priced.moves.part[chosen]] = True
        self._broken[priced.touched] = self.gauges.broken(priced.touched)

    def _record(self) -> Quantities | None:
        if self._total >= self._best_total - self._tolerance or self._broken.any():
            return None
        self._best_total = self._total
        return self.gauges.quantities()


def _members(first: Ints, groups: Ints) -> Ints:
    if len(groups) == 1:
        return np.arange(first[groups[0]], first[groups[0] + 1])
    return spread(first, groups)[1]
