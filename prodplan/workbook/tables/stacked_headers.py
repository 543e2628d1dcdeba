"""Headers of more than one row: years above the months, as in a pivot table, and units below the names."""

import re

from prodplan.workbook.findings import Findings, Guess
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.period_cells import WEEK_WORDS, as_weeks, with_year, year_in
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.periods import read_period
from prodplan.workbook.values.units import Unit, unit_in

LEVELS = 3  # years, quarters and months


def join_stacked_header(table: InputTable, findings: Findings) -> None:
    _move_down_to_the_months(table)
    sheet, header = table.sheet, table.header
    above = sheet.rows[max(table.header_row - LEVELS, 0) : table.header_row]
    for column in (column for column, cell in enumerate(header) if is_blank(cell)):
        header[column] = next((row[column] for row in above if mentions_total(row[column])), header[column])
    # The word Week above the columns, or in the corner beside the part, says what they are.
    corner = next((as_text(cell) for cell in header if not is_blank(cell)), "")
    labels = [as_text(cell) for row in above for cell in row if len(as_text(cell).split()) < 3]
    are_weeks = any(mentions(text, WEEK_WORDS) and not re.search(r"\d", text) for text in (corner, *labels))
    table.header = as_weeks(header, are_weeks)
    years = next((row for row in reversed(above) if len(set(map(year_in, row)) - {None}) > 1), None)
    if years and findings.allows(Guess(sheet.name, "the row of years above the header")):
        year = None
        for column, cell in enumerate(table.header):
            if year := year_in(years[column]) or year:
                table.header[column] = with_year(cell, year, "week" if are_weeks else "month")


def take_units_row(table: InputTable) -> None:
    """Such as (min) under Run time. The row is skipped later, as a remark."""
    if not table.rows:
        return
    cells = table.sheet.rows[table.rows[0]]
    texts = {column: as_text(cell) for column, cell in enumerate(cells) if not is_blank(cell)}
    first = next((column for column, cell in enumerate(table.header) if not is_blank(cell)), 0)
    units = {column: unit_in(f"({text})") for column, text in texts.items()}
    if first not in texts and all(
        re.search(r"[^\d.,\s-]", texts[column]) and not unit.unknown and unit != Unit()
        for column, unit in units.items()
    ):
        table.units_below = {column: f"({text.strip('()[]')})" for column, text in texts.items()}


def _move_down_to_the_months(table: InputTable) -> None:
    """The part's header may stand beside the years, with only the months in the row below."""
    if not table.rows or not any(map(year_in, table.header)):
        return
    below = table.sheet.rows[table.rows[0]]
    start = next(column for column, cell in enumerate(table.header) if year_in(cell))
    periods = [cell for cell in below[start:] if not is_blank(cell)]
    if start and all(map(is_blank, below[:start])) and sum(map(_is_within_a_year, periods)) > 1:
        table.header = [*table.header[:start], *below[start:]]
        table.header_row = table.rows.pop(0)


def _is_within_a_year(cell: Cell) -> bool:
    period = read_period(cell)
    return bool(period.month or period.numbered or period.number in range(1, 54))
