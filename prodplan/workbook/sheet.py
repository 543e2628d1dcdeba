"""A sheet of cells, the same whatever kind of file it came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from prodplan.plant.limits import hold_to_limit

BLANK = ""
# How a formula's error looks once it is saved as text, in any language.
ERROR_TEXT = re.compile(r"#[¡¿]?[^\W\d][\w/]*[!?]|#N/?[ADV]|Err:\d+|#{3,}")
_SUM = re.compile(r"\b(?:SUM|AVERAGE)\(([A-Z]+)(\d+):([A-Z]+)(\d+)\)|\bSUBTOTAL\(")


@dataclass(frozen=True)
class Percent:
    """A number shown as a percentage."""

    value: float


@dataclass(frozen=True)
class Formatted:
    """A number shown as a code, such as 123 as 000123."""

    value: float
    shown: str


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no value to trust. It is a fault only if the plan needs the cell."""

    kind: str
    message: str


Cell = str | float | int | date | time | timedelta | Percent | Formatted | Unreadable

UNCALCULATED = Unreadable(
    "formula without a value",
    "the formula has no stored value, because the file was never calculated. Open it in Excel and save it "
    "(in LibreOffice, press Ctrl+Shift+F9 first).",
)


def error_cell(shown: str) -> Unreadable:
    return Unreadable("error cell", f"the cell holds the error {shown}. Mend the formula, or type the value.")


@dataclass
class Sheet:
    """A rectangle of cells that may leave out empty rows and columns.

    Positions index `rows`. `row_numbers` and `column_numbers` turn them into the file's, counted from 0.
    """

    name: str
    rows: list[list[Cell]]
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    merges: list[tuple[range, range]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    summing_rows: set[int] = field(default_factory=set)  # where a formula adds up its own column
    summing_columns: set[int] = field(default_factory=set)  # where a formula adds up its own row
    comma_separated: bool = False
    file: str = ""  # its name, if that is not the plant's own
    notices: list[str] = field(default_factory=list)

    @classmethod
    def of_rows(cls, name: str, rows: list[list[Cell]], top: int = 0, left: int = 0) -> "Sheet":
        width = max(map(len, rows), default=0)
        hold_to_limit("cells in a sheet", len(rows) * width, name)
        for row in rows:
            if len(row) < width:
                row += [BLANK] * (width - len(row))
        return cls(name, rows, range(top, top + len(rows)), range(left, left + width))

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.name}!{cell_reference(self.row_numbers[row], self.column_numbers[column])}"

    def row_name(self, row: int) -> str:
        return str(self.row_numbers[row] + 1)

    def column_name(self, column: int) -> str:
        return column_letters(self.column_numbers[column])


class SheetBuilder:
    """Collects cells by their place in the file, so that one far away costs no more than one nearby."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.merges: list[tuple[int, int, int, int]] = []  # top, left, bottom and right, all included
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self._rows: dict[int, dict[int, Cell]] = {}
        self._cell_count = 0
        self._summing_rows: set[int] = set()
        self._summing_columns: set[int] = set()

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell != BLANK:
            self._rows.setdefault(row, {})[column] = cell

    def expect(self, cells: int) -> None:
        """Call before putting cells, so that too many are refused before they take up memory."""
        self._cell_count += cells
        hold_to_limit("cells in a sheet", self._cell_count, self.name)

    def note_formula(self, row: int, column: int, direction: str | None) -> None:
        if direction == "down":
            self._summing_rows.add(row)
        elif direction == "across":
            self._summing_columns.add(column)

    def build(self) -> Sheet:
        rows = sorted(self._rows)
        columns = sorted(set().union(*self._rows.values()))
        hold_to_limit("cells in a sheet", len(rows) * len(columns), self.name)
        return Sheet(
            self.name,
            [[self._rows[row].get(column, BLANK) for column in columns] for row in rows],
            rows,
            columns,
            merges=[
                (_positions(rows, range(top, bottom + 1)), _positions(columns, range(left, right + 1)))
                for top, left, bottom, right in self.merges
                if left in self._rows.get(top, ())
            ],
            hidden_rows={at for span in self.hidden_rows for at in _positions(rows, span)},
            hidden_columns={at for span in self.hidden_columns for at in _positions(columns, span)},
            summing_rows={at for at, row in enumerate(rows) if row in self._summing_rows},
            summing_columns={at for at, column in enumerate(columns) if column in self._summing_columns},
        )


def sum_direction(formula: str, row: int, column: int) -> str | None:
    """Whether the formula in this cell adds up its column ("down"), its row ("across") or neither."""
    match = _SUM.search(re.sub(r"[$.\[\]]", "", formula.upper()))
    if match is None:
        return None
    if match[2] == match[4] == str(row + 1):
        return "across"
    return "down" if match[1] is None or match[3] == column_letters(column) else None


def cell_reference(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def column_letters(number: int) -> str:
    return (column_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def _positions(numbers: Sequence[int], span: range) -> range:
    return range(bisect_left(numbers, span.start), bisect_right(numbers, span.stop - 1))
