"""Reads Demand, as a list or with a column for each month. It sets the plan's months."""

import re
from collections import Counter
from dataclasses import dataclass, field

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted
from prodplan.plant.fields import LARGEST_FIGURE
from prodplan.plant.limits import hold_plant_to_limits, hold_to_limit
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.rows.wide import data_columns, holds_figures, report_repeated_parts, skip_column
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import Table
from prodplan.workbook.tables.totals import adds_up_across
from prodplan.workbook.values.codes import as_text, is_error, refuse_errors
from prodplan.workbook.values.horizon import (
    horizon_of_columns,
    horizon_of_list,
    series_of,
    undated_among_dated,
    with_plausible_years,
)
from prodplan.workbook.values.periods import Period, is_nearly_a_month, read_periods


@dataclass(frozen=True)
class Demand:
    """Without months if they cannot be told."""

    months: tuple[str, ...] = ()
    quantities: dict[str, tuple[float, ...]] = field(default_factory=dict)
    first_rows: dict[str, int] = field(default_factory=dict)  # where each part first appears


def read_demand(table: Table, context: Context) -> Demand:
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
    periods = _month_columns(reader)
    if not periods:
        return Demand()
    horizon = horizon_of_columns(list(periods.values()), findings)
    _hold_to_limits(reader, horizon.months)
    columns, labels = list(periods), [horizon.label_of[period] for period in periods.values()]
    for first, again in repeats(labels):
        cells = (table.header_cell(columns[first]), table.header_cell(columns[again]))
        mend = "Keep one column" + (
            "" if periods[columns[again]].year else ", or tell them apart, as by their year"
        )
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


def _month_columns(reader: ColumnReader) -> dict[int, Period]:
    table, findings = reader.table, reader.findings
    candidates = data_columns(table, findings)
    read = read_periods((table.header[column] for column in candidates), findings)
    periods = dict(
        zip(candidates, with_plausible_years([read[table.header[c]] for c in candidates]), strict=True)
    )
    sure = _sure_months(periods)
    shapes = {_shape(periods[column].text) for column in sure}
    is_calendar = any(periods[column].month or periods[column].number for column in sure)
    for column in [column for column in candidates if column not in sure]:
        period = periods[column]
        between = bool(sure) and sure[0] < column < sure[-1]
        if not holds_figures(table, column) and (sure or any(not is_blank(c) for c in table.cells(column))):
            skip_column(table, column, findings)
        elif sure and adds_up_across(table, column):
            skip_column(table, column, findings, is_total=True)
        elif not is_calendar:
            if sure:
                findings.notice(f"{table.name}: these columns were read as periods too", quoted(period.text))
            continue
        elif between or _shape(period.text) in shapes or is_nearly_a_month(period.text):
            message = (
                f"{quoted(period.text)} is not a month. Write it like the others, or move the column away."
            )
            findings.fault("not a month", message, table.header_cell(column))
        else:
            skip_column(table, column, findings)
        del periods[column]
    return periods


def _sure_months(periods: dict[int, Period]) -> list[int]:
    """The columns that are clearly periods: calendar months, or else the longest series such as W1, W2."""
    calendar = [column for column, period in periods.items() if period.month]
    if len(calendar) > 1 or any(periods[column].year for column in calendar):
        return calendar
    series = Counter(filter(None, map(series_of, periods.values())))
    for longest, count in series.most_common(1):
        if count > 1:
            return [column for column, period in periods.items() if series_of(period) == longest]
    return []


def _shape(text: str) -> str:
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", text))


def _read_list(reader: ColumnReader) -> Demand:
    table, findings = reader.table, reader.findings
    column = table.columns["month"]
    cells = [cell for cell in dict.fromkeys(table.cells(column)) if as_text(cell) and not is_error(cell)]
    read = read_periods(cells, findings)
    period_of = dict(zip(cells, with_plausible_years([read[cell] for cell in cells]), strict=True))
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


def _first_rows(table: Table, parts: list[str]) -> dict[str, int]:
    return dict(zip(reversed(parts), reversed(table.rows), strict=True))


def _hold_to_limits(reader: ColumnReader, months: tuple[str, ...]) -> None:
    names = reader.context.names
    parts = max(len(names["part"]), len(set(reader.table.cells(reader.table.key_column))))
    hold_plant_to_limits(parts, len(names["machine"]), len(months), reader.table.name)
