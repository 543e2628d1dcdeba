"""A workbook in the house style: sheets set up for printing, and tables with frozen, filtered headers."""

import math
import re
from collections.abc import Sequence
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from prodplan.arrays import Ints
from prodplan.report import palette
from prodplan.report.excel.rows import Look, SizedTable, fit_in_cell, save_with_rows
from prodplan.report.table import NOTHING, UNLIMITED, Column, Kind, Numbers, Table, Words
from prodplan.report.text import shorten, visible

MOST_ROWS = 1_048_575  # under the header
LONGEST_SHEET_NAME = 31
LONGEST_PAGE_HEADING = 50
LONGEST_FOOTNOTE = 240
WIDEST_COLUMN = 60
WIDEST_PROSE = 100
WIDEST_PORTRAIT = 125
WIDEST_ON_ONE_PAGE = 210
FILTER_BUTTON_WIDTH = 3
MARGIN, MARGIN_WIDTH = "_W_)", 3  # blank space in a number format, to line figures up with their header
LETTERS_PER_DIGIT = 1.08  # widths count digits, and running text is narrower
LINE_HEIGHT = 15
TALLEST_ROW = 409
A4 = 9
OVER_REGULAR_HOURS = 1.005  # the least that shows as more than 100%
# A fixed date, so that the same plan is the same file.
CREATED = datetime(2000, 1, 1)

HEADER = {
    "bold": True,
    "font_color": "white",
    "bg_color": palette.HEADING,
    "text_wrap": True,
    "valign": "top",
}
RULED = {"bottom": 1, "bottom_color": palette.RULE, "valign": "top"}
ALARM: dict[str, Any] = {"bold": True, "font_color": palette.ALARM, "bg_color": palette.ALARM_TINT}
CAUTION = {"bold": True, "font_color": palette.CAUTION, "bg_color": palette.CAUTION_TINT}
LOOKS: dict[Look, dict[str, Any]] = {
    Look.USUAL: {},
    Look.TOTAL: {"bold": True, "bg_color": palette.BAND},
    Look.MARKED: {"italic": True, "bg_color": palette.CAUTION_TINT},
}


class Book:
    def __init__(self, title: str) -> None:
        self.title = title
        self.contents: dict[str, str] = {}  # what each sheet holds
        self._layout = BytesIO()
        self.workbook = Workbook(self._layout, {"in_memory": True})
        self.workbook.set_properties({"title": shorten(visible(title), 255), "created": CREATED})
        self._styles: dict[frozenset[tuple[str, Any]], Format] = {}
        self._tables: dict[int, SizedTable] = {}

    def style(self, **looks: Any) -> Format:
        key = frozenset(looks.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(looks)
        return self._styles[key]

    def add_sheet(self, title: str, caption: str, widths: Sequence[float]) -> Worksheet:
        sheet = self.workbook.add_worksheet(self._free_name(title))
        self.contents[sheet.name] = caption
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        sheet.hide_gridlines(2)
        sheet.set_paper(A4)
        sheet.set_margins(left=0.5, right=0.5, top=0.8, bottom=0.7)
        # A line's left and right parts print over each other if they meet, so a long caption stands alone.
        heading = (
            f'&"-,Bold"{_page_heading(title, LONGEST_SHEET_NAME)}&"-,Regular"  ·  {_page_heading(self.title)}'
        )
        sheet.set_header(f"&L{heading}&RPage &P of &N")
        sheet.set_footer(f"&L&8 {_page_heading(caption, LONGEST_FOOTNOTE)}")
        if sum(widths) > WIDEST_PORTRAIT:
            sheet.set_landscape()
        if sum(widths) <= WIDEST_ON_ONE_PAGE:
            sheet.fit_to_pages(1, 0)
        else:
            sheet.set_print_scale(70)
            sheet.repeat_columns(0)
        return sheet

    def add_table(self, table: Table) -> Worksheet:
        """The table on a sheet of its own, which is returned. Rows past Excel's last go on further sheets."""
        first, *_ = [
            self._add_rows(table[start : start + MOST_ROWS]) for start in range(0, len(table) or 1, MOST_ROWS)
        ]
        return first

    def write_header(
        self, sheet: Worksheet, row: int, columns: Sequence[Column], widths: Sequence[float]
    ) -> None:
        for at, column in enumerate(columns):
            # The indent keeps a header clear of its filter button.
            place = {"align": "right", "indent": 2} if isinstance(column, Numbers) else {}
            write_text(sheet, row, at, column.header, self.style(**HEADER, **place))
        lines = max(
            count_lines(column.header, width - FILTER_BUTTON_WIDTH)
            for column, width in zip(columns, widths, strict=False)
        )
        sheet.set_row(row, LINE_HEIGHT * lines + 3)

    def add_header(
        self, sheet: Worksheet, columns: Sequence[Column], widths: Sequence[float], rows: int
    ) -> None:
        """The first row: frozen, printed on every page, and with filters over the `rows` below it."""
        self.write_header(sheet, 0, columns, widths)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, rows, len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, rows, len(columns) - 1)})

    def cell_style(self, table: Table, column: Column, **looks: Any) -> Format:
        if isinstance(column, Words):
            # As text, a code such as 00123 stays what it is even when the cell is edited.
            own = {"text_wrap": True} if column.wraps else {"num_format": "@"}
        else:
            own = {"num_format": _number_format(column, table.decimals[column.kind]), "align": "right"}
        return self.style(**(RULED | own | looks))

    def cell_styles(self, table: Table, column: Column) -> list[Format]:
        """One for each Look."""
        return [self.cell_style(table, column, **LOOKS[look]) for look in Look]

    def highlight(self, sheet: Worksheet, column: Column, cells: tuple[int, int, int, int]) -> None:
        """Make bad news, and loads that take overtime, stand out where the column is written."""
        if isinstance(column, Words):
            rules = [("==", f'"{word}"', ALARM) for word in column.alarming]
        elif column.kind is Kind.LOAD:
            rules = [(">", str(OVER_REGULAR_HOURS), CAUTION)]
        else:
            rules = [(">", "0", ALARM)] if column.alarming else []
        for criteria, value, looks in rules:
            rule = {"type": "cell", "criteria": criteria, "value": value, "format": self.style(**looks)}
            sheet.conditional_format(*cells, rule)

    def save(self, path: Path) -> None:
        self.workbook.close()
        save_with_rows(self._layout, self._tables, path)

    def _add_rows(self, table: Table) -> Worksheet:
        widths = [column_width(table, column) for column in table.columns]
        sheet = self.add_sheet(table.title, table.caption, widths)
        self.add_header(sheet, table.columns, widths, len(table))
        for at, column in enumerate(table.columns):
            for look, style in enumerate(self.cell_styles(table, column)):
                sheet.write_blank(1 + look, at, None, style)
            self.highlight(sheet, column, (1, at, len(table), at))
        sheet.set_h_pagebreaks([1 + row for row in table.page_starts])
        self._tables[len(self.contents)] = SizedTable(table, _row_heights(table, widths))
        return sheet

    def _free_name(self, title: str) -> str:
        name = re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", "-", visible(title))
        taken = {used.casefold() for used in self.contents}
        endings = ("", *(f" ({number})" for number in range(2, len(taken) + 2)))
        choices = (name[: LONGEST_SHEET_NAME - len(ending)] + ending for ending in endings)
        return next(choice for choice in choices if choice.casefold() not in taken)


def write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
    # XlsxWriter would take text of the form <r>…</r> for its own markup.
    sheet.write_string(row, column, fit_in_cell(f"{text} " if text.endswith("</r>") else text), style)


def write_value(sheet: Worksheet, row: int, column: int, value: str | float, style: Format) -> None:
    if isinstance(value, str):
        write_text(sheet, row, column, value, style)
    elif math.isfinite(value):
        sheet.write_number(row, column, value, style)
    elif math.isinf(value):
        write_text(sheet, row, column, UNLIMITED, style)
    else:
        sheet.write_blank(row, column, None, style)


def count_lines(text: str, width: float) -> int:
    """How many lines the text takes when wrapped. Excel does not fit the height of merged cells itself."""
    lines, used = 1, -1
    for word in text.split():
        used += 1 + len(word)
        if used > LETTERS_PER_DIGIT * width and used > len(word):
            lines, used = lines + 1, len(word)
    return lines


def content_width(table: Table, column: Column) -> float:
    if isinstance(column, Words):
        widest = WIDEST_PROSE if column.wraps else WIDEST_COLUMN
        return min(1.1 * max(map(len, column.values), default=0) + 2, widest)
    largest = np.abs(column.values[np.isfinite(column.values)]).max(initial=0)
    digits = len(f"{100 * largest if column.kind.is_percent else largest:+,.0f}")
    in_words = len(UNLIMITED) if np.isinf(column.values).any() else 0
    return max(digits + table.decimals[column.kind] + 1, in_words) + MARGIN_WIDTH


def column_width(table: Table, column: Column) -> float:
    # A header may wrap, but only between words and to about two lines.
    longest_word = max((len(word) for word in column.header.split()), default=0)
    header = max(longest_word, len(column.header) // 2 + 1, 5)
    return max(content_width(table, column), min(header + FILTER_BUTTON_WIDTH + 2, WIDEST_COLUMN))


def _row_heights(table: Table, widths: Sequence[float]) -> Ints:
    """A row with wrapped prose is given its height, since not every program fits it before printing."""
    lines = np.ones(len(table), np.int64)
    for column, width in zip(table.columns, widths, strict=True):
        if isinstance(column, Words) and column.wraps:
            taken = {
                text: count_lines(text, width) if len(text) > width else 1 for text in set(column.values)
            }
            lines = np.maximum(
                lines, np.fromiter(map(taken.__getitem__, column.values), np.int64, len(table))
            )
    return np.where(lines > 1, np.minimum(LINE_HEIGHT * lines, TALLEST_ROW), 0)


def _number_format(column: Numbers, decimals: int) -> str:
    digits = f"#,##0{'.' if decimals else ''}{'0' * decimals}{'%' if column.kind.is_percent else ''}"
    forms = (f"{'+' if column.signed else ''}{digits}", f"-{digits}", f'"{NOTHING}"', "@")
    return ";".join(form + MARGIN for form in forms)


def _page_heading(text: str, longest: int = LONGEST_PAGE_HEADING) -> str:
    """An ampersand starts a code unless it is doubled, and then counts twice toward Excel's limit."""
    return shorten(visible(text), max(longest - text.count("&"), longest // 2)).replace("&", "&&")
