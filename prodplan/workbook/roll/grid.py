"""Edits one table of the copy in place: sets, moves and marks its cells."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import copy as copied
from itertools import pairwise
from typing import Any

from openpyxl.comments import Comment
from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.styles import PatternFill
from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.table import TableColumn

from prodplan.workbook.roll.copy import Copy, cells_of, put
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.table import InputTable

Place = tuple[int, int]  # row and column, counted from 1 as in Excel

MARK = PatternFill("solid", fgColor="FFFFF2B3")
SIGNATURE = "To check: "
_CELL = re.compile(r"(\$?)([A-Z]{1,3})(\$?)(\d+)")


class CannotEditError(Exception):
    """The table is laid out in a way that an edit in place would spoil."""


class Grid:
    def __init__(self, copy: Copy, table: InputTable) -> None:
        self.copy, self.sheet = copy, copy.sheets[table.name]
        rows, columns = table.sheet.row_numbers, table.sheet.column_numbers
        self.header = rows[table.header_row] + 1
        self.rows = [rows[row] + 1 for row in table.rows]
        self.columns = {name: columns[column] + 1 for name, column in table.columns.items()}
        titled = [columns[column] + 1 for column, title in enumerate(table.header) if not is_blank(title)]
        titled += self.columns.values()
        # Remarks right beside the table belong to its rows, also without a header.
        end, used = max(titled) + 1, {number + 1 for number in columns}
        while end in used and any(
            not is_blank(table.sheet.rows[row][columns.index(end - 1)]) for row in table.rows
        ):
            end += 1
        self.span = range(min(titled), end)
        self.formulas_ended: list[str] = []  # cells whose formula gave way to a value

    def set(self, row: int, column: int, value: Any, marked: bool = True) -> None:
        self._require_unmerged([(row, column)])
        cell = self.sheet.cell(row, column)
        if cell.data_type == "f":
            self.formulas_ended.append(f"{self.sheet.title}!{cell.coordinate}")
        put(cell, value)
        if marked:
            mark(cell)

    def column(self, name: str) -> int:
        """One of ours, which is added after all others if the table lacks it."""
        if name not in self.columns:
            taken = [
                cell.column
                for cell in cells_of(self.sheet)
                if cell.row >= self.header and cell.value is not None
            ]
            self.columns[name] = at = max([*taken, self.span[-1]]) + 1
            self.set(self.header, at, name, marked=False)
            self.sheet.cell(self.header, at)._style = copied(
                self.sheet.cell(self.header, self.span[-1])._style
            )
            self.sheet.column_dimensions[get_column_letter(at)].width = len(name) + 3
            self._stretch(columns=at - self.span[-1] == 1)
            self.span = range(self.span[0], at + 1)
        return self.columns[name]

    def shift_left(self, columns: Sequence[int]) -> None:
        """Each column takes the place of the one before. Totals stay, and so add up the new months."""
        ours = {self.header, *self.rows}
        typed = {
            cell.row
            for cell in cells_of(self.sheet)
            if cell.row > self.header and cell.column in columns and isinstance(cell.value, int | float)
        }
        rows = sorted(ours | typed)
        places = {(row, old): (row, new) for row in rows for new, old in pairwise(columns)}
        self._move(places, {(row, columns[0]) for row in rows}, {})

    def replace_rows(self, removed: Collection[int], last: int, added: int) -> list[int]:
        """Closes up the removed rows, and returns new ones that follow `last`, the table's last."""
        gone, bottom = set(removed), max(cell.row for cell in cells_of(self.sheet))
        kept = [row for row in range(self.header + 1, last + 1) if row not in gone]
        new_row = {row: at for at, row in enumerate(kept, self.header + 1)}
        new_row |= {row: row + added - len(gone) for row in range(last + 1, bottom + 1)}
        filled = {(cell.row, cell.column) for cell in cells_of(self.sheet) if cell.column in self.span}
        looks = {column: copied(self.sheet.cell(last, column)._style) for column in self.span}
        self._move(
            {(row, column): (new_row[row], column) for row, column in filled if new_row.get(row, row) != row},
            {(row, column) for row in gone for column in self.span},
            {last: last + added - len(gone)},
        )
        for row in range(bottom + added - len(gone) + 1, bottom + 1):
            for column in self.span:
                del self.sheet[f"{get_column_letter(column)}{row}"]
        rows = range(self.header + 1 + len(kept), self.header + 1 + len(kept) + added)
        for row in rows if last > self.header else ():
            for column, style in looks.items():
                self.sheet.cell(row, column)._style = copied(style)
        self._stretch(rows=added - len(gone), last=last)
        return list(rows)

    def forget_totals(self, table: InputTable) -> None:
        """Their stored values are out of date, and LibreOffice calculates only a cell that has none."""
        read = {*self.columns.values(), *(table.sheet.column_numbers[at] + 1 for at in table.month_of_column)}
        ours = set(self.rows)
        for cell in cells_of(self.sheet):
            is_read = cell.row <= self.header or (cell.row in ours and cell.column in read)
            if cell.data_type == "f" and not is_read and re.search(r"SUM\(|SUBTOTAL\(", str(cell.value)):
                self.copy.stored.pop(cell, None)

    def rename_excel_tables(self) -> None:
        """Excel calls a file damaged if a table's column names are not the texts of its header."""
        for table in self.sheet.tables.values():
            area = CellRange(table.ref)
            if area.min_row == self.header and table.headerRowCount != 0:
                for column, at in zip(table.tableColumns, range(area.min_col, area.max_col + 1), strict=True):
                    title = self.sheet.cell(self.header, at).value
                    if str(title) != column.name and title is not None:
                        column.name, column.calculatedColumnFormula = str(title), None

    def _stretch(self, rows: int = 0, last: int = 0, columns: bool = False) -> None:
        """An Excel table or a filter over our table grows with it."""
        tables = list(self.sheet.tables.values())
        for holder in (*tables, *(table.autoFilter for table in tables), self.sheet.auto_filter):
            if holder is not None and holder.ref and (area := CellRange(holder.ref)).min_row == self.header:
                is_wider = columns and area.max_col == self.span[-1]
                if area.max_row >= last and area.min_col <= self.span[-1] and area.max_col >= self.span[0]:
                    area.max_row, area.max_col = (
                        max(area.max_row + rows, self.header + 1),
                        area.max_col + is_wider,
                    )
                    holder.ref = area.coord
                    if is_wider and hasattr(holder, "tableColumns"):
                        number = max(column.id for column in holder.tableColumns) + 1
                        holder.tableColumns.append(TableColumn(id=number, name=""))

    def _move(
        self, places: Mapping[Place, Place], removed: Collection[Place], range_ends: Mapping[int, int]
    ) -> None:
        """Like cut and paste: notes and looks go along, and a formula keeps to the cells that it meant."""
        self._require_unmerged([*places, *removed, *places.values()])
        sheet, stored, loads = self.sheet, self.copy.stored, {}
        for place, target in places.items():
            cell = sheet.cell(*place)
            value, kind = cell.value, cell.data_type
            if kind == "f" and (value := _followed(value, places, removed, range_ends)) is None:
                self.formulas_ended.append(f"{sheet.title}!{sheet.cell(*target).coordinate}")
                value, kind = stored.get(cell), "n"
            loads[target] = value, kind, stored.get(cell), copied(cell._style), cell.comment, cell.hyperlink
        for place in (*places, *removed):
            cell = sheet.cell(*place)
            cell.hyperlink = cell.comment = cell.value = None
        for target, (value, kind, last_value, style, comment, link) in loads.items():
            cell = sheet.cell(*target)
            cell._style, cell.comment, cell.hyperlink = style, comment, link
            put(cell, value)
            if kind == "f":
                cell.data_type, stored[cell] = "f", last_value

    def _require_unmerged(self, places: Collection[Place]) -> None:
        for area in self.sheet.merged_cells.ranges:
            if area.max_row >= self.header and any(
                area.min_row <= row <= area.max_row and area.min_col <= column <= area.max_col
                for row, column in places
            ):
                raise CannotEditError


def mark(cell: Any, note: str = "") -> None:
    """A planner's own colour stays, and their note comes first."""
    if not cell.fill.fill_type:
        cell.fill = MARK
    if note:
        own = f"{cell.comment.text}\n\n" if cell.comment else ""
        cell.comment = Comment(f"{own}{SIGNATURE}{note}", cell.comment.author if cell.comment else "prodplan")


def clear_marks(sheet: Any) -> None:
    """Those of the month before."""
    for cell in cells_of(sheet):
        if cell.has_style and cell.fill.fgColor.rgb == MARK.fgColor.rgb:
            cell.fill = PatternFill()
        if cell.comment and SIGNATURE in cell.comment.text:
            own = cell.comment.text.partition(SIGNATURE)[0].strip()
            cell.comment = Comment(own, cell.comment.author) if own else None


def _followed(
    formula: Any, places: Mapping[Place, Place], removed: Collection[Place], range_ends: Mapping[int, int]
) -> str | None:
    """The formula after the move, or None if it needs a cell that is gone."""
    if not isinstance(formula, str):  # an array formula
        return None
    tokens = Tokenizer(formula).items
    for token in tokens:
        if token.type != Token.OPERAND or token.subtype != Token.RANGE:
            continue
        if "[" in token.value and "!" not in token.value and not range_ends:  # names a table's month
            return None
        ends = [match for end in token.value.split(":") if (match := _CELL.fullmatch(end))]
        if "!" in token.value or len(ends) <= token.value.count(":"):
            continue
        old = [(int(end[4]), column_index_from_string(end[2])) for end in ends]
        if old[0][0] != old[-1][0]:
            new = [old[0], (range_ends.get(old[1][0], old[1][0]), old[1][1])]
        elif any(place in removed for place in old):
            return None
        else:
            new = [places.get(place, place) for place in old]
        token.value = ":".join(
            f"{end[1]}{get_column_letter(column)}{end[3]}{row}"
            for end, (row, column) in zip(ends, new, strict=True)
        )
    return "=" + "".join(token.value for token in tokens)
