"""Our own engine, as a solver of planning's programs."""

from collections.abc import Sequence

from prodplan import errors
from prodplan.arrays import Floats, Ints
from prodplan.engine import Basis, BlockLP, Options, Result, Status, TooLargeError, solve, solve_in_order
from prodplan.engine.compact import gains_by_row
from prodplan.planning.model.program import Program
from prodplan.planning.options import Progress, Stage, Watch
from prodplan.planning.solve.waits import announce, engine_seconds


class Ggub:
    name = "ggub"

    def __init__(self, watch: Watch) -> None:
        self.iterations, self._watch = 0, watch
        self._options = Options(
            callback=lambda state: watch(Progress(Stage.SOLVING, self.iterations + state.iterations))
        )

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        lp = block_lp(program, objectives[-1])
        if start is None:
            announce(self._watch, len(objectives) * engine_seconds(program))
        results = solve_in_order(lp, objectives, start=start, options=self._options)
        self.iterations += results[-1].iterations
        match results[-1].status:
            case Status.OPTIMAL:
                return results
            case Status.INFEASIBLE if len(results) == 1:
                return None
            case Status.INFEASIBLE:
                raise errors.numerical(errors.Trouble.LOST_BETWEEN_AIMS)
        raise errors.no_verdict(results[-1].status)

    def least(self, program: Program, objective: Floats, guide: Floats) -> float | None:
        if (guided := self.minimise(program, [guide])) is None:
            return None
        if objective @ guided[0].x <= 0:
            return 0.0
        # Among so many ties the dual simplex would lose the feasible plan that it starts from.
        result = solve(block_lp(program, objective), "primal", start=guided[0].basis, options=self._options)
        self.iterations += result.iterations
        if result.status is not Status.OPTIMAL:
            raise errors.no_verdict(result.status)
        return result.objective

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        if (
            found := gains_by_row(block_lp(program, objective), start, rows, followed, self._options)
        ) is None:
            raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)
        return found


def block_lp(program: Program, cost: Floats) -> BlockLP:
    try:
        structure = program.matrix.structure
    except TooLargeError as error:
        raise errors.too_large(error) from None
    return BlockLP(structure, cost, program.row_lower, program.row_upper, program.lower, program.upper)
