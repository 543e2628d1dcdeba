"""Reads the .xls files of Excel 97 to 2003."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

from prodplan.workbook.formats.number_formats import BUILT_IN, EPOCH_1900, EPOCH_1904, number_format
from prodplan.workbook.sheet import BLANK, UNCALCULATED, Cell, Sheet, SheetBuilder, error_cell

# The author record as only xlwt writes it. That library stores "" as the value of every formula.
_WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None"


def open_xls(content: bytes) -> dict[str, Callable[[], Sheet]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    empty_result = UNCALCULATED if _WRITTEN_BY_XLWT in content else BLANK
    return {name: partial(_read_sheet, book, name, empty_result) for name in book.sheet_names()}


def _read_sheet(book: Any, name: str, empty_result: Cell) -> Sheet:
    sheet, builder = book.sheet_by_name(name), SheetBuilder(name)
    for row in range(sheet.nrows):
        builder.expect(sheet.row_len(row))
        for column, cell in enumerate(sheet.row(row)):
            builder.put(row, column, _value(book, cell, empty_result))
    builder.merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    builder.hidden_rows = [range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden]
    builder.hidden_columns = [range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden]
    return builder.build()


def _value(book: Any, cell: Any, empty_result: Cell) -> Cell:
    import xlrd

    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        code = getattr(book.format_map.get(key), "format_str", None) or BUILT_IN.get(key, "General")
        return number_format(code).apply(cell.value, EPOCH_1904 if book.datemode else EPOCH_1900)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return cell.value or empty_result
    return BLANK
