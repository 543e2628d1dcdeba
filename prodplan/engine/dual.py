"""The dual simplex: its start, its defence against cycling and its verdict."""

import numpy as np

from prodplan.engine.arrays import Flags, Index, Offsets
from prodplan.engine.kernels.dual import WatchedBlocks, dual_iterations, start_watch
from prodplan.engine.kernels.state import (
    AT_LOWER,
    AT_UPPER,
    BAD_PIVOT,
    FREE,
    NOTHING_BLOCKS,
    NOTHING_TO_IMPROVE,
)
from prodplan.engine.simplex import Simplex
from prodplan.engine.verdicts import CycleDetector, FruitlessBatches, is_stalling, proves_infeasible

PERTURBATION = 50  # in dual tolerances, relative to 1 + |cost|
WORTH_FLIPPING = 100  # in dual tolerances; for less, a shift disturbs the basic values less


def run_dual(simplex: Simplex, near_enough: float = 0.0) -> bool:
    """Reaches a feasible point that is optimal for shifted costs. Returns False if there is none.

    For an estimate of the prices, it may stop when each coupling row is only `near_enough` to holding.
    """
    columns, blocks = len(simplex.state.x), simplex.block_count + 1
    tree = np.zeros(2 * columns)
    watch = WatchedBlocks(np.empty(blocks, Index), np.empty(blocks, np.bool_), np.zeros(1, np.int64))
    long_step, fruitless, cycling = simplex.run.options.long_step, FruitlessBatches(), CycleDetector()
    simplex.remember()
    _make_dual_feasible(simplex)
    while simplex.outside:
        simplex.call(start_watch, simplex.state, watch)
        stop, done, stalled = simplex.iterate(
            "dual",
            lambda limit: simplex.call(
                dual_iterations, simplex.state, tree, watch, limit, long_step, near_enough
            ),
        )
        if stop == NOTHING_TO_IMPROVE and near_enough:
            simplex.refresh_reduced_costs()
            break
        if stop == NOTHING_BLOCKS and simplex.updates == 0:
            if proves_infeasible(simplex, simplex.state.scratch.alpha.copy()):
                return False
            simplex.loosen("primal")
        fruitless.note(done)
        simplex.maintain(stop)
        if cycling.is_circling(simplex, done) or stop == BAD_PIVOT or is_stalling(done, stalled):
            _perturb_costs(simplex, force=cycling.force)
        _make_dual_feasible(simplex)
    return True


def find_dual_feasible_basis(simplex: Simplex) -> None:
    """Phase 1: solves the LP with each finite bound at 0 and each other at ±1.

    Every basis of that LP can be made dual feasible by flips, and its optimum is the least sum of
    this LP's dual infeasibilities.
    """
    s = simplex.state
    if not simplex.wrong or _is_boxed(simplex, _wrong_columns(simplex)).all():
        return
    _, lower, upper = simplex.remember()
    s.lower[:] = np.where(np.isfinite(lower), 0.0, -1.0)
    s.upper[:] = np.where(np.isfinite(upper), 0.0, 1.0)
    simplex.place_nonbasics()
    simplex.refresh()
    run_dual(simplex)
    simplex.restore()
    simplex.refresh_reduced_costs()


def _wrong_columns(simplex: Simplex) -> Offsets:
    s = simplex.state
    falling, rising = s.reduced < -s.dual_tolerance, s.reduced > s.dual_tolerance
    free = s.status == FREE
    return np.flatnonzero(
        falling & ((s.status == AT_LOWER) | free) | rising & ((s.status == AT_UPPER) | free)
    )


def _is_boxed(simplex: Simplex, columns: Offsets) -> Flags:
    return np.isfinite(simplex.state.upper[columns] - simplex.state.lower[columns])


def _make_dual_feasible(simplex: Simplex) -> None:
    """Flips each wrong column that has another bound, and shifts the costs of the rest."""
    if not simplex.wrong:
        return
    s, wrong = simplex.state, _wrong_columns(simplex)
    flips = _is_boxed(simplex, wrong) & (np.abs(s.reduced[wrong]) > WORTH_FLIPPING * s.dual_tolerance)
    shifted = wrong[~flips]
    s.cost[shifted] -= s.reduced[shifted]
    s.reduced[shifted] = 0.0
    _perturb_costs(simplex, shifted)
    simplex.wrong = 0
    if flips.any():
        s.status[wrong[flips]] *= -1
        simplex.place_nonbasics()
        simplex.refresh_values()


def _perturb_costs(simplex: Simplex, columns: Offsets | None = None, force: float = 1.0) -> None:
    """Makes nonbasic columns a little less attractive, each by a different amount, to break ties."""
    s = simplex.state
    least = force * PERTURBATION * s.dual_tolerance
    if columns is None:
        columns = np.flatnonzero(np.abs(s.reduced) < least)
    columns = columns[np.abs(s.status[columns]) == 1]
    size = least * (1 + np.minimum(np.abs(s.cost[columns]), 100))
    shift = s.status[columns] * size * simplex.run.uniform(1, 2, len(columns))
    s.cost[columns] += shift
    s.reduced[columns] += shift
