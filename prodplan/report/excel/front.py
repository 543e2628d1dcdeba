"""The sheets that are read from the top down: the Summary, and the Notes."""

from collections.abc import Sequence
from itertools import groupby, zip_longest
from typing import Any

from prodplan.report import palette
from prodplan.report.excel.book import (
    ALARM,
    HEADER,
    LINE_HEIGHT,
    WIDEST_ON_ONE_PAGE,
    Book,
    column_width,
    count_lines,
    write_text,
    write_value,
)
from prodplan.report.excel.rows import Look, cell_looks
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Column, Table, Words
from prodplan.report.wording import count

FIRST_WIDTH = 22
USUAL_WIDTH = 13
PAGE_WIDTH = 98
TALLEST_ROW = 409
BODY_SIZE = 11
MOST_WARNINGS = 3
MOST_ROWS_ON_ONE_PAGE = 70  # more would print too small

BANNERS: dict[Tone, dict[str, Any]] = {
    Tone.GOOD: {"font_color": palette.GOOD, "bg_color": palette.GOOD_TINT},
    Tone.CAUTION: {"font_color": palette.CAUTION, "bg_color": palette.CAUTION_TINT},
    Tone.BAD: {"font_color": palette.ALARM, "bg_color": palette.ALARM_TINT},
}


class Front:
    """A sheet of headings, paragraphs and small tables, each added under the last."""

    def __init__(self, book: Book, title: str, caption: str, tables: Sequence[Table] = ()) -> None:
        self.book = book
        self.widths = _shared_widths(tables)
        self.sheet = book.add_sheet(title, caption, self.widths)
        self.sheet.set_portrait()
        self.row = 0

    def paragraph(self, text: str, *, start: int = 0, padding: int = 2, **looks: Any) -> None:
        style = self.book.style(text_wrap=True, valign="vcenter", align="left", **looks)
        self.sheet.merge_range(self.row, start, self.row, len(self.widths) - 1, "", style)
        write_text(self.sheet, self.row, start, text, style)
        scale = looks.get("font_size", BODY_SIZE) / BODY_SIZE
        lines = count_lines(text, sum(self.widths[start:]) / scale)
        self.sheet.set_row(self.row, min(lines * scale * LINE_HEIGHT + padding, TALLEST_ROW))
        self.row += 1

    def heading(self, text: str) -> None:
        self.gap()
        self.paragraph(text, font_size=13, bold=True, font_color=palette.HEADING)

    def gap(self) -> None:
        self.sheet.set_row(self.row, LINE_HEIGHT / 2)
        self.row += 1

    def points(self, heading: str, points: Sequence[str]) -> None:
        if points:
            self.heading(heading)
        for number, point in enumerate(points, 1):
            self.paragraph(f"{number}.  {point}")

    def table(self, table: Table) -> None:
        self.heading(table.title)
        self.book.write_header(self.sheet, self.row, table.columns, self.widths)
        top, last = self.row + 1, len(self.widths) - 1
        for at, column in enumerate(table.columns):
            styles = self.book.cell_styles(table, column)
            if _runs_on(table, column) and at < last:
                self.sheet.merge_range(self.row, at, self.row, last, column.header, self.book.style(**HEADER))
                for row in range(top, top + len(table)):
                    self.sheet.merge_range(row, at, row, last, "", styles[Look.USUAL])
            for row, (value, look) in enumerate(
                zip(column.values, cell_looks(table, column), strict=True), top
            ):
                write_value(self.sheet, row, at, value, styles[look])
            self.book.highlight(self.sheet, column, (top, at, top + len(table) - 1, at))
        self.row = top + len(table)
        if table.caption:
            self.paragraph(table.caption, font_size=10, font_color=palette.MUTED)

    def contents(self) -> None:
        """Links to the other sheets. Of a run of sheets of one kind, such as the months' lists, the first."""
        self.heading("In this workbook")
        link = self.book.style(font_color=palette.HEADING, underline=1, shrink=True, valign="vcenter")
        for caption, run in groupby(self.book.contents, self.book.contents.__getitem__):
            name, *others = run
            if name != self.sheet.name:
                self.sheet.write_url(self.row, 0, f"internal:'{name}'!A1", link, name)
                more = f" Likewise on the next {count(len(others), 'sheet')}." if others else ""
                self.paragraph(caption + more, start=1, font_color=palette.MUTED)
        if self.row <= MOST_ROWS_ON_ONE_PAGE and sum(self.widths) <= WIDEST_ON_ONE_PAGE:
            self.sheet.fit_to_pages(1, 1)


def add_summary(book: Book, summary: Summary, room_for: Sequence[Table] = ()) -> Front:
    front = Front(book, "Summary", "", [*summary.tables, *room_for])
    front.paragraph(summary.verdict, padding=18, font_size=15, bold=True, indent=1, **BANNERS[summary.tone])
    front.paragraph(f"{summary.title}  ·  {summary.scope}", padding=8, font_color=palette.MUTED)
    for alert in summary.alerts:
        front.paragraph(f"Alert: {alert}", padding=8, indent=1, **ALARM)
    for finding in summary.findings:
        front.paragraph(finding)
    front.points("What to do", summary.actions)
    for table in summary.tables:
        front.table(table)
    return front


def finish_summary(front: Front, summary: Summary) -> None:
    """Once all the sheets are there to link to."""
    front.points("Warnings", summary.warnings[:MOST_WARNINGS])
    if (rest := len(summary.warnings) - MOST_WARNINGS) > 0:
        front.paragraph(f"The Notes sheet has {count(rest, 'more warning')}.", font_color=palette.MUTED)
    front.contents()


def add_notes(book: Book, summary: Summary) -> None:
    notes = Front(book, "Notes", "The warnings, and the assumptions behind every figure.")
    notes.points("Warnings", summary.warnings)
    notes.points("Assumptions", summary.assumptions)


def _runs_on(table: Table, column: Column) -> bool:
    """Prose at the end of a row takes all the columns that are left, instead of widening one."""
    return isinstance(column, Words) and column.wraps and column is table.columns[-1]


def _shared_widths(tables: Sequence[Table]) -> list[float]:
    """Tables lie one under another, so each column is as wide as its widest use."""
    needs = [
        [USUAL_WIDTH if _runs_on(table, column) else column_width(table, column) for column in table.columns]
        for table in tables
    ]
    widths = [max(uses) for uses in zip_longest([FIRST_WIDTH, USUAL_WIDTH, USUAL_WIDTH], *needs, fillvalue=0)]
    with_prose = [
        sum(widths[: len(table.columns) - 1]) + column_width(table, table.columns[-1]) for table in tables
    ]
    widths[-1] += max(max(with_prose, default=0) - sum(widths), 0)
    share = max(PAGE_WIDTH - sum(widths), 0) / (len(widths) - 1)
    return [widths[0], *(width + share for width in widths[1:])]
