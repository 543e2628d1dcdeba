"""Brings each table of the copy a month forward, in its own layout."""

import calendar
import re
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from prodplan.plant.model import Plant
from prodplan.plant.next_period import month_spelled_like
from prodplan.plant.roll import Roll
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.layout import DEMAND, MACHINES, MACHINES_BY_MONTH, PARTS, SCENARIOS, SheetLayout
from prodplan.workbook.roll.copy import Copy
from prodplan.workbook.roll.grid import CannotEditError, Grid, mark
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.table import PAST_DUE, InputTable
from prodplan.workbook.template import as_typed, records_of
from prodplan.workbook.values.codes import Names
from prodplan.workbook.values.month_finder import MonthFinder
from prodplan.workbook.values.periods import read_period

Key = tuple[str | None, ...]

NEW_MONTH_NOTE = "this month is new. Fill in its demand."
REPEAT_NOTE = "this month is new, and repeats the one before. Correct it."
OPENING_NOTE = "this is the stock that the plan expects. Replace it with the stock that was counted."


def has_hours_by_month(machines: InputTable) -> bool:
    return bool(machines.month_of_column) or "month" in machines.qualifiers


def edit_table(copy: Copy, table: InputTable, roll: Roll) -> list[str]:
    """Returns the cells whose formula had to give way to a value. Raises CannotEditError."""
    if table.layout is MACHINES and "month" in table.qualifiers:
        columns = table.columns | {"month": table.qualifiers["month"]}
        table = replace(table, layout=MACHINES_BY_MONTH, columns=columns)
    editor = _Editor(Grid(copy, table), table, roll)
    if table.layout is DEMAND and table.is_wide:
        editor.wide_demand()
    elif table.layout is DEMAND:
        editor.listed_demand()
    elif table.month_of_column:
        editor.wide_hours()
    elif table.layout is SCENARIOS:
        editor.drop_first_month(0)
    else:
        editor.keyed_rows()
    editor.grid.rename_excel_tables()
    if table.month_of_column:
        editor.grid.forget_totals(table)
    return editor.grid.formulas_ended


class _Editor:
    def __init__(self, grid: Grid, table: InputTable, roll: Roll) -> None:
        self.grid, self.table, self.before, self.after = grid, table, roll.before, roll.after
        self.first, self.new = self.before.months[0], self.after.months[-1]
        self.names = {
            "part": Names((row.part for row in self.before.parts), Findings()),
            "machine": Names((row.machine for row in self.before.machines), Findings()),
        }
        self.month_of = self._months_of_rows() if "month" in table.columns else {}
        self.spelled = {month: self._value(row, "month") for row, month in self.month_of.items()}

    def wide_demand(self) -> None:
        grid, numbers = self.grid, self.table.sheet.column_numbers
        for column, month in self.table.month_of_column.items():
            for row in grid.rows if month == PAST_DUE else ():  # it is in the opening stock now
                grid.set(row, numbers[column] + 1, None, marked=False)
        columns = self._shift_months(NEW_MONTH_NOTE)
        for row in grid.rows:
            mark(grid.sheet.cell(row, columns[-1]))
        row_of = {self._name(row, "part"): row for row in grid.rows}
        for part, at, added in self._added_demand():
            if part not in row_of:
                raise CannotEditError
            cell = grid.sheet.cell(row_of[part], columns[at])
            grid.set(cell.row, cell.column, self._number_in(cell) + added)

    def wide_hours(self) -> None:
        """A column of hours for each month. It may reach the new month already."""
        grid, titles = self.grid, [self.table.header[column] for column in self.table.others]
        finder = MonthFinder(self.after.months, titles, Findings())
        with suppress(CellError):
            if self.new != self.first and self.new in map(finder.read, titles):
                return
        last = self.table.sheet.column_numbers[max(self.table.month_of_column)] + 1
        hours = [grid.copy.stored.get(cell := grid.sheet.cell(row, last), cell.value) for row in grid.rows]
        columns = self._shift_months(REPEAT_NOTE)
        for row, figure in zip(grid.rows, hours, strict=True):
            grid.set(row, columns[-1], figure)

    def listed_demand(self) -> None:
        grid, months = self.grid, self.after.months
        if not self.month_of.keys() >= set(grid.rows):
            raise CannotEditError
        lines: list[tuple[str, str, float | None]] = [
            (part, months[month], added) for part, month, added in self._added_demand()
        ]
        lines += [(part, self.new, None) for part in self.after.demand]
        if months[0] not in self.month_of.values():  # without a line, the plan would start later
            lines += [(part, months[0], 0) for part in list(self.after.demand)[:1]]
        rows = self.drop_first_month(len(lines))
        for row, (part, month, quantity) in zip(rows, lines, strict=True):
            self._fill(row, {"part": part, "month": month, "quantity": quantity})
        mark(grid.sheet.cell(grid.header, grid.columns["month"]), f"{self.new} is new. Fill in its demand.")

    def keyed_rows(self) -> None:
        """Parts, Calendar and the sheets by month: sets what differs, and adds the rows that are missing."""
        layout, grid = self.table.layout, self.grid
        if layout is not PARTS and not self.month_of.keys() >= set(grid.rows):
            raise CannotEditError
        rows_of: dict[Key, list[int]] = {}
        for row in self.month_of or grid.rows:
            if self.month_of.get(row) != self.first:
                rows_of.setdefault(self._key(row), []).append(row)
        old = _by_key(self.before, layout)
        missing = []
        for key, record in _by_key(self.after, layout).items():
            if key not in rows_of:
                missing.append(record)
            elif record.get("month") == self.new:
                self._complete(rows_of[key][0], record)
            else:
                self._update(rows_of[key], old.get(key, {}), record)
        if layout is not PARTS:
            for name in (name for record in missing for name in record):
                grid.column(name)
            for row, record in zip(self.drop_first_month(len(missing)), missing, strict=True):
                self._fill(row, record)
        elif "opening_stock" in grid.columns:
            mark(grid.sheet.cell(grid.header, grid.columns["opening_stock"]), OPENING_NOTE)

    def drop_first_month(self, added: int) -> list[int]:
        removed = {row for row, month in self.month_of.items() if month in (self.first, PAST_DUE)}
        last = max([self.grid.header, *self.grid.rows, *self.month_of])
        for key in {"part", "machine"} & self.grid.columns.keys():
            column = self.grid.columns[key]
            for above, row in pairwise(self.grid.rows):  # a name that only its first line has must stay
                if above in removed and row not in removed and self._value(row, key) is None:
                    self.grid.set(row, column, self._name(row, key), marked=False)
        return self.grid.replace_rows(removed, last, added) if removed or added else []

    def _shift_months(self, note: str) -> list[int]:
        """Returns the columns, of which the last is the new month's, and blank."""
        grid, numbers = self.grid, self.table.sheet.column_numbers
        column_of = {month: numbers[column] + 1 for column, month in self.table.month_of_column.items()}
        if not column_of.keys() >= set(self.before.months):
            raise CannotEditError
        columns = [column_of[month] for month in self.before.months]
        headers = [grid.sheet.cell(grid.header, column) for column in columns]
        title = _spelled_like([grid.copy.stored.get(cell, cell.value) for cell in headers], self.new)
        grid.shift_left(columns)
        grid.set(grid.header, columns[-1], title)
        mark(headers[-1], note)
        return columns

    def _update(self, rows: Sequence[int], old: dict[str, Any], new: dict[str, Any]) -> None:
        """Where several rows add up, such as one for each warehouse, the first takes the whole figure."""
        for name in dict.fromkeys([*new, *old]):
            is_stock_from_elsewhere = name == "opening_stock" and name in self.grid.columns
            if old.get(name) != new.get(name) or is_stock_from_elsewhere:
                for row in rows:
                    self.grid.set(row, self.grid.column(name), new.get(name) if row == rows[0] else None)

    def _complete(self, row: int, record: dict[str, Any]) -> None:
        """The planner has a row for the new month already, which wins over a repeat of the month before."""
        for name, value in record.items():
            cell = self.grid.sheet.cell(row, self.grid.column(name))
            if name == "receipts":
                self.grid.set(row, cell.column, self._number_in(cell) + value)
            elif cell.value is None:
                self.grid.set(row, cell.column, as_typed(value))

    def _fill(self, row: int, record: dict[str, Any]) -> None:
        for name, value in record.items():
            if name == "month":
                known = [self.spelled[month] for month in self.before.months if month in self.spelled]
                value = (value != self.new and self.spelled.get(value)) or _spelled_like(known, value)
            self.grid.set(row, self.grid.column(name), as_typed(value))
        if "year" in self.table.qualifiers and (year := re.match(r"\d{4}", record["month"])):
            self.grid.set(
                row, self.table.sheet.column_numbers[self.table.qualifiers["year"]] + 1, int(year[0])
            )

    def _added_demand(self) -> list[tuple[str, int, float]]:
        """Beyond what moves up from the old months: by part and position in the new ones."""
        none = (0.0,) * len(self.before.months)
        return [
            (part, month, new - old)
            for part, row in self.after.demand.items()
            for month, (old, new) in enumerate(
                zip((*self.before.demand.get(part, none)[1:], 0.0), row, strict=True)
            )
            if new != old
        ]

    def _months_of_rows(self) -> dict[int, str | None]:
        """Also of the rows that the reader left out because the plan did not reach them."""
        sheet, column = self.table.sheet, self.table.columns["month"]
        cells = {
            sheet.row_numbers[at] + 1: sheet.rows[at][column]
            for at in range(self.table.header_row + 1, len(sheet.rows))
        }
        finder = MonthFinder(list(dict.fromkeys([*self.before.months, self.new])), cells.values(), Findings())
        found: dict[int, str | None] = {}
        for row, cell in cells.items():
            try:
                month = finder.read(cell)
            except CellError:
                continue
            if month in (*self.before.months, self.new) or finder.is_outside(cell):
                found[row] = month
        return found | {sheet.row_numbers[at] + 1: month for at, month in self.table.month_of_row.items()}

    def _key(self, row: int) -> Key:
        return tuple(
            self.month_of[row] if key == "month" else self._name(row, key) for key in self.table.layout.keys
        )

    def _name(self, row: int, key: str) -> str | None:
        sheet = self.table.sheet
        try:
            return self.names[key].read(
                sheet.rows[bisect_left(sheet.row_numbers, row - 1)][self.table.columns[key]]
            )
        except CellError:
            return None

    def _value(self, row: int, name: str) -> Cell:
        cell = self.grid.sheet.cell(row, self.grid.columns[name])
        value: Cell = self.grid.copy.stored.get(cell, cell.value)
        return value

    def _number_in(self, cell: Any) -> float:
        value = self.grid.copy.stored.get(cell) if cell.data_type == "f" else cell.value
        if not isinstance(value, int | float | None):
            raise CannotEditError
        return value or 0.0


def _by_key(plant: Plant, layout: SheetLayout) -> dict[Key, dict[str, Any]]:
    return {tuple(record[key] for key in layout.keys): record for record in records_of(plant, layout)}


def _spelled_like(others: Sequence[Any], label: str) -> Any:
    """A month's label as the planner would have typed it, going by the cells of the months before."""
    last, wanted = others[-1] if others else label, read_period(label)
    if not (wanted.year and wanted.month):
        return int(label) if isinstance(last, int | float) and label.isdigit() else label
    if isinstance(last, date):
        days = calendar.monthrange(wanted.year, wanted.month)[1]
        is_month_end = (last + timedelta(1)).day == 1
        day = wanted.day or (days if is_month_end else min(last.day, days))
        return last.replace(wanted.year, wanted.month, day)
    texts = list(map(str, others)) or [label]
    known = read_period(texts[-1])
    figures = {f"{known.year}": f"{wanted.year}", f"{known.year}"[2:]: f"{wanted.year}"[2:]}
    named = month_spelled_like(texts, wanted.month)
    if named is None:
        figures |= {f"{known.month}": f"{wanted.month}", f"{known.month or 0:02}": f"{wanted.month:02}"}
    text = re.sub(r"\d+", lambda number: figures.get(number[0], number[0]), named or texts[-1])
    found = read_period(text)
    is_right = (found.year, found.month) == (wanted.year, wanted.month) and wanted.day in (None, found.day)
    return text if is_right else label
