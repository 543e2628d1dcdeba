"""Reads the columns of a table into valid values, and ties every fault to its cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, TypeVar

from pydantic import TypeAdapter

from prodplan.plant.fields import Row
from prodplan.plant.ranges import range_problems
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.layout import COMPONENTS
from prodplan.workbook.sheet import BLANK, Cell
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.values.codes import Names, as_text, read_code, read_description, read_yes_or_no
from prodplan.workbook.values.month_finder import MonthFinder
from prodplan.workbook.values.numbers import NumberReader
from prodplan.workbook.values.units import check_unit, under_percent_header

Value = TypeVar("Value")


@dataclass
class Context:
    """What the sheets read so far tell the next one."""

    findings: Findings
    tables: Sequence[InputTable]
    names: dict[str, Names] = field(default_factory=dict)  # for "part" and "machine"
    months: tuple[str, ...] = ()

    def decimal_marks(self) -> set[str]:
        return set().union(*(table.decimal_marks for table in self.tables))


@dataclass(frozen=True)
class Rows:
    """Rows of the plant, and for each the row of the sheet that it came from."""

    values: tuple[Any, ...]
    table: InputTable
    origins: Sequence[int]

    def cell_name(self, index: int, column: str) -> str:
        return self.table.cell_name(self.origins[index], column)


class ColumnReader:
    """A cell with a fault is reported and read as blank, so that the rest can still be checked."""

    def __init__(self, table: InputTable, context: Context) -> None:
        self.table, self.context, self.findings = table, context, context.findings
        self.numbers = NumberReader(
            self.findings, lambda: table.decimal_marks, context.decimal_marks, table.sheet.comma_separated
        )

    def rows(self) -> Rows:
        """The table as rows of its layout's type."""
        if "month" in self.table.columns:
            self._drop_rows_outside_the_horizon()
        columns = {name: self.column(name) for name in self.table.columns}
        return self.as_rows(columns, self.table.rows)

    def as_rows(self, columns: Mapping[str, Sequence[Any]], origins: Sequence[int]) -> Rows:
        layout = self.table.layout
        keys = [columns[key] for key in layout.keys]
        keys += [columns[name] for name in layout.needed_columns if name not in layout.keys]
        if any(None in key for key in keys):
            kept = [at for at, row in enumerate(zip(*keys, strict=True)) if None not in row]
            origins = [origins[at] for at in kept]
            columns = {name: [values[at] for at in kept] for name, values in columns.items()}
        records = (
            {name: value for name, value in zip(columns, row, strict=True) if value is not None}
            for row in zip(*columns.values(), strict=True)
        )
        adapter: TypeAdapter[tuple[Row, ...]] = TypeAdapter(tuple[layout.row_type, ...])  # type: ignore[name-defined]
        return Rows(adapter.validate_python(records), self.table, origins)

    def column(self, name: str) -> list[Any]:
        """One of our columns."""
        column = self.table.columns[name]
        if name == "whole_units":
            return self.converted(column, read_yes_or_no)
        if name not in LABELS:
            values: list[Any] = self.figures(column, name, self.table.units.get(name, ""))
        else:
            values = self.converted(column, self._label_reader(name))
        if name in self.table.layout.keys or (name == "quantity" and self.table.layout is COMPONENTS):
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
        unit: str = "",
        rows: Sequence[int] | None = None,
        zero_is_blank: bool = False,
    ) -> list[float | None]:
        """A column that holds the field `name`, or just some `rows` of it."""
        sheet, faults_before = self.table.sheet, len(self.findings.faults)
        whole_column, rows = rows is None, self.table.rows if rows is None else rows
        values = self.converted(column, partial(self.numbers.read, field=name), rows, floats_pass=True)
        if zero_is_blank:
            values = [value or None for value in values]
        try:
            if unit and values.count(None) < len(values):
                check_unit(unit, name)
                if "%" in unit:
                    values = under_percent_header(values, [sheet.rows[row][column] for row in rows], name)
        except CellError as error:
            place = self.table.header_cell(column) if whole_column else sheet.cell_name(rows[0], column)
            self.findings.fault(error.kind, error.message, place)
            values = [
                None if value is None else 1.0 for value in values
            ]  # valid anywhere, so no more is said
        for at, problem in range_problems(self.table.layout.declaration(name), name, values).items():
            self.findings.fault("out of range", problem, sheet.cell_name(rows[at], column))
            values[at] = None
        if len(self.findings.faults) > faults_before:
            self.findings.faulty_fields.add(name)
        return values

    def converted(
        self,
        column: int,
        read: Callable[[Cell], Value | None],
        rows: Iterable[int] | None = None,
        floats_pass: bool = False,
    ) -> list[Value | None]:
        sheet = self.table.sheet
        known: dict[Cell, Value | None] = {BLANK: None}
        values: list[Any] = []
        for row in self.table.rows if rows is None else rows:
            cell = sheet.rows[row][column]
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
        if name in self.context.names:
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
