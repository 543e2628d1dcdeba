"""Scale factors. All are powers of two, so scaling itself rounds nothing."""

import numpy as np

from prodplan.engine.arrays import Floats, Offsets

PASSES = 12
SAMPLE = 2_000


def power_of_two(values: Floats) -> Floats:
    """The nearest, by ratio."""
    return np.exp2(np.round(np.log2(values)))


def matrix_scales(
    row: Offsets, column: Offsets, value: Floats, shape: tuple[int, int]
) -> tuple[Floats, Floats]:
    """Factors by row and by column: geometric means of one, and then a largest entry near one."""
    size = np.log2(np.abs(value))
    row_log, column_log = np.zeros(shape[0]), np.zeros(shape[1])
    in_row = np.maximum(np.bincount(row, minlength=shape[0]), 1)
    in_column = np.maximum(np.bincount(column, minlength=shape[1]), 1)
    for _ in range(PASSES):
        before = row_log
        row_log = -np.bincount(row, size + column_log[column], shape[0]) / in_row
        column_log = -np.bincount(column, size + row_log[row], shape[1]) / in_column
        if np.abs(row_log - before).max(initial=0) < 0.5:
            break
    largest = np.zeros(shape[1])
    np.maximum.at(largest, column, size + row_log[row] + column_log[column])
    return np.exp2(np.round(row_log)), np.exp2(np.round(column_log - largest))


def vector_scale(*vectors: Floats) -> float:
    """A factor for costs or bounds that suits absolute tolerances.

    Small figures are raised. Large ones are lowered only as far as keeps the smallest at one, since
    a few true figures among many stand-ins for infinity must not sink into the tolerance.
    """
    sizes = np.concatenate([np.abs(vector[(vector != 0) & np.isfinite(vector)]) for vector in vectors])
    if len(sizes) == 0:
        return 1.0
    typical = np.exp2(np.log2(sizes[:: len(sizes) // SAMPLE + 1]).mean())
    return float(1 / power_of_two(typical if typical < 1 else sizes.min().clip(1.0)))
