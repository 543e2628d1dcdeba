"""Reads a Routing that has a row for each part and a column for each machine."""

import re
from collections.abc import Sequence
from typing import Any

from prodplan.plant.checks import repeats
from prodplan.plant.faults import offer, quoted
from prodplan.plant.fields import SETUP_COLUMNS, Settings
from prodplan.workbook import spelling
from prodplan.workbook.findings import or_ignore
from prodplan.workbook.loose_spelling import match_loosely
from prodplan.workbook.rows.columns import ColumnReader, Rows
from prodplan.workbook.rows.time_units import COLUMN_FOR_UNIT, name_the_setup_column, setup_field
from prodplan.workbook.rows.wide import data_columns, holds_figures, skip_column
from prodplan.workbook.tables.sums import adds_up_across
from prodplan.workbook.values.units import unit_in

Figures = tuple[str, list[float | None]]  # a field, and its figure in each row
_ONCE_A_ROUTE = ("extra_cost", "setup_cost")


def read_matrix(reader: ColumnReader, settings: Settings) -> Rows:
    table = reader.table
    machine_of, setup_of = _machine_columns(reader)
    times = {
        machine: _read_times(reader, column, machine, settings) for column, machine in machine_of.items()
    }
    units = [
        unit for unit, name in COLUMN_FOR_UNIT.items() if any(name == given for given, _ in times.values())
    ]
    name_the_setup_column(table, settings, units, reader.findings)
    own_setups = {
        machine: _read_setups(reader, column, machine, settings, units)
        for column, machine in setup_of.items()
    }
    shared = reader.columns()
    _report_repeated_routes(reader, shared["part"], shared.get("route", [None] * len(table.rows)))

    records: list[dict[str, Any]] = []
    origins = []
    for at, row in enumerate(table.rows):
        of_row = {name: values[at] for name, values in shared.items()}
        steps = [
            {"machine": machine, name: values[at]} for machine, (name, values) in times.items() if values[at]
        ]
        for step, operation in enumerate(steps or [{}]):
            record: dict[str, Any] = of_row | operation
            # A row's costs belong to its route once, and under "any" each machine is a route.
            if step and settings.routing_machines == "all":
                record |= dict.fromkeys(_ONCE_A_ROUTE)
            name, setups = own_setups.get(record.get("machine", ""), ("", []))
            if setups and setups[at] is not None:
                record |= dict.fromkeys(SETUP_COLUMNS) | {name: setups[at]}
            elif step and settings.routing_machines == "all":
                _report_shared_setup(reader, record)
            records.append(record)
            origins.append(row)
    names = {"part", "machine"}.union(*records)
    return reader.as_rows({name: [record.get(name) for record in records] for name in names}, origins)


def _report_shared_setup(reader: ColumnReader, record: dict[str, Any]) -> None:
    for name in filter(record.get, SETUP_COLUMNS):
        column = reader.table.columns[name]
        reader.findings.alert(
            reader.table.header_cell(column),
            f"{quoted(reader.table.title(column))} does not say on which machine, so it was taken on each "
            "one "
            'that the part uses. To settle it, give each machine a column such as "Lathe setup (h)".',
        )


def _report_repeated_routes(
    reader: ColumnReader, parts: Sequence[str | None], routes: Sequence[str | None]
) -> None:
    table = reader.table
    for first, again in repeats(list(zip(parts, routes, strict=True))):
        if parts[again] is not None:
            mend = "Put its times in one row, or name each row's route if they are alternatives"
            cells = (table.cell_name(table.rows[at], "part") for at in (first, again))
            reader.findings.fault(
                "given twice", f"part {quoted(parts[again])} is given twice. {mend}.", *cells
            )


def _machine_columns(reader: ColumnReader) -> tuple[dict[int, str], dict[int, str]]:
    """The machine of each column of times, and of each column of set-ups."""
    table, findings, machines = reader.table, reader.findings, reader.context.names["machine"]
    found, setups = {}, {}
    for column in table.others:
        title = table.title(column)
        named = [name for name in (title, spelling.without_brackets(title).strip()) if name in machines]
        if title not in machines and (of := [m for m in machines if _is_setup_of(title, m)]):
            setups[column] = max(of, key=len)
        elif named:
            found[column] = str(machines.read(named[0]))
    for column in data_columns(table, [c for c in table.others if c not in found | setups], findings):
        if not holds_figures(table, column):
            skip_column(table, column, findings)
        elif column in table.sheet.summing_columns or (len(found) > 1 and adds_up_across(table, column)):
            skip_column(table, column, findings, is_total=True)
        else:
            title = table.title(column)
            message = f"machine {quoted(title)} is not in Machines. Correct it, or add it there."
            hint = offer(title, machines) or f" {or_ignore(title)}"
            findings.fault("unknown machine", message + hint, table.header_cell(column))
    for machine_of in (found, setups):
        columns = list(machine_of)
        for first, again in repeats(list(machine_of.values())):
            message = (
                f"machine {quoted(machine_of[columns[again]])} is given twice. Add them up in one column."
            )
            findings.fault("given twice", message, *(table.header_cell(columns[at]) for at in (first, again)))
    return found, setups


def _without(title: str, machine: str) -> str:
    return re.sub(rf"(?<![^\W_]){re.escape(machine)}(?![^\W_])", " ", title, count=1, flags=re.IGNORECASE)


def _is_setup_of(title: str, machine: str) -> bool:
    if machine.casefold() not in title.casefold() or (rest := _without(title, machine)) == title:
        return False
    return match_loosely(rest.translate(dict.fromkeys(map(ord, "()[]"), " ")), "setup_time") is not None


def _read_times(reader: ColumnReader, column: int, machine: str, settings: Settings) -> Figures:
    table = reader.table
    told = spelling.unit_of(_without(table.title_with_unit(column), machine))
    unit = settings.routing_unit or unit_in(told).time
    if unit is None:
        reader.findings.notice(f"{table.name}: the times were read as hours, as Settings has no routing_unit")
    elif unit_in(told).time not in (None, unit):
        message = f"the header says {quoted(told)}, but routing_unit is {unit}. Change one of them."
        reader.findings.fault("wrong unit", message, table.header_cell(column))
    name = COLUMN_FOR_UNIT[unit or "hours"]
    return name, reader.figures(column, name, told and f"({told})", zero_is_blank=True)


def _read_setups(
    reader: ColumnReader, column: int, machine: str, settings: Settings, units: list[str]
) -> Figures:
    told = _without(reader.table.title_with_unit(column), machine)
    name = setup_field(reader.table, column, told, settings, units, reader.findings)
    return name, reader.figures(column, name, told)
