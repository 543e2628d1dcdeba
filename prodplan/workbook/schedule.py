"""Reads a schedule: the Schedule sheet of a result, or any table that is laid out as freely as Demand."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from prodplan.plant.faults import PlantError, quoted, refusal, some_of
from prodplan.plant.given_schedule import GivenSchedule
from prodplan.plant.model import Plant
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.formats.opening import read_sheets
from prodplan.workbook.layout import DEMAND, MACHINES, PARTS, ROUTING, SheetLayout
from prodplan.workbook.rows.columns import Context
from prodplan.workbook.rows.demand import Demand, read_demand
from prodplan.workbook.rows.wide import holds_figures
from prodplan.workbook.sheet import BLANK, Cell, Sheet
from prodplan.workbook.tables.header import ROWS_SEARCHED, find_table
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.tidying import tidy
from prodplan.workbook.values.codes import Names, as_text
from prodplan.workbook.values.month_finder import MonthFinder

if TYPE_CHECKING:
    from pandas import DataFrame

TITLE = "Schedule"
_OTHER_TITLES = (
    "plan, production, production plan, production schedule, master schedule, mps, make, my plan, "
    "my schedule, programa, programacao, programacion, plano, producao, produccion, plano de producao, "
    "plan de produccion"
)
_BESIDE_A_MONTH = re.compile(r"(Demand|Used) \S", re.IGNORECASE)
_QUANTITY_HEADERS = (
    "make, to make, production, production quantity, production qty, produce, planned, planned quantity, "
    "planned qty, scheduled, producao, produzir, produccion, producir"
)


def read_schedule(path: str | PathLike[str], plant: Plant) -> GivenSchedule:
    """Raises a `PlantError` if it cannot be read, or shares no part or no month with the plant."""
    source = Path(path)
    sheet = read_sheets(source, lambda names: {TITLE: _choose_sheet(names, source)})[TITLE]
    name = source.name if sheet.name == source.name else f"[{source.name}]{sheet.name}"
    return _understand(replace(sheet, name=name), plant, source.name)


def read_schedule_frame(frame: "DataFrame", plant: Plant, name: str) -> GivenSchedule:
    from prodplan.workbook.formats.frames import frame_as_sheet

    return _understand(frame_as_sheet(TITLE, frame), plant, name)


def _choose_sheet(names: list[str], source: Path) -> str:
    for titles in (TITLE, _OTHER_TITLES):
        if (
            len(named := [name for name in names if spelling.is_listed(name.removesuffix(".csv"), titles)])
            == 1
        ):
            return named[0]
    if len(names) == 1:
        return names[0]
    first, *others = names
    if "Summary" not in names and all(spelling.is_listed(name, "notes, sheet2, sheet3") for name in others):
        return first
    raise refusal(
        "missing sheet",
        f"there is no {TITLE} sheet among {some_of([quoted(name) for name in names], 12)}. Name a result of "
        f"prodplan plan that has one, or call the sheet with your quantities {TITLE}.",
        str(source),
    )


def _understand(sheet: Sheet, plant: Plant, source: str) -> GivenSchedule:
    findings = Findings()
    parts = {row.part: index for index, row in enumerate(plant.parts)}
    given = _read_as_demand(_with_only_quantities(sheet), list(parts), findings)
    month_of = _matched_months(given.months, plant.months, sheet.name)
    own, theirs = [plant.months.index(month) for month in month_of.values()], list(month_of)
    table = np.full((len(given.quantities), len(plant.months)), np.nan)
    table[:, own] = np.array(list(given.quantities.values()))[:, theirs]
    rows = dict(zip(given.quantities, table, strict=True))
    if parts.keys().isdisjoint(rows):
        message = f"none of its parts, such as {quoted(next(iter(rows)))}, is in Parts. Is it this plant's?"
        raise refusal("unknown part", message, sheet.name)
    absent = np.full(len(plant.months), np.nan)
    return GivenSchedule(
        source=source,
        make=np.array([rows.get(part, absent) for part in parts]),
        other_parts={part: np.nan_to_num(row) for part, row in rows.items() if part not in parts},
        other_months=tuple(month for at, month in enumerate(given.months) if at not in month_of),
        notices=tuple(notice for notice in findings.notices if _is_news(notice, sheet)),
        alerts=tuple(map(_for_a_schedule, findings.alerts)),
    )


def _with_only_quantities(sheet: Sheet) -> Sheet:
    """A result's Schedule has other figures beside its own. A list may call its quantity Make."""
    rows = sheet.rows
    for at, row in enumerate(rows[:ROWS_SEARCHED]):
        texts = list(map(as_text, row))
        beside = [column for column, text in enumerate(texts) if _BESIDE_A_MONTH.match(text)]
        if beside and (texts[beside[0]].partition(" ")[2] in texts or "Total" in texts[: beside[0]]):
            return replace(
                sheet, rows=[[BLANK if c in beside else cell for c, cell in enumerate(each)] for each in rows]
            )
        if any(spelling.match_column(text, "month") for text in texts):
            renamed = ["quantity" if spelling.is_listed(text, _QUANTITY_HEADERS) else text for text in texts]
            if renamed != texts:
                return replace(sheet, rows=[*rows[:at], list(renamed), *rows[at + 1 :]])
    return sheet


def _read_as_demand(sheet: Sheet, parts: list[str], findings: Findings) -> Demand:
    if table := find_table(sheet, DEMAND, (), findings):
        # With the plant's parts beside it, a part that is named like a total or a note is still a part.
        others = {PARTS: parts, MACHINES: [], ROUTING: parts}
        tidy(
            {layout: _listing(layout, names) for layout, names in others.items()} | {DEMAND: table}, findings
        )
        given = read_demand(
            table,
            Context(findings, [table], {"part": Names(parts, findings), "machine": Names((), findings)}),
        )
        for column in table.spare:
            if holds_figures(table, column) and table.title(column) != "Description":
                findings.notice(f"{sheet.name}: columns that were not used", quoted(table.title(column)))
        if given.quantities and not findings.faults:
            return given
    if not findings.faults:
        findings.fault(
            "no parts", "there are no quantities. Give each part a row below the header.", sheet.name
        )
    raise PlantError(replace(fault, message=_for_a_schedule(fault.message)) for fault in findings.faults)


def _listing(layout: SheetLayout, names: list[str]) -> InputTable:
    """A table that has these names, each with some figure."""
    key, figure = layout.keys[0], "extra_cost" if layout is ROUTING else "unit_cost"
    rows: list[list[Cell]] = [[key, figure]]
    rows += ([name, 1.0] for name in names)
    sheet = Sheet.of_rows(layout.title, rows)
    return InputTable(layout, sheet, 0, rows[0], list(range(1, len(rows))), columns={key: 0, figure: 1})


def _matched_months(labels: tuple[str, ...], months: tuple[str, ...], place: str) -> dict[int, str]:
    """The plant's month for each position in `labels` that has one."""
    finder = MonthFinder(months, labels, Findings())
    try:
        found = {at: month for at, label in enumerate(labels) if (month := finder.read(label)) in months}
    except CellError as error:
        raise refusal(error.kind, error.message, place) from None
    if not found or len(set(found.values())) < len(found):
        how = "do not match one for one" if found else "have none in common with"
        message = (
            f"its months, {some_of(labels)}, {how} the plant's: {some_of(months)}. Write them as Demand does."
        )
        raise refusal("unknown month", message, place)
    return {at: str(month) for at, month in found.items()}


def _is_news(notice: str, sheet: Sheet) -> bool:
    """Not so what the reader says of a plant's own sheets."""
    return notice.startswith((sheet.name, "Names", "Dates")) and "total columns" not in notice


def _for_a_schedule(message: str) -> str:
    """The reader's advice about the Headers sheet, which is for a plant's files alone, is left out."""
    return (
        " ".join(sentence for sentence in re.split(r"(?<=\.) ", message) if "Headers" not in sentence)
        or message
    )
