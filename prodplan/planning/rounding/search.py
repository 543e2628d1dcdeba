"""A tabu search that brings a rounded plan within the machines' hours and close to the fractional optimum.

With every machine full, no single move both fits and pays. So the search may overload a machine, for a
fine. Fines rise while an overload lasts and fall while the plan fits, which keeps it weaving along the
limits, where the good plans are.
"""

from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.rounding.blend import Blend
from prodplan.planning.rounding.board import Board
from prodplan.planning.rounding.draft import Draft
from prodplan.planning.rounding.shop import Shop
from prodplan.planning.rounding.shortlist import Shortlister
from prodplan.planning.terms import Terms

Quantities = tuple[Floats, Floats]  # made by route and month, lost by part and month

TURNS_PER_ROUND = 200
FEWEST_MOVES, MOVES_PER_PRICED_SLOT, MOST_MOVES = 200, 6, 4000
LONGEST_TABU = 5
FIRST_FINE, LEAST_FINE = 2.0, 0.5  # times the price of an hour
FINE_RISE, FINE_FALL = 1.3, 0.7
FINE_RISE_PER_ROUND = 100.0  # past this, the shortlist has no way out and is drawn up again
PROHIBITIVE_FINE = 1e60


@dataclass(frozen=True, eq=False)
class Ground:
    """What stays the same throughout a search."""

    terms: Terms
    step: Floats  # by part: how much one move shifts
    limit: Floats  # by machine and month
    prices: dict[str, Floats]  # of an hour in the fractional plan, for each aim


class Search:
    def __init__(self, ground: Ground, start: Quantities, rounded_parts: Flags) -> None:
        self.ground, self.blend = ground, Blend.of(ground.terms, ground.step)
        self.random = np.random.default_rng(0)
        self.involved = rounded_parts.copy()

        hour_price = self.blend.hour_prices(ground.prices)
        priced = hour_price[hour_price > 0]
        self.fair_fine = np.maximum(
            hour_price, 0.3 * np.median(priced) if priced.size else self._token_fine()
        ).ravel()
        self.move_count = min(FEWEST_MOVES + MOVES_PER_PRICED_SLOT * priced.size, MOST_MOVES)
        self._stand_at(start, FIRST_FINE * self.fair_fine)
        self.shortlister = Shortlister(self.draft, hour_price)
        self.tolerance = 1e-9 * self.blend.dearest_step
        self.score, self.best_score = 0.0, np.inf

    def explore(self) -> Quantities | None:
        """One round of the search. Returns a plan that fits, if it beats all those before it."""
        board, undoing = self._new_board()
        shop, found = self.shop, self._record()
        tabu_until = np.zeros(len(undoing))
        tenures = self.random.integers(1, LONGEST_TABU + 1, TURNS_PER_ROUND)
        ceiling = FINE_RISE_PER_ROUND * shop.fine
        for turn in range(TURNS_PER_ROUND if len(undoing) else 0):
            price = np.where(tabu_until > turn, np.inf, board.prices())
            chosen = self._improving(board, price)
            if not len(chosen):
                overloaded = shop.overloaded()
                if overloaded.any():
                    shop.fine[overloaded] = np.minimum(FINE_RISE * shop.fine[overloaded], PROHIBITIVE_FINE)
                    if (shop.fine > ceiling).any():
                        break
                    board.reprice(overloaded)
                    continue
                shop.fine[:] = np.maximum(FINE_FALL * shop.fine, LEAST_FINE * self.fair_fine)
                board.reprice(~overloaded)
                chosen = price.argmin(keepdims=True)
                if np.isinf(price[chosen]):
                    continue
            self._play(board, chosen)
            tabu_until[undoing[chosen]] = turn + 1 + tenures[turn]
            found = self._record() or found
        return found

    def settle(self, start: Quantities) -> Quantities:
        """From a plan that fits, makes the moves that fit and pay. This ends the search."""
        self._stand_at(start, np.full_like(self.fair_fine, PROHIBITIVE_FINE))
        for _ in range(3):
            board, _ = self._new_board()
            for turn in range(TURNS_PER_ROUND):
                chosen = self._improving(board, board.prices())
                if not len(chosen):
                    break
                self._play(board, chosen)
            if turn == 0:
                break
        return self.draft.quantities()

    def _token_fine(self) -> float:
        hours = self.ground.terms.figures.routes.hours
        return 1e-3 * self.blend.dearest_step / hours.max(initial=1e-9)

    def _stand_at(self, quantities: Quantities, fine: Floats) -> None:
        ground = self.ground
        self.draft = Draft(ground.terms, self.blend, ground.step, *quantities)
        self.shop = Shop(ground.terms.figures, ground.limit, fine, quantities[0])

    def _new_board(self) -> tuple[Board, Ints]:
        """Where there are too many parts to look at, those already involved come first and others take turns."""
        parts = np.argsort(self.random.random(len(self.involved)) - 0.9 * self.involved, kind="stable")
        moves, undoing = self.shortlister.choose(self.draft, self.shop, parts, self.move_count)
        return Board(self.draft, self.shop, moves), undoing

    def _improving(self, board: Board, price: Floats) -> Ints:
        candidates = np.flatnonzero(price < -self.tolerance)
        return board.independent(candidates, price) if len(candidates) > 1 else candidates

    def _play(self, board: Board, chosen: Ints) -> None:
        self.score += board.play(chosen)
        self.involved[board.moves.part[chosen]] = True

    def _record(self) -> Quantities | None:
        if self.shop.overloaded().any():
            return None
        score = self.score + self.shop.overtime_bill()
        if score >= self.best_score - self.tolerance:
            return None
        self.best_score = score
        return self.draft.quantities()
