"""Units of measure. The plan counts each part in one unit, and converts none."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from prodplan.plant.faults import quoted
from prodplan.plant.fields import TIME_COLUMNS
from prodplan.workbook import spelling, telling_words, unit_words
from prodplan.workbook.findings import Findings, or_ignore
from prodplan.workbook.layout import DEMAND, PARTS, ROUTING, STOCK
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.rows.time_units import gives_time_units
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text, loose_form
from prodplan.workbook.values.numbers import may_be_a_figure
from prodplan.workbook.values.units import unit_in

_OF_SOMETHING_ELSE = (
    "weight, peso, volume, length, time, price, cost, business, currency, purchase, purchasing, packaging, "
    "pack"
)
_ANY_UNIT = re.compile(r"(?<![a-z])(?:units?|unidad\w*|parts?)(?![a-z])", re.IGNORECASE)
_MEND = "Nothing was converted: give all of a part's quantities and times in one unit."


class _Stated(NamedTuple):
    measure: str
    text: str
    place: str
    header: str = ""  # of a column of units


def report_measures(tables: Collection[InputTable], findings: Findings) -> None:
    """Parts goes first, so that the others are held against it."""
    for_all = [stated for table in tables for stated in _in_headers(table)]
    for stated in for_all[1:]:
        _compare(for_all[0], stated, findings)
    of_part: dict[str, _Stated] = {}
    for table in sorted(tables, key=lambda table: table.layout is not PARTS):
        for part, stated in _in_columns(table):
            first = of_part.setdefault(part, stated)
            _compare(first, stated, findings)
            if for_all:
                _compare(for_all[0], stated, findings)
            elif first is stated and table.layout is not PARTS and _is_many(stated.measure):
                _alert(
                    stated,
                    f"{quoted(stated.text)} is more than one piece, and no other sheet counts so.",
                    findings,
                )
    sheets = {stated.place.rpartition("!")[0] for stated in for_all}
    if len(sheets) == 1 and not of_part and (alone := for_all[0]).measure != unit_words.PIECE:
        message = f"{quoted(alone.text)} counts in {alone.measure}, and no other sheet says that it does."
        _alert(alone, f"{message} If the times are for that unit too, say so in their header.", findings)


def report_titles(table: InputTable, findings: Findings) -> None:
    """Such as "Figures in thousands" above the header, or in its corner."""
    if unit_in(spelling.unit_of(table.name)).multiple > 1:
        findings.alert(
            table.name, "the unit in the sheet's name was not applied. Put it in brackets in each header."
        )
    cells = [(row, column) for row in range(table.header_row) for column in range(len(table.header))]
    for row, column in (*cells, (table.header_row, table.key_column)):
        if isinstance(text := table.sheet.rows[row][column], str) and not may_be_a_figure(text):
            unit = unit_in(text)
            is_timed = table.is_wide and table.layout is not DEMAND and unit.time not in (None, "hours")
            if (
                (unit.multiple > 1 and not unit.multiple_is_bare)
                or unit.per_quantity in (100, 1000)
                or is_timed
            ):
                message = (
                    f"{quoted(text)} gives a unit that was not applied. Put it in brackets in each header."
                )
                findings.alert(table.sheet.cell_name(row, column), message)


def _is_many(measure: str) -> bool:
    return measure in unit_words.PACKS or measure[0].isdigit()


def _compare(first: _Stated, other: _Stated, findings: Findings) -> None:
    if other.measure != first.measure:
        _alert(
            other, f"{quoted(other.text)} is not the unit of {first.place}, {quoted(first.text)}.", findings
        )


def _alert(stated: _Stated, problem: str, findings: Findings) -> None:
    under = f"under {quoted(stated.header)}, " if stated.header else ""
    ending = f" {or_ignore(stated.header)}" if stated.header else ""
    findings.alert(stated.place, f"{under}{problem} {_MEND}{ending}", kind=f"measure {stated.header}")


def _in_headers(table: InputTable) -> Iterator[_Stated]:
    named = {column: name for name, column in table.columns.items()}
    if table.layout is DEMAND:
        named |= dict.fromkeys(table.month_of_column, "quantity")
    for column, name in named.items():
        is_counted = name.endswith("_stock") or (name == "quantity" and table.layout is DEMAND)
        if column in table.declared or not (is_counted or name in TIME_COLUMNS):
            continue
        title = table.title_with_unit(column)
        text = spelling.unit_of(title) if column in table.month_of_column else title
        # The word unit itself stands for whichever one the part has.
        unit = unit_in(_ANY_UNIT.sub(" ", text))
        measure = unit.measure if is_counted else unit.per_measure or unit.measure
        if measure:
            yield _Stated(measure, title, table.header_cell(column))


def _in_columns(table: InputTable) -> Iterator[tuple[str, _Stated]]:
    if table.layout not in (PARTS, DEMAND, STOCK, ROUTING) and "component" not in table.columns:
        return
    key = table.columns.get("component", table.key_column)
    for column in table.spare:
        title = table.title(column)
        cells = {cell for cell in table.cells(column) if not is_blank(cell)}
        says_so = mentions(title, telling_words.UNIT_HEADERS) or _are_measures(cells)
        if not says_so or mentions(title, _OF_SOMETHING_ELSE):
            continue
        if any(map(may_be_a_figure, cells)) or (table.layout is ROUTING and gives_time_units(table, column)):
            continue
        measures = {cell: _measure(as_text(cell)) for cell in cells}
        for row, cell in zip(table.rows, table.cells(column), strict=True):
            if cell in measures:
                part = loose_form(as_text(table.sheet.rows[row][key]))
                yield part, _Stated(measures[cell], as_text(cell), table.sheet.cell_name(row, column), title)
        return


def _are_measures(cells: set[Cell]) -> bool:
    """Whatever the header says. Single letters may be sizes or classes."""
    texts = {as_text(cell).casefold() for cell in cells}
    is_known = all(text in unit_words.MEASURES or text == "th" for text in texts)
    return is_known and any(
        len(text) > 1 and unit_words.MEASURES.get(text) == unit_words.PIECE for text in texts
    )


def _measure(text: str) -> str:
    unit = unit_in(f"({text})")
    multiple = 1000 if text.casefold() == "th" else unit.multiple
    measure = unit.measure or (unit_words.PIECE if multiple > 1 else text.casefold())
    return f"{multiple:g} {measure}" if multiple > 1 else measure
