"""The shape of a block-angular LP, and how well our engine does on it. docs/components.md has the figures."""

import math
from typing import NamedTuple, Self

import numpy as np

from prodplan.arrays import Ints
from prodplan.engine.compact import COUPLING

# The crossover: HiGHS was measured to win past any of these.
MOST_BLOCK_ROWS = 400
COUPLING_ROWS_FOR_FEW_BLOCKS = 800
COUPLING_ROWS_PER_ROOT_OF_BLOCKS = 40
# Within the engine's own limits on memory, so that `auto` never meets a refusal.
MOST_COUPLING_ROWS, MOST_BLOCK_ENTRIES = 7_000, 400_000_000


class Shape(NamedTuple):
    coupling_rows: int
    block_sizes: Ints  # in rows

    @classmethod
    def of(cls, row_block: Ints) -> Self:
        sizes = np.bincount(row_block - COUPLING, minlength=1)
        return cls(int(sizes[0]), sizes[1:][sizes[1:] > 0])

    @property
    def block_entries(self) -> int:
        """In the blocks' dense inverses."""
        return int(self.block_sizes @ self.block_sizes)

    @property
    def block_rows(self) -> float:
        """Of the block that the average row is in."""
        return self.block_entries / max(int(self.block_sizes.sum()), 1)

    @property
    def strain(self) -> tuple[float, float]:
        """The working basis and the blocks, each as a share of its size at the crossover."""
        by_blocks = COUPLING_ROWS_PER_ROOT_OF_BLOCKS * math.sqrt(len(self.block_sizes))
        crossover = min(max(by_blocks, COUPLING_ROWS_FOR_FEW_BLOCKS), MOST_COUPLING_ROWS)
        return self.coupling_rows / crossover, self.block_rows / MOST_BLOCK_ROWS

    @property
    def suits_engine(self) -> bool:
        return max(self.strain) <= 1 and self.block_entries <= MOST_BLOCK_ENTRIES
