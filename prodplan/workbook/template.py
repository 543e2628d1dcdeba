"""Writes a plant as a workbook to fill in: the columns in use, each with a note, and the rest a step away."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

import xlsxwriter
from pydantic.fields import FieldInfo

from prodplan.plant.fields import SHARES, TIERS, TIME_COLUMNS, Settings
from prodplan.plant.model import Plant
from prodplan.workbook.example import example_plant
from prodplan.workbook.guide import HEADING, Guide
from prodplan.workbook.layout import (
    DEMAND,
    LAYOUTS,
    MACHINES,
    PARTS,
    ROUTING,
    SCENARIOS,
    SETTINGS,
    SheetLayout,
    default_in_words,
)

Record = Mapping[str, Any]

FIRST_MONTHS = 4
FIRST_COLUMNS = {
    PARTS: ("part", "description", "unit_cost", "opening_stock"),
    MACHINES: ("machine", "regular_hours", *(f"{tier}_limit" for tier in TIERS)),
    ROUTING: ("part", "machine", "minutes_per_unit"),
}
FIRST_SETTINGS = ("holding_rate", *(f"{tier}_cost" for tier in TIERS), "currency")

_TEXT_COLUMNS = ("part", "component", "machine", "month", "route", "scenario")
_DEMAND_NOTE = "Units due in this month; blank is 0. Add or remove columns to change the horizon."
_NOTE_SIZE = {"width": 300, "height": 110}


def write_example(path: str | PathLike[str]) -> None:
    """Write the example plant, for a planner to overwrite with their own."""
    write_plant(example_plant(), path, with_guide=True)


def write_blank(path: str | PathLike[str], today: date | None = None) -> None:
    """Write the columns that a first plan needs, for the months after this one, and no figure at all."""
    today = today or date.today()
    counts = (12 * today.year + today.month + ahead for ahead in range(FIRST_MONTHS))
    months = [f"{count // 12}-{count % 12 + 1:02}" for count in counts]
    sheets: dict[SheetLayout, Sequence[Record]] = dict.fromkeys((*FIRST_COLUMNS, DEMAND), ())
    sheets[SETTINGS] = [{"setting": name, "value": None} for name in FIRST_SETTINGS]
    _write(sheets, months, path, with_guide=True)


def write_plant(plant: Plant, path: str | PathLike[str], *, with_guide: bool = False) -> None:
    """Write the sheets and columns that the plant uses."""
    sheets = {layout: rows for layout in LAYOUTS if (rows := records_of(plant, layout)) or layout.required}
    _write(sheets, plant.months, path, with_guide)


def records_of(plant: Plant, layout: SheetLayout) -> list[dict[str, Any]]:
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
    return [row.model_dump(exclude_none=True) for row in getattr(plant, layout.attribute, ())]


def columns_of(layout: SheetLayout, records: Sequence[Record], months: Sequence[str]) -> dict[str, str]:
    """The columns to write, each with its note."""
    if layout is DEMAND:
        return {"part": _note(layout.columns["part"])} | dict.fromkeys(months, _DEMAND_NOTE)
    used = set(layout.keys).union(*records) if records else set(FIRST_COLUMNS[layout])
    if layout is ROUTING and used.isdisjoint(TIME_COLUMNS):
        used.update(FIRST_COLUMNS[layout])
    if layout is SCENARIOS:
        used.update(layout.columns)
    return {name: _note(field) for name, field in layout.columns.items() if name in used}


def as_typed(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unlimited" if value == math.inf else value


def _write(
    sheets: Mapping[SheetLayout, Sequence[Record]],
    months: Sequence[str],
    path: str | PathLike[str],
    with_guide: bool,
) -> None:
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    # XlsxWriter leaves its archive open when a write fails, and that ends in a stray traceback.
    content = BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        guide = Guide(book) if with_guide else None
        for layout, records in sheets.items():
            notes = columns_of(layout, records, months)
            sheet = _add_sheet(book, layout, notes, records)
            if guide:
                guide.offer_the_rest(sheet, layout, notes, records)
        if guide:
            guide.add_sheet()
    Path(path).write_bytes(content.getvalue())


def _add_sheet(book: Any, layout: SheetLayout, notes: Mapping[str, str], records: Sequence[Record]) -> Any:
    sheet = book.add_worksheet(layout.title)
    heading = book.add_format(HEADING)
    # Text cells keep Excel from turning a code such as 3-12 into a date, or dropping its leading zeros.
    text, percent = book.add_format({"num_format": "@"}), book.add_format({"num_format": "0.0%"})
    for column, (name, note) in enumerate(notes.items()):
        values = [as_typed(record.get(name)) for record in records]
        width = max(len(value) for value in (name, *values) if isinstance(value, str))
        style = text if name in _TEXT_COLUMNS else percent if name in SHARES else None
        sheet.set_column(column, column, max(width, 8) + 3, style)
        sheet.write_string(0, column, name, heading)
        sheet.write_comment(0, column, note, _NOTE_SIZE)
        sheet.write_column(1, column, values)
    if layout is SETTINGS:
        for row, record in enumerate(records, 1):
            sheet.write_comment(row, 0, _note(Settings.model_fields[record["setting"]]), _NOTE_SIZE)
            if record["setting"] in SHARES:
                sheet.write(row, 1, record["value"], percent)
    sheet.freeze_panes(1, 1)
    return sheet


def _note(field: FieldInfo) -> str:
    default = default_in_words(field)
    if default.startswith("required"):
        return f"{field.description}\n{default.capitalize()}."
    return f"{field.description}\nDefault: {default}." if default else str(field.description)
