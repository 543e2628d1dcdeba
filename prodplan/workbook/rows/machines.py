"""Reads the machines and their hours, which exports also give with the months across or down."""

from dataclasses import replace
from typing import Any

from prodplan.plant.faults import quoted
from prodplan.plant.fields import Settings
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Guess, headers_row, or_ignore
from prodplan.workbook.layout import MACHINES_BY_MONTH
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.rows.time_units import pair_unit_columns
from prodplan.workbook.spelling import EXACT, VAGUE
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.month_finder import MonthFinder


def read_machines(table: InputTable, context: Context) -> tuple[Rows, Rows | None]:
    """The rows of Machines, and those of Machines by month that the sheet amounts to."""
    if "month" in table.qualifiers:
        keys = table.cells(table.key_column)
        if len(set(keys)) < len(keys) and context.months:
            return _read_months_down(table, context)
        table.spare.append(table.qualifiers.pop("month"))
    across = _read_months_across(table, context) if table.is_wide else None
    return read_working_time(table, context), across


def read_machines_by_month(table: InputTable, context: Context) -> Rows | None:
    if not table.is_wide:
        return read_working_time(table, context)
    for name in table.columns.keys() - {"machine"}:
        table.spare.append(table.columns.pop(name))
    return _read_months_across(table, context)


def read_working_time(table: InputTable, context: Context) -> Rows:
    """Machines, Machines by month or Calendar, as a list."""
    pair_unit_columns(table, ["regular_hours"])
    reader = ColumnReader(table, context)
    columns = reader.columns()
    given = [name for name in ("shifts", "shift_hours") if name in table.qualifiers]
    if len(given) == 2 and not columns.keys() & {"hours_per_day", "regular_hours"}:
        shifts, hours = (table.qualifiers[name] for name in given)
        pairs = zip(
            reader.figures(shifts, "machine_count"), reader.figures(hours, "hours_per_day"), strict=True
        )
        columns["hours_per_day"] = [
            None if count is None or each is None else count * each for count, each in pairs
        ]
        titles = " × ".join(quoted(table.title(column)) for column in (shifts, hours))
        context.findings.notice(f"{table.name}: hours_per_day was taken as {titles}")
    else:
        table.spare += [table.qualifiers.pop(name) for name in given]
    return reader.as_rows(columns, table.rows)


def joined(given: Rows | None, implied: Rows | None) -> Rows | None:
    """A row of Machines by month wins over what Machines says of the same month."""
    if given is None or implied is None:
        return given or implied
    left = {(row.machine, row.month): at for at, row in enumerate(implied.values)}
    values = []
    for row in given.values:
        at = left.pop((row.machine, row.month), None)
        values.append(
            row if at is None else implied.values[at].model_copy(update=row.model_dump(exclude_none=True))
        )
    rest = Rows(
        tuple(implied.values[at] for at in left.values()),
        implied.table,
        [implied.origins[at] for at in left.values()],
    )
    return Rows((*values, *rest.values), given.table, given.origins, rest)


def report_overridden(rows: Rows, settings: Settings, context: Context) -> None:
    """An export's capacity may be gross or net, and its efficiency may come on top of a utilization."""
    table, findings = rows.table, context.findings
    share = table.columns.get("utilization")
    if share in table.guessed and settings.utilization not in (None, 1):
        title = table.title(share)
        message = f"{quoted(title)} was used in place of the utilization in Settings."
        mend = f"If both apply, give their product as utilization. {or_ignore(title)}"
        findings.alert(table.header_cell(share), f"{message} {mend}")
    if (column := table.columns.get("regular_hours")) is None or column in table.declared:
        return
    hours = table.title(column)
    found = spelling.match_column(hours, "regular_hours")
    with_hours = [row for row in rows.values if row.regular_hours is not None]
    are_ours = found is not None and found.closeness == EXACT and share not in table.guessed
    if share is not None and not are_ours and any(row.utilization not in (None, 1) for row in with_hours):
        title = table.title(share)
        findings.alert(
            table.header_cell(share),
            f"{quoted(title)} was not applied, since {quoted(hours)} was read as hours that are all "
            f"productive. If they are not, multiply them by it. {or_ignore(title)}",
        )
    if found is not None and found.closeness >= VAGUE and any(row.hours_per_day for row in with_hours):
        findings.alert(
            table.header_cell(column),
            f"{quoted(hours)} was read as regular_hours, which overrides the hours of a day. If it counts "
            f"machines, {headers_row(hours, 'machine_count')} {or_ignore(hours)}",
        )


def _read_months_down(table: InputTable, context: Context) -> tuple[Rows, Rows]:
    labels = {name: column for name, column in table.columns.items() if name in ("machine", "description")}
    figures = {name: column for name, column in table.columns.items() if name != "description"}
    first_rows = dict(zip(reversed(table.cells(table.key_column)), reversed(table.rows), strict=True))
    machines = replace(table, columns=labels, rows=sorted(first_rows.values()))
    by_month = replace(
        table, layout=MACHINES_BY_MONTH, columns=figures | {"month": table.qualifiers["month"]}
    )
    return ColumnReader(machines, context).rows(), read_working_time(by_month, context)


def _read_months_across(table: InputTable, context: Context) -> Rows | None:
    if not context.months:
        return None
    findings = context.findings
    finder = MonthFinder(context.months, (table.header[column] for column in table.others), findings)
    found = {}
    for column in table.others:
        try:
            month = finder.read(table.header[column])
        except CellError:
            month = None
        if month in context.months and month is not None:
            found[column] = month
        elif finder.is_outside(table.header[column]):
            findings.notice(
                f"{table.name}: columns for months that are not in Demand were ignored", table.title(column)
            )
        else:
            table.spare.append(column)
    if not found:
        return None
    what = f"the hours under {quoted(table.title(min(found)))} and the other months"
    if not findings.allows(
        Guess(table.header_cell(min(found)), f"the table of {what}", table.cells_in(found))
    ):
        return None
    findings.notice(f"{table.name}: the figures under the months were read as regular_hours")
    table.month_of_column = found
    reader = ColumnReader(replace(table, layout=MACHINES_BY_MONTH), context)
    machines = reader.column("machine")
    columns: dict[str, list[Any]] = {"machine": machines * len(found), "month": [], "regular_hours": []}
    for column, month in found.items():
        unit = spelling.unit_of(table.title_with_unit(column))
        hours = reader.figures(column, "regular_hours", unit and f"({unit})")
        columns["regular_hours"] += hours
        columns["month"] += [None if figure is None else month for figure in hours]
    return reader.as_rows(columns, table.rows * len(found))
