"""The workbook of a what-if study."""

from pathlib import Path

from prodplan.report import palette
from prodplan.report.excel.book import Book
from prodplan.report.excel.charts import axis, line, new_chart, place_chart
from prodplan.report.excel.front import add_notes, add_summary, finish_summary
from prodplan.report.study.content import StudyContent
from prodplan.report.table import Table

CHART_WIDTH, CHART_ROWS = 95, 18


def write_study_workbook(content: StudyContent, path: Path, *, schedules: bool) -> None:
    book = Book(content.summary.title)
    front = add_summary(book, content.summary)
    if content.tradeoff:
        _add_tradeoff(book, content.tradeoff)
    for table in content.details:
        book.add_table(table)
    add_notes(book, content.summary)
    for table in content.schedules() if schedules else ():
        book.add_table(table)
    finish_summary(front, content.summary)
    book.save(path)


def _add_tradeoff(book: Book, table: Table) -> None:
    sheet = book.add_table(table)
    share, cost, *_ = table.columns
    chart = new_chart(
        book,
        {"type": "scatter", "subtype": "straight_with_markers"},
        f"{cost.header} against the overtime allowed",
    )
    series = {
        "name": [sheet.name, 0, 1],
        "categories": [sheet.name, 1, 0, len(table), 0],
        "values": [sheet.name, 1, 1, len(table), 1],
        # The rows reach the sheet later, so the chart cannot read its stored values from there.
        "categories_data": list(share.values),
        "values_data": list(cost.values),
    }
    chart.add_series(series | line(palette.HEADING, "solid", "circle"))
    chart.set_legend({"none": True})
    chart.set_x_axis(axis(share.header, "0%"))
    chart.set_y_axis(axis(cost.header, "#,##0"))
    place_chart(sheet, chart, 1, len(table.columns) + 1, CHART_WIDTH, CHART_ROWS)
    sheet.set_landscape()
