"""Compact storage for the columns of a matrix."""

from typing import NamedTuple

from prodplan.engine.arrays import Floats, Indices
from prodplan.engine.compiler import helper


class Columns(NamedTuple):
    """Column j has `value[k]` in row `row[k] + shift[j]`, for k in `start[j]:stop[j]`.

    Columns may point at the same entries. A pattern that recurs further down the rows is stored once,
    and a unit column is no more than its shift and the choice of a +1 or a -1.
    """

    start: Indices
    stop: Indices
    shift: Indices
    row: Indices
    value: Floats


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
