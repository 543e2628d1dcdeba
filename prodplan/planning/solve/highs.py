"""HiGHS, as a solver of the LPs that have no useful blocks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodplan import errors
from prodplan.arrays import Floats, Ints
from prodplan.engine import Basis, Result, Status
from prodplan.engine.compact import COUPLING, clock, matrix_scales, vector_scale
from prodplan.planning.model.program import Nonzeros, Program, SparseMatrix
from prodplan.planning.options import Progress, Stage, Watch
from prodplan.planning.solve.face import optimal_face
from prodplan.planning.solve.highs_gains import marginal_gains
from prodplan.planning.solve.highs_model import loaded, run, set_objective
from prodplan.planning.solve.waits import announce, highs_seconds

TOLERANCE = 1e-9
NOISE = 1e-14  # in a price, as a share of the largest
OPTIONS = {"primal_feasibility_tolerance": TOLERANCE, "dual_feasibility_tolerance": TOLERANCE}
AT_LOWER, BASIC, AT_UPPER = range(3)  # as HiGHS numbers them
NO_LIMIT = 2**31 - 1
INTERIOR_POINT = {"solver": "ipm", "presolve": "on", "simplex_iteration_limit": NO_LIMIT}
SIMPLEX = {"solver": "simplex", "presolve": "off", "simplex_strategy": 0}  # primal where that has a start
MOST_ROWS_FOR_SIMPLEX = 1_500  # from nothing; the interior point method is quicker on more
PIVOTS_PER_ROW = 0.25  # take about as long as the interior point method


class Highs:
    name = "highs"

    def __init__(self, watch: Watch) -> None:
        self.iterations, self._watch = 0, watch

    def minimise(
        self, program: Program, objectives: Sequence[Floats], start: Basis | None = None
    ) -> list[Result] | None:
        if start is None:
            announce(self._watch, len(objectives) * highs_seconds(program))
        started, (scaled, unit, row_unit) = clock(), _scaled(program)
        highs = _started(scaled, start)
        results: list[Result] = []
        for turn, objective in enumerate(objectives):
            cost_scale = vector_scale(objective * unit)
            set_objective(highs, objective * unit * cost_scale)
            if not self._solve(highs, is_warm=turn > 0 or start is not None):
                if results:
                    raise errors.numerical(errors.Trouble.LOST_BETWEEN_AIMS)
                return None
            found = self._result(highs, scaled, clock() - started)
            if turn + 1 < len(objectives):
                scaled = _narrowed(highs, scaled, optimal_face(scaled, [found]))
            x, row_duals = found.x * unit, found.row_duals / (row_unit * cost_scale)
            results.append(
                replace(
                    found,
                    objective=float(objective @ x),
                    x=x,
                    row_duals=row_duals,
                    reduced_costs=found.reduced_costs / (unit * cost_scale),
                    basis=replace(found.basis, prices=row_duals[program.matrix.row_block == COUPLING]),
                )
            )
        return results

    def least(self, program: Program, objective: Floats, guide: Floats) -> float | None:
        results = self.minimise(program, [objective])  # an interior point does not mind ties
        return results[0].objective if results else None

    def gains(
        self, program: Program, objective: Floats, start: Basis, rows: Ints, followed: int
    ) -> tuple[Floats, Floats]:
        scaled, unit, row_unit = _scaled(program)
        highs, cost_scale = _started(scaled, start), vector_scale(objective * unit)
        set_objective(highs, objective * unit * cost_scale)

        def solve_again() -> None:
            if not self._solve(highs, is_warm=True):
                raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)

        solve_again()
        rates, rises = marginal_gains(
            highs, scaled, rows, row_unit[rows], followed, solve_again, self._report
        )
        return rates / cost_scale, rises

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

    def _result(self, highs: Any, program: Program, seconds: float) -> Result:
        solution, basis = highs.getSolution(), highs.getBasis()
        row_duals, reduced_costs = _above_noise(solution.row_dual), _above_noise(solution.col_dual)
        sides = np.array([side.value for side in (*basis.col_status, *basis.row_status)])
        basic, x = sides == BASIC, _refined(highs, program, np.array(solution.col_value), sides)
        # A fixed column has no side of its own, so it takes the one that its reduced cost asks for.
        is_fixed = np.append(program.lower == program.upper, program.row_lower == program.row_upper)
        at_upper = np.where(is_fixed, np.append(reduced_costs, row_duals) < 0, sides == AT_UPPER) & ~basic
        return Result(
            status=Status.OPTIMAL,
            objective=highs.getInfo().objective_function_value,
            x=x,
            row_duals=row_duals,
            reduced_costs=reduced_costs,
            basis=Basis(basic, at_upper, row_duals[program.matrix.row_block == COUPLING]),
            iterations=self.iterations,
            seconds=seconds,
        )


def _scaled(program: Program) -> tuple[Program, Floats, Floats]:
    """In units that suit HiGHS's absolute tolerances; and what one is worth, by column and by row."""
    row, column, value = program.matrix.nonzeros
    row_scale, unit = matrix_scales(row, column, value, (len(program.row_lower), len(program.lower)))
    bounds = (
        program.lower / unit,
        program.upper / unit,
        program.row_lower * row_scale,
        program.row_upper * row_scale,
    )
    scale, entries = vector_scale(*bounds), Nonzeros(row, column, value * row_scale[row] * unit[column])
    matrix = SparseMatrix(entries, program.matrix.row_block, len(unit))
    return Program(matrix, {}, {}, *(scale * each for each in bounds)), unit / scale, 1 / (row_scale * scale)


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


def _refined(highs: Any, program: Program, x: Floats, sides: Ints) -> Floats:
    """One step of iterative refinement. Without it a large plan's balances can be off by 1e-7: a shortage."""
    row_sides = sides[len(x) :]
    bound = np.where(row_sides == AT_UPPER, program.row_upper, program.row_lower)
    residual = np.where((row_sides != BASIC) & np.isfinite(bound), bound - program.activity(x), 0.0)
    if (size := np.abs(residual).max(initial=0)) > 0:
        _, basic = highs.getBasicVariables()
        status, step = highs.getBasisSolve(residual / size)
        if status.name == "kOk":
            x[basic[basic >= 0]] += size * step[basic >= 0]
    return np.clip(x, program.lower, program.upper)


def _above_noise(duals: list[float]) -> Floats:
    """A rounding error that was taken for a price would hold its column still for the aims that follow."""
    sizes = np.abs(duals)
    return np.where(sizes > TOLERANCE + NOISE * sizes.max(initial=0), duals, 0.0)


def _narrowed(highs: Any, program: Program, face: Program) -> Program:
    highs.changeColsBounds(
        len(face.lower), np.arange(len(face.lower), dtype=np.int32), face.lower, face.upper
    )
    for row in np.flatnonzero((face.row_lower != program.row_lower) | (face.row_upper != program.row_upper)):
        highs.changeRowBounds(int(row), face.row_lower[row], face.row_upper[row])
    return face
