"""Reads a sheet of an .xlsx file from its XML, missing nothing that changes what a cell means."""

import re
from datetime import datetime, time, timedelta
from functools import cache
from xml.etree.ElementTree import Element

from prodplan.workbook.formats.number_formats import FormatKind, NumberFormat
from prodplan.workbook.formats.xlsx_package import TRUE, Package, elements, local_name, rich_text
from prodplan.workbook.sheet import (
    BLANK,
    UNCALCULATED,
    Cell,
    Sheet,
    SheetBuilder,
    cell_reference,
    error_cell,
    sum_direction,
)

_DIGITS = "0123456789"
_GENERAL = NumberFormat(FormatKind.NUMBER)
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?")


def read_cell_by_cell(package: Package, name: str) -> Sheet:
    reader = _SheetReader(package, name)
    handlers = {"row": reader.read_row, "col": reader.read_columns, "mergeCell": reader.read_merge}
    with package.open_sheet(name) as stream:
        for element in elements(stream, *handlers):
            handlers[local_name(element)](element)
    return reader.finish()


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class _SheetReader:
    def __init__(self, package: Package, name: str) -> None:
        self.package = package
        self.builder = SheetBuilder(name)
        self.row = -1
        self.shared_formulas: dict[str | None, str | None] = {}
        self.zero_formulas: list[tuple[int, int]] = []
        self.has_other_results = False

    def read_columns(self, element: Element) -> None:
        if element.get("hidden") in TRUE:
            self.builder.hidden_columns.append(
                range(int(element.attrib["min"]) - 1, int(element.attrib["max"]))
            )

    def read_merge(self, element: Element) -> None:
        first, _, last = element.attrib["ref"].partition(":")
        self.builder.merges.append((*_place(first), *_place(last or first)))

    def read_row(self, element: Element) -> None:
        # A row or a cell without a reference follows the one before.
        self.row = row = int(element.get("r", self.row + 2)) - 1
        if element.get("hidden") in TRUE:
            self.builder.hidden_rows.append(range(row, row + 1))
        self.builder.expect(sum(len(cell) > 0 for cell in element))
        namespace = element.tag.removesuffix("row")
        column = -1
        for cell in element.iterfind(f"{namespace}c"):
            reference = cell.get("r")
            column = column + 1 if reference is None else column_number(reference.rstrip(_DIGITS))
            if len(cell):
                stored, formula = cell.findtext(f"{namespace}v"), cell.find(f"{namespace}f")
                value = self._value(cell, stored)
                if formula is not None:
                    self._note_formula(formula, column, stored)
                    if stored is None or (not stored and cell.get("t") != "str"):
                        value = UNCALCULATED if value == BLANK else value
                self.builder.put(row, column, value)

    def finish(self) -> Sheet:
        """Libraries that write formulas without calculating them store 0 as each one's value."""
        only_zeros = self.zero_formulas and not self.has_other_results
        if only_zeros and self.package.never_calculated:
            for row, column in self.zero_formulas:
                self.builder.put(row, column, UNCALCULATED)
            return self.builder.build()
        sheet = self.builder.build()
        if only_zeros or (self.zero_formulas and self.package.never_calculated):
            first = cell_reference(*self.zero_formulas[0])
            sheet.notices.append(
                f"formulas that store 0, such as {first}, were read as 0. If the file was never calculated, "
                "recalculate it in Excel and save it"
            )
        return sheet

    def _value(self, cell: Element, stored: str | None) -> Cell:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(rich_text, cell.iterfind("{*}is"))) or stored or BLANK
        if not stored:
            return error_cell("#VALUE!") if kind == "e" else BLANK
        if kind == "n":
            return self._format(cell).apply(float(stored), self.package.epoch)
        if kind == "s":
            return self.package.shared_strings[int(stored)]
        if kind == "b":
            return stored in TRUE
        if kind == "d":
            return _iso_value(stored, self._format(cell), self.package.epoch)
        return error_cell(stored) if kind == "e" else stored

    def _format(self, cell: Element) -> NumberFormat:
        formats, style = self.package.number_formats, int(cell.get("s", 0))
        return formats[style] if style < len(formats) else _GENERAL

    def _note_formula(self, formula: Element, column: int, stored: str | None) -> None:
        # A formula that was filled across is written out in its first cell only.
        if formula.text:
            self.shared_formulas[formula.get("si")] = sum_direction(formula.text, self.row, column)
        direction = self.shared_formulas.get(formula.get("si"))
        self.builder.note_formula(self.row, column, direction)
        if stored == "0":
            self.zero_formulas.append((self.row, column))
        elif stored and direction is None:
            self.has_other_results = True


def _iso_value(stored: str, shown_as: NumberFormat, epoch: datetime) -> Cell:
    """Strict files store dates, times and durations as ISO 8601 text."""
    if duration := _DURATION.fullmatch(stored):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        elapsed = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return -elapsed if duration[1] else elapsed
    try:
        if "-" not in stored[:5]:
            return time.fromisoformat(stored)
        moment = datetime.fromisoformat(stored).replace(tzinfo=None)
    except ValueError:
        return stored
    return moment - epoch if shown_as.kind is FormatKind.DURATION else moment


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, column_number(letters)
