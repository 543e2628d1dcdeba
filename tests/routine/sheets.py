"""Small workbooks for the tests of the month's routine."""

import json

import openpyxl

SATURDAYS = {"Lathe": {"saturday_limit": 20, "saturday_cost": 5, "sunday_cost": 9}}


def write_sheets(path, **sheets):
    """Underscores in a sheet's name are spaces."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def edit_cells(path, title, **cells):
    book = openpyxl.load_workbook(path)
    for name, value in cells.items():
        book[title][name] = value
    book.save(path)


def rows_of(path, title):
    return [list(row) for row in openpyxl.load_workbook(path)[title].values]


def document(result):
    return json.loads(result.stdout)


def said(result):
    """With no line breaks."""
    return " ".join(result.output.split())
