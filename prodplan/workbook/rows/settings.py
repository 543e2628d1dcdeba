"""Reads the Settings sheet."""

import re
from typing import Any

from prodplan.plant.faults import quoted
from prodplan.plant.fields import Settings
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.column_names import claims, clear_name
from prodplan.workbook.concepts import concept_in
from prodplan.workbook.findings import IGNORE, CellError, Guess, or_ignore
from prodplan.workbook.layout import SETTINGS
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.telling_words import DESCRIBING
from prodplan.workbook.values.codes import read_code, read_yes_or_no
from prodplan.workbook.values.numbers import may_be_a_figure
from prodplan.workbook.values.units import unit_in


def read_settings(table: InputTable, context: Context) -> tuple[Settings, dict[str, int]]:
    """The settings, and the row that gives each."""
    reader, findings = ColumnReader(table, context), context.findings
    values: dict[str, Any] = {}
    rows: dict[str, int] = {}
    for row, title in zip(table.rows, reader.column("setting"), strict=True):
        if title is None or (name := _setting_named(title, row, reader)) is None:
            continue
        if rows.setdefault(name, row) != row:
            cells = (table.cell_name(at, "setting") for at in (rows[name], row))
            findings.fault("given twice", f"{name} is given twice. Keep the row that counts.", *cells)
        if name in _WORD_READERS:
            (value,) = reader.converted(table.columns["value"], _WORD_READERS[name], [row])
        else:
            (value,) = reader.figures(table.columns["value"], name, title, [row])
        if value is not None:
            values[name] = value
    return Settings(**values), rows


def _setting_named(title: str, row: int, reader: ColumnReader) -> str | None:
    table, findings, names = reader.table, reader.findings, Settings.model_fields
    cell, value = table.cell_name(row, "setting"), table.sheet.rows[row][table.columns["value"]]
    if (means := reader.context.declared.setting(title, table.name)) in (IGNORE, *names):
        return None if means == IGNORE else means
    if name := clear_name(title, names):
        cells = rf"{re.escape(table.name)}![A-Z]+{table.sheet.row_name(row)}"
        guess = Guess(cell, f"setting {quoted(title)}", cells, title)
        return name if not claims(title, names)[name].is_guess or findings.allows(guess) else None
    near = spelling.best_column(title, names) or spelling.nearly_column(title, names)
    if near in vocabulary.COLUMNS:
        findings.misspelling(title, near, cell)
        return near
    concept = None if mentions(title, DESCRIBING) else concept_in(title, SETTINGS.title, [value])
    if concept or (near and may_be_a_figure(value)):
        mend = concept.mend if concept else f"If it is {near}, name it so."
        findings.alert(
            cell, f"setting {quoted(title)} was not used, but may change the plan. {mend} {or_ignore(title)}"
        )
    else:
        findings.notice(f"{table.name}: settings that were not used", quoted(title))
    return None


def _read_routing_unit(cell: Cell) -> str | None:
    if (text := read_code(cell)) is None:
        return None
    if (unit := unit_in(text).time) is None:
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
