"""The engine's one inner door, for a caller that knows its matrix. It is not a public interface.

Such a caller can build the compact storage directly, and ask how the optimum moves with a row's bound.
"""

from typing import NamedTuple

import numpy as np

from prodplan.engine.arrays import Floats, Index, Labels, Offsets
from prodplan.engine.compiler import clock, warm_up
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.options import Options, require_choice
from prodplan.engine.problem import BlockLP, structure_of
from prodplan.engine.result import Basis, Status
from prodplan.engine.run import Stopped
from prodplan.engine.scaling import matrix_scales, power_of_two, vector_scale
from prodplan.engine.sensitivity import marginal_gains
from prodplan.engine.solver import Solver
from prodplan.engine.structure import COUPLING, Structure, arrange

__all__ = [
    "COUPLING",
    "Patterns",
    "Structure",
    "clock",
    "from_entries",
    "from_patterns",
    "gains_by_row",
    "matrix_scales",
    "power_of_two",
    "require_choice",
    "vector_scale",
    "warm_up",
]


class Patterns(NamedTuple):
    """Column j has `value[k]` in row `row[k] + shift[j]`, for k in `start[j]:stop[j]`."""

    start: Offsets | Labels
    stop: Offsets | Labels
    shift: Offsets
    row: Offsets
    value: Floats


def from_patterns(
    row_block: Offsets, column_block: Offsets, local: Patterns, coupling: Patterns, unit: Floats
) -> Structure:
    """Blocks are numbered from 0 without gaps, and a row is counted among those of its block.

    The values are already scaled: `unit` is the caller's value for one, by column and then by row.
    """
    labels = row_block.astype(np.int32), column_block.astype(np.int32)
    return arrange(*labels, _stored(local), _stored(coupling), unit)


def from_entries(row: Offsets, column: Offsets, value: Floats, row_block: Offsets, columns: int) -> Structure:
    """From nonzeros that are sorted by column."""
    return structure_of(row, column, value, (len(row_block), columns), row_block)


def gains_by_row(
    lp: BlockLP, start: Basis, rows: Offsets, followed: int, options: Options
) -> tuple[Floats, Floats] | None:
    """As `sensitivity.marginal_gains`, at the LP's optimum. None on numerical trouble."""
    solver = Solver(lp, start=start, options=options)
    try:
        return marginal_gains(solver, rows, followed) if solver.optimise(lp.cost) is Status.OPTIMAL else None
    except Stopped:
        return None


def _stored(patterns: Patterns) -> Columns:
    start, stop, shift, row = (numbers.astype(Index) for numbers in patterns[:4])
    return Columns(start, stop, shift, row, patterns.value)
