"""Improves a solution of an integer program by freeing a piece of it at a time.

Each way of choosing the piece gets steps in proportion to its successes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from prodplan.arrays import Floats, rounded_up
from prodplan.planning.lots.branching import branch
from prodplan.planning.lots.dive import Dive
from prodplan.planning.lots.integer_program import IntegerProgram, Point
from prodplan.planning.lots.pieces import Pieces, free_columns
from prodplan.planning.model.schedule import is_lower

FIRST_PIECE, SMALLEST_PIECE, GROWTH = 90, 20, 1.2  # in integer columns
# Where a dive ends this far from the floor, rounding every decision at once can do better.
POOR_GAP, THRESHOLDS = 0.05, (0.2, 0.3, 0.4, 0.5)
PIECE_NODES = 150
ROWS_PER_STEP = 100  # of a node, in a whole plant
WHOLE_SHARE = 0.3  # of the steps
LARGEST_PIECE_SHARE = 0.7  # of the integer columns, once the plant has been tried whole
PIECE_GAP_SHARE = 0.05  # of the gap at which the search ends
PARTS_FOR_DIVES = 40  # the more parts, the more a fresh dive promises beside a piece
MEMORY = 0.8  # what is left of a success after the next attempt
PATIENCE = 0.6  # share of all the steps that may pass with nothing better
PLAIN_DIVES, LOOKING_AHEAD = 2, 3  # the last: times the steps of a plain dive
DIVE_SHARE = 0.4  # of the usual steps


@dataclass
class _Way:
    attempt: Callable[["_Way"], Point | None]
    size: float = FIRST_PIECE
    spent: float = 0.0
    successes: float = 0.0
    promise: float = 1.0


class Improvement:
    def __init__(self, model: IntegerProgram, floors: tuple[float, ...], root: Point | None = None) -> None:
        """`root` is the optimum of the program's LP, if there is one to dive from."""
        self.model, self.budget, self.root = model, model.budget, root
        self.floors = dict(zip(model.program.aims, floors, strict=True))
        self.best: Point | None = None
        self.is_complete = False
        self._is_integer = (model.step > 0) & (model.program.lower < model.program.upper)
        self._largest_piece, self._dives = np.inf, 0
        self._random = np.random.default_rng(0)

    def offer(self, point: Point | None) -> bool:
        is_better = point is not None and (self.best is None or is_lower(point.aims, self.best.aims))
        if is_better:
            self.best = point
        self.budget.gap = self.model.gap(self.best, list(self.floors.values()))
        self.budget.report()
        return is_better

    def run(self, sizes: Floats | None = None, whole_plant: int = FIRST_PIECE) -> None:
        """Until the budget is spent. With the `sizes` of the decisions, it also dives afresh.

        A program of up to `whole_plant` integer columns is first tried whole.
        """
        for threshold in THRESHOLDS:
            if self.root is not None and self.budget.gap > POOR_GAP and self.budget.steps_left:
                self.offer(self.model.settled(rounded_up(self.root.x, self.model.step, threshold)))
        if self._is_integer.sum() <= whole_plant and (self.best is None or self.budget.steps_left):
            self.offer(self._whole(WHOLE_SHARE * self.budget.steps_left))
        ways, last_success = self._ways(sizes), self.budget.spent
        while (left := self.budget.steps_left) and not self.is_complete:
            before = self.budget.spent
            if before - last_success > PATIENCE * (before + left):
                break
            way = min(ways, key=lambda way: way.spent / (way.promise + 2 * way.successes))
            is_better = self.offer(way.attempt(way))
            way.successes = MEMORY * way.successes + is_better
            way.spent += self.budget.spent - before + 1
            last_success = self.budget.spent if is_better else last_success

    def _ways(self, sizes: Floats | None) -> list[_Way]:
        pieces = Pieces(self.model, self._random)
        ways = [_Way(partial(self._piece, rank)) for rank in (pieces.some_parts, pieces.some_months)]
        if self.root is None or sizes is None:
            return ways
        promise = len(self.model.terms.weight) / PARTS_FOR_DIVES
        dives = _Way(partial(self._dive, sizes), spent=self.budget.spent * (promise < 1), promise=promise)
        return [dives, *ways, _Way(partial(self._piece, partial(pieces.where_it_differs, self.root)))]

    def _whole(self, steps: float) -> Point | None:
        nodes = max(steps / (1 + len(self.model.program.row_lower) / ROWS_PER_STEP), PIECE_NODES)
        self._largest_piece = LARGEST_PIECE_SHARE * self._is_integer.sum()
        everything = np.ones_like(self._is_integer)
        is_plain = self.root is not None and self.best is not None and not self.model.extra_hours(self.best.x)
        found = branch(self.model, everything, self.best, nodes, self.budget.close_gap, is_plain)
        self.is_complete = found.is_complete
        for aim, floor in found.floors.items():
            self.floors[aim] = max(self.floors[aim], floor)
        return found.point

    def _dive(self, sizes: Floats, way: _Way) -> Point | None:
        assert self.root is not None
        self._dives += 1
        # Once plain dives have had their turn, one that looks ahead gets all the steps that are left.
        left, plain_steps = self.budget.steps_left, way.spent / max(self._dives - 1, 1)
        looks_ahead = (
            self._dives > PLAIN_DIVES and self._dives % 2 == 1 and left > LOOKING_AHEAD * plain_steps
        )
        steps = left if looks_ahead else min(DIVE_SHARE * self.budget.usual_steps, left)
        shuffled = sizes * self._random.lognormal(0, 0.25, len(sizes))
        up_from, indifference = self._random.uniform(0.25, 0.45), self._random.lognormal(-1, 1.5)
        dive = Dive(self.model, shuffled, steps, up_from, indifference, looks_ahead)
        return dive.run(self.model.program, self.root, self.best)

    def _piece(self, rank: Callable[[Point], Floats], way: _Way) -> Point | None:
        way.size = max(min(way.size, self._largest_piece), 1)
        if self.best is None or way.size >= self._is_integer.sum():
            return self._whole(WHOLE_SHARE * self.budget.steps_left)
        free = free_columns(self.model, self._is_integer, rank(self.best), int(way.size))
        gap = PIECE_GAP_SHARE * self.budget.close_gap
        found = branch(self.model, free, self.best, PIECE_NODES, gap, is_plain=True)
        if not found.is_complete:
            way.size = max(way.size / GROWTH**2, SMALLEST_PIECE)
        elif found.point is None or not is_lower(found.point.aims, self.best.aims):
            way.size *= GROWTH
        return found.point
