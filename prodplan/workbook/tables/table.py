"""A sheet once its header is understood: which column is which, and which rows hold data."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from prodplan.plant.faults import quoted
from prodplan.workbook.findings import Findings, Guess
from prodplan.workbook.layout import ROUTING, SheetLayout
from prodplan.workbook.loose_spelling import is_site_header
from prodplan.workbook.sheet import Cell, Sheet, is_blank
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import POINT, decimal_marks

# The columns that hold text. All others hold figures.
LABELS = ("part", "component", "machine", "month", "route", "scenario", "field", "setting", "description")
PAST_DUE = ""
ROWS_SAMPLED = 200


@dataclass(eq=False)
class InputTable:
    """Rows and columns are positions in the sheet."""

    layout: SheetLayout
    sheet: Sheet
    header_row: int
    header: list[Cell]
    rows: list[int]
    columns: dict[str, int] = field(default_factory=dict)  # ours, by name
    qualifiers: dict[str, int] = field(default_factory=dict)  # see SheetLayout.qualifiers
    others: list[int] = field(default_factory=list)  # the columns with some other header
    is_wide: bool = False  # with a column for each month, or Routing with one for each machine
    spare: list[int] = field(default_factory=list)  # the columns that turned out not to be used
    rivals: dict[int, str] = field(default_factory=dict)  # columns that lost the claim to one of our names
    declared: set[int] = field(default_factory=set)  # named by the Headers sheet
    guessed: set[int] = field(default_factory=set)  # found by a loose name
    units_below: dict[int, str] = field(default_factory=dict)  # from a row of units under the header
    unit_columns: dict[int, int] = field(default_factory=dict)  # for a time, the column with each row's unit
    weeks_were_numbers: bool = False  # such as 202705, which may also be a month
    # The plan's month that each column or row went to, once the table is read. PAST_DUE is the opening debt.
    month_of_column: dict[int, str] = field(default_factory=dict)
    month_of_row: dict[int, str] = field(default_factory=dict)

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
        marks = decimal_marks(cell for column in self.figure_columns for cell in self.cells(column))
        if marks or not self.sheet.file:
            return marks
        # A file on its own has perhaps a price to go by. Codes and dates have points too.
        return decimal_marks(cell for column in self.others for cell in self.cells(column)) - {POINT}

    def cells(self, column: int) -> list[Cell]:
        rows = self.sheet.rows
        return [rows[row][column] for row in self.rows]

    def sample(self, column: int) -> list[Cell]:
        """The first cells of the column that are filled."""
        cells = (self.sheet.rows[row][column] for row in self.rows[:ROWS_SAMPLED])
        return [cell for cell in cells if not is_blank(cell)]

    def label(self, row: int) -> str:
        return as_text(self.sheet.rows[row][self.key_column])

    def drop(self, rows: Collection[int], why: str, findings: Findings) -> None:
        if rows:
            self.rows = [row for row in self.rows if row not in rows]
            findings.notice(f"{self.name}: {why}", *map(self.sheet.row_name, sorted(rows)))

    def title(self, column: int) -> str:
        return as_text(self.header[column])

    def title_with_unit(self, column: int) -> str:
        return f"{self.title(column)} {self.units_below.get(column, '')}".strip()

    def is_site(self, column: int) -> bool:
        return is_site_header(self.title(column))

    def may_guess(self, column: int, findings: Findings) -> bool:
        title = self.title(column)
        self.guessed.add(column)
        return findings.allows(
            Guess(self.header_cell(column), f"column {quoted(title)}", self.cells_in([column]), title)
        )

    def cells_in(self, columns: Iterable[int]) -> str:
        """A pattern for the names of the cells of these columns."""
        return rf"{re.escape(self.name)}!({'|'.join(map(self.sheet.column_name, columns))})\d+"

    def columns_taken(self) -> Iterator[tuple[str, str, str]]:
        """The sheet, the header and its meaning, for each column that was read."""
        titles: dict[int, str] = {}
        meanings = {column: name for name, column in (self.columns | self.qualifiers).items()}
        meanings |= dict.fromkeys(self.unit_columns.values(), "the unit of a time")
        meanings |= {
            column: "past due" for column, month in self.month_of_column.items() if month == PAST_DUE
        }
        if periods := [column for column, month in self.month_of_column.items() if month != PAST_DUE]:
            span = " to ".join(map(self.title, sorted({min(periods), max(periods)})))
            meanings[min(periods)] = "regular_hours" if "machine" in self.columns else "quantity"
            titles[min(periods)] = span
        for column in sorted(meanings):
            title = titles.get(column) or self.title(column) or f"column {self.sheet.column_name(column)}"
            yield self.name, title, meanings[column]

    def rewrite(self, column: int, cells: Mapping[int, Cell]) -> None:
        """Changes cells by row, in a copy of the sheet: a second try needs it as it was."""
        rows = list(self.sheet.rows)
        for row, cell in cells.items():
            rows[row] = [*rows[row][:column], cell, *rows[row][column + 1 :]]
        self.sheet = replace(self.sheet, rows=rows)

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
