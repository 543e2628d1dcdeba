"""Finds a sheet's header row, and which of our columns each of its cells names."""

from collections.abc import Collection
from itertools import islice

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.layout import CALENDAR, DEMAND, ROUTING, SheetLayout
from prodplan.workbook.sheet import Cell, Sheet, is_blank
from prodplan.workbook.spelling import EXACT, VAGUE
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text, refuse_errors
from prodplan.workbook.values.horizon import series_of
from prodplan.workbook.values.numbers import possible_values
from prodplan.workbook.values.periods import read_period

ROWS_SEARCHED = 100
TIME = "time"  # a column of Routing whose unit is told in brackets, or by routing_unit


def find_table(
    sheet: Sheet, layout: SheetLayout, machines: Collection[str], findings: Findings
) -> InputTable | None:
    """None, with a fault, if the sheet lacks a column that it needs. `machines` are in lower case."""
    header_row = _header_row(sheet, layout, machines)
    if header_row is None:
        needed = some_of(layout.needed_columns)
        findings.fault("missing column", f"the sheet has no header. Start it with {needed}.", sheet.name)
        return None
    header_row, header = _with_merges(sheet, header_row)
    if header_row:
        above = [sheet.row_name(row) for row in range(header_row) if not all(map(is_blank, sheet.rows[row]))]
        if above:
            findings.notice(f"{sheet.name}: rows above the header were skipped", *above)
    rows = list(range(header_row + 1, len(sheet.rows)))
    table = InputTable(layout, sheet, header_row, header, rows)
    return table if _Columns(table, machines, findings).assign() else None


def _names(layout: SheetLayout) -> list[str]:
    return [*layout.columns, TIME] if layout is ROUTING else list(layout.columns)


def _header_row(sheet: Sheet, layout: SheetLayout, machines: Collection[str]) -> int | None:
    """The first row that looks most like the header, and not like a title, a note or data."""
    filled = (row for row, cells in enumerate(sheet.rows) if not all(map(is_blank, cells)))
    rows = islice(filled, ROWS_SEARCHED)
    return max(rows, key=lambda row: _likeness(sheet.rows[row], layout, machines), default=None)


def _likeness(row: list[Cell], layout: SheetLayout, machines: Collection[str]) -> tuple[int, ...]:
    """What counts, in order: our first column, our other columns, and headings rather than figures."""
    cells = [cell for cell in row if not is_blank(cell)]
    headings = [as_text(cell) for cell in cells if not possible_values(cell)]
    ours = [text for text in headings if spelling.is_a_column_name(text)]
    found = {name for name in _names(layout) for text in ours if spelling.match_column(text, name)}
    exact = any(spelling.key(text) == layout.keys[0] for text in ours)
    crossed = sum(text.casefold() in machines for text in map(as_text, cells))
    return layout.keys[0] in found, len(found), crossed > 1, len(cells) > 1, exact, len(headings), len(cells)


def _with_merges(sheet: Sheet, row: int) -> tuple[int, list[Cell]]:
    """A header of two rows has its plain columns merged over both. It ends at the lower row."""
    tall = [(rows, columns) for rows, columns in sheet.merges if row in rows and len(rows) > 1]
    last = max((rows[-1] for rows, _ in tall), default=row)
    header = list(sheet.rows[last])
    for rows, columns in tall:
        header[columns[0]] = sheet.rows[rows[0]][columns[0]]
    return last, header


class _Columns:
    """Fills in a table's `columns`, `units`, `others` and `is_wide`."""

    def __init__(self, table: InputTable, machines: Collection[str], findings: Findings) -> None:
        self.table, self.machines, self.findings = table, machines, findings
        self.layout = table.layout
        self.vague: set[str] = set()

    def assign(self) -> bool:
        table = self.table
        table.others = [column for column, cell in enumerate(table.header) if self._is_titled(column, cell)]
        for name in _names(self.layout):
            self._claim(name)
        table.is_wide = self._is_wide()
        if table.is_wide:
            for name in table.columns.keys() & {"month", "quantity", TIME, *TIME_COLUMNS}:
                table.others = sorted([*table.others, table.columns.pop(name)])
            self._take_blank_corner()
        else:
            for column in list(table.others):
                self._explain_other(column)
        for name, column in table.columns.items():
            if name in self.vague - {"part", "description"}:
                self.findings.notice(f"{table.name}: column {quoted(table.title(column))} was read as {name}")
        return self._has_needed_columns()

    def _is_titled(self, column: int, cell: Cell) -> bool:
        try:
            refuse_errors(cell)
        except CellError as error:
            self.findings.fault(error.kind, error.message, self.table.header_cell(column))
            return False
        return bool(as_text(cell))

    def _claim(self, name: str) -> None:
        table = self.table
        found = {
            column: match
            for column in table.others
            if (match := spelling.match_column(table.title(column), name))
            and (match.closeness == EXACT or table.title(column).casefold() not in self.machines)
        }
        if not found:
            return
        closest = min(match.closeness for match in found.values())
        first, *rivals = (column for column, match in found.items() if match.closeness == closest)
        if rivals and name != "description":
            cells = map(table.header_cell, (first, *rivals))
            self.findings.fault("given twice", f"each of these columns gives {name}. Keep one.", *cells)
        table.others = [column for column in table.others if column != first and column not in rivals]
        table.columns[name], table.units[name] = first, found[first].unit
        if closest >= VAGUE:
            self.vague.add(name)

    def _is_wide(self) -> bool:
        table = self.table
        if self.layout is ROUTING:
            titles = (table.title(column) for column in table.others)
            bare = (form for title in titles for form in (title, spelling.without_brackets(title).strip()))
            return "machine" not in table.columns and any(title.casefold() in self.machines for title in bare)
        of_a_list = len(table.columns.keys() & {"month", "quantity"})
        if self.layout is not DEMAND or of_a_list == 2:
            return False
        # With just one of a list's two columns, it is a list that lacks the other unless it has periods.
        headings = (read_period(table.header[column]) for column in table.others)
        periods = sum(bool(heading.month or series_of(heading)) for heading in headings)
        return periods > 1 if of_a_list else bool(table.others)

    def _take_blank_corner(self) -> None:
        """A cross table often leaves the cell above its row labels empty."""
        table = self.table
        if "part" in table.columns or not table.others:
            return
        corner = min([*table.others, *table.columns.values()]) - 1
        if corner >= 0 and not all(map(is_blank, table.cells(corner))):
            table.columns["part"] = corner
            self.findings.notice(f"{table.name}: column {table.sheet.column_name(corner)} was read as part")

    def _explain_other(self, column: int) -> None:
        table, title = self.table, self.table.title(column)
        names = [name for name in self.layout.columns if name != "description"]
        near = spelling.nearly_column(title, names)
        if near is not None and not self._stands_beside(title, near):
            self.findings.misspelling(title, near, table.header_cell(column))
            # Reading it as what was meant saves a string of faults that would only follow from this one.
            table.columns.setdefault(near, column)
            return
        elsewhere = spelling.best_column(title, Settings.model_fields, allow_vague=False)
        if elsewhere is None or elsewhere in table.columns:
            self.findings.notice(f"{table.name}: columns that were not used", quoted(title))
        elif self.layout is CALENDAR or len(self.layout.keys) > 1:
            message = f"{elsewhere} cannot be given in {self.layout.title}. Move or delete the column."
            self.findings.fault("misplaced column", message, table.header_cell(column))
        else:
            notice = f"{table.name}: columns that belong in another sheet were not used"
            self.findings.notice(notice, quoted(title))

    def _stands_beside(self, title: str, name: str) -> bool:
        """Such as "unit cost 2026" next to a unit_cost that is filled in."""
        column = self.table.columns.get(name)
        in_use = column is not None and not all(map(is_blank, self.table.cells(column)))
        return in_use and (
            spelling.adds_words_to(title, name) or spelling.match_column(title, name) is not None
        )

    def _has_needed_columns(self) -> bool:
        table = self.table
        needed = list(self.layout.keys if table.is_wide else self.layout.needed_columns)
        if self.layout is ROUTING and not table.is_wide:
            has_time = bool(table.columns.keys() & {TIME, *TIME_COLUMNS})
            if has_time or table.others:
                needed.append("machine")
            if "machine" in table.columns and not has_time:
                needed.append(TIME)
        missing = [name for name in needed if name not in table.columns]
        titles = some_of([quoted(title) for title in map(as_text, table.header) if title], 8)
        first = next((column for column, cell in enumerate(table.header) if not is_blank(cell)), 0)
        for name in missing:
            wanted = _WANTED.get((self.layout.title, name), f"no column {name}")
            message = f"there is {wanted}. The header here has {titles}. Add or rename a column."
            self.findings.fault("missing column", message, table.header_cell(first))
        return not missing


_WANTED = {
    ("Routing", TIME): f"no column for the time, which is one of {some_of(TIME_COLUMNS)}",
    ("Routing", "machine"): "no column machine, nor a column for each machine of Machines",
    ("Demand", "month"): "no column month, nor a column for each month",
}
