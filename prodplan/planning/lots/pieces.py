"""Ways to choose the piece of a solution that branch and bound may change."""

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.groups import NONE
from prodplan.planning.lots.integer_program import IntegerProgram, Point

# In a larger program, the quantities of the parts outside a piece stay as they are.
ROWS_ALL_FREE = 7_000
SHORT_FIRST, RELATIVES_APART = 0.3, 0.02  # in a draw between 0 and 1
PARTS_PER_MONTH = 12


class Pieces:
    """Each way ranks the columns, with a random draw. The piece is the lowest of them."""

    def __init__(self, model: IntegerProgram, random: np.random.Generator) -> None:
        self._model, self._random = model, random

    def some_parts(self, best: Point) -> Floats:
        """Those with a shortage come first, and a part's components and parents tend to come with it."""
        model, bill = self._model, self._model.terms.figures.bill
        draw = np.append(self._random.random(bill.part_count), np.inf)
        missed = [aim for aim, value in zip(model.program.aims, best.aims, strict=True) if value > 0]
        if missed and missed[0] != "cost":
            weights = model.program.aims[missed[0]]
            is_short = np.where(weights < 0, best.x < model.program.upper, (weights > 0) & (best.x > 0))
            draw[np.unique(model.part[is_short])] *= SHORT_FIRST
        near = draw.copy()
        for part, other in ((bill.parent, bill.component), (bill.component, bill.parent)):
            np.minimum.at(near, part, draw[other] + RELATIVES_APART * self._random.random(len(bill)))
        return near[model.part]

    def some_months(self, best: Point) -> Floats:
        """Where the months hold too many decisions, only some parts take part."""
        parts, months = self._model.terms.need.shape
        distance = np.abs(self._model.month - self._random.uniform(-0.5, months - 0.5))
        draw = np.append(self._random.random(parts), 0.0)[self._model.part]
        return np.maximum(distance, min(months / 2, parts / PARTS_PER_MONTH) * draw)

    def where_it_differs(self, root: Point, best: Point) -> Floats:
        is_same = np.abs(best.x - root.x) < 1e-6
        return is_same + self._random.random(len(self._model.terms.weight) + 1)[self._model.part]


def free_columns(model: IntegerProgram, is_integer: Flags, rank: Floats, size: int) -> Flags:
    """The `size` lowest integer columns and their ties, their months' shifts, and the continuous ones."""
    chosen = is_integer & (rank <= np.sort(rank[is_integer])[size - 1])
    is_shift = (model.part == NONE) & np.isin(model.month, model.month[chosen])
    is_continuous = model.step == 0
    if len(model.program.row_lower) > ROWS_ALL_FREE:
        is_continuous &= (model.part == NONE) | np.isin(model.part, model.part[chosen])
    return chosen | is_shift | is_continuous
