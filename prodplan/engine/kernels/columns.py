"""Compact storage for the columns of a matrix."""

from prodplan.engine.arrays import Floats, Indices
from prodplan.engine.compiler import helper, kernel, record


@record
class Columns:
    """Column j has `value[k]` in row `row[k] + shift[j]`, for k in `start[j]:stop[j]`.

    Columns may point at the same entries. A pattern that recurs further down the rows is stored once,
    and a unit column is no more than its shift and the choice of a +1 or a -1.
    """

    start: Indices
    stop: Indices
    shift: Indices
    row: Indices
    value: Floats


@record
class Rows:
    """Row i has `value[k]` in `column[k]`, for k in `start[i]:start[i + 1]`."""

    start: Indices
    column: Indices
    value: Floats


@kernel
def transpose(columns: Columns, out: Rows) -> None:
    """`out.start` must be zeros, and two longer than there are rows."""
    for column in range(len(columns.start)):
        for entry in range(columns.start[column], columns.stop[column]):
            out.start[columns.row[entry] + columns.shift[column] + 2] += 1
    for row in range(1, len(out.start)):
        out.start[row] += out.start[row - 1]
    for column in range(len(columns.start)):
        for entry in range(columns.start[column], columns.stop[column]):
            cursor = columns.row[entry] + columns.shift[column] + 1
            out.column[out.start[cursor]], out.value[out.start[cursor]] = column, columns.value[entry]
            out.start[cursor] += 1


@helper
def add_row(rows: Rows, row: int, factor: float, vector: Floats) -> None:
    for entry in range(rows.start[row], rows.start[row + 1]):
        vector[rows.column[entry]] += factor * rows.value[entry]


@helper
def dot(columns: Columns, column: int, vector: Floats) -> float:
    total = 0.0
    shift = columns.shift[column]
    for entry in range(columns.start[column], columns.stop[column]):
        total += columns.value[entry] * vector[columns.row[entry] + shift]
    return total


@helper
def add_column(columns: Columns, column: int, factor: float, vector: Floats) -> None:
    shift = columns.shift[column]
    for entry in range(columns.start[column], columns.stop[column]):
        vector[columns.row[entry] + shift] += factor * columns.value[entry]
