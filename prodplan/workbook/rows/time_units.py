"""Finds the unit of a time whose header gives none: in a column of units, as in 12 | MIN, or by its kind."""

from collections.abc import Iterable
from datetime import time, timedelta

from prodplan.plant.faults import quoted
from prodplan.plant.fields import SETUP_COLUMNS, TIME_COLUMNS, Settings
from prodplan.workbook.findings import Findings, headers_row
from prodplan.workbook.layout import SETUP_TIME
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.telling_words import UNIT_HEADERS
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.units import time_unit_named, unit_in

COLUMN_FOR_UNIT = dict(zip(("hours", "minutes", "seconds", "units_per_hour"), TIME_COLUMNS, strict=True))


def pair_unit_columns(table: InputTable, names: Iterable[str]) -> None:
    """A time with no unit in its header takes the column of units to its right, or else the only one."""
    candidates = [column for column in table.spare if gives_time_units(table, column)]
    for name in (name for name in names if name in table.columns):
        column = table.columns[name]
        is_setup = "setup" in name
        fitting = [c for c in candidates if is_setup or not mentions(table.title(c), "setup")]
        named = [c for c in fitting if is_setup and mentions(table.title(c), "setup")]
        chosen = [c for c in fitting if c == column + 1] or named or fitting
        if len(chosen) == 1 and unit_in(table.title_with_unit(column)).time is None:
            table.unit_columns[column] = chosen[0]
    table.spare = [column for column in table.spare if column not in table.unit_columns.values()]


def holds_durations(table: InputTable, column: int) -> bool:
    """Times such as 0:45, which are in hours whatever their header says, or no time at all."""
    cells = (cell for cell in set(table.cells(column)) if not is_blank(cell) and cell not in (0, "0"))
    return all(isinstance(cell, time | timedelta) or ":" in as_text(cell) for cell in cells)


def gives_time_units(table: InputTable, column: int) -> bool:
    cells = [cell for cell in set(table.cells(column)) if not is_blank(cell)]
    return mentions(table.title(column), UNIT_HEADERS) and bool(cells) and all(map(time_unit_named, cells))


def name_the_setup_column(
    table: InputTable, settings: Settings, run_units: list[str], findings: Findings
) -> None:
    if (column := table.columns.pop(SETUP_TIME, None)) is None:
        return
    if table.columns.keys() & SETUP_COLUMNS:
        table.spare.append(column)
    else:
        table.columns[
            setup_field(table, column, table.title_with_unit(column), settings, run_units, findings)
        ] = column


def setup_field(
    table: InputTable, column: int, header: str, settings: Settings, run_units: list[str], findings: Findings
) -> str:
    """A set-up time with no unit of its own is taken on trust to be in that of the run times."""
    if column in table.unit_columns or holds_durations(table, column):
        return "setup_hours"
    unit = unit_in(header).time
    if unit is None and settings.routing_unit in ("hours", "minutes"):
        unit = settings.routing_unit
    if unit is None:
        unit, title = "hours" if run_units in ([], ["hours"]) else "minutes", table.title(column)
        mend = "Add (h) or (min) to the header" + (
            "." if table.is_wide else f", or {headers_row(title, f'setup_{unit}')}"
        )
        findings.alert(
            table.header_cell(column), f"{quoted(title)} has no unit, and was taken as {unit}. {mend}"
        )
    return "setup_minutes" if unit == "minutes" else "setup_hours"
