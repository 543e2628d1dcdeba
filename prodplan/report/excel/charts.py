"""The house style of the workbooks' native charts."""

from typing import Any

from xlsxwriter.chart import Chart
from xlsxwriter.worksheet import Worksheet

from prodplan.report import palette
from prodplan.report.excel.book import Book

PIXELS_PER_CHARACTER = 7
PIXELS_PER_ROW = 20
MOVES_AND_SIZES_WITH_CELLS = 1
SMALL_PRINT = {"size": 9, "color": palette.MUTED, "bold": False}


def new_chart(book: Book, kind: dict[str, str], title: str | list[Any]) -> Chart:
    """A title that a user wrote must be given as its cell, or it could be taken for a formula."""
    chart = book.workbook.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": palette.HEADING}})
    chart.set_legend({"position": "bottom", "font": SMALL_PRINT})
    chart.set_chartarea({"border": {"color": palette.RULE}})
    chart.show_hidden_data()
    return chart


def axis(name: str | None = None, number_format: str | None = None) -> dict[str, Any]:
    """An axis with a number format holds figures, and gets grid lines."""
    return {
        "name": name,
        "name_font": SMALL_PRINT,
        "num_font": SMALL_PRINT,
        "num_format": number_format,
        "line": {"color": palette.RULE},
        "major_gridlines": {"visible": bool(number_format), "line": {"color": palette.RULE, "width": 0.5}},
    }


def line(colour: str, dash: str, marker: str) -> dict[str, Any]:
    return {
        "line": {"color": colour, "width": 1.5, "dash_type": dash},
        "marker": {"type": marker, "size": 5, "fill": {"color": colour}, "border": {"color": colour}},
    }


def place_chart(sheet: Worksheet, chart: Chart, row: int, column: int, width: float, rows: int) -> None:
    chart.set_size({"width": int(width * PIXELS_PER_CHARACTER), "height": rows * PIXELS_PER_ROW})
    sheet.insert_chart(row, column, chart, {"object_position": MOVES_AND_SIZES_WITH_CELLS})
