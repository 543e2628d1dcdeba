"""Of the optima of a program, the one whose quantities are nearest to those of another plan."""

from collections.abc import Sequence

import numpy as np

from prodplan.arrays import Floats
from prodplan.engine import Result
from prodplan.engine.compact import COUPLING
from prodplan.planning.model.formulation import Formulation
from prodplan.planning.model.program import Nonzeros
from prodplan.planning.solve.face import optimal_face
from prodplan.planning.solve.solvers import Solver


def nearest_optimum(
    formulation: Formulation, results: Sequence[Result], wanted: Floats, solver: Solver
) -> Floats:
    """`results` are those of the aims in order. `wanted` is by part and month, and NaN where any will do."""
    x, face = results[-1].x, optimal_face(formulation.program, results)
    is_free = np.concatenate([face.lower < face.upper, face.row_lower < face.row_upper])
    if not (is_free & ~results[-1].basis.basic).any():
        return x

    # A block cannot move if its own rows settle all its basic columns, and the others are held.
    row, column, _ = face.matrix.nonzeros
    row_block, column_block = face.matrix.row_block, np.full(len(x), COUPLING)
    np.maximum.at(column_block, column, row_block[row])
    home = np.concatenate([column_block, row_block]) - COUPLING
    can_move = np.bincount(home, is_free & ~results[-1].basis.basic) > 0
    rows = np.bincount(row_block - COUPLING, minlength=len(can_move))
    can_move |= np.bincount(home, results[-1].basis.basic) > rows
    can_move[0] = True
    free = (is_free & can_move[home])[: len(x)]

    # Σ make - above + below = wanted, for each part and month that can move.
    make, routes = formulation.numbers("make"), formulation.terms.figures.routes
    moves = np.logical_or.reduceat(free[make], routes.first_of_part[:-1]) & ~np.isnan(wanted)
    if not (count := int(np.count_nonzero(moves))):
        return x
    new_row, counted = (np.cumsum(moves).reshape(moves.shape) - 1)[routes.part], moves[routes.part]
    distance = Nonzeros(
        np.concatenate([new_row[counted], np.tile(np.arange(count), 2)]),
        np.concatenate([make[counted], len(x) + np.arange(2 * count)]),
        np.concatenate([np.ones(np.count_nonzero(counted)), np.repeat([-1.0, 1.0], count)]),
    )
    program = face.with_rows(distance, wanted[moves], wanted[moves], 2 * count)
    program, _ = program.restricted(
        np.pad(free, (0, 2 * count), constant_values=True), np.pad(x, (0, 2 * count))
    )
    objective = np.pad(np.ones(2 * count), (int(free.sum()), 0))
    if (found := solver.minimise(program, [objective])) is None:  # the face is too thin for the tolerances
        return x
    x = x.copy()
    x[free] = found[0].x[: -2 * count]
    return x
