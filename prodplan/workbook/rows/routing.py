"""Reads Routing, as a list of operations or as a matrix of parts and machines."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from prodplan.plant.checks import repeats
from prodplan.plant.faults import offer, quoted
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.workbook import spelling
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.rows.wide import data_columns, holds_figures, report_repeated_parts, skip_column
from prodplan.workbook.tables.header import TIME
from prodplan.workbook.tables.sums import adds_up_across
from prodplan.workbook.tables.table import InputTable

_COLUMN_FOR_UNIT = dict(zip(("hours", "minutes", "seconds", "units_per_hour"), TIME_COLUMNS, strict=True))


def read_routing(table: InputTable, settings: Settings, context: Context) -> Rows:
    if table.is_wide:
        return _read_matrix(ColumnReader(table, context), settings)
    if TIME in table.columns:
        _name_the_time_column(table, settings, context)
    rows = ColumnReader(table, context).rows()
    _notice_copies(rows, context)
    return rows


def _notice_copies(rows: Rows, context: Context) -> None:
    """A part may visit a machine twice, but two rows that are just alike are more often a slip."""
    operations = list(map(attrgetter("part", "route", "machine", *TIME_COLUMNS), rows.values))
    copies = [
        f"{rows.cell_name(again, 'part')} repeats {rows.cell_name(first, 'part')}"
        for first, again in repeats(operations)
    ]
    if copies:
        context.findings.notice("Some rows of Routing are just alike, and their times were added up", *copies)


def _name_the_time_column(table: InputTable, settings: Settings, context: Context) -> None:
    column = table.columns.pop(TIME)
    if table.columns.keys() & TIME_COLUMNS:
        skip_column(table, column, context.findings)
        return
    unit = spelling.time_unit(table.units[TIME]) or settings.routing_unit
    if unit is None:
        message = f"{quoted(table.title(column))} has no unit. Name it hours_per_unit or minutes_per_unit."
        context.findings.fault("wrong unit", message, table.header_cell(column))
    name = _COLUMN_FOR_UNIT[unit or "hours"]
    table.columns[name], table.units[name] = column, table.units[TIME]


def _read_matrix(reader: ColumnReader, settings: Settings) -> Rows:
    table = reader.table
    machine_of = _machine_columns(reader)
    times = [
        (machine, *_read_times(reader, column, machine, settings)) for column, machine in machine_of.items()
    ]
    parts = reader.column("part")
    routes, costs = (
        reader.column(name) if name in table.columns else [None] * len(parts)
        for name in ("route", "extra_cost")
    )
    report_repeated_parts(table, parts, list(zip(parts, routes, strict=True)), reader.findings)

    records: list[dict[str, Any]] = []
    origins = []
    for at, row in enumerate(table.rows):
        steps = [{"machine": machine, name: values[at]} for machine, name, values in times if values[at]]
        for step, operation in enumerate(steps or [{}]):
            # A row's cost belongs to its route once, and under "any" each machine is a route.
            cost = costs[at] if step == 0 or settings.routing_machines == "any" else None
            records.append({"part": parts[at], "route": routes[at], "extra_cost": cost, **operation})
            origins.append(row)
    names = {"part", "route", "extra_cost", "machine", *(name for _, name, _ in times)}
    return reader.as_rows({name: [record.get(name) for record in records] for name in names}, origins)


def _machine_columns(reader: ColumnReader) -> dict[int, str]:
    table, findings, machines = reader.table, reader.findings, reader.context.names["machine"]
    found = {}
    for column in table.others:
        title = table.title(column)
        for name in (title, spelling.without_brackets(title).strip()):
            if name in machines and column not in found:
                found[column] = str(machines.read(name))
    for column in data_columns(replace(table, others=[c for c in table.others if c not in found]), findings):
        if not holds_figures(table, column):
            skip_column(table, column, findings)
        elif column in table.sheet.summing_columns or (len(found) > 1 and adds_up_across(table, column)):
            skip_column(table, column, findings, is_total=True)
        else:
            title = table.title(column)
            message = f"machine {quoted(title)} is not in Machines. Correct it, or add it there."
            findings.fault("unknown machine", message + offer(title, machines), table.header_cell(column))
    columns = list(found)
    for first, again in repeats(list(found.values())):
        message = f"machine {quoted(found[columns[again]])} is given twice. Keep one column."
        findings.fault("given twice", message, *(table.header_cell(columns[at]) for at in (first, again)))
    return found


def _read_times(
    reader: ColumnReader, column: int, machine: str, settings: Settings
) -> tuple[str, list[float | None]]:
    """The field that a machine's column holds, and its figures."""
    table = reader.table
    title = table.title(column)
    told = "" if title.casefold() == machine.casefold() else spelling.unit_of(title)
    unit = settings.routing_unit or spelling.time_unit(told)
    if unit is None:
        reader.findings.notice(f"{table.name}: the times were read as hours, as Settings has no routing_unit")
    name = _COLUMN_FOR_UNIT[unit or "hours"]
    return name, reader.figures(column, name, told, zero_is_blank=True)
