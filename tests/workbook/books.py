"""A small clean workbook as lists of rows, and ways to save it. Tests change the rows before saving."""

import csv
import zipfile
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from prodplan.plant.faults import PlantError
from prodplan.workbook.reader import read_plant

MONTHS = ["2026-11", "2026-12", "2027-01", "2027-02"]


@dataclass(frozen=True)
class Shown:
    """A value with a number format."""

    value: object
    number_format: str


@dataclass(frozen=True)
class Formula:
    text: str
    stored: object = 0


@dataclass(frozen=True)
class Merged:
    value: object
    rows: int = 1
    columns: int = 1


def clean_book():
    return {
        "Parts": [
            ["part", "description", "unit_cost", "opening_stock"],
            ["A-1", "Axle", 13.75, 10],
            ["B-2", "Bearing cap, ø40", 1234.5, None],
            ["C-3", "Câmara", 12, 5],
        ],
        "Machines": [
            ["machine", "regular_hours", "utilization", "hours_per_day", "saturday_limit"],
            ["Lathe", 160, None, None, 16],
            ["Mill", None, 0.75, 8, "unlimited"],
        ],
        "Routing": [
            ["part", "machine", "hours_per_unit"],
            ["A-1", "Lathe", 0.75],
            ["A-1", "Mill", 0.25],
            ["B-2", "Lathe", 0.5],
            ["C-3", "Mill", 0.1],
        ],
        "Demand": [
            ["part", *MONTHS],
            ["A-1", 40, 60, 0, 25],
            ["B-2", 10, 20, 30, 45],
            ["C-3", 1234, 70, 80, 90],
        ],
        "Calendar": [["month", "working_days"], *map(list, zip(MONTHS, [21, 18, 20, 19], strict=True))],
        "Parts by month": [["part", "month", "receipts"], ["B-2", MONTHS[2], 15]],
        "Settings": [["setting", "value"], ["holding_rate", 0.02], ["saturday_cost", 30]],
    }


def with_months(book, in_demand, elsewhere=None):
    spelled = dict(zip(MONTHS, elsewhere or in_demand, strict=True))
    book["Demand"][0][1:] = in_demand
    for name in ("Calendar", "Parts by month"):
        book[name] = [[spelled.get(cell, cell) for cell in row] for row in book[name]]
    return book


def demand_as_list(rows):
    (_, *months), *body = rows
    lines = [[part, *pair] for part, *row in body for pair in zip(months, row, strict=True)]
    return [["part", "month", "quantity"], *lines]


def add_column(rows, title, *values):
    for row, value in zip(rows, [title, *values, *[None] * len(rows)], strict=False):
        row.append(value)


def rename(book, old, new):
    """Gives a part or a machine another name in every sheet."""
    for rows in book.values():
        rows[1:] = [[new if cell == old else cell for cell in row] for row in rows[1:]]


def essence(plant):
    return plant.model_dump(
        exclude={"name", "notices", "alerts", "source", "columns_taken", "stale_scenarios"}
    )


def refused(path):
    with pytest.raises(PlantError) as caught:
        read_plant(path)
    return caught.value


def filled_cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def save_xlsx(book, path, touch=None, **options):
    """`touch` gets the XlsxWriter workbook before it is closed."""
    options = {"strings_to_formulas": False, "default_date_format": "mmm-yy", "in_memory": True} | options
    with xlsxwriter.Workbook(path, options) as file:
        for name, rows in book.items():
            sheet = file.add_worksheet(name)
            for r, c, cell in filled_cells(rows):
                if isinstance(cell, Merged):
                    sheet.merge_range(r, c, r + cell.rows - 1, c + cell.columns - 1, "")
                    sheet.write(r, c, cell.value)
                elif isinstance(cell, Formula):
                    sheet.write_formula(r, c, cell.text, None, cell.stored)
                elif isinstance(cell, Shown):
                    sheet.write(r, c, cell.value, file.add_format({"num_format": cell.number_format}))
                else:
                    sheet.write(r, c, cell)
        if touch:
            touch(file)
    return path


def save_xls(book, path):
    file = xlwt.Workbook(encoding="utf-8")
    for name, rows in book.items():
        sheet = file.add_sheet(name)
        for r, c, cell in filled_cells(rows):
            cell = Shown(cell, "mmm-yy") if isinstance(cell, date) else cell
            if isinstance(cell, Merged):
                sheet.write_merge(r, r + cell.rows - 1, c, c + cell.columns - 1, cell.value)
            elif isinstance(cell, Shown):
                sheet.write(r, c, cell.value, xlwt.easyxf(num_format_str=cell.number_format))
            else:
                sheet.write(r, c, xlwt.Formula(cell.text[1:]) if isinstance(cell, Formula) else cell)
    file.save(str(path))
    return path


def save_csv(book, folder, delimiter=",", encoding="utf-8", decimal="."):
    def as_text(cell):
        return repr(cell).replace(".", decimal) if isinstance(cell, float) else cell

    folder.mkdir(exist_ok=True)
    for name, rows in book.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(map(as_text, row) for row in rows)
    return folder


def save_ods(book, path):
    def as_xml(cell):
        if cell is None:
            return "<table:table-cell/>"
        if isinstance(cell, str):
            text = f"<text:p>{escape(cell)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        if isinstance(cell, Formula):
            return f'<table:table-cell table:formula="of:{cell.text}"/>'
        kind, attribute = ("date", "date-value") if isinstance(cell, date) else ("float", "value")
        return f'<table:table-cell office:value-type="{kind}" office:{attribute}="{cell}"/>'

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(as_xml, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in book.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{tables}</office:document-content>"
        )
    return path


def rewrite_members(path, change):
    """Passes the name and the bytes of each member of the archive through `change`."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, change(name, content))
    return path
