"""Judges each sheet that was not used, by its name and by what it holds."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from prodplan.plant.faults import PlantError, quoted
from prodplan.workbook import telling_words
from prodplan.workbook.findings import Findings, or_ignore
from prodplan.workbook.layout import COMPONENTS, DEMAND, MACHINES, MACHINES_BY_MONTH, ROUTING, STOCK
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.sheet import Sheet
from prodplan.workbook.tables.header import find_table
from prodplan.workbook.values.codes import Names, as_text
from prodplan.workbook.values.numbers import may_be_a_figure
from prodplan.workbook.values.periods import read_period

ROWS_LOOKED_AT = 200
_MENDS = {
    "machine": "Give hours in Machines, or in Machines by month.",
    "part": "Count its figures in one of our sheets, or name a file of them with --demand or --stock.",
}


def report_spare_sheets(
    sheets: Mapping[str, Callable[[], Sheet]],
    names: Mapping[str, Names],
    findings: Findings,
    look_at_all: bool,
) -> None:
    """Without `look_at_all`, only the sheets with a telling name are opened."""
    for name, load in sheets.items():
        is_telling = mentions(name, f"{telling_words.SHEETS_THAT_MATTER}, {telling_words.HOLIDAY_SHEETS}")
        about = None
        if (is_telling or look_at_all) and not mentions(name, telling_words.SHEETS_SET_ASIDE):
            try:
                about = _subject(load(), names, is_telling)
            except PlantError:
                about = "part" if is_telling else None
        if about:
            message = f"sheet {quoted(name)} was not used, but has figures that may change the plan."
            findings.alert(name, f"{message} {_MENDS[about]} {or_ignore(name)}")
        else:
            findings.notice("Sheets that were not used", quoted(name))


def _subject(whole: Sheet, names: Mapping[str, Names], is_telling: bool) -> str | None:
    """Whether the sheet has figures for our machines or for our parts."""
    sheet = replace(whole, rows=whole.rows[:ROWS_LOOKED_AT], merges=[])
    cells = {cell for row in sheet.rows for cell in row}
    if not any(may_be_a_figure(cell) or read_period(cell).day for cell in cells):
        return None
    texts = set(map(as_text, cells))
    named = [key for key in _MENDS if any(text in names[key] for text in texts)]
    if mentions(sheet.name, telling_words.HOLIDAY_SHEETS):
        return "machine"
    if is_telling:
        return next(iter(named), None)
    for layout in (MACHINES_BY_MONTH, MACHINES, ROUTING, COMPONENTS, DEMAND, STOCK):
        table = find_table(sheet, layout, (), Findings()) if layout.keys[0] in named else None
        if table is None or not table.figure_columns:
            continue
        headings = [read_period(table.header[column]) for column in table.others]
        if not table.is_wide or any(heading.month or heading.numbered for heading in headings):
            return layout.keys[0]
    return None
