"""HiGHS, as a solver of the LPs that have no useful blocks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodplan import errors
from prodplan.arrays import Flags, Floats, Ints
from prodplan.engine import Basis, Result, Status
from prodplan.engine.compact import COUPLING, clock, power_of_two
from prodplan.planning.model.program import Program
from prodplan.planning.options import Progress, Stage, Watch
from prodplan.planning.solve.highs_gains import marginal_gains
from prodplan.planning.solve.highs_model import loaded, run, set_objective

TOLERANCE = 1e-9
OPTIONS = {"primal_feasibility_tolerance": TOLERANCE, "dual_feasibility_tolerance": TOLERANCE}
AT_LOWER, BASIC, AT_UPPER = range(3)  # as HiGHS numbers them
NO_LIMIT = 2**31 - 1
INTERIOR_POINT = {"solver": "ipm", "presolve": "on", "simplex_iteration_limit": NO_LIMIT}
SIMPLEX = {"solver": "simplex", "presolve": "off", "simplex_strategy": 0}  # primal where that has a start
MOST_ROWS_FOR_SIMPLEX = 1_500  # from nothing; the interior point method is quicker on more
PIVOTS_PER_ROW = 0.25  # take about as long as the interior point method
TIE = 1e-9  # a reduced cost, as a share of the terms that it is the sum of
NOISE = 1e-13  # in any price, as a share of the largest


class Highs:
    name = "highs"

    def __init__(self, watch: Watch) -> None:
        self.iterations, self._watch = 0, watch

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        highs, started = _started(program, start), clock()
        results: list[Result] = []
        for objective in objectives:
            if results:
                program = _kept_to_face(highs, program, results[-1])
            unit = _cost_unit(objective)
            set_objective(highs, objective / unit)
            if not self._solve(highs, is_warm=bool(results) or start is not None):
                if results:
                    raise errors.numerical(errors.Trouble.LOST_BETWEEN_AIMS)
                return None
            results.append(self._result(highs, program, objective, unit, clock() - started))
        return results

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        highs, unit = _started(program, start), _cost_unit(objective)
        set_objective(highs, objective / unit)

        def solve_again() -> None:
            if not self._solve(highs, is_warm=True):
                raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)

        solve_again()
        rates, rises = marginal_gains(highs, program, rows, followed, solve_again, self._report)
        return rates * unit, rises

    def _solve(self, highs: Any, is_warm: bool) -> bool:
        """Whether there is an optimum. A start that proves to be far from it is given up."""
        rows = highs.getNumRow()
        if rows <= MOST_ROWS_FOR_SIMPLEX:
            status = self._run(highs, SIMPLEX)
        else:
            limited = SIMPLEX | {"simplex_iteration_limit": int(PIVOTS_PER_ROW * rows)}
            if not is_warm or (status := self._run(highs, limited)) == "kIterationLimit":
                highs.clearSolver()
                status = self._run(highs, INTERIOR_POINT)
        if status not in ("kOptimal", "kInfeasible"):
            raise errors.no_verdict(highs.modelStatusToString(highs.getModelStatus()).lower())
        return status == "kOptimal"

    def _run(self, highs: Any, options: dict[str, Any]) -> str:
        for name, setting in options.items():
            highs.setOptionValue(name, setting)
        steps = [0]

        def count(state: Any) -> None:
            steps[0] = max(steps[0], state.simplex_iteration_count, state.ipm_iteration_count)

        run(highs, [highs.cbSimplexInterrupt, highs.cbIpmInterrupt], count, lambda: self._report(steps[0]))
        info = highs.getInfo()
        self.iterations += max(info.simplex_iteration_count, 0) + max(info.ipm_iteration_count, 0)
        return str(highs.getModelStatus().name)

    def _report(self, steps: int = 0) -> None:
        self._watch(Progress(Stage.SOLVING, self.iterations + steps))

    def _result(self, highs: Any, program: Program, objective: Floats, unit: float, seconds: float) -> Result:
        solution, basis = highs.getSolution(), highs.getBasis()
        x = np.clip(solution.col_value, program.lower, program.upper)
        row_duals, reduced_costs = unit * np.array(solution.row_dual), unit * np.array(solution.col_dual)
        sides = np.array([side.value for side in (*basis.col_status, *basis.row_status)])
        basic = sides == BASIC
        # A fixed column has no side of its own, so it takes the one that its reduced cost asks for.
        is_fixed = np.append(program.lower == program.upper, program.row_lower == program.row_upper)
        at_upper = np.where(is_fixed, np.append(reduced_costs, row_duals) < 0, sides == AT_UPPER) & ~basic
        return Result(
            status=Status.OPTIMAL,
            objective=float(objective @ x),
            x=x,
            row_duals=row_duals,
            reduced_costs=reduced_costs,
            basis=Basis(basic, at_upper, row_duals[program.matrix.row_block == COUPLING]),
            iterations=self.iterations,
            seconds=seconds,
        )


def _cost_unit(objective: Floats) -> float:
    """HiGHS's tolerances are absolute. Large costs are lowered only as far as keeps the smallest at one."""
    sizes = np.abs(objective[objective != 0])
    if not len(sizes):
        return 1.0
    return float(power_of_two(np.minimum(np.exp(np.log(sizes).mean()), max(sizes.min(), 1.0))))


def _started(program: Program, start: Basis | None) -> Any:
    import highspy

    highs = loaded(program, OPTIONS)
    if start is not None:
        kinds = [highspy.HighsBasisStatus(side) for side in (AT_LOWER, BASIC, AT_UPPER)]
        numbers = np.select([start.basic, start.at_upper], [BASIC, AT_UPPER], AT_LOWER)
        sides = [kinds[side] for side in numbers.tolist()]
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = sides[: len(program.lower)], sides[len(program.lower) :]
        basis.alien = True  # it may be singular, or lack columns
        highs.setBasis(basis)
    return highs


def _kept_to_face(highs: Any, program: Program, result: Result) -> Program:
    """Fixes the columns and rows that could not move without making the last objective worse."""
    row, column, value = program.matrix.nonzeros
    size = np.bincount(column, np.abs(value * result.row_duals[row]), len(result.x))
    noise = NOISE * (size + np.abs(result.reduced_costs)).max()

    def held(lower: Floats, upper: Floats, duals: Floats, at: Floats, tie: Floats) -> tuple[Floats, Floats]:
        is_nearer_upper: Flags = upper - at < at - lower
        at_upper, at_lower = (duals < -tie) & is_nearer_upper, (duals > tie) & ~is_nearer_upper
        return np.where(at_upper, upper, lower), np.where(at_lower & (lower > -np.inf), lower, upper)

    lower, upper = held(program.lower, program.upper, result.reduced_costs, result.x, TIE * size + noise)
    activity = program.activity(result.x)
    row_lower, row_upper = held(program.row_lower, program.row_upper, result.row_duals, activity, noise)
    highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
    for at in np.flatnonzero((row_lower != program.row_lower) | (row_upper != program.row_upper)).tolist():
        highs.changeRowBounds(at, row_lower[at], row_upper[at])
    return replace(program, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
