"""The heat map: each cell is a load, coloured and marked in a word by how hard the machine is pressed."""

import math
from typing import Any

from prodplan.report import palette
from prodplan.report.excel.book import HEADER, Book, write_text
from prodplan.report.excel.front import Front
from prodplan.report.machine_hours import MachineHours, Pressure
from prodplan.report.table import Table, Words

TITLE = "Load as a share of regular hours"
MOST_MONTHS_ACROSS = 13
WIDEST_CELL = "100% overtime"
LOOKS: dict[Pressure, dict[str, Any]] = {
    Pressure.ROOM: {"bg_color": palette.ROOM},
    Pressure.BUSY: {"bg_color": palette.BUSY},
    Pressure.OVERTIME: {"bg_color": palette.OVERTIME},
    Pressure.FULL: {"bg_color": palette.FULL, "bold": True},
    Pressure.SHORT: {"bg_color": palette.ALARM, "bold": True, "font_color": "white"},
}
CELL = {"align": "center", "border": 1, "border_color": "white", "shrink": True}


def heat_outline(hours: MachineHours) -> Table:
    """Stands in for the heat map, to size a sheet's columns."""
    months = hours.figures.months[: len(hours.spans(MOST_MONTHS_ACROSS)[0])]
    return Table(
        TITLE, [Words("Machine", hours.figures.machines), *(Words(m, [WIDEST_CELL[2:]]) for m in months)]
    )


def add_heat_sheet(book: Book, hours: MachineHours) -> None:
    front = Front(
        book, "Load", "Where machines take overtime, are full, or lack hours.", [heat_outline(hours)]
    )
    if len(hours.figures.months) > MOST_MONTHS_ACROSS // 2:
        front.sheet.set_landscape()
    add_heat_map(front, hours)


def add_heat_map(front: Front, hours: MachineHours) -> None:
    book, sheet, figures = front.book, front.sheet, hours.figures
    front.heading(TITLE)
    for span in hours.spans(MOST_MONTHS_ACROSS):
        write_text(sheet, front.row, 0, "Machine", book.style(**HEADER))
        for at, month in enumerate(span, 1):
            write_text(sheet, front.row, at, figures.months[month], book.style(**HEADER, align="center"))
        for machine, name in enumerate(figures.machines):
            row = front.row + 1 + machine
            write_text(sheet, row, 0, name, book.style(num_format="@"))
            for at, month in enumerate(span, 1):
                cell, share = hours.heat[machine][month], hours.share[machine, month]
                mark = "" if cell.pressure is Pressure.ROOM else f" {cell.pressure}"
                style = book.style(**CELL, **LOOKS[cell.pressure], num_format=f'0%"{mark}"' if mark else "0%")
                if math.isfinite(share):
                    sheet.write_number(row, at, share, style)
                else:
                    write_text(sheet, row, at, cell.size + mark, style)
        front.row += 1 + len(figures.machines)
        front.gap()
    if legend := [f"{level.capitalize()}: {meaning}." for level, meaning in hours.legend.items()]:
        front.paragraph(" ".join(legend), font_size=10, font_color=palette.MUTED)
