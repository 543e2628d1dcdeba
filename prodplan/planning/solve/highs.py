"""HiGHS, as a solver of the LPs that have no useful blocks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodplan import errors
from prodplan.arrays import Floats, Ints
from prodplan.engine import Basis, Result, Status
from prodplan.engine.compact import COUPLING
from prodplan.planning.model.program import Program
from prodplan.planning.options import Progress, Stage, Watch
from prodplan.planning.solve.highs_model import loaded, run, set_objective

OPTIONS = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
PRICED = 1e-8
NUDGE = 1e-5


class Highs:
    name = "highs"

    def __init__(self, watch: Watch) -> None:
        self.iterations, self._watch = 0, watch

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        highs = _started(program, start)
        results: list[Result] = []
        for objective in objectives:
            if results:
                program = _kept_to_face(highs, program, results[-1])
            set_objective(highs, objective)
            if not self._solve(highs):
                if results:
                    raise errors.numerical(errors.Trouble.LOST_BETWEEN_AIMS)
                return None
            results.append(self._result(highs, program, objective))
        return results

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        highs, nudged = _started(program, start), program.row_upper[rows] + NUDGE
        set_objective(highs, objective)
        highs.changeRowsBounds(len(rows), rows.astype(np.int32), program.row_lower[rows], nudged)
        if not self._solve(highs):
            raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)
        rates = np.maximum(-np.array(highs.getSolution().row_dual)[rows], 0)
        return rates, np.where(rates > 0, NUDGE, np.inf)

    def _solve(self, highs: Any) -> bool:
        def report(state: Any) -> None:
            self._watch(Progress(Stage.SOLVING, self.iterations + state.simplex_iteration_count))

        highs.resetGlobalScheduler(False)
        run(highs, highs.cbSimplexInterrupt, report)
        self.iterations += highs.getInfo().simplex_iteration_count
        status = highs.getModelStatus()
        if status.name not in ("kOptimal", "kInfeasible"):
            raise errors.no_verdict(highs.modelStatusToString(status).lower())
        return bool(status.name == "kOptimal")

    def _result(self, highs: Any, program: Program, objective: Floats) -> Result:
        solution, basis = highs.getSolution(), highs.getBasis()
        x, row_duals = np.clip(solution.col_value, program.lower, program.upper), np.array(solution.row_dual)
        sides = np.array([int(side) for side in (*basis.col_status, *basis.row_status)])
        return Result(
            status=Status.OPTIMAL,
            objective=float(objective @ x),
            x=x,
            row_duals=row_duals,
            reduced_costs=np.array(solution.col_dual),
            basis=Basis(sides == 1, sides == 2, row_duals[program.matrix.row_block == COUPLING]),
            iterations=self.iterations,
            seconds=highs.getRunTime(),
        )


def _started(program: Program, start: Basis | None) -> Any:
    import highspy

    highs = loaded(program, OPTIONS)
    if start is not None:
        kinds = [highspy.HighsBasisStatus(number) for number in range(3)]
        sides = [kinds[side] for side in np.where(start.basic, 1, 2 * start.at_upper).tolist()]
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = sides[: len(program.lower)], sides[len(program.lower) :]
        basis.alien = True
        highs.setBasis(basis)
    return highs


def _kept_to_face(highs: Any, program: Program, result: Result) -> Program:
    """Fixes the columns and rows that could not move without making the last objective worse."""

    def fixed(lower: Floats, upper: Floats, duals: Floats) -> tuple[Floats, Floats]:
        at_upper, at_lower = (duals < -PRICED) & (upper < np.inf), (duals > PRICED) & (lower > -np.inf)
        return np.where(at_upper, upper, lower), np.where(at_lower, lower, upper)

    lower, upper = fixed(program.lower, program.upper, result.reduced_costs)
    row_lower, row_upper = fixed(program.row_lower, program.row_upper, result.row_duals)
    highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
    highs.changeRowsBounds(len(row_lower), np.arange(len(row_lower), dtype=np.int32), row_lower, row_upper)
    return replace(program, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
