"""How long a solve from nothing will take. The formulas are fitted to the benchmarks, and rough."""

import numpy as np

from prodplan.engine.compact import COUPLING
from prodplan.planning.model.program import Program
from prodplan.planning.model.shape import Shape
from prodplan.planning.options import Progress, Stage, Watch

LONG_SECONDS = 15


def announce(watch: Watch, seconds: float) -> None:
    if seconds >= LONG_SECONDS:
        watch(Progress(Stage.LONG_WAIT, total=10 * round(seconds / 10)))


def engine_seconds(program: Program) -> float:
    shape = Shape.of(program)
    return 4e-6 * len(program.row_lower) * (1 + shape.block_rows / 8) + (shape.coupling_rows / 1_200) ** 3


def highs_seconds(program: Program) -> float:
    """The limits that many parts share slow it down, and the balances of shared components hardly do."""
    shared_limits = np.count_nonzero((program.matrix.row_block == COUPLING) & (program.row_lower == -np.inf))
    return float(7.5e-6 * len(program.row_lower) ** 1.3 * (1 + shared_limits / 700))
