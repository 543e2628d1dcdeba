"""Small changes of the costs for screening. With exact ties no prices tell blocks how to share the rows."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from prodplan.engine.arrays import Floats, median
from prodplan.engine.kernels.measures import Measures
from prodplan.engine.simplex import Simplex

TIE_BREAK_WEIGHT = 1e-5  # share of a typical block's costs
NOISE_BESIDE_TIE_BREAK = 1e-3  # of the usual noise, which would drown it


@contextmanager
def perturbed(
    simplex: Simplex, measures: Measures, share: float, only_ties: bool, tie_break: Floats | None
) -> Iterator[None]:
    """Adds noise of up to that share of each block's costs.

    With a tie-break the costs first lean towards it, and so its own solve finds little left to do.
    """
    s = simplex.state
    true_cost = s.cost[: simplex.pins.start].copy()
    try:
        if tie_break is not None and _add_tie_break(simplex, measures, tie_break):
            share *= NOISE_BESIDE_TIE_BREAK
        _add_noise(simplex, measures, share, only_ties)
        yield
    finally:
        s.cost[: simplex.pins.start] = true_cost


def _add_tie_break(simplex: Simplex, measures: Measures, tie_break: Floats) -> bool:
    """Returns False, and does nothing, if the tie-break leaves most blocks out."""
    largest = np.maximum.reduceat(np.abs(tie_break), simplex.layout.first_column[:-1])
    if not (typical := median(largest / measures.cost)):
        return False
    simplex.state.cost[:] += tie_break * (TIE_BREAK_WEIGHT / typical)
    simplex.settle()
    return True


def _add_noise(simplex: Simplex, measures: Measures, share: float, only_ties: bool) -> None:
    """Makes nonbasic columns of the blocks less attractive, so the basis stays as good as it was."""
    s, in_blocks = simplex.state, slice(simplex.loose.start)
    chosen = np.abs(s.status[in_blocks]) == 1
    if only_ties:
        chosen &= np.abs(s.reduced[in_blocks]) <= 10 * s.dual_tolerance
    columns = np.flatnonzero(chosen)
    shift = simplex.run.uniform(0, share, len(columns)) * measures.cost[s.layout.block_of[columns]]
    shift *= s.status[columns]
    s.cost[columns] += shift
    s.reduced[columns] += shift
