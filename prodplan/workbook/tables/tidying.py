"""Leaves in each table only the rows that hold data, and reports what else the sheet hides."""

from collections.abc import Mapping

from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, PARTS, SheetLayout
from prodplan.workbook.sheet import Unreadable, is_blank
from prodplan.workbook.tables.notes import drop_notes, drop_rows_without_data
from prodplan.workbook.tables.outline import fill_down
from prodplan.workbook.tables.period_cells import spell_out_periods
from prodplan.workbook.tables.pivots import drop_other_levels
from prodplan.workbook.tables.sums import adds_up_across
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.tables.totals import drop_totals
from prodplan.workbook.values.numbers import possible_values

_MERGED = Unreadable("merged cells", "one figure is merged over several cells. Unmerge and fill in each.")


def tidy(tables: Mapping[SheetLayout, InputTable], findings: Findings) -> None:
    for table in tables.values():
        _spread_merges(table)
        fill_down(table, findings)
        drop_rows_without_data(table, findings)
    drop_totals(tables, findings)
    drop_notes(tables, findings)
    drop_other_levels(tables[DEMAND], map(tables[PARTS].label, tables[PARTS].rows), findings)
    for table in tables.values():
        spell_out_periods(table, findings)
        _report_hidden(table, findings)
        _report_untitled(table, findings)


def _spread_merges(table: InputTable) -> None:
    """A merged label speaks for each of its rows. A merged figure could be each cell's or their sum."""
    cells = table.sheet.rows
    labels = {column for name, column in table.columns.items() if name in LABELS}
    figures = set(table.figure_columns)
    for rows, columns in table.sheet.merges:
        top, left = rows[0], columns[0]
        if top <= table.header_row:
            continue
        if left in labels:
            for row in rows:
                cells[row][left] = cells[top][left]
        elif left in figures and (len(rows) > 1 or len(figures.intersection(columns)) > 1):
            cells[top][left] = _MERGED


def _report_hidden(table: InputTable, findings: Findings) -> None:
    sheet = table.sheet
    if rows := sorted(sheet.hidden_rows.intersection(table.rows)):
        findings.notice(f"{table.name}: hidden rows were included", *map(sheet.row_name, rows))
    if columns := sorted(sheet.hidden_columns & {*table.columns.values(), *table.figure_columns}):
        findings.notice(f"{table.name}: hidden columns were included", *map(sheet.column_name, columns))


def _report_untitled(table: InputTable, findings: Findings) -> None:
    """Within or just after the table, figures may be a month without its header, or decimals cut off."""
    sheet = table.sheet
    titled = {column for column, title in enumerate(table.header) if not is_blank(title)} | {table.key_column}
    suspect = range(0)
    if table.is_wide or sheet.comma_separated:
        suspect = range(sheet.column_numbers[min(titled)], sheet.column_numbers[max(titled)] + 2)
    for column, title in enumerate(table.header):
        if column in titled or not is_blank(title) or all(map(is_blank, table.cells(column))):
            continue
        figures = (row for row in table.rows if possible_values(sheet.rows[row][column]))
        first = next(figures, None) if sheet.column_numbers[column] in suspect else None
        if first is None or adds_up_across(table, column):
            notice = f"{table.name}: columns without a header were not used"
            findings.notice(notice, sheet.column_name(column))
        else:
            message = "this figure's column has no header. Give it one, or clear the column."
            if sheet.comma_separated:
                message += " A number with a comma needs quotation marks round it."
            findings.fault("missing header", message, sheet.cell_name(first, column))
