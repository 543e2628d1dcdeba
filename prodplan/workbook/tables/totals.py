"""Finds the rows and columns that may be totals, by their label, their formulas or their arithmetic."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Floats
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import Table
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import possible_values

_TOTAL_WORD = re.compile(r"tota[li]|\b(?:sum|soma|suma|average|avg|m[eé]dia|promedio|ytd)\b", re.IGNORECASE)
# Exported figures are rounded as they were shown, so their total can be a little off.
_TOLERANCE = 1e-4
_ROWS_COMPARED = 200
_LONGEST_RUN = 60
_LARGEST = 1e100  # keeps sums of absurd figures finite


@dataclass(frozen=True)
class TotalRow:
    row: int
    label: str  # the first cell, which may be blank
    says_total: bool  # a cell is just a word such as Total, and not "Total Care 500"
    has_formula: bool
    adds_up: bool


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_WORD.search(cell) is not None


def total_rows(table: Table) -> list[TotalRow]:
    """The rows whose label is blank or mentions a total."""
    candidates = _candidates(table)
    if not candidates:
        return []
    figures = _figures(table, table.rows, table.figure_columns)
    overall = section = np.zeros_like(figures[0])
    found, start = [], 0
    for at in candidates:
        row = table.rows[at]
        passed = np.nansum(figures[start:at], axis=0)
        overall, section, start = overall + passed, section + passed, at
        has_formula = row in table.sheet.summing_rows
        is_sum = _may_be_a_sum(table, row) and (_equal(figures[at], section) or _equal(figures[at], overall))
        found.append(
            TotalRow(row, _label(table, row), _says_total(table, row), has_formula, has_formula or is_sum)
        )
        if found[-1].adds_up:  # the next subtotal starts below this one
            section, start = np.zeros_like(section), at + 1
    return found


def adds_up_across(table: Table, column: int) -> bool:
    """Whether each figure of the column is the sum of a run of the columns just before it."""
    if column in table.sheet.summing_columns:
        return True
    before = sorted((other for other in table.figure_columns if other < column), reverse=True)
    figures = _figures(table, table.rows[:_ROWS_COMPARED], [column, *before[:_LONGEST_RUN]])
    sums = np.nancumsum(figures[:, 1:], axis=1)
    # A copy of the column before is no total, unless that is the only one.
    return any(_equal(figures[:, 0], sums[:, run]) for run in range(len(before) > 1, sums.shape[1]))


def _candidates(table: Table) -> list[int]:
    keys = table.cells(table.key_column)
    labels = {cell for cell in set(keys) if is_blank(cell) or mentions_total(cell)}
    found = {at for at, cell in enumerate(keys) if cell in labels} if labels else set()
    if "month" in table.columns:
        months = table.cells(table.columns["month"])
        labels = set(filter(_is_total_word, set(months)))
        found.update(at for at, cell in enumerate(months) if cell in labels)
    return sorted(found)


def _is_total_word(cell: Cell) -> bool:
    word = spelling.key(spelling.without_brackets(cell)) if isinstance(cell, str) else ""
    return word in spelling.keys(vocabulary.TOTALS)


def _label(table: Table, row: int) -> str:
    cells = table.sheet.rows[row]
    is_subtotal = "month" in table.columns and _is_total_word(cells[table.columns["month"]])
    return "" if is_subtotal else as_text(cells[table.key_column])


def _says_total(table: Table, row: int) -> bool:
    label = _label(table, row)
    return any(map(_is_total_word, [label] if label else table.sheet.rows[row]))


def _may_be_a_sum(table: Table, row: int) -> bool:
    """A row that names a machine or a month, and has only lost its part, is none whatever its figures."""
    names = (
        table.sheet.rows[row][table.columns[name]] for name in ("machine", "month") if name in table.columns
    )
    return bool(_label(table, row)) or all(is_blank(cell) or mentions_total(cell) for cell in names)


def _figures(table: Table, rows: Sequence[int], columns: Sequence[int]) -> Floats:
    """By row, column and reading: 1.234 is taken both as small and as large. NaN where there is no number."""
    figures = np.full((len(rows), len(columns), 2), np.nan)
    for at, row in enumerate(rows):
        for place, column in enumerate(columns):
            if values := sorted(possible_values(table.sheet.rows[row][column]), key=abs):
                figures[at, place] = values[0], values[-1]
    return figures.clip(-_LARGEST, _LARGEST)


def _equal(figures: Floats, sums: Floats) -> bool:
    """Under either reading, where there are figures, and these are not all zero."""
    same = np.isnan(figures) | np.isclose(figures, sums, rtol=_TOLERANCE)
    return bool(np.nan_to_num(figures).any() and same.all(axis=0).any())
