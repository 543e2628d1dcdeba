"""A copy of the planner's workbook that can be edited, and that can still be read once it is saved."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from io import BytesIO
from pathlib import Path
from typing import Any, Self
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils.datetime import to_excel

from prodplan.workbook.formats.opening import read_sheets
from prodplan.workbook.sheet import BLANK, Cell, Formatted, Percent, Sheet, Unreadable

LONGEST_TITLE = 31
NOTE_SIZE = (300, 110)
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*?)>(<f[^>]*/>|<f[^>]*>[^<]*</f>)<v\s*(?:/>|></v>)')
# What openpyxl leaves out or only half keeps, by where it lies in the file.
_FRAGILE = {
    "xl/vbaProject": "macros",
    "xl/drawings/drawing": "charts, pictures and shapes",
    "xl/slicers/": "slicers",
    "xl/threadedComments/": "the replies to comments",
    "xl/connections": "data connections",
}


@dataclass(eq=False)
class Copy:
    book: Any  # openpyxl's
    sheets: dict[str, Any]  # by their names in the original
    stored: dict[Any, Any] = field(default_factory=dict)  # for each cell with a formula, its last value
    fragile: tuple[str, ...] = ()
    has_looks: bool = True

    @classmethod
    def of(cls, path: Path) -> Self:
        """With formats, notes and formulas if it is an .xlsx file, and otherwise with the values alone."""
        try:
            return cls._of_xlsx(path.read_bytes())
        except Exception:  # a folder, another format, or one of the many .xlsx files that openpyxl refuses
            return cls.of_values(read_sheets(path, lambda names: dict(zip(names, names, strict=True))))

    @classmethod
    def of_values(cls, sheets: Mapping[str, Sheet]) -> Self:
        book = openpyxl.Workbook()
        book.remove(book.worksheets[0])
        copies = {}
        for name, sheet in sheets.items():
            title = re.sub(r"(?i)\.(csv|tsv|txt)$|[][:*?/\\]", "", name)
            copies[name] = target = book.create_sheet(title[-LONGEST_TITLE:])
            for row, cells in zip(sheet.row_numbers, sheet.rows, strict=True):
                for column, cell in zip(sheet.column_numbers, cells, strict=True):
                    if cell != BLANK:
                        _put_as_read(target.cell(row + 1, column + 1), cell, sheet.comma_separated)
            for rows, columns in sheet.merges:
                top, bottom = (sheet.row_numbers[at] + 1 for at in (rows[0], rows[-1]))
                left, right = (sheet.column_numbers[at] + 1 for at in (columns[0], columns[-1]))
                target.merge_cells(None, top, left, bottom, right)
        return cls(book, copies, has_looks=False)

    @classmethod
    def _of_xlsx(cls, content: bytes) -> Self:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(BytesIO(content), rich_text=True)
            if not book.worksheets:
                raise ValueError("openpyxl finds no sheets in a Strict file")
            formulas = [cell for cell in _cells(book) if cell.data_type == "f"]
            values = openpyxl.load_workbook(BytesIO(content), data_only=True) if formulas else book
        members = zipfile.ZipFile(BytesIO(content)).namelist()
        return cls(
            book,
            {sheet.title: sheet for sheet in book.worksheets},
            {cell: values[cell.parent.title][cell.coordinate].value for cell in formulas},
            tuple(what for start, what in _FRAGILE.items() if any(m.startswith(start) for m in members)),
        )

    def content(self) -> bytes:
        """openpyxl saves a formula without its value, which the reader needs until Excel has run again."""
        for cell in _cells(self.book):
            if cell.comment:  # openpyxl forgets its size
                cell.comment.width, cell.comment.height = NOTE_SIZE
        self.book.calculation.fullCalcOnLoad = True
        self.book.save(plain := BytesIO())
        if not self.stored:
            return plain.getvalue()
        sheets = {sheet.path.lstrip("/"): sheet for sheet in self.book.worksheets}
        with zipfile.ZipFile(plain) as old, zipfile.ZipFile(whole := BytesIO(), "w") as new:
            for name in old.namelist():
                member = self._with_values(old.read(name), sheets[name]) if name in sheets else old.read(name)
                new.writestr(name, member, zipfile.ZIP_DEFLATED)
        return whole.getvalue()

    def _with_values(self, xml: bytes, sheet: Any) -> bytes:
        def with_value(cell: re.Match[str]) -> str:
            if sheet[cell[1]] not in self.stored:
                return cell[0]
            value = self.stored[sheet[cell[1]]]
            if isinstance(value, date | time | timedelta):
                value = to_excel(value, self.book.epoch)
            kind = "b" if isinstance(value, bool) else "n" if isinstance(value, int | float) else "str"
            text = "" if value is None else escape(str(int(value) if kind == "b" else value))
            others = re.sub(r' t="\w+"', "", cell[2])
            return f'<c r="{cell[1]}"{others} t="{kind}">{cell[3]}<v>{text}</v>'

        return _FORMULA_CELL.sub(with_value, xml.decode()).encode()


def put(cell: Any, value: Any) -> None:
    """Text stays text, even if it starts like a formula."""
    cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"


def cells_of(sheet: Any) -> list[Any]:
    """Those that exist. Iterating over a sheet would create every cell up to its farthest one."""
    return list(sheet._cells.values())


def _cells(book: Any) -> Iterator[Any]:
    return (cell for sheet in book.worksheets for cell in cells_of(sheet))


def _put_as_read(target: Any, cell: Cell, has_decimal_point: bool) -> None:
    if isinstance(cell, Percent):
        target.value, target.number_format = cell.value, "0.0%"
    elif isinstance(cell, Formatted):
        put(target, cell.shown)
    elif isinstance(cell, Unreadable):
        target.value = "#N/A"
    elif isinstance(cell, str) and _is_a_plain_number(cell, has_decimal_point):
        target.value = float(cell)
    else:
        put(target, cell)


def _is_a_plain_number(text: str, has_decimal_point: bool) -> bool:
    """One that reads the same as a number, even if it is a code."""
    pattern = r"-?(0|[1-9]\d{0,9})" + (r"(\.\d{0,4}[1-9])?" if has_decimal_point else "")
    return re.fullmatch(pattern, text, re.ASCII) is not None
