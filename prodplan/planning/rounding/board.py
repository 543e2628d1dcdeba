"""A shortlist of moves with their prices kept up to date as moves are made."""

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.groups import spread
from prodplan.planning.rounding.draft import Draft, Moves
from prodplan.planning.rounding.shop import Shop

MOST_AT_ONCE = 24


class Board:
    def __init__(self, draft: Draft, shop: Shop, moves: Moves) -> None:
        self.draft, self.shop, self.moves = draft, shop, moves
        self.effects = shop.effects(draft, moves)
        self._first_effect = np.searchsorted(self.effects.move, np.arange(len(moves) + 1))
        self._owners, self._owner = np.unique(moves.part, return_inverse=True)
        self._own_price = draft.price(moves)
        self._effect_price = shop.price(self.effects.slot, self.effects.hours)

    def prices(self) -> Floats:
        """What each move would add to the score, fines included."""
        return self._own_price + np.bincount(self.effects.move, self._effect_price, len(self.moves))

    def independent(self, candidates: Ints, price: Floats) -> Ints:
        """The cheapest candidate, and others that share no part or slot, so that their prices add up."""
        ranked = candidates[np.argsort(price[candidates], kind="stable")[:MOST_AT_ONCE]]
        rank, effect = spread(self._first_effect, ranked)
        slot_count = len(self.shop.load)
        rank = np.concatenate([rank, np.arange(len(ranked))])
        claimed = np.concatenate([self.effects.slot[effect], slot_count + self._owner[ranked]])
        first_claim = np.full(slot_count + len(self._owners), len(ranked))
        np.minimum.at(first_claim, claimed, rank)
        return ranked[np.bincount(rank, first_claim[claimed] < rank) == 0]

    def play(self, chosen: Ints) -> float:
        """Makes independent moves, and returns what they add to the score, machines aside."""
        added = float(self._own_price[chosen].sum())
        self.draft.apply(self.moves[chosen])
        same_part = _marked(self._owner[chosen], len(self._owners))[self._owner].nonzero()[0]
        self._own_price[same_part] = self.draft.price(self.moves[same_part])

        effect = _marked(chosen, len(self.moves))[self.effects.move].nonzero()[0]
        slots = self.effects.slot[effect]
        self.shop.load[slots] += self.effects.hours[effect]
        self.reprice(_marked(slots, len(self.shop.load)))
        return added

    def reprice(self, slots: Flags) -> None:
        """To be called when the load or the fine of these slots has changed."""
        effect = slots[self.effects.slot].nonzero()[0]
        self._effect_price[effect] = self.shop.price(self.effects.slot[effect], self.effects.hours[effect])


def _marked(at: Ints, count: int) -> Flags:
    marks = np.zeros(count, np.bool_)
    marks[at] = True
    return marks
