"""From a workbook to a Plant, in four steps.

1. `formats` turns the file into sheets of cells.
2. `tables` picks our sheets, finds the header of each, and leaves only its rows of data.
3. `rows` reads the tables into the rows of a plant, each cell with the help of `values`.
4. The plant's own checks run, and their faults are traced back to cells.
"""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from prodplan.plant.faults import PlantError, quoted
from prodplan.plant.model import Plant
from prodplan.workbook.findings import Findings
from prodplan.workbook.formats.opening import read_sheets
from prodplan.workbook.layout import LAYOUTS, MACHINES, ROUTING, SheetLayout
from prodplan.workbook.rows.assembly import assemble
from prodplan.workbook.sheet import Sheet, is_blank
from prodplan.workbook.tables.header import find_table
from prodplan.workbook.tables.sheet_names import choose_sheets, is_vague
from prodplan.workbook.tables.table import InputTable, names_in_use
from prodplan.workbook.tables.tidying import tidy

if TYPE_CHECKING:
    from pandas import DataFrame


def read_plant(path: str | PathLike[str]) -> Plant:
    """The plant in an .xlsx, .xlsm, .xls or .ods workbook, or in a folder of CSV files.

    Raises a `PlantError` that lists every fault with its cell. What was skipped is in the plant's `notices`.
    """
    source, findings = Path(path), Findings()
    with _collector_paused():
        sheets = read_sheets(source, lambda names: choose_sheets(names, findings))
        return _understand(sheets, source.resolve().name if source.is_dir() else source.stem, findings)


def read_frames(frames: Mapping[str, "DataFrame"], name: str) -> Plant:
    from prodplan.workbook.formats.frames import frame_as_sheet

    findings = Findings()
    chosen = choose_sheets(list(frames), findings)
    with _collector_paused():
        sheets = {layout: frame_as_sheet(title, frames[title]) for layout, title in chosen.items()}
        return _understand(sheets, name, findings)


def _understand(sheets: Mapping[SheetLayout, Sheet], name: str, findings: Findings) -> Plant:
    tables: dict[SheetLayout, InputTable] = {}
    machines: set[str] = set()
    for layout, sheet in sheets.items():
        for notice in sheet.notices:
            findings.notice(f"{sheet.name}: {notice}")
        if not layout.required and _is_unused(sheet, layout):
            findings.notice("Sheets that were not used", quoted(sheet.name))
        elif table := find_table(sheet, layout, machines if layout is ROUTING else (), findings):
            tables[layout] = table
            if layout is MACHINES:
                machines = names_in_use("machine", {table: ()})
    if any(layout.required and layout not in tables for layout in LAYOUTS):
        raise PlantError(findings.faults)
    tidy(tables, findings)
    return assemble(tables, name, findings)


def _is_unused(sheet: Sheet, layout: SheetLayout) -> bool:
    """An optional sheet that is empty, or that has a vague name and not our columns."""
    if all(is_blank(cell) for row in sheet.rows for cell in row):
        return True
    return is_vague(sheet.name, layout) and find_table(sheet, layout, (), Findings()) is None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no garbage, and looking for some would double the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
