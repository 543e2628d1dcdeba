"""One interface to the two LP solvers, and the choice between them."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.engine import Basis, Result
from prodplan.engine.compact import COUPLING
from prodplan.planning.model.program import Program
from prodplan.planning.options import SolverChoice, Watch
from prodplan.planning.solve.ggub import Ggub
from prodplan.planning.solve.highs import Highs

MOST_COUPLING_ROWS = 1_000


class Solver(Protocol):
    name: str
    iterations: int  # over all its solves

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        """Each objective over the optimal face of those before it. None if the program is infeasible."""

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        """How fast the optimum falls as each row's upper bound rises, and a rise over which that holds.

        For the `followed` best rows, the rise runs on to where the rate changes.
        """


def solver_for(program: Program, choice: SolverChoice, watch: Watch) -> Solver:
    """`auto` goes by the program's shape alone."""
    if choice == "auto":
        coupling_rows = np.count_nonzero(program.matrix.row_block == COUPLING)
        choice = "highs" if coupling_rows > MOST_COUPLING_ROWS else "ggub"
    return Highs(watch) if choice == "highs" else Ggub(watch)
