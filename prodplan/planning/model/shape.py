"""The shape of a block-angular LP, and whether it suits our engine. See docs/performance.md."""

import math
from typing import NamedTuple, Self

import numpy as np

from prodplan.arrays import Ints
from prodplan.engine.compact import COUPLING
from prodplan.planning.model.program import Program

# The measured crossover: a working basis past both of the first two, or a block past the third.
FEW_COUPLING_ROWS = 500
INVERSE_ENTRIES_PER_COLUMN = 90
MOST_BLOCK_ROWS = 400
# As in the plants measured. More, such as the ways of going short, slow the engine as much as HiGHS.
COLUMNS_PER_ROW = 2
# Within the engine's own limits on memory, so that `auto` never meets a refusal.
MOST_COUPLING_ROWS, MOST_BLOCK_ENTRIES = 7_000, 400_000_000


class Shape(NamedTuple):
    columns: int
    coupling_rows: int
    block_sizes: Ints  # in rows

    @classmethod
    def of(cls, program: Program) -> Self:
        sizes = np.bincount(program.matrix.row_block - COUPLING, minlength=1)
        return cls(
            min(len(program.lower), COLUMNS_PER_ROW * len(program.row_lower)), int(sizes[0]), sizes[1:]
        )

    @property
    def block_entries(self) -> int:
        """In the blocks' dense inverses."""
        return int(self.block_sizes @ self.block_sizes)

    @property
    def block_rows(self) -> float:
        """Of the block that the average row is in."""
        return self.block_entries / max(int(self.block_sizes.sum()), 1)

    @property
    def most_coupling_rows(self) -> float:
        """That the engine is the quicker for, with this many columns."""
        by_columns = math.sqrt(INVERSE_ENTRIES_PER_COLUMN * self.columns)
        return min(max(by_columns, FEW_COUPLING_ROWS), MOST_COUPLING_ROWS)

    @property
    def suits_engine(self) -> bool:
        return (
            self.coupling_rows <= self.most_coupling_rows
            and self.block_sizes.max(initial=0) <= MOST_BLOCK_ROWS
            and self.block_entries <= MOST_BLOCK_ENTRIES
        )
