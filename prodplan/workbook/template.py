"""Writes a plant as a workbook to fill in, with a note on each column."""

import math
from collections.abc import Mapping, Sequence
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

import xlsxwriter
from pydantic.fields import FieldInfo

from prodplan.plant.fields import SHARES, Settings
from prodplan.plant.model import Plant
from prodplan.workbook.example import example_plant
from prodplan.workbook.layout import DEMAND, LAYOUTS, SCENARIOS, SETTINGS, Layout, default_in_words

Record = Mapping[str, Any]

_TEXT_COLUMNS = ("part", "machine", "month", "route", "scenario")
_DEMAND_NOTE = "Units due in this month; blank is 0. Add or remove columns to change the horizon."
_NOTE_SIZE = {"width": 300, "height": 110}


def write_example(path: str | PathLike[str]) -> None:
    """Write the example plant, for a planner to overwrite with their own."""
    write_plant(example_plant(), path)


def write_plant(plant: Plant, path: str | PathLike[str], *, unused_columns: bool = True) -> None:
    """Write the plant; with `unused_columns`, also the sheets and columns that it leaves blank."""
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    # XlsxWriter leaves its archive open when a write fails, and that ends in a stray traceback.
    content = BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        for layout in LAYOUTS:
            records = records_of(plant, layout)
            notes = {name: _note(field) for name, field in layout.columns.items()}
            if layout is DEMAND:
                notes = {"part": notes["part"]} | dict.fromkeys(plant.months, _DEMAND_NOTE)
            used = set(layout.keys).union(*records)
            if unused_columns:
                notes = dict(sorted(notes.items(), key=lambda column: column[0] not in used))
                _write_sheet(book, layout, notes, records)
            elif records or layout.required:
                _write_sheet(book, layout, {name: notes[name] for name in notes if name in used}, records)
    Path(path).write_bytes(content.getvalue())


def records_of(plant: Plant, layout: Layout) -> list[dict[str, Any]]:
    """The rows of one sheet, without their blank cells."""
    if layout is DEMAND:
        return [
            {"part": part, **dict(zip(plant.months, row, strict=True))} for part, row in plant.demand.items()
        ]
    if layout is SETTINGS:
        given = plant.settings.model_dump(exclude_defaults=True)
        return [{"setting": name, "value": value} for name, value in given.items()]
    if layout is SCENARIOS:
        return [
            {"scenario": scenario.name, **change.model_dump(exclude_none=True)}
            for scenario in plant.scenarios
            for change in scenario.changes
        ]
    return [row.model_dump(exclude_none=True) for row in getattr(plant, layout.attribute)]


def _write_sheet(book: Any, layout: Layout, notes: Mapping[str, str], records: Sequence[Record]) -> None:
    sheet = book.add_worksheet(layout.title)
    heading = {"bold": True, "bottom": 1, "num_format": "@"}
    filled = book.add_format(heading | {"bg_color": "#1F3864", "font_color": "white"})
    spare = book.add_format(heading | {"bg_color": "#E7EAF0", "font_color": "#44506A"})
    # Text cells keep Excel from turning a code such as 3-12 into a date, or dropping its leading zeros.
    text, percent = book.add_format({"num_format": "@"}), book.add_format({"num_format": "0.0%"})
    for column, (name, note) in enumerate(notes.items()):
        values = [_as_typed(record.get(name)) for record in records]
        width = max(len(value) for value in (name, *values) if isinstance(value, str))
        style = text if name in _TEXT_COLUMNS else percent if name in SHARES else None
        sheet.set_column(column, column, max(width, 8) + 3, style)
        sheet.write_string(0, column, name, filled if any(name in record for record in records) else spare)
        sheet.write_comment(0, column, note, _NOTE_SIZE)
        sheet.write_column(1, column, values)
    if layout is SETTINGS:
        for row, record in enumerate(records, 1):
            sheet.write_comment(row, 0, _note(Settings.model_fields[record["setting"]]), _NOTE_SIZE)
    sheet.freeze_panes(1, 1)


def _note(field: FieldInfo) -> str:
    default = default_in_words(field)
    if default.startswith("required"):
        return f"{field.description}\n{default.capitalize()}."
    return f"{field.description}\nDefault: {default}." if default else str(field.description)


def _as_typed(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unlimited" if value == math.inf else value
