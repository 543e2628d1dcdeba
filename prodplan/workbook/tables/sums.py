"""Whether the figures of a row or a column are the sums of others."""

from collections.abc import Iterator, Sequence

import numpy as np

from prodplan.arrays import Floats
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.numbers import possible_values

# Exported figures are rounded as they were shown, so their total can be a little off.
TOLERANCE = 1e-4
ROWS_COMPARED = 200
LONGEST_RUN = 60
LARGEST = 1e100  # keeps sums of absurd figures finite


def rows_that_add_up(table: InputTable, candidates: set[int]) -> Iterator[int]:
    """The candidates that sum the rows above, from the top or from the last one that did."""
    if not candidates:
        return
    figures = _figures(table, table.rows, table.figure_columns)
    overall = section = np.zeros_like(figures[0])
    start = 0
    for at, row in enumerate(table.rows):
        if row in candidates:
            passed = np.nansum(figures[start:at], axis=0)
            overall, section, start = overall + passed, section + passed, at
            if (
                row in table.sheet.summing_rows
                or _equal(figures[at], section)
                or _equal(figures[at], overall)
            ):
                section, start = np.zeros_like(section), at + 1
                yield row


def adds_up_across(table: InputTable, column: int) -> bool:
    """Whether each figure of the column is the sum of a run of the columns just before it."""
    if column in table.sheet.summing_columns:
        return True
    before = sorted((other for other in table.figure_columns if other < column), reverse=True)
    figures = _figures(table, table.rows[:ROWS_COMPARED], [column, *before[:LONGEST_RUN]])
    sums = np.nancumsum(figures[:, 1:], axis=1)
    # A copy of the column before is no total, unless that is the only one.
    shortest = 1 if len(before) > 1 else 0
    return any(_equal(figures[:, 0], sums[:, run]) for run in range(shortest, sums.shape[1]))


def column_sums(table: InputTable, rows: Sequence[int]) -> Floats:
    return np.nansum(_figures(table, rows, table.figure_columns)[:, :, 1], axis=0)


def _figures(table: InputTable, rows: Sequence[int], columns: Sequence[int]) -> Floats:
    """By row, column and reading, as 1.234 may be small or large. NaN where there is no number."""
    figures = np.full((len(rows), len(columns), 2), np.nan)
    for at, row in enumerate(rows):
        for place, column in enumerate(columns):
            if values := sorted(possible_values(table.sheet.rows[row][column]), key=abs):
                figures[at, place] = values[0], values[-1]
    return figures.clip(-LARGEST, LARGEST)


def _equal(figures: Floats, sums: Floats) -> bool:
    """Under either reading, where there are figures, and these are not all zero."""
    same = np.isnan(figures) | np.isclose(figures, sums, rtol=TOLERANCE)
    return bool(np.nan_to_num(figures).any() and same.all(axis=0).any())
