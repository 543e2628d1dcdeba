"""From a workbook to a Plant, in five steps.

1. `formats` turns the files into sheets of cells.
2. `tables` picks our sheets, finds the header of each, and leaves only its rows of data.
3. `rows` reads the tables into the rows of a plant, each cell with the help of `values`.
4. The plant's own checks run, and their faults are traced back to cells.
5. `left_out` judges what was not used.

If a fault comes from one of the reader's own guesses, `second_try` repeats steps 2 to 5 without it.
"""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from prodplan.plant.model import Plant
from prodplan.workbook.example import rates_left_in
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, STOCK, SheetLayout
from prodplan.workbook.left_out.columns import report_spare_columns
from prodplan.workbook.left_out.measures import report_measures, report_titles
from prodplan.workbook.left_out.sheets import report_spare_sheets
from prodplan.workbook.rows.assembly import assemble
from prodplan.workbook.rows.columns import Context
from prodplan.workbook.second_try import withdrawing_guesses
from prodplan.workbook.sources import Sources
from prodplan.workbook.table_finder import TableFinder
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.tidying import tidy

if TYPE_CHECKING:
    from pandas import DataFrame

FileName = str | PathLike[str]
PlantAndTables = tuple[Plant, Mapping[SheetLayout, InputTable]]


def read_plant(
    path: str | PathLike[str], *, demand: FileName | None = None, stock: FileName | None = None
) -> Plant:
    """The plant in an .xlsx, .xlsm, .xls or .ods workbook, or in a folder of CSV files.

    `demand` names a file that replaces the Demand sheet, and `stock` one that replaces every opening stock.
    Each may also be a single CSV file.

    Raises a `PlantError` that lists every fault with its cell. What may make the plan wrong is in the plant's
    `alerts`, and what was skipped is in its `notices`.
    """
    return read_plant_and_tables(path, demand=demand, stock=stock)[0]


def read_plant_and_tables(
    path: FileName, *, demand: FileName | None = None, stock: FileName | None = None
) -> PlantAndTables:
    """Also gives the tables, which know the cell of each value."""
    side_files = {
        layout: Path(file) for layout, file in ((DEMAND, demand), (STOCK, stock)) if file is not None
    }
    with _collector_paused():
        return withdrawing_guesses(partial(_understand, Sources.at(Path(path), side_files)))


def read_frames(frames: Mapping[str, "DataFrame"], name: str) -> Plant:
    from prodplan.workbook.formats.frames import frame_as_sheet

    book = {title: cache(partial(frame_as_sheet, title, frame)) for title, frame in frames.items()}
    with _collector_paused():
        return withdrawing_guesses(partial(_understand, Sources(book, name, is_small=False)))[0]


def _understand(sources: Sources, findings: Findings) -> PlantAndTables:
    found = TableFinder(sources, findings)
    tidy(found.tables, findings)
    tables = list(found.tables.values())
    context = Context(findings, tables, declared=found.declared)
    plant = assemble(found.tables, context)

    report_spare_columns(tables, findings)
    report_measures(tables, findings)
    for table in tables:
        report_titles(table, findings)
    report_spare_sheets(found.spare, context.names, findings, look_at_all=sources.is_small)
    found.declared.report_unused(tables, findings)
    told = {
        "name": sources.name,
        "source": sources.file_name,
        "alerts": (*findings.alerts, *filter(None, [rates_left_in(plant)])),
        "notices": findings.notices,
        "columns_taken": tuple(taken for table in tables for taken in table.columns_taken()),
    }
    return plant.model_copy(update=told), found.tables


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
