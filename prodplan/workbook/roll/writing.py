"""Writes next month's workbook, and reads it back to be sure that it says what it should.

Each table is edited where it stands. One whose layout does not allow that is written afresh, beside the old.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl.styles import Alignment, Font

from prodplan.plant.faults import PlantError
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.plant.roll import Roll
from prodplan.workbook import layout as sheets
from prodplan.workbook.layout import LAYOUTS, SheetLayout
from prodplan.workbook.reader import read_plant
from prodplan.workbook.roll.copy import LONGEST_TITLE, Copy, cells_of, put
from prodplan.workbook.roll.editing import NEW_MONTH_NOTE, OPENING_NOTE, edit_table, has_hours_by_month
from prodplan.workbook.roll.grid import CannotEditError, clear_marks, mark
from prodplan.workbook.roll.points import Sacrifices, points_about_the_copy, points_about_the_plant
from prodplan.workbook.tables.sheet_names import sheets_for
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.template import as_typed, columns_of, records_of, write_plant

TITLE = "To check"
POINT_WIDTH = 120
_BY_MONTH = (sheets.CALENDAR, sheets.PARTS_BY_MONTH, sheets.MACHINES_BY_MONTH, sheets.SCENARIOS)
_EDITED = (sheets.PARTS, sheets.DEMAND, *_BY_MONTH)
# The sheets to write afresh, in each attempt.
_ATTEMPTS = ((), (sheets.DEMAND,), _BY_MONTH, (sheets.PARTS,), (sheets.DEMAND, *_BY_MONTH), _EDITED, LAYOUTS)


@dataclass(frozen=True, eq=False)
class Written:
    plant: Plant  # as the new workbook reads
    to_check: tuple[str, ...]


def write_next(
    roll: Roll,
    source: Path,
    tables: Mapping[SheetLayout, InputTable],
    target: Path,
    from_elsewhere: Collection[SheetLayout] = (),
) -> Written:
    """`tables` are those of the plant at `source`; those `from_elsewhere` came from another file."""
    for afresh in _ATTEMPTS:
        copy, sacrifices = _edited(source, tables, roll, {*afresh, *from_elsewhere})
        points = (*points_about_the_plant(roll), *points_about_the_copy(copy, sacrifices))
        _add_points(copy, points)
        target.write_bytes(copy.content())
        try:
            plant = read_plant(target)
        except PlantError:
            continue
        if _says_the_same(plant, roll.after):
            return Written(plant, points)
    write_plant(roll.after, target)
    clean = (
        f"The layout of {source.name} could not be kept, so this is a clean workbook with its figures alone."
    )
    return Written(roll.after, (clean, *points_about_the_plant(roll)))


def _edited(
    source: Path, tables: Mapping[SheetLayout, InputTable], roll: Roll, afresh: set[SheetLayout]
) -> tuple[Copy, Sacrifices]:
    copy, sacrifices = Copy.of(source), Sacrifices()
    names = {layout: table.name for layout, table in tables.items() if table.name in copy.sheets}
    if sheets.DEMAND not in names and (replaced := sheets_for(sheets.DEMAND, list(copy.sheets))):
        names[sheets.DEMAND] = replaced[0]
    edited, missing = set(_EDITED), {layout for layout in _EDITED if layout not in tables}
    if has_hours_by_month(tables[sheets.MACHINES]) and sheets.MACHINES_BY_MONTH not in {*tables, *afresh}:
        edited.add(sheets.MACHINES)
        missing.remove(sheets.MACHINES_BY_MONTH)
    for layout in LAYOUTS:
        old = copy.sheets[names[layout]] if layout in names else None
        if old is not None and layout in edited:
            clear_marks(old)
        if layout in afresh or layout in missing:
            _write_afresh(copy, layout, roll, old)
            if old is not None:
                sacrifices.set_aside[layout.title] = old.title
        elif old is not None and layout in edited:
            try:
                sacrifices.formulas_ended += edit_table(copy, tables[layout], roll)
            except CannotEditError:  # the copy may be half edited by now
                more = {layout, sheets.MACHINES_BY_MONTH} if layout is sheets.MACHINES else {layout}
                return _edited(source, tables, roll, afresh | more)
        if old is not None and layout not in afresh and source.is_dir():
            old.title = layout.title  # a CSV file's name may start with the workbook's
    if sheets.DEMAND in names:
        sacrifices.formulas_on_demand = list(_formulas_naming(copy, names[sheets.DEMAND]))
    return copy, sacrifices


def _write_afresh(copy: Copy, layout: SheetLayout, roll: Roll, old: Any) -> None:
    book, plant, at = copy.book, roll.after, len(copy.book.worksheets)
    if old is not None:
        at = book.index(old)
        old.title = f"old {layout.title}"[:LONGEST_TITLE]
        book.move_sheet(old, len(book.worksheets) - 1 - at)
    if not (records := records_of(plant, layout)) and not layout.required:
        return
    sheet = book.create_sheet(layout.title, at)
    sheet.freeze_panes = "B2"
    for column, name in enumerate(columns_of(layout, records, plant.months), 1):
        header, is_new = sheet.cell(1, column), layout is sheets.DEMAND and name == plant.months[-1]
        put(header, name)
        header.font = Font(bold=True)
        sheet.column_dimensions[header.column_letter].width = max(len(name), 10) + 3
        if is_new or name == "opening_stock":
            mark(header, NEW_MONTH_NOTE if is_new else OPENING_NOTE)
        for row, record in enumerate(records, 2):
            put(cell := sheet.cell(row, column), None if is_new else as_typed(record.get(name)))
            if is_new or name == "opening_stock" or record.get("month") == plant.months[-1]:
                mark(cell)


def _formulas_naming(copy: Copy, name: str) -> Iterator[str]:
    for sheet in copy.book.worksheets:
        for cell in cells_of(sheet) if sheet.title != name else ():
            if cell.data_type == "f" and any(form in str(cell.value) for form in (f"{name}!", f"{name}'!")):
                yield f"{sheet.title}!{cell.coordinate}"


def _add_points(copy: Copy, points: Collection[str]) -> None:
    if TITLE in copy.book:
        del copy.book[TITLE]
    sheet = copy.book.create_sheet(TITLE)
    sheet.column_dimensions["A"].width = POINT_WIDTH
    sheet.sheet_view.showGridLines = False
    sheet["A1"] = (
        "Before you plan this month. The cells to look at are yellow. The next roll replaces this sheet."
    )
    sheet["A1"].font = Font(bold=True)
    for number, point in enumerate(points, 1):
        put(cell := sheet.cell(number + 1, 1), f"{number}. {point}")
        cell.alignment = Alignment(wrap_text=True, vertical="top")


def _says_the_same(found: Plant, wanted: Plant) -> bool:
    """But for the new month, of which the workbook may have known already."""
    one, other = look_up(found), look_up(wanted)
    if (one.parts, one.machines, one.months[:-1]) != (other.parts, other.machines, other.months[:-1]):
        return False
    if (one.part_descriptions, one.machine_descriptions) != (
        other.part_descriptions,
        other.machine_descriptions,
    ):
        return False
    pairs = [
        (values[..., :-1], other.values[name][..., :-1])
        if name in one.places
        else (values, other.values[name])
        for name, values in one.values.items()
    ]
    pairs += [(one.routes.hours, other.routes.hours), (one.bill.quantity, other.bill.quantity)]
    scenarios = [
        [
            (each.name, change)
            for each in plant.scenarios
            for change in each.changes
            if change.month != plant.months[-1]
        ]
        for plant in (found, wanted)
    ]
    return scenarios[0] == scenarios[1] and all(
        a.shape == b.shape and np.allclose(a, b, rtol=1e-12, atol=1e-9, equal_nan=True) for a, b in pairs
    )
