"""The Machines sheet: for each machine its hours with the months across, and a chart of them."""

from itertools import pairwise

import numpy as np
from xlsxwriter.chart import Chart

from prodplan.report import palette
from prodplan.report.excel.book import (
    HEADER,
    LINE_HEIGHT,
    Book,
    column_width,
    content_width,
    count_lines,
    write_text,
    write_value,
)
from prodplan.report.excel.charts import axis, line, new_chart, place_chart
from prodplan.report.machine_hours import MachineHours
from prodplan.report.scale import round_ticks
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across

CHART_ROWS = 13
CHART_WIDTH = 58  # in characters, as columns are
MOST_MONTHS_BESIDE_CHART = 4
MOST_MONTHS_ON_ONE_PAGE, MOST_MONTHS_ON_EACH_PAGE = 13, 9
LABEL_COLUMNS = 2
LABEL_WIDTH, NARROWEST_MONTH = 26, 9
PAGE_WIDTH, PAGE_HEIGHT = 770, 450  # in points: A4 on its side within the margins, less a few tall rows
POINTS_PER_CHARACTER = 5.6
WIDEST_FONT = 1.33  # against Calibri, where that is not installed
SMALLEST_PERCENT = 10


def add_machines(book: Book, hours: MachineHours) -> None:
    _MachinesSheet(book, hours).fill()


class _MachinesSheet:
    """In print, a machine's figures and their chart share a page. A long horizon goes on over several."""

    def __init__(self, book: Book, hours: MachineHours) -> None:
        self.book, self.hours = book, hours
        self.measures = Table("", hours.measures)
        is_long = len(hours.figures.months) > MOST_MONTHS_ON_ONE_PAGE
        self.spans = hours.spans(MOST_MONTHS_ON_EACH_PAGE if is_long else MOST_MONTHS_ON_ONE_PAGE)
        self.header = _header(hours)
        machine, _, *months = self.header.columns
        self.widths = [column_width(self.header, machine), LABEL_WIDTH]
        self.widths += [
            max(content_width(self.header, m), len(m.header) + 2, NARROWEST_MONTH) for m in months
        ]
        self.chart_is_beside = len(hours.figures.months) <= MOST_MONTHS_BESIDE_CHART
        self.room_for_chart = [2, CHART_WIDTH] if self.chart_is_beside and hours.charted else []
        self.sheet = book.add_sheet(self.header.title, self.header.caption, self.widths + self.room_for_chart)

    def fill(self) -> None:
        tops = [1]
        for machine in range(len(self.hours.figures.machines)):
            self._write_figures(machine, tops[-1])
            end = tops[-1] + len(self.hours.measures)
            if machine in self.hours.charted:
                end = max(end, self._add_charts(machine, tops[-1]))
            tops.append(end + 1)
        self.book.add_header(self.sheet, self.header.columns[:LABEL_COLUMNS], self.widths, tops[-1] - 2)
        for at, month in enumerate(self.hours.figures.months, LABEL_COLUMNS):
            write_text(self.sheet, 0, at, month, self.book.style(**HEADER, align="center"))
        self.sheet.freeze_panes(1, LABEL_COLUMNS)
        self._set_up_pages(tops)

    def _set_up_pages(self, tops: list[int]) -> None:
        widths = self.widths[: LABEL_COLUMNS + len(self.spans[0])] + self.room_for_chart
        scale = min(PAGE_WIDTH / (POINTS_PER_CHARACTER * sum(widths)), 1)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        if len(self.spans) > 1:
            # Excel ignores breaks between columns when it fits them to pages, so the scale is our own.
            scale /= WIDEST_FONT
            self.sheet.set_print_scale(max(int(100 * scale), SMALLEST_PERCENT))
            self.sheet.set_v_pagebreaks([LABEL_COLUMNS + span.start for span in self.spans[1:]])
            self.sheet.repeat_columns(0, LABEL_COLUMNS - 1)
            self.sheet.print_across()
        breaks = [tops[0]]
        for top, end in pairwise(tops):
            if LINE_HEIGHT * (end - breaks[-1] + 1) * scale > PAGE_HEIGHT and top > breaks[-1]:
                breaks.append(top)
        self.sheet.set_h_pagebreaks(breaks[1:])

    def _write_figures(self, machine: int, top: int) -> None:
        book, last = self.book, len(self.widths) - 1
        for row, measure in enumerate(self.hours.measures, top):
            looks = {"bold": True, "bg_color": palette.BAND} if row == top else {}
            style = book.cell_style(self.header, self.header.columns[0], **looks, text_wrap=True)
            if (lines := count_lines(measure.header, LABEL_WIDTH)) > 1:
                self.sheet.set_row(row, lines * LINE_HEIGHT)
            for at, label in enumerate((self.hours.figures.machines[machine], measure.header)):
                write_text(self.sheet, row, at, label, style)
            style = book.cell_style(self.measures, measure, **looks)
            for at, value in enumerate(measure.values[machine].tolist(), LABEL_COLUMNS):
                write_value(self.sheet, row, at, value, style)
            book.highlight(self.sheet, measure, (row, LABEL_COLUMNS, row, last))

    def _add_charts(self, machine: int, top: int) -> int:
        """Returns the row under them."""
        if self.chart_is_beside:
            chart = self._chart(machine, top, self.spans[0])
            place_chart(self.sheet, chart, top, len(self.widths) + 1, CHART_WIDTH - 1, CHART_ROWS)
            return top + CHART_ROWS
        row = top + len(self.hours.measures) + 1
        for span in self.spans:
            first = 0 if len(self.spans) == 1 else LABEL_COLUMNS + span.start
            width = sum(self.widths[first : LABEL_COLUMNS + span.stop])
            place_chart(self.sheet, self._chart(machine, top, span), row, first, width, CHART_ROWS)
        return row + CHART_ROWS

    def _chart(self, machine: int, top: int, span: range) -> Chart:
        hours, name = self.hours, self.sheet.name
        first, last = LABEL_COLUMNS + span[0], LABEL_COLUMNS + span[-1]

        def series(measure: Numbers) -> dict[str, object]:
            row = top + hours.measures.index(measure)
            return {
                "name": [name, row, 1],
                "categories": [name, 0, first, 0, last],
                "values": [name, row, first, row, last],
            }

        chart = new_chart(self.book, {"type": "column", "subtype": "stacked"}, [name, top, 0])
        for band in hours.bands:
            chart.add_series(series(band.hours) | {"fill": {"color": band.colour}, "gap": 70})
        limits = self.book.workbook.add_chart({"type": "line"})
        limits.add_series(series(hours.regular) | line(palette.HEADING, "solid", "diamond"))
        allowed = hours.allowed.values[machine]
        if np.isfinite(allowed).all() and (allowed > hours.regular.values[machine]).any():
            limits.add_series(series(hours.allowed) | line(palette.ALARM, "dash", "triangle"))
        chart.combine(limits)
        chart.set_x_axis(axis() | {"text_axis": True})
        shared_scale = {"max": round_ticks(0, hours.highest(machine))[-1]} if len(self.spans) > 1 else {}
        chart.set_y_axis(axis("Hours", "#,##0") | {"min": 0} | shared_scale)
        return chart


def _header(hours: MachineHours) -> Table:
    """Stands in for the sheet's columns, to size them."""
    columns: list[Column] = [
        Words("Machine", hours.figures.machines),
        Words("Figure", [measure.header for measure in hours.measures]),
        *across(hours.figures.months, np.vstack([measure.values for measure in hours.measures]), Kind.HOURS),
    ]
    return Table("Machines", columns, "Each machine's load against its regular hours and overtime limits.")
