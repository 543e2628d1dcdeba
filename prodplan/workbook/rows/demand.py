"""Reads Demand, as a list or with a column for each month. It sets the plan's months."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import add

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted
from prodplan.plant.fields import LARGEST_FIGURE
from prodplan.plant.limits import hold_to_limit
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.rows.demand_periods import OVERDUE, is_past_due, settle_horizon, settle_list_horizon
from prodplan.workbook.rows.month_columns import MonthColumns, month_columns
from prodplan.workbook.rows.order_lines import keep_open_lines, open_quantities
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.period_cells import with_year, year_in
from prodplan.workbook.tables.table import PAST_DUE, InputTable
from prodplan.workbook.values.codes import as_text, is_error, refuse_errors
from prodplan.workbook.values.horizon import horizon_of_columns, periods_of_demand, undated_among_dated
from prodplan.workbook.values.periods import Period, read_period


@dataclass(frozen=True)
class Demand:
    """Without months if they cannot be told."""

    months: tuple[str, ...] = ()
    quantities: dict[str, tuple[float, ...]] = field(default_factory=dict)
    first_rows: dict[str, int] = field(default_factory=dict)  # where each part first appears
    past_due: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Lines:
    """For each quantity, its part and its cell."""

    parts: Sequence[str | None]
    quantities: Sequence[float | None]
    rows: Sequence[int]
    columns: Sequence[int]


def read_demand(table: InputTable, context: Context) -> Demand:
    reader = ColumnReader(table, context)
    place = table.header_cell(table.others[0] if table.is_wide else table.columns["month"])
    faults_before = len(context.findings.faults)
    keep_open_lines(reader)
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
    found = month_columns(table, findings)
    if not found.own:
        return Demand()
    if _has_a_row_for_each_year(table, found):
        return _read_years_down(reader, found)
    horizon = horizon_of_columns(
        [period for periods in found.shared_out.values() for period in periods], findings
    )
    settle_horizon(reader, horizon.months)
    columns, labels = list(found.own), [horizon.label_of[period] for period in found.own.values()]
    for first, again in repeats(labels):
        cells = (table.header_cell(columns[first]), table.header_cell(columns[again]))
        mend = "Add them up in one column" + ("" if found.own[columns[again]].year else ", or add the years")
        findings.fault("given twice", f"month {quoted(labels[again])} is given twice. {mend}.", *cells)

    by_month: dict[str, list[float]] = {}
    targets = {column: [horizon.label_of[p] for p in periods] for column, periods in found.shared_out.items()}
    for column, months in (targets | {column: [PAST_DUE] for column in found.past_due}).items():
        table.month_of_column[column] = months[0]
        share = [(quantity or 0.0) / len(months) for quantity in _read_column(reader, column)]
        for month in months:
            by_month[month] = list(map(add, by_month[month], share)) if month in by_month else share
    parts = reader.column("part")
    order = (*horizon.months, PAST_DUE) if found.past_due else horizon.months
    sums = _add_rows(reader, parts, list(zip(*(by_month[month] for month in order), strict=True)))
    if any(min(figures, default=0) < 0 for figures in by_month.values()):
        for column, month in table.month_of_column.items():
            at = order.index(month)
            for row, part, quantity in zip(table.rows, parts, by_month[month], strict=True):
                if quantity < 0 and part is not None and sums[part][at] < 0:
                    _report_negative(reader, sums, part, at, table.sheet.cell_name(row, column))
    return _as_demand(horizon.months, sums, _first_rows(table, parts))


def _read_column(reader: ColumnReader, column: int) -> list[float | None]:
    unit = spelling.unit_of(reader.table.title_with_unit(column))
    return reader.figures(column, "quantity", unit and f"({unit})", signed=True)


def _add_rows(
    reader: ColumnReader, parts: Sequence[str | None], rows: Sequence[Sequence[float]]
) -> dict[str, Sequence[float]]:
    """A part may have a row for each plant or customer. Two that are just alike are more often a slip."""
    table, findings, cells = reader.table, reader.findings, reader.table.sheet.rows
    sums = {part: row for part, row in zip(reversed(parts), reversed(rows), strict=True) if part is not None}
    telling = [column for column in range(len(table.header)) if column not in table.month_of_column]
    for first, again in repeats(parts) if len(sums) < len(parts) else ():
        if (part := parts[again]) is None:
            continue
        one, other = cells[table.rows[first]], cells[table.rows[again]]
        places = [table.cell_name(table.rows[at], "part") for at in (first, again)]
        sums[part] = list(map(add, sums[part], rows[again]))
        if one == other and any(rows[again]):
            mend = "If both rows count, add them up in one, or tell them apart with a column such as plant"
            findings.fault("given twice", f"part {quoted(part)} is given twice, just alike. {mend}.", *places)
        elif any(one[column] != other[column] for column in telling) or not any(rows[again]):
            findings.notice(f"{table.name}: the rows of a part were added up", part)
        else:
            findings.alert(
                places[1],
                "a part has several rows and nothing tells them apart. They were added up. If that is right, "
                "add a column such as plant or customer that says why.",
            )
    return {part: sums[part] for part in parts if part is not None}


def _has_a_row_for_each_year(table: InputTable, found: MonthColumns) -> bool:
    if "year" not in table.qualifiers or any(period.start for period in found.own.values()):
        return False
    return len(set(map(year_in, table.cells(table.qualifiers["year"]))) - {None}) > 1


def _read_years_down(reader: ColumnReader, found: MonthColumns) -> Demand:
    table = reader.table
    parts, years = reader.column("part"), list(map(year_in, table.cells(table.qualifiers["year"])))
    reader.require("year", years)
    lines = [
        (part, quantity, row, column, read_period(with_year(table.header[column], year, "month")))
        for column in found.own
        for part, quantity, row, year in zip(
            parts, _read_column(reader, column), table.rows, years, strict=True
        )
        if quantity is not None and year
    ]
    if not lines:
        return Demand()
    of_part, quantities, rows, columns, due = zip(*lines, strict=True)
    months, label_of = settle_list_horizon(reader, list(dict.fromkeys(due)))
    table.spare += [column for column in (*found.shared_out, *found.past_due) if column not in found.own]
    return _add_lines(
        reader, months, [label_of[period] for period in due], _Lines(of_part, quantities, rows, columns)
    )


def _read_list(reader: ColumnReader) -> Demand:
    table, findings = reader.table, reader.findings
    column = table.columns["month"]
    cells = [cell for cell in dict.fromkeys(table.cells(column)) if as_text(cell) and not is_error(cell)]
    late = dict.fromkeys(filter(is_past_due, cells), OVERDUE)
    period_of = periods_of_demand([cell for cell in cells if cell not in late], findings)
    slips = undated_among_dated(list(period_of.values()))
    periods = [period for period in period_of.values() if period not in slips]

    def period_in(cell: Cell) -> Period | None:
        refuse_errors(cell)
        if period_of.get(cell) in slips:
            raise slips[period_of[cell]]
        return period_of.get(cell) or late.get(cell)

    due = reader.converted(column, period_in)
    reader.require("month", due)
    if not periods:
        return Demand()
    months, label_of = settle_list_horizon(reader, periods)
    labels = [None if period is None else label_of[period] for period in due]
    table.month_of_row = {
        row: label for row, label in zip(table.rows, labels, strict=True) if label is not None
    }
    columns = [table.columns["quantity"]] * len(table.rows)
    return _add_lines(
        reader, months, labels, _Lines(reader.column("part"), open_quantities(reader), table.rows, columns)
    )


def _add_lines(
    reader: ColumnReader, months: tuple[str, ...], labels: Sequence[str | None], lines: _Lines
) -> Demand:
    position = {month: at for at, month in enumerate((*months, PAST_DUE))}
    sums = {part: [0.0] * len(position) for part in dict.fromkeys(lines.parts) if part is not None}
    returns = []
    for at, (part, label, quantity) in enumerate(zip(lines.parts, labels, lines.quantities, strict=True)):
        if part is None or label is None or not quantity:
            continue
        sums[part][position[label]] += quantity
        if quantity < 0 or sums[part][position[label]] > LARGEST_FIGURE:
            cell = reader.table.sheet.cell_name(lines.rows[at], lines.columns[at])
            if quantity < 0:
                returns.append((part, position[label], cell))
            else:
                message = f"the quantities for this part and month add up to more than {LARGEST_FIGURE:,.0f}."
                reader.findings.fault("out of range", message, cell)
    netted: dict[str, Sequence[float]] = dict(sums)
    for part, month, cell in returns:
        _report_negative(reader, netted, part, month, cell)
    first_rows = dict(zip(reversed(lines.parts), reversed(lines.rows), strict=True))
    return _as_demand(months, netted, {part: row for part, row in first_rows.items() if part})


def _report_negative(
    reader: ColumnReader, sums: dict[str, Sequence[float]], part: str, month: int, cell: str
) -> None:
    """A return counts against its month's demand, as far as that goes."""
    if (net := sums[part][month]) < -1e-9:
        message = f"quantity is {net:.12g}, but must be at least 0."
        mend = "For more returns than demand, put the rest under receipts in Parts by month."
        reader.findings.fault("out of range", f"{message} {mend}", cell)
    reader.findings.notice("Negative quantities were taken off their month's demand", cell)
    sums[part] = [max(quantity, 0.0) if at == month else quantity for at, quantity in enumerate(sums[part])]


def _as_demand(
    months: tuple[str, ...], sums: dict[str, Sequence[float]], first_rows: dict[str, int]
) -> Demand:
    """What follows the months in a part's sums is past due."""
    count = len(months)
    owed = {part: row[count] for part, row in sums.items() if len(row) > count and row[count]}
    return Demand(months, {part: tuple(row[:count]) for part, row in sums.items()}, first_rows, owed)


def _first_rows(table: InputTable, parts: list[str]) -> dict[str, int]:
    return dict(zip(reversed(parts), reversed(table.rows), strict=True))
