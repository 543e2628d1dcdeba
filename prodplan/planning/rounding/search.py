"""A tabu search that brings a rounded plan within the machines' hours and close to the fractional optimum.

With every machine full, no single move both fits and pays. So the search may overload a machine, for a
fine. Fines rise while an overload lasts and ease while the plan fits, which keeps it weaving along the
limits, where the good plans are.
"""

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.rounding.board import Board
from prodplan.planning.rounding.draft import Quantities
from prodplan.planning.rounding.ground import Ground
from prodplan.planning.rounding.shortlist import Shortlister

TURNS_PER_ROUND = 200
SETTLING_ROUNDS = 3
FEWEST_MOVES, MOVES_PER_PRICED_SLOT, MOST_MOVES = 200, 6, 4000
LONGEST_TABU = 3
INVOLVED_HEAD_START = 0.9  # in a draw between 0 and 1 for a place on the shortlist

FIRST_FINE, RESTING_FINE = 2.0, 0.7  # times the worth of an hour
FINE_RISE = 1.3
FINE_EASING = 0.3  # the share of the way to the resting fine, on a log scale
FINE_RISE_PER_ROUND = 100.0  # past this, the shortlist has no way out and is drawn up again
PROHIBITIVE_FINE = 1e60


class Search:
    def __init__(self, ground: Ground, start: Quantities, rounded_parts: Flags) -> None:
        self._ground = ground
        self._random = np.random.default_rng(0)
        self._involved = rounded_parts.copy()
        self._tolerance = 1e-9 * ground.blend.dearest_step
        self._parts_score, self._best_score = 0.0, np.inf

        priced_slots = np.count_nonzero(ground.hour_price)
        self._move_count = min(FEWEST_MOVES + MOVES_PER_PRICED_SLOT * int(priced_slots), MOST_MOVES)
        self._draft, self._shop = ground.stand_at(start, FIRST_FINE)
        self._shortlister = Shortlister(self._draft, ground.hour_price)

    def overloaded(self) -> Flags:
        """By machine and month, where the search stands now."""
        return self._shop.overloaded().reshape(self._ground.limit.shape)

    def explore(self) -> Quantities | None:
        """One round of the search. Returns a plan that fits, if it beats all those before it."""
        board, undoing = self._new_board()
        fine, found = self._shop.fine, self._record()
        highest_fine = FINE_RISE_PER_ROUND * fine
        tabu_until = np.zeros(len(undoing))
        tenures = self._random.integers(1, LONGEST_TABU + 1, TURNS_PER_ROUND)
        for turn in range(TURNS_PER_ROUND):
            price = np.where(tabu_until > turn, np.inf, board.prices())
            chosen = self._paying(board, price)
            if not len(chosen):
                chosen = self._break_out(board, price)
                if (fine > highest_fine).any():
                    break
            if len(chosen):
                self._play(board, chosen)
                tabu_until[undoing[chosen]] = turn + 1 + tenures[turn]
                found = self._record() or found
        return found

    def settle(self, start: Quantities) -> Quantities:
        """From a plan that fits, makes the moves that both fit and pay. This ends the search."""
        self._draft, self._shop = self._ground.stand_at(start, PROHIBITIVE_FINE)
        for _ in range(SETTLING_ROUNDS):
            board, _undoing = self._new_board()
            turns = 0
            while turns < TURNS_PER_ROUND and len(chosen := self._paying(board, board.prices())):
                self._play(board, chosen)
                turns += 1
            if not turns:
                break
        return self._draft.quantities()

    def _break_out(self, board: Board, price: Floats) -> Ints:
        """When no move pays: raises the fines of an overload, or eases them all and picks a losing move."""
        fine, overloaded = self._shop.fine, self._shop.overloaded()
        if overloaded.any():
            fine[overloaded] = np.minimum(FINE_RISE * fine[overloaded], PROHIBITIVE_FINE)
            board.reprice(overloaded)
            return np.empty(0, np.int64)
        fine *= (RESTING_FINE * self._ground.hour_worth.ravel() / fine) ** FINE_EASING
        board.reprice(~overloaded)
        return np.flatnonzero(np.isfinite(price) & (price == price.min(initial=np.inf)))[:1]

    def _new_board(self) -> tuple[Board, Ints]:
        """In a plant too large to look at whole, parts already involved come first and others take turns."""
        draw = self._random.random(len(self._involved)) - INVOLVED_HEAD_START * self._involved
        moves, undoing = self._shortlister.choose(self._draft, self._shop, draw.argsort(), self._move_count)
        return Board(self._draft, self._shop, moves), undoing

    def _paying(self, board: Board, price: Floats) -> Ints:
        candidates = (price < -self._tolerance).nonzero()[0]
        return board.independent(candidates, price) if len(candidates) > 1 else candidates

    def _play(self, board: Board, chosen: Ints) -> None:
        self._parts_score += board.play(chosen)
        self._involved[board.moves.part[chosen]] = True

    def _record(self) -> Quantities | None:
        if self._shop.overloaded().any():
            return None
        score = self._parts_score + self._shop.overtime_bill()
        if score >= self._best_score - self._tolerance:
            return None
        self._best_score = score
        return self._draft.quantities()
