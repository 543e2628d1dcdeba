"""One interface to the two LP solvers, and the choice between them."""

from collections.abc import Sequence
from typing import Protocol

from prodplan.arrays import Floats, Ints
from prodplan.engine import Basis, Result
from prodplan.planning.model.program import Program
from prodplan.planning.model.shape import Shape
from prodplan.planning.options import SolverChoice, Watch
from prodplan.planning.solve.ggub import Ggub
from prodplan.planning.solve.highs import Highs


class Solver(Protocol):
    name: str
    iterations: int  # over all its solves

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        """Each objective over the optimal face of those before it. None if the program is infeasible."""

    def least(self, program: Program, objective: Floats, guide: Floats) -> float | None:
        """The optimum of an objective that is never negative, and that most columns have no part in.

        The `guide` has few ties, and its own optimum is nearly as good. It changes only the time taken.
        """

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        """How fast the optimum falls as each row's upper bound rises, and a rise over which that holds.

        For the `followed` best rows, the rise runs on to where the rate changes.
        """


def solver_for(program: Program, choice: SolverChoice, watch: Watch) -> Solver:
    """`auto` goes by the program's shape alone. A solver that fails is never replaced by the other."""
    if choice == "auto":
        choice = "ggub" if Shape.of(program).suits_engine else "highs"
    return Highs(watch) if choice == "highs" else Ggub(watch)
