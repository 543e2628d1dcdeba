"""How the optimum that HiGHS holds falls as the upper bound of a row rises."""

from collections.abc import Callable
from typing import Any

import numpy as np

from prodplan import errors
from prodplan.arrays import Floats, Ints
from prodplan.planning.model.program import Program

NUDGE, NUDGE_SHARE = 1e-5, 1e-9  # a rise just large enough to force the pivots that it calls for
LEAST_RATE, LEAST_PIVOT = 1e-9, 1e-11
SAME_RATE = 1e-7
MOST_BASES = 30  # followed along one row


def marginal_gains(
    highs: Any,
    program: Program,
    rows: Ints,
    unit: Floats,
    followed: int,
    solve_again: Callable[[], None],
    meanwhile: Callable[[], None],
) -> tuple[Floats, Floats]:
    """Each row's rate, and a rise over which it holds, as `Solver.gains` has them. The rows count in `unit`s.

    At a degenerate optimum a row's dual may overstate the rate, so it is read just beyond the bound.
    """
    lower, upper = np.append(program.lower, program.row_lower), np.append(program.upper, program.row_upper)
    first_row = len(program.lower)

    def read(rows: Ints) -> tuple[Floats, Floats]:
        solution = highs.getSolution()
        rates, rises = -np.array(solution.row_dual)[rows], np.full(len(rows), np.inf)
        if (gains := rates > LEAST_RATE).any():
            # HiGHS numbers the rows from -1 down, and its logicals are the negatives of their activities.
            number = _checked(*highs.getBasicVariables())
            basic, sign = np.where(number < 0, first_row - 1 - number, number), np.where(number < 0, -1, 1)
            value = np.append(solution.col_value, solution.row_value)[basic]
            above, below = np.maximum(upper[basic] - value, 0), np.maximum(value - lower[basic], 0)
            for index in np.flatnonzero(gains):
                meanwhile()
                pace = sign * _checked(*highs.getBasisInverseCol(int(rows[index])))
                moves = np.flatnonzero(np.abs(pace) > LEAST_PIVOT)
                room = np.where(pace[moves] > 0, above[moves], below[moves])
                rises[index] = (room / np.abs(pace[moves])).min(initial=np.inf)
        return np.where(gains, rates, 0.0), rises

    def read_beyond(row: int, rise: float) -> tuple[float, float]:
        highs.changeRowBounds(row, program.row_lower[row], program.row_upper[row] + rise)
        solve_again()
        rates, rises = read(np.array([row]))
        highs.changeRowBounds(row, program.row_lower[row], program.row_upper[row])
        return rates[0], rise + rises[0]

    rates, rises = read(rows)
    nudge = NUDGE + NUDGE_SHARE * np.abs(program.row_upper[rows])
    for index in np.flatnonzero(rises < nudge):
        rates[index], rises[index] = read_beyond(int(rows[index]), nudge[index])
    for index in np.argsort(-rates / unit, kind="stable")[: min(followed, np.count_nonzero(rates))]:
        for _ in range(MOST_BASES):
            if rises[index] == np.inf:
                break
            rate, rise = read_beyond(int(rows[index]), rises[index] + nudge[index])
            if rate < rates[index] * (1 - SAME_RATE):
                break
            rises[index] = rise
    return rates / unit, rises * unit


def _checked(status: Any, answer: np.ndarray) -> np.ndarray:
    if status.name == "kError":
        raise errors.numerical(errors.Trouble.NO_HOUR_VALUES)
    return answer
