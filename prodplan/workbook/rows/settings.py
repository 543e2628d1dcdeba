"""Reads the Settings sheet."""

from typing import Any

from prodplan.plant.faults import quoted
from prodplan.plant.fields import Settings
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import CellError
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import read_code, read_yes_or_no


def read_settings(table: InputTable, context: Context) -> tuple[Settings, dict[str, int]]:
    """The settings, and the row that gives each."""
    reader, findings = ColumnReader(table, context), context.findings
    values: dict[str, Any] = {}
    rows: dict[str, int] = {}
    for row, title in zip(table.rows, reader.column("setting"), strict=True):
        if title is None or (name := _setting_named(title, table.cell_name(row, "setting"), reader)) is None:
            continue
        if rows.setdefault(name, row) != row:
            cells = (table.cell_name(at, "setting") for at in (rows[name], row))
            findings.fault("given twice", f"{name} is given twice. Keep one row.", *cells)
        if name in _WORD_READERS:
            (value,) = reader.converted(table.columns["value"], _WORD_READERS[name], [row])
        else:
            match = spelling.match_column(title, name)
            (value,) = reader.figures(table.columns["value"], name, match.unit if match else "", [row])
        if value is not None:
            values[name] = value
    return Settings(**values), rows


def _setting_named(title: str, cell: str, reader: ColumnReader) -> str | None:
    if name := spelling.best_column(title, Settings.model_fields, allow_vague=False):
        return name
    near = spelling.best_column(title, Settings.model_fields) or spelling.nearly_column(
        title, Settings.model_fields
    )
    if near is None:
        reader.findings.notice(f"{reader.table.name}: settings that were not used", quoted(title))
    else:
        reader.findings.misspelling(title, near, cell)
    return near


def _read_routing_unit(cell: Cell) -> str | None:
    if (text := read_code(cell)) is None:
        return None
    if (unit := spelling.time_unit(text)) is None:
        message = f"routing_unit is {quoted(text)}. Write hours, minutes, seconds or units_per_hour."
        raise CellError("invalid value", message)
    return unit


def _read_routing_machines(cell: Cell) -> str | None:
    if (text := read_code(cell)) is None:
        return None
    for choice, synonyms in vocabulary.ROUTING_MACHINES.items():
        if spelling.match(text, choice, synonyms):
            return choice
    raise CellError("invalid value", f"routing_machines is {quoted(text)}. Write all or any.")


_WORD_READERS: dict[str, Any] = {
    "whole_units": read_yes_or_no,
    "currency": read_code,
    "routing_unit": _read_routing_unit,
    "routing_machines": _read_routing_machines,
}
