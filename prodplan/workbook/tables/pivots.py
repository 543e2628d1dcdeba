"""Pivot tables in Excel's compact form, which puts every level of its rows under Row Labels."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from prodplan.workbook.findings import Findings
from prodplan.workbook.loose_spelling import is_one_of
from prodplan.workbook.sheet import BLANK, Cell
from prodplan.workbook.tables.period_cells import with_year, year_in
from prodplan.workbook.tables.sums import column_sums
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.codes import as_text, loose_form
from prodplan.workbook.values.periods import read_period

ROW_LABELS = "row labels, rotulos de linha, etiquetas de fila"
DEEPEST = 4


def unfold_nested_rows(table: InputTable, findings: Findings) -> None:
    """Makes a list of a pivot table that has the periods under each part, or the parts under each period."""
    if not _is_compact(table) or "month" in table.columns or "quantity" not in table.columns:
        return
    labels = {row: table.sheet.rows[row][table.key_column] for row in table.rows if table.label(row)}
    labels = {row: cell for row, cell in labels.items() if not mentions_total(cell)}
    periods = {row: read_period(cell) for row, cell in labels.items()}
    timed = {row for row, period in periods.items() if period.month}
    timed = timed or {row for row, period in periods.items() if period.numbered}
    if not timed:
        return
    rows: dict[int, list[Cell]] = {}
    part: Cell = BLANK
    month: Cell = BLANK
    year, periods_are_inner = None, max(labels) in timed
    for row, cell in labels.items():
        if year_in(cell) and (row + 1 in timed or (row + 1 in periods and periods[row + 1].numbered)):
            year = year_in(cell)
        elif row in timed:
            month = with_year(cell, year, "month") if year else cell
        elif periods[row].numbered:  # a quarter above its months
            continue
        else:
            part = cell
        if (row in timed) if periods_are_inner else (cell is part):
            rows[row] = [*table.sheet.rows[row], month]
            rows[row][table.key_column] = part
    sheet = table.sheet
    table.sheet = replace(
        sheet,
        rows=[rows.get(row, [*cells, BLANK]) for row, cells in enumerate(sheet.rows)],
        column_numbers=[*sheet.column_numbers, sheet.column_numbers[table.key_column]],
    )
    table.columns["month"] = len(table.header)
    table.header.append(table.header[table.key_column])
    table.drop(set(table.rows) - rows.keys(), "the subtotals of the pivot table were skipped", findings)


def drop_other_levels(table: InputTable, parts: Iterable[str], findings: Findings) -> None:
    """Families above the parts, or customers below them, give the same figures over again."""
    if not _is_compact(table):
        return
    known = set(map(loose_form, parts))
    others = {row for row in table.rows if loose_form(table.label(row)) not in known}
    ours = column_sums(table, [row for row in table.rows if row not in others])
    theirs = column_sums(table, sorted(others))
    if others and any(np.allclose(theirs, levels * ours, rtol=1e-4) for levels in range(1, DEEPEST)):
        table.drop(others, "the other levels of the pivot table were skipped", findings)


def _is_compact(table: InputTable) -> bool:
    return "part" in table.columns and is_one_of(as_text(table.header[table.key_column]), ROW_LABELS)
