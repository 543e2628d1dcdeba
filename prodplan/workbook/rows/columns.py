"""Reads the columns of a table into valid values, and ties every fault to its cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import time, timedelta
from functools import cached_property, partial
from typing import Any, TypeVar

from pydantic import TypeAdapter

from prodplan.plant.faults import quoted
from prodplan.plant.fields import Row
from prodplan.plant.ranges import range_problems
from prodplan.workbook.findings import CellError, Findings, headers_row
from prodplan.workbook.layout import OWNERS
from prodplan.workbook.sheet import BLANK, Cell
from prodplan.workbook.tables.declared import Declared
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.values.codes import Names, as_text, read_code, read_description, read_yes_or_no
from prodplan.workbook.values.conversion import SECONDS_IN, Conversion, conversion, under_percent_header
from prodplan.workbook.values.month_finder import MonthFinder
from prodplan.workbook.values.numbers import NumberReader
from prodplan.workbook.values.units import time_unit_named

Value = TypeVar("Value")


@dataclass
class Context:
    """What the sheets read so far tell the next one."""

    findings: Findings
    tables: Sequence[InputTable]
    names: dict[str, Names] = field(default_factory=dict)  # for "part" and "machine"
    months: tuple[str, ...] = ()
    period: str | None = None  # how long one of the months is, if anything says so
    declared: Declared = field(default_factory=Declared)

    def decimal_marks(self, file: str) -> set[str]:
        return set().union(*(table.decimal_marks for table in self.tables if table.sheet.file == file))


@dataclass(frozen=True)
class Rows:
    """Rows of the plant, and for each the row of the sheet that it came from."""

    values: tuple[Any, ...]
    table: InputTable
    origins: Sequence[int]
    rest: "Rows | None" = None  # the last of the values, if they came from another table

    def cell_name(self, index: int, column: str) -> str:
        if self.rest and index >= len(self.origins):
            return self.rest.cell_name(index - len(self.origins), column)
        return self.table.cell_name(self.origins[index], column)


class ColumnReader:
    """A cell with a fault is reported and read as blank, so that the rest can still be checked."""

    def __init__(self, table: InputTable, context: Context) -> None:
        self.table, self.context, self.findings = table, context, context.findings
        self.numbers = NumberReader(
            self.findings,
            lambda: table.decimal_marks,
            partial(context.decimal_marks, table.sheet.file),
            table.sheet.comma_separated,
        )

    def rows(self) -> Rows:
        """The table as rows of its layout's type."""
        return self.as_rows(self.columns(), self.table.rows)

    def columns(self) -> dict[str, list[Any]]:
        if "month" not in self.table.columns:
            return {name: self.column(name) for name in self.table.columns}
        self._drop_rows_outside_the_horizon()
        columns = {name: self.column(name) for name in self.table.columns}
        self.table.month_of_row = dict(zip(self.table.rows, columns["month"], strict=True))
        return columns

    def as_rows(self, columns: Mapping[str, Sequence[Any]], origins: Sequence[int]) -> Rows:
        layout = self.table.layout
        keys = [columns[key] for key in layout.keys]
        keys += [columns[name] for name in layout.needed_columns if name not in layout.keys]
        if any(None in key for key in keys):
            kept = [at for at, row in enumerate(zip(*keys, strict=True)) if None not in row]
            origins = [origins[at] for at in kept]
            columns = {name: [values[at] for at in kept] for name, values in columns.items()}
        # Leaving out the blanks keeps them from the fields that were set, and is slow where there are none.
        columns = {name: values for name, values in columns.items() if values.count(None) < len(values)}
        records: Iterable[dict[str, Any]] = map(
            dict, map(partial(zip, list(columns)), zip(*columns.values(), strict=True))
        )
        if any(None in values for values in columns.values()):
            records = (
                {name: value for name, value in record.items() if value is not None} for record in records
            )
        adapter: TypeAdapter[tuple[Row, ...]] = TypeAdapter(tuple[layout.row_type, ...])  # type: ignore[name-defined]
        return Rows(adapter.validate_python(records), self.table, origins)

    def column(self, name: str) -> list[Any]:
        """One of our columns."""
        column = self.table.columns[name]
        if name == "whole_units":
            return self.converted(column, read_yes_or_no)
        if name not in LABELS:
            # An export writes 0 where a figure that has to be above 0 is not kept.
            is_unkept = name in ("base_quantity", "machine_count") and column in self.table.guessed
            return self.figures(column, name, self.table.title_with_unit(column), zero_is_blank=is_unkept)
        values = self.converted(column, self._label_reader(name))
        if name in self.table.layout.keys:
            self.require(name, values)
        return values

    def require(self, name: str, values: Sequence[object]) -> None:
        if None in values:
            for row, value in zip(self.table.rows, values, strict=True):
                if value is None:
                    message = f"this row has no {name}. Fill it in, or delete the row."
                    self.findings.fault(f"missing {name}", message, self.table.cell_name(row, name))

    def figures(
        self,
        column: int,
        name: str,
        header: str = "",
        rows: Sequence[int] | None = None,
        zero_is_blank: bool = False,
        signed: bool = False,
    ) -> list[float | None]:
        """A column that holds the field `name`, or just some `rows` of it, in the unit that `header` says."""
        table, faults_before = self.table, len(self.findings.faults)
        place = table.header_cell(column) if rows is None else table.sheet.cell_name(rows[0], column)
        rows = table.rows if rows is None else rows
        values = self.converted(column, partial(self.numbers.read, field=name), rows, floats_pass=True)
        if zero_is_blank:
            values = [value or None for value in values]
        try:
            if header and any(values):
                values = self._in_our_unit(values, column, rows, name, header, place)
        except CellError as error:
            self.findings.fault(error.kind, error.message, place)
            in_range = 0.0 if name == "scrap_rate" else 1.0  # so that no more is said of them
            values = [None if value is None else in_range for value in values]
        declared = table.layout.declaration("opening_stock" if signed else name)
        for at, problem in range_problems(declared, name, values).items():
            self.findings.fault("out of range", problem, table.sheet.cell_name(rows[at], column))
            values[at] = None
        if len(self.findings.faults) > faults_before:
            self.findings.faulty_fields.add(name)
        return values

    def _in_our_unit(
        self,
        values: list[float | None],
        column: int,
        rows: Sequence[int],
        name: str,
        header: str,
        place: str,
    ) -> list[float | None]:
        table, cells = self.table, self.table.sheet.rows
        change = conversion(header, name, self.context.period)
        # An efficiency of 85 can only be a percentage.
        if change.percent or (name == "utilization" and column in table.guessed | table.declared):
            values = under_percent_header(values, [cells[row][column] for row in rows], name)
        if change.doubt and column not in table.declared:
            is_ours = column in table.columns.values() and header == table.title(column)
            agreed = f" If it is right as it was taken, {headers_row(header, name)}" if is_ours else ""
            self.findings.alert(place, f"{quoted(header)} {change.doubt}{agreed}")
        elif change.factor != 1:
            self.findings.notice(
                f"{table.name}: figures under {quoted(header)} were multiplied by {change.factor:.6g}"
            )
        if change.factor == 1 and column not in table.unit_columns:
            return values
        converted = []
        for row, value in zip(rows, values, strict=True):
            factor = change.factor
            if value and (change.changes_time_unit or column in table.unit_columns):
                factor *= self._time_factor(row, column, change)
            converted.append(value and value * factor)
        return converted

    def _time_factor(self, row: int, column: int, change: Conversion) -> float:
        """What a row's own unit adds to that of its header."""
        table = self.table
        cell = table.sheet.rows[row][column]
        if isinstance(cell, time | timedelta) or ":" in as_text(cell):  # read as hours already
            return 1 / change.factor if change.changes_time_unit else 1
        if (unit_column := table.unit_columns.get(column)) is None:
            return 1
        if (unit := time_unit_named(table.sheet.rows[row][unit_column])) is None:
            message = "this row's time has no unit. Write h, min or s."
            self.findings.fault("wrong unit", message, table.sheet.cell_name(row, unit_column))
        return SECONDS_IN[unit or "hours"] / SECONDS_IN["hours"]

    def converted(
        self,
        column: int,
        read: Callable[[Cell], Value | None],
        rows: Sequence[int] | None = None,
        floats_pass: bool = False,
    ) -> list[Value | None]:
        sheet = self.table.sheet
        rows = self.table.rows if rows is None else rows
        cells: list[Any] = [sheet.rows[row][column] for row in rows]
        kinds = set(map(type, cells))
        if floats_pass and kinds == {float}:
            return cells
        known: dict[Cell, Value | None] = {BLANK: None}
        if kinds == {str}:
            with suppress(CellError):  # a fault needs its row, so it takes the long way
                known = {cell: read(cell) for cell in dict.fromkeys(cells)}
                return list(map(known.__getitem__, cells))
        values: list[Any] = []
        for row, cell in zip(rows, cells, strict=True):
            if type(cell) is float and floats_pass:
                values.append(cell)
            elif cell in known:
                values.append(known[cell])
            else:
                try:
                    values.append(read(cell))
                except CellError as error:
                    self.findings.fault(error.kind, error.message, sheet.cell_name(row, column))
                    values.append(None)
                else:
                    if type(cell) is str:  # other cells can be equal and mean different things: 1.0 and True
                        known[cell] = values[-1]
        return values

    def _label_reader(self, name: str) -> Callable[[Cell], str | None]:
        if name == "month":
            return self._month_finder.read
        if name in self.context.names and self.table.layout is not OWNERS.get(name):
            return self.context.names[name].read
        return read_description if name == "description" else read_code

    @cached_property
    def _month_finder(self) -> MonthFinder:
        return MonthFinder(self.context.months, self.table.cells(self.table.columns["month"]), self.findings)

    def _drop_rows_outside_the_horizon(self) -> None:
        cells = self.table.cells(self.table.columns["month"])
        if outside := dict.fromkeys(filter(self._month_finder.is_outside, dict.fromkeys(cells))):
            self.table.rows = [
                row for row, cell in zip(self.table.rows, cells, strict=True) if cell not in outside
            ]
            notice = f"{self.table.name}: rows for months that are not in Demand were ignored"
            self.findings.notice(notice, *map(as_text, outside))
