"""Finds a sheet's header row, and makes a table of what lies below it."""

from collections.abc import Collection
from itertools import islice

from prodplan.plant.faults import some_of
from prodplan.workbook import spelling
from prodplan.workbook.column_names import claims
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, MACHINES, MACHINES_BY_MONTH, SheetLayout
from prodplan.workbook.loose_spelling import LOOSE_AND_VAGUE
from prodplan.workbook.sheet import Cell, Sheet, is_blank
from prodplan.workbook.tables.declared import Declared
from prodplan.workbook.tables.matching import match_columns
from prodplan.workbook.tables.needed_columns import KnownNames
from prodplan.workbook.tables.stacked_headers import join_stacked_header, take_units_row
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import possible_values
from prodplan.workbook.values.periods import read_period

ROWS_SEARCHED = 100


def find_table(
    sheet: Sheet,
    layout: SheetLayout,
    machines: Collection[str],
    findings: Findings,
    declared: Declared | None = None,
    known: KnownNames | None = None,
) -> InputTable | None:
    """None, with a fault, if the sheet lacks a column that it needs. `machines` are in lower case."""
    declared = declared or Declared()
    header_row = _header_row(sheet, layout, machines, declared)
    if header_row is None:
        needed = some_of(layout.needed_columns)
        findings.fault("missing column", f"the sheet has no header. Start it with {needed}.", sheet.name)
        return None
    header_row, header = _with_merges(sheet, header_row)
    table = InputTable(layout, sheet, header_row, header, list(range(header_row + 1, len(sheet.rows))))
    if layout in (DEMAND, MACHINES, MACHINES_BY_MONTH):
        join_stacked_header(table, findings)
    take_units_row(table)
    above = [row for row in range(table.header_row) if not all(map(is_blank, sheet.rows[row]))]
    if above:
        findings.notice(f"{sheet.name}: rows above the header were skipped", *map(sheet.row_name, above))
    return table if match_columns(table, machines, findings, declared, known) else None


def _header_row(
    sheet: Sheet, layout: SheetLayout, machines: Collection[str], declared: Declared
) -> int | None:
    """The first row that looks most like the header, and not like a title, a note or data."""

    def names_in(text: str, even_vaguely: bool = False) -> Collection[str]:
        if means := declared.meaning(text, layout, sheet.name):
            return (means,)
        found = claims(text, layout.names, layout.title)
        return [name for name, claim in found.items() if even_vaguely or claim.closeness < LOOSE_AND_VAGUE]

    def likeness(row: int) -> tuple[int, ...]:
        """What counts, in order: our first column, our other columns, and headings rather than figures."""
        cells = [cell for cell in sheet.rows[row] if not is_blank(cell)]
        headings = [as_text(cell) for cell in cells if not possible_values(cell)]
        found = {name for text in headings for name in names_in(text)}
        # Data has vague words too, such as Finished good, but it also has figures.
        if len(headings) == len(cells) and any(layout.keys[0] in names_in(text, True) for text in headings):
            found.add(layout.keys[0])
        exact = any(spelling.key(text) == layout.keys[0] for text in headings)
        crossed = sum(text.casefold() in machines for text in map(as_text, cells))
        return (
            layout.keys[0] in found,
            len(found),
            crossed > 1,
            len(cells) > 1,
            exact,
            len(headings),
            len(cells),
        )

    if sheet.rows and _is_plainly_ours(sheet.rows[0], layout):
        return 0
    filled = (row for row, cells in enumerate(sheet.rows) if not all(map(is_blank, cells)))
    return max(islice(filled, ROWS_SEARCHED), key=likeness, default=None)


def _is_plainly_ours(cells: list[Cell], layout: SheetLayout) -> bool:
    """The header of a tidy sheet, which no later row can better."""
    rest = [cell for cell in cells[1:] if cell not in layout.names]
    is_rest_months = layout is DEMAND and all(read_period(cell).month for cell in rest)
    return len(cells) > 1 and cells[0] == layout.keys[0] and (not rest or is_rest_months)


def _with_merges(sheet: Sheet, row: int) -> tuple[int, list[Cell]]:
    """A header of two rows has its plain columns merged over both. It ends at the lower row."""
    tall = [(rows, columns) for rows, columns in sheet.merges if row in rows and len(rows) > 1]
    last = max((rows[-1] for rows, _ in tall), default=row)
    header = list(sheet.rows[last])
    for rows, columns in tall:
        header[columns[0]] = sheet.rows[rows[0]][columns[0]]
    return last, header
