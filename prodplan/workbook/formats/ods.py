"""Reads the .ods files of LibreOffice and OpenOffice."""

import re
import zipfile
from collections.abc import Callable
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse

from prodplan.workbook.sheet import (
    BLANK,
    ERROR_TEXT,
    UNCALCULATED,
    Cell,
    Formatted,
    Percent,
    Sheet,
    SheetBuilder,
    error_cell,
    sum_direction,
)

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_LONGEST_RUN_OF_SPACES = 100


def open_ods(archive: zipfile.ZipFile) -> dict[str, Callable[[], Sheet]]:
    book: dict[str, Callable[[], Sheet]] = {}
    reader = _TableReader("")
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    reader = _TableReader(element.get(f"{_TABLE}name", ""))
                    book[reader.builder.name] = reader.builder.build
            elif element.tag == f"{_TABLE}table-column":
                reader.read_columns(element)
            elif element.tag == f"{_TABLE}table-row":
                reader.read_rows(element)
                element.clear()
    return book


class _TableReader:
    """One element may stand for any number of equal rows, columns or cells."""

    def __init__(self, name: str) -> None:
        self.builder = SheetBuilder(name)
        self.rows = self.declared_columns = range(0)

    def read_columns(self, element: Element) -> None:
        self.declared_columns = _next_span(self.declared_columns, element, "columns")
        if _is_hidden(element):
            self.builder.hidden_columns.append(self.declared_columns)

    def read_rows(self, element: Element) -> None:
        self.rows = _next_span(self.rows, element, "rows")
        if _is_hidden(element):
            self.builder.hidden_rows.append(self.rows)
        columns = range(0)
        for cell in element:
            columns = _next_span(columns, cell, "columns")
            if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != BLANK:
                self._put(cell, columns, value)

    def _put(self, cell: Element, columns: range, value: Cell) -> None:
        self.builder.expect(len(self.rows) * len(columns))
        height, width = (int(cell.get(f"{_TABLE}number-{axis}-spanned", 1)) for axis in ("rows", "columns"))
        formula = cell.get(f"{_TABLE}formula")
        for row in self.rows:
            for column in columns:
                self.builder.put(row, column, value)
                if height * width > 1:
                    self.builder.merges.append((row, column, row + height - 1, column + width - 1))
                if formula:
                    self.builder.note_formula(row, column, sum_direction(formula, row, column))


def _next_span(before: range, element: Element, axis: str) -> range:
    return range(before.stop, before.stop + int(element.get(f"{_TABLE}number-{axis}-repeated", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = "\n".join(map(_text, paragraphs))
    if f"{_TABLE}formula" in cell.attrib:
        if ERROR_TEXT.fullmatch(shown) and not shown.startswith("###"):
            return error_cell(shown)
        if kind is None and not paragraphs:
            return UNCALCULATED
    if kind in ("float", "currency", "percentage"):
        if (stored := cell.get(f"{_OFFICE}value")) is None:
            return UNCALCULATED
        return Percent(float(stored)) if kind == "percentage" else _number(float(stored), shown)
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time":
        return _duration(cell.attrib[f"{_OFFICE}time-value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return shown or cell.get(f"{_OFFICE}string-value", BLANK)


def _number(value: float, shown: str) -> Cell:
    digits = re.sub(r"\D", "", shown)
    is_code = digits and float(digits) == value and not re.fullmatch(r"0|[1-9][\d\s.,']*", shown)
    return Formatted(value, shown) if is_code else value


def _duration(text: str) -> Cell:
    match = _DURATION.fullmatch(text)
    if match is None:
        return text
    days, hours, minutes, seconds = (float(amount or 0) for amount in match.groups()[1:])
    return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) * (-1 if match[1] else 1)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _LONGEST_RUN_OF_SPACES)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag.endswith("tab") else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
