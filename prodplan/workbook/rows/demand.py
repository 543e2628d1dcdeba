"""Reads Demand, as a list or with a column for each month. It sets the plan's months."""

from dataclasses import dataclass, field

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted
from prodplan.plant.fields import LARGEST_FIGURE
from prodplan.plant.limits import hold_plant_to_limits, hold_to_limit
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.rows.month_columns import month_columns
from prodplan.workbook.rows.wide import report_repeated_parts
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text, is_error, refuse_errors
from prodplan.workbook.values.horizon import (
    horizon_of_columns,
    horizon_of_list,
    periods_of_demand,
    undated_among_dated,
)
from prodplan.workbook.values.periods import Period


@dataclass(frozen=True)
class Demand:
    """Without months if they cannot be told."""

    months: tuple[str, ...] = ()
    quantities: dict[str, tuple[float, ...]] = field(default_factory=dict)
    first_rows: dict[str, int] = field(default_factory=dict)  # where each part first appears


def read_demand(table: InputTable, context: Context) -> Demand:
    reader = ColumnReader(table, context)
    place = table.header_cell(table.others[0] if table.is_wide else table.columns["month"])
    faults_before = len(context.findings.faults)
    try:
        demand = _read_wide(reader) if table.is_wide else _read_list(reader)
    except CellError as error:
        context.findings.fault(error.kind, error.message, place)
        return Demand()
    if not demand.months and len(context.findings.faults) == faults_before:
        message = "there are no months. Give a column for each month, or rows with part, month and quantity."
        context.findings.fault("missing column", message, place)
    return demand


def _read_wide(reader: ColumnReader) -> Demand:
    table, findings = reader.table, reader.findings
    hold_to_limit("months", len(table.others), table.name)
    periods = month_columns(table, findings)
    if not periods:
        return Demand()
    horizon = horizon_of_columns(list(periods.values()), findings)
    _hold_to_limits(reader, horizon.months)
    columns, labels = list(periods), [horizon.label_of[period] for period in periods.values()]
    for first, again in repeats(labels):
        cells = (table.header_cell(columns[first]), table.header_cell(columns[again]))
        mend = "Keep one column" if periods[columns[again]].year else "Keep one column, or add the years"
        findings.fault("given twice", f"month {quoted(labels[again])} is given twice. {mend}.", *cells)
    by_month = {
        label: [q or 0.0 for q in reader.figures(column, "quantity", spelling.unit_of(table.title(column)))]
        for label, column in zip(labels, columns, strict=True)
    }
    parts = reader.column("part")
    report_repeated_parts(table, parts, parts, findings)
    rows = zip(*(by_month[month] for month in horizon.months), strict=True)
    quantities = {part: row for part, row in zip(parts, rows, strict=True) if part is not None}
    if absent := [part for part in reader.context.names["part"] if part not in quantities]:
        findings.notice("Parts with no row in Demand were taken to have none", *absent)
    return Demand(horizon.months, quantities, _first_rows(table, parts))


def _read_list(reader: ColumnReader) -> Demand:
    table, findings = reader.table, reader.findings
    column = table.columns["month"]
    cells = [cell for cell in dict.fromkeys(table.cells(column)) if as_text(cell) and not is_error(cell)]
    period_of = periods_of_demand(cells, findings)
    slips = undated_among_dated(list(period_of.values()))
    periods = [period for period in period_of.values() if period not in slips]

    def period_in(cell: Cell) -> Period | None:
        refuse_errors(cell)
        if period_of.get(cell) in slips:
            raise slips[period_of[cell]]
        return period_of.get(cell)

    due = reader.converted(column, period_in)
    reader.require("month", due)
    if not periods:
        return Demand()
    horizon = horizon_of_list(periods, findings)
    _hold_to_limits(reader, horizon.months)
    position = {month: at for at, month in enumerate(horizon.months)}
    parts = reader.column("part")
    sums = {part: [0.0] * len(position) for part in dict.fromkeys(parts) if part is not None}
    for row, part, period, quantity in zip(table.rows, parts, due, reader.column("quantity"), strict=True):
        if part is not None and period is not None and quantity:
            month = position[horizon.label_of[period]]
            sums[part][month] += quantity
            if sums[part][month] > LARGEST_FIGURE:
                message = f"the quantities for this part and month add up to more than {LARGEST_FIGURE:,.0f}."
                findings.fault("out of range", message, table.cell_name(row, "quantity"))
    return Demand(horizon.months, {part: tuple(row) for part, row in sums.items()}, _first_rows(table, parts))


def _first_rows(table: InputTable, parts: list[str]) -> dict[str, int]:
    return dict(zip(reversed(parts), reversed(table.rows), strict=True))


def _hold_to_limits(reader: ColumnReader, months: tuple[str, ...]) -> None:
    names = reader.context.names
    parts = max(len(names["part"]), len(set(reader.table.cells(reader.table.key_column))))
    hold_plant_to_limits(parts, len(names["machine"]), len(months), reader.table.name)
