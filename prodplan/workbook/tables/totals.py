"""Finds the rows and columns that may be totals, by their label, their formulas or their arithmetic."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import Table
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import possible_values

_TOTAL_WORD = re.compile(r"tota[li]|\b(?:sum|soma|suma|average|avg|m[eé]dia|promedio|ytd)\b", re.IGNORECASE)
# Exported figures are rounded as they were shown, so their total can be a little off.
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class TotalRow:
    row: int
    label: str  # the first cell, which may be blank
    says_total: bool  # a cell is just a word such as Total, and not "Total Care 500"
    has_formula: bool
    adds_up: bool
    is_last: bool


def says_total(text: str) -> bool:
    return spelling.key(spelling.without_brackets(text)) in spelling.keys(vocabulary.TOTALS)


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_WORD.search(cell) is not None


def total_rows(table: Table) -> list[TotalRow]:
    """The rows whose label is blank or mentions a total."""
    cells, key = table.sheet.rows, table.key_column
    labels = {cell for cell in set(table.cells(key)) if is_blank(cell) or mentions_total(cell)}
    candidates = {row for row in table.rows if cells[row][key] in labels}
    month = table.columns.get("month", key)
    if month != key and any(map(mentions_total, set(table.cells(month)))):
        candidates.update(row for row in table.rows if says_total(as_text(cells[row][month])))
    if not candidates:
        return []

    found = []
    sums = _RunningSums(len(table.figure_columns))
    names = [table.columns[name] for name in ("machine", "month") if name in table.columns]
    for row in table.rows:
        figures = [possible_values(cells[row][column]) for column in table.figure_columns]
        if row in candidates:
            label = as_text(cells[row][key])
            beside = (cells[row][key], cells[row][month]) if label else cells[row]
            says = any(mentions_total(cell) and says_total(as_text(cell)) for cell in beside)
            # A row that names a machine or a month and has lost its part is no total, whatever its figures.
            can_add_up = bool(label) or all(
                is_blank(cells[row][at]) or mentions_total(cells[row][at]) for at in names
            )
            has_formula = row in table.sheet.summing_rows
            adds_up = has_formula or (can_add_up and sums.match(figures))
            in_month_column = month != key and mentions_total(cells[row][month])
            found.append(
                TotalRow(
                    row, "" if in_month_column else label, says, has_formula, adds_up, row == table.rows[-1]
                )
            )
            if adds_up:
                sums.start_section()
                continue
        sums.add(figures)
    return found


def adds_up_across(table: Table, column: int) -> bool:
    """Whether each figure of the column is the sum of a run of the columns before it."""
    if column in table.sheet.summing_columns:
        return True
    before = [other for other in table.figure_columns if other < column]
    sample = [table.sheet.rows[row] for row in table.rows[:200]]
    totals = [possible_values(cells[column]) for cells in sample]
    if not any(map(any, totals)):
        return False
    running = [0.0] * len(sample)
    for count, other in enumerate(reversed(before), 1):
        running = [
            so_far + _first(possible_values(cells[other]))
            for so_far, cells in zip(running, sample, strict=True)
        ]
        if (count > 1 or len(before) == 1) and _all_match(totals, running):
            return True
    return False


class _RunningSums:
    """Each column's sum from the top, and since the last subtotal."""

    def __init__(self, width: int) -> None:
        self._overall, self._section = [0.0] * width, [0.0] * width

    def add(self, figures: Sequence[list[float]]) -> None:
        for at, values in enumerate(figures):
            self._overall[at] += _first(values)
            self._section[at] += _first(values)

    def match(self, figures: Sequence[list[float]]) -> bool:
        return any(map(any, figures)) and (
            _all_match(figures, self._section) or _all_match(figures, self._overall)
        )

    def start_section(self) -> None:
        self._section = [0.0] * len(self._section)


def _first(values: list[float]) -> float:
    return values[0] if values else 0.0


def _all_match(figures: Sequence[list[float]], sums: Sequence[float]) -> bool:
    return all(
        not values or any(math.isclose(value, total, rel_tol=_TOLERANCE) for value in values)
        for values, total in zip(figures, sums, strict=True)
    )
