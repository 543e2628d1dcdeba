"""The Machines sheet: for each machine its hours with the months across, and a chart of them."""

import numpy as np
from xlsxwriter.chart import Chart

from prodplan.report import palette
from prodplan.report.excel.book import Book, column_width, write_text, write_value
from prodplan.report.excel.charts import axis, line, new_chart, place_chart
from prodplan.report.machine_hours import MachineHours
from prodplan.report.table import Column, Kind, Numbers, Table, Words, across

CHART_ROWS = 14
CHART_WIDTH = 78  # in characters, as columns are
MOST_MONTHS_BESIDE_CHART = 6
PAGE_ROWS = 32
LABEL_COLUMNS = 2


def add_machines(book: Book, hours: MachineHours) -> None:
    _MachinesSheet(book, hours).fill()


class _MachinesSheet:
    def __init__(self, book: Book, hours: MachineHours) -> None:
        self.book, self.hours = book, hours
        self.figures = hours.measures
        self.months = hours.figures.months
        self.header = _header(hours, self.months)
        self.widths = [column_width(self.header, column) for column in self.header.columns]
        self.chart_is_beside = len(self.months) <= MOST_MONTHS_BESIDE_CHART
        room_for_chart = [2, CHART_WIDTH] if self.chart_is_beside and hours.charted else []
        self.sheet = book.add_sheet(self.header.title, self.header.caption, self.widths + room_for_chart)

    def fill(self) -> None:
        self.sheet.set_landscape()
        top, page_top, breaks = 1, 1, []
        for machine in range(len(self.hours.figures.machines)):
            self._write_figures(machine, top)
            end = top + len(self.figures)
            if machine in self.hours.charted:
                end = max(end, self._add_chart(machine, top))
            if end - page_top > PAGE_ROWS and top > page_top:
                breaks.append(page_top := top)
            top = end + 1
        self.book.add_header(self.sheet, self.header.columns, self.widths, top - 2)
        self.sheet.freeze_panes(1, LABEL_COLUMNS)
        self.sheet.set_h_pagebreaks(breaks)

    def _write_figures(self, machine: int, top: int) -> None:
        table, span = Table("", self.figures), len(self.months)
        for row, figure in enumerate(self.figures, top):
            looks = {"bold": True, "bg_color": palette.BAND} if row == top else {}
            labels = (self.hours.figures.machines[machine], figure.header)
            for at, label in enumerate(labels):
                write_text(
                    self.sheet, row, at, label, self.book.cell_style(table, self.header.columns[0], **looks)
                )
            style = self.book.cell_style(table, figure, **looks)
            for at, value in enumerate(figure.values[machine], LABEL_COLUMNS):
                write_value(self.sheet, row, at, value, style)
            self.book.highlight(self.sheet, figure, (row, LABEL_COLUMNS, row, LABEL_COLUMNS + span - 1))

    def _add_chart(self, machine: int, top: int) -> int:
        """Returns the row under the chart."""
        chart = self._chart(machine, top)
        if self.chart_is_beside:
            place_chart(self.sheet, chart, top, len(self.widths) + 1, CHART_WIDTH - 1, CHART_ROWS)
            return top + CHART_ROWS
        row = top + len(self.figures) + 1
        place_chart(self.sheet, chart, row, LABEL_COLUMNS, sum(self.widths[LABEL_COLUMNS:]), CHART_ROWS)
        return row + CHART_ROWS

    def _chart(self, machine: int, top: int) -> Chart:
        name, last = self.sheet.name, LABEL_COLUMNS + len(self.months) - 1
        rows = {figure: row for row, figure in enumerate(self.figures, top)}

        def series(figure: Numbers) -> dict[str, object]:
            row = rows[figure]
            return {
                "name": [name, row, 1],
                "categories": [name, 0, LABEL_COLUMNS, 0, last],
                "values": [name, row, LABEL_COLUMNS, row, last],
            }

        chart = new_chart(self.book, {"type": "column", "subtype": "stacked"}, [name, top, 0])
        for band in self.hours.bands:
            chart.add_series(series(band.hours) | {"fill": {"color": band.colour}, "gap": 70})
        limits = self.book.workbook.add_chart({"type": "line"})
        limits.add_series(series(self.hours.regular) | line(palette.HEADING, "solid", "diamond"))
        all_hours = self.hours.figures.all_hours[machine]
        if np.isfinite(all_hours).all() and (all_hours > self.hours.figures.regular_hours[machine]).any():
            limits.add_series(series(self.hours.allowed) | line(palette.ALARM, "dash", "triangle"))
        chart.combine(limits)
        chart.set_x_axis(axis() | {"text_axis": True})
        chart.set_y_axis(axis("Hours", "#,##0") | {"min": 0})
        return chart


def _header(hours: MachineHours, months: tuple[str, ...]) -> Table:
    """Stands in for the sheet's columns, to size them."""
    figures = hours.measures
    values = np.concatenate([figure.values for figure in figures]).reshape(-1, len(months))
    columns: list[Column] = [
        Words("Machine", hours.figures.machines),
        Words("Figure", [figure.header for figure in figures]),
        *across(months, values, Kind.RATE),
    ]
    return Table("Machines", columns, "Each machine's load against its regular hours and overtime limits.")
