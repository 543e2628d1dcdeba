"""A sheet once its header is understood: which column is which, and which rows hold data."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import ROUTING, SheetLayout
from prodplan.workbook.sheet import Cell, Sheet
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import decimal_marks

# The columns that hold text. All others hold figures.
LABELS = ("part", "component", "machine", "month", "route", "scenario", "field", "setting", "description")


@dataclass(eq=False)
class InputTable:
    """Rows and columns are positions in the sheet."""

    layout: SheetLayout
    sheet: Sheet
    header_row: int
    header: list[Cell]
    rows: list[int]
    columns: dict[str, int] = field(default_factory=dict)  # ours, by name
    units: dict[str, str] = field(default_factory=dict)  # what the header of each of ours adds to its name
    others: list[int] = field(default_factory=list)  # the columns with some other header
    is_wide: bool = False  # Demand with a column for each month, or Routing with one for each machine

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def key_column(self) -> int:
        return self.columns[self.layout.keys[0]]

    @property
    def figure_columns(self) -> list[int]:
        ours = [column for name, column in self.columns.items() if name not in LABELS]
        return ours + self.others if self.is_wide else ours

    @cached_property
    def decimal_marks(self) -> set[str]:
        return decimal_marks(cell for column in self.figure_columns for cell in self.cells(column))

    def cells(self, column: int) -> list[Cell]:
        rows = self.sheet.rows
        return [rows[row][column] for row in self.rows]

    def label(self, row: int) -> str:
        return as_text(self.sheet.rows[row][self.key_column])

    def drop(self, rows: Collection[int], why: str, findings: Findings) -> None:
        if rows:
            self.rows = [row for row in self.rows if row not in rows]
            findings.notice(f"{self.name}: {why}", *map(self.sheet.row_name, sorted(rows)))

    def title(self, column: int) -> str:
        return as_text(self.header[column])

    def header_cell(self, column: int) -> str:
        return self.sheet.cell_name(self.header_row, column)

    def cell_name(self, row: int, name: str) -> str:
        """The row's cell in one of our columns, or its first cell if the sheet has no such column."""
        return self.sheet.cell_name(row, self.columns.get(name, self.key_column))


def names_in_use(key: str, rows_left_out: Mapping[InputTable, Collection[int]]) -> set[str]:
    """The parts or machines that these tables name in their other rows, in lower case."""
    cells: set[Cell] = set()
    for table, left_out in rows_left_out.items():
        if key in table.columns:
            cells.update(
                table.sheet.rows[row][table.columns[key]] for row in table.rows if row not in left_out
            )
        elif table.is_wide and table.layout is ROUTING:
            cells.update(table.header[column] for column in table.others)
    return {as_text(cell).casefold() for cell in cells} - {""}
