"""The optimal face of a program: all its plans that are as good as the one found."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from prodplan.engine import Result
from prodplan.planning.model.program import Program

TIE = 1e-9  # a reduced cost, as a share of the terms that it is the sum of
NOISE = 2e-15  # in any price, as a share of the largest


def optimal_face(program: Program, results: Sequence[Result]) -> Program:
    """With each column and row that has a price in one of the results held where the last one has it."""
    row, column, value = program.matrix.nonzeros
    x = results[-1].x
    held, rows_held = np.zeros(len(x), np.bool_), np.zeros(len(program.row_lower), np.bool_)
    for result in results:
        size = np.bincount(column, np.abs(value * result.row_duals[row]), len(x))
        noise = NOISE * (size + np.abs(result.reduced_costs)).max()
        held |= np.abs(result.reduced_costs) > TIE * size + noise
        rows_held |= np.abs(result.row_duals) > noise
    # A row is held at its bound, and not at a sum that is a rounding error away from it.
    activity, lower, upper = program.activity(x), program.row_lower, program.row_upper
    bound = np.where(upper - activity < activity - lower, upper, lower)
    rows_held &= np.isfinite(bound)
    return replace(
        program,
        lower=np.where(held, x, program.lower),
        upper=np.where(held, x, program.upper),
        row_lower=np.where(rows_held, bound, lower),
        row_upper=np.where(rows_held, bound, upper),
    )
