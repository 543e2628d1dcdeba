"""Solves a BlockLP: scales it, picks the start and the method, and reads the result back."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from prodplan.engine.arrays import Floats
from prodplan.engine.conclude import conclude
from prodplan.engine.dual import find_dual_feasible_basis, run_dual
from prodplan.engine.kernels.state import AT_LOWER, AT_UPPER, FIXED, KEY, NONKEY
from prodplan.engine.options import Method, Options, require_choice
from prodplan.engine.primal import find_feasible_point, run_primal
from prodplan.engine.problem import BlockLP
from prodplan.engine.result import Basis, Result, Status
from prodplan.engine.run import Run, Stopped
from prodplan.engine.scaling import vector_scale
from prodplan.engine.screening import is_worth_screening, screen
from prodplan.engine.simplex import Simplex

FACE_TOLERANCE = 10  # in dual tolerances: a larger reduced cost keeps its column off the optimal face


def solve(
    lp: BlockLP, method: Method = "dual", *, start: Basis | None = None, options: Options | None = None
) -> Result:
    """Minimises the LP's cost. `start` may come from an LP with other costs or bounds."""
    return Solver(lp, method, start, options).minimise(lp.cost)


def solve_in_order(
    lp: BlockLP,
    objectives: Sequence[ArrayLike],
    method: Method = "dual",
    *,
    start: Basis | None = None,
    options: Options | None = None,
) -> list[Result]:
    """Minimises each objective over the optimal face of those before it. The LP's own cost is not used.

    Returns a result for each, or up to the first that is not optimal. Limits and counts run on.
    """
    costs = [lp.changed(cost=objective).cost for objective in objectives]
    solver, results = Solver(lp, method, start, options), []
    for cost in costs:
        results.append(solver.minimise(cost, None if cost is costs[-1] else costs[-1]))
        if results[-1].status is not Status.OPTIMAL:
            break
        solver.keep_to_optimal_face()
    return results


class Solver:
    """Keeps an LP's basis and inverses from one objective to the next."""

    def __init__(
        self, lp: BlockLP, method: Method = "dual", start: Basis | None = None, options: Options | None = None
    ) -> None:
        require_choice("method", method, Method)
        self.lp, self.method, self.run = lp, method, Run(options or Options(), method)
        structure = lp.structure
        rows = len(structure.coupling_rows)
        if start is not None:
            _require_fit(start, len(structure.place), rows)
        self._start, self._has_started = start, False
        self._unit = structure.unit
        lower = self._inward(np.concatenate([lp.lower, lp.row_lower]) / self._unit)
        upper = self._inward(np.concatenate([lp.upper, lp.row_upper]) / self._unit)
        self.bound_scale, self.cost_scale = vector_scale(lower, upper), 1.0
        lower *= self.bound_scale
        upper *= self.bound_scale
        self.simplex = Simplex(structure.layout, rows, np.zeros(len(lower)), lower, upper, self.run)

    def minimise(self, cost: Floats, tie_break: Floats | None = None) -> Result:
        """`tie_break` is an objective that is to follow. It only steers the search towards its optimum."""
        return self.result(self.optimise(cost, tie_break), cost)

    def optimise(self, cost: Floats, tie_break: Floats | None = None) -> Status:
        """As `minimise`, without reading the result back."""
        scaled = self._inward_cost(cost)
        self.cost_scale = vector_scale(scaled)
        scaled *= self.cost_scale
        self.simplex.set_cost(scaled)
        self.simplex.certificate = None
        try:
            cold = self._begin()
            status = self._by_dual(cold, tie_break) if self.method == "dual" else self._by_primal()
        except Stopped as stopped:
            status = stopped.status
        if status is not Status.OPTIMAL:
            self.simplex.abandon()
        return status

    def keep_to_optimal_face(self) -> None:
        """Fixes the columns and rows that could not move without making the last objective worse."""
        s = self.simplex.state
        priced = np.flatnonzero(np.abs(s.reduced) > FACE_TOLERANCE * s.dual_tolerance)
        s.lower[priced] = s.upper[priced] = s.x[priced]
        s.status[priced] = FIXED

    def result(self, status: Status, cost: Floats) -> Result:
        lp, s, columns = self.lp, self.simplex.state, self.lp.structure.column_count
        values = self._outward(s.x) * (self._unit / self.bound_scale)
        duals = self._outward(s.reduced) / (self._unit * self.cost_scale)
        x, row_duals = values[:columns], duals[columns:]
        # A fixed column has no side of its own, so it takes the one that its reduced cost asks for.
        at_upper = values == np.concatenate([lp.upper, lp.row_upper])
        at_upper &= (values != np.concatenate([lp.lower, lp.row_lower])) | (duals < 0)
        basic = self._outward(s.status) >= KEY
        farkas_ray = ray = None
        if (certificate := self.simplex.certificate) is not None:
            if status is Status.INFEASIBLE:
                farkas_ray = _normalised(-(self._outward(certificate) / self._unit)[columns:])
            elif status is Status.UNBOUNDED:
                ray = _normalised((self._outward(certificate) * self._unit)[:columns])
        no_optimum = {Status.INFEASIBLE: np.inf, Status.UNBOUNDED: -np.inf}
        return Result(
            status=status,
            objective=no_optimum.get(status, float((cost * x).sum())),
            x=x,
            row_duals=row_duals,
            reduced_costs=duals[:columns],
            basis=Basis(basic, at_upper & ~basic, row_duals[lp.structure.coupling_rows]),
            iterations=self.run.iterations,
            seconds=self.run.seconds,
            farkas_ray=farkas_ray,
            ray=ray,
        )

    def _begin(self) -> bool:
        """Returns whether the start is cold."""
        simplex, start, structure = self.simplex, self._start, self.lp.structure
        if self._has_started:
            simplex.refresh()
            return False
        self._has_started = True
        if start is None:
            simplex.start_from_logicals()
            return True
        status = np.where(start.basic, NONKEY, np.where(start.at_upper, AT_UPPER, AT_LOWER)).astype(np.int8)
        unit = structure.unit[structure.column_count + structure.coupling_rows]
        simplex.start(self._inward(status), start.prices * unit * self.cost_scale)
        return False

    def _by_dual(self, cold: bool, tie_break: Floats | None) -> Status:
        simplex = self.simplex
        if (simplex.outside or simplex.wrong) and simplex.can_settle:
            if self.run.options.screening and is_worth_screening(simplex):
                screen(simplex, cold, None if tie_break is None else self._inward_cost(tie_break))
                cold = False
            else:
                simplex.settle()
                simplex.factorise()
                simplex.refresh()
        if cold and simplex.wrong:
            find_dual_feasible_basis(simplex)
            if not run_dual(simplex):
                return Status.INFEASIBLE
        return conclude(simplex)

    def _by_primal(self) -> Status:
        if self.simplex.outside and not find_feasible_point(self.simplex):
            return Status.INFEASIBLE
        run_primal(self.simplex)
        return conclude(self.simplex)

    def _inward(self, values: np.ndarray) -> np.ndarray:
        """Values that stop short, as at the last column, are zero from there on."""
        inside = np.zeros(len(self.lp.structure.layout.block_of), values.dtype)
        inside[self.lp.structure.place[: len(values)]] = values
        return inside

    def _inward_cost(self, cost: Floats) -> Floats:
        return self._inward(cost * self._unit[: len(cost)])

    def _outward(self, values: np.ndarray) -> np.ndarray:
        return values.take(self.lp.structure.place)


def _require_fit(start: Basis, places: int, coupling_rows: int) -> None:
    for name, length in (("basic", places), ("at_upper", places), ("prices", coupling_rows)):
        if (shape := np.shape(getattr(start, name))) != (length,):
            raise ValueError(f"start.{name} has shape {shape}, but this LP needs ({length},)")
    if not np.isfinite(start.prices).all():
        raise ValueError("start.prices are not all finite")


def _normalised(ray: Floats) -> Floats:
    return ray / np.abs(ray).max() + 0.0
