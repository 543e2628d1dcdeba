"""Reads Routing, as a list of operations or as a matrix of parts and machines."""

from collections import Counter
from dataclasses import replace
from operator import attrgetter

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.workbook.findings import headers_row, or_ignore
from prodplan.workbook.layout import SETUP_TIME, TIME
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.rows.routing_matrix import read_matrix
from prodplan.workbook.rows.time_units import (
    COLUMN_FOR_UNIT,
    holds_durations,
    name_the_setup_column,
    pair_unit_columns,
)
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.units import unit_in


def read_routing(table: InputTable, settings: Settings, context: Context) -> Rows:
    if table.is_wide:
        return read_matrix(ColumnReader(table, context), settings)
    pair_unit_columns(table, (TIME, SETUP_TIME))
    if TIME in table.columns:
        _name_the_time_column(table, settings, context)
    units = [unit for unit, name in COLUMN_FOR_UNIT.items() if name in table.columns]
    name_the_setup_column(table, settings, units, context.findings)
    rows = ColumnReader(table, context).rows()
    _notice_copies(rows, context)
    _report_two_bases(rows, context)
    _report_versions(rows, context)
    return rows


def with_scrap_from_routing(parts: Rows, routing: InputTable, context: Context) -> Rows:
    """Scrap on a part's only operation is the part's. Over several, it depends on their order."""
    if (column := routing.qualifiers.get("scrap_rate")) is None:
        return parts
    reader = ColumnReader(routing, context)
    codes = reader.column("part")
    rates = reader.figures(column, "scrap_rate", routing.title_with_unit(column))
    operations = Counter(codes)
    given = {code: rate for code, rate in zip(codes, rates, strict=True) if rate}
    own = {row.part: row.scrap_rate for row in parts.values}
    taken = {code: rate for code, rate in given.items() if operations[code] == 1 and not own.get(code)}
    title = routing.title(column)
    if taken:
        context.findings.notice(
            f"{routing.name}: column {quoted(title)} was read as the scrap_rate of the part"
        )
    if left := [code for code in given if code and code not in taken]:
        context.findings.alert(
            routing.header_cell(column),
            f"{quoted(title)} was left out for {some_of(left)}, with several operations or a scrap_rate of "
            f"their own. Give the loss over all operations as scrap_rate in Parts. {or_ignore(title)}",
        )
    values = (
        row.model_copy(update={"scrap_rate": taken[row.part]}) if row.part in taken else row
        for row in parts.values
    )
    return replace(parts, values=tuple(values))


def _notice_copies(rows: Rows, context: Context) -> None:
    """A part may visit a machine twice, but two rows that are just alike are more often a slip."""
    given = [name for name in ("part", "route", "machine", *TIME_COLUMNS) if name in rows.table.columns]
    operations = list(map(attrgetter(*given), rows.values))
    copies = [
        f"{rows.cell_name(again, 'part')} repeats {rows.cell_name(first, 'part')}"
        for first, again in repeats(operations)
    ]
    if copies:
        context.findings.notice("Some rows of Routing are just alike, and their times were added up", *copies)


def _report_versions(rows: Rows, context: Context) -> None:
    """An export may list versions that are no longer made, and the plan would choose them freely."""
    table = rows.table
    if (column := table.columns.get("route")) not in table.guessed:
        return
    routes = Counter(part for part, _ in {(row.part, row.route) for row in rows.values})
    if several := sorted(part for part, count in routes.items() if count > 1):
        title = table.title(column)
        context.findings.alert(
            table.header_cell(column),
            f"each {quoted(title)} of {some_of(several)} was taken as a route that the plan is free to "
            f"choose. Delete the versions that are not in use. If all are, {headers_row(title, 'route')}",
        )


def _report_two_bases(rows: Rows, context: Context) -> None:
    table = rows.table
    if "base_quantity" not in table.columns or all(row.base_quantity in (None, 1) for row in rows.values):
        return
    base = table.title(table.columns["base_quantity"])
    for name, column in table.columns.items():
        unit = unit_in(table.title_with_unit(column))
        has_its_own = name in TIME_COLUMNS and unit.per_quantity * unit.multiple != 1
        is_applied = (getattr(row, name) and row.base_quantity not in (None, 1) for row in rows.values)
        if (has_its_own or name == "units_per_hour") and any(is_applied):
            context.findings.alert(
                table.header_cell(table.columns["base_quantity"]),
                f"{quoted(table.title(column))} says how many units it is for, and {quoted(base)} was "
                f"applied on top. {or_ignore(base)}",
            )


def _name_the_time_column(table: InputTable, settings: Settings, context: Context) -> None:
    column = table.columns.pop(TIME)
    title = table.title_with_unit(column)
    if ours := [name for name in TIME_COLUMNS if name in table.columns]:
        table.spare.append(column)
        table.rivals[column] = ours[0]
        return
    in_hours = column in table.unit_columns or holds_durations(table, column)
    unit = unit_in(title).time or ("hours" if in_hours else settings.routing_unit)
    if unit is None:
        message = f"{quoted(title)} has no unit that we know. "
        if unit_in(title).per or unit_in(title).span:
            message += "Convert the figures to hours_per_unit, minutes_per_unit or units_per_hour."
        else:
            message += "Add (h), (min) or (s) to the header. For minutes, you may instead "
            message += headers_row(table.title(column), "minutes_per_unit")
        context.findings.fault("wrong unit", message, table.header_cell(column))
    table.columns[COLUMN_FOR_UNIT[unit or "hours"]] = column
