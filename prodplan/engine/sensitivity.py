"""How the optimum falls as the upper bound of a row rises."""

import numpy as np

from prodplan.engine.arrays import Floats, Index, Offsets
from prodplan.engine.conclude import conclude
from prodplan.engine.kernels.primal import find_ranges
from prodplan.engine.result import Status
from prodplan.engine.run import Stopped
from prodplan.engine.simplex import Simplex
from prodplan.engine.solver import Solver

NUDGE = 1e4  # in primal tolerances: a rise just large enough to force the pivots that it calls for
SAME_RATE = 1e-7
MOST_BASES = 30  # followed along one row


def marginal_gains(solver: Solver, rows: Offsets, followed: int = 0) -> tuple[Floats, Floats]:
    """After an optimal solve: each row's rate, and a rise over which it holds.

    At a degenerate optimum a row's dual may overstate the rate, so it is read just beyond the bound.
    The rise is that of one basis; for the `followed` best rows, it runs on for as long as the rate
    stays the same. Raises `Stopped` on numerical trouble.
    """
    simplex, structure = solver.simplex, solver.lp.structure
    logicals = structure.place[structure.column_count + rows]
    rates, rises = _read(simplex, logicals)
    nudge = NUDGE * simplex.state.primal_tolerance
    for index in np.flatnonzero(rises < nudge):
        rates[index], rises[index] = _read_beyond(simplex, logicals[index], nudge)
    for index in np.argsort(-rates, kind="stable")[: min(followed, np.count_nonzero(rates))]:
        for _ in range(MOST_BASES):
            if rises[index] == np.inf:
                break
            rate, rise = _read_beyond(simplex, logicals[index], rises[index] + nudge)
            if rate < rates[index] * (1 - SAME_RATE):
                break
            rises[index] = rise
    unit = structure.unit[structure.column_count + rows]
    return rates / (unit * solver.cost_scale), rises * (unit / solver.bound_scale)


def _read(simplex: Simplex, logicals: np.ndarray) -> tuple[Floats, Floats]:
    rates = -simplex.state.reduced[logicals]
    gains = rates > simplex.state.dual_tolerance
    rises, ranges = np.full(len(logicals), np.inf), np.empty(np.count_nonzero(gains))
    simplex.call(find_ranges, simplex.state, logicals[gains], 1.0, ranges)
    rises[gains] = ranges
    return np.where(gains, rates, 0.0), rises


def _read_beyond(simplex: Simplex, logical: Index, rise: float) -> tuple[float, float]:
    upper = simplex.state.upper
    bound = upper[logical]
    upper[logical] += rise
    simplex.place_nonbasics()
    simplex.refresh_values()
    if (status := conclude(simplex)) is not Status.OPTIMAL:
        raise Stopped(status)
    rates, rises = _read(simplex, np.array([logical]))
    upper[logical] = bound
    return rates[0], rise + rises[0]
