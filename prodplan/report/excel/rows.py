"""Streams the rows of tables into a finished workbook.

XlsxWriter lays out every sheet, but takes microseconds over each cell, and a large plant has millions.
So a table's sheet ends in one row of styled blanks, and here that pattern row gives way to the real ones.
"""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from prodplan.report.table import UNLIMITED, Column, Table, Words, pick

LONGEST_TEXT = 32_767  # in UTF-16 code units
CELLS_AT_A_TIME = 100_000
BYTES_PER_CELL = 200  # a generous guess
LARGEST_PLAIN_ZIP_ENTRY = 2**31

_PATTERN_ROW = re.compile(r'<row r="2"[^>]*>(.*?)</row>')
_PATTERN_CELL = re.compile(r'<c r="([A-Z]+)2" s="(\d+)"/>')
_LAST_ROW = re.compile(r'(?<=<dimension ref="A1:)([A-Z]+)2')
_PLAIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9 ,./-]*(?<! )")  # most text, which needs no escaping
# What XML cannot carry, and text that would be mistaken for Excel's way of writing it.
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def save_with_rows(layout: BinaryIO, tables: Mapping[int, Table], path: Path) -> None:
    """Copy the workbook `layout` to `path`, filling in the table of each sheet number, counted from 1."""
    by_entry = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}
    with ZipFile(layout) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            table = by_entry.get(name)
            size = BYTES_PER_CELL * len(table) * len(table.columns) if table else 0
            with target.open(name, "w", force_zip64=size > LARGEST_PLAIN_ZIP_ENTRY) as entry:
                content = source.read(name)
                pieces = map(str.encode, _sheet(content.decode(), table)) if table else [content]
                entry.writelines(pieces)


def fit_in_cell(text: str) -> str:
    return text.encode("utf-16-le", "replace")[: 2 * LONGEST_TEXT].decode("utf-16-le", "ignore")


def _sheet(layout: str, table: Table) -> Iterator[str]:
    before, pattern, after = _PATTERN_ROW.split(layout)
    cells = (
        f'<c r="{letters}{{0}}" s="{style}"{{{at}}}'
        for at, (letters, style) in enumerate(_PATTERN_CELL.findall(pattern), 1)
    )
    row = f'<row r="{{0}}">{"".join(cells)}</row>'
    yield _LAST_ROW.sub(rf"\g<1>{len(table) + 1}", before)
    step = max(CELLS_AT_A_TIME // len(table.columns), 1)
    for start in range(0, len(table), step):
        row_numbers = map(str, range(start + 2, start + 2 + step))
        yield "".join(map(row.format, row_numbers, *map(_cell_endings, table[start : start + step].columns)))
    yield after


def _cell_endings(column: Column) -> list[str]:
    """Each cell's XML from after its style on. Values repeat a lot, so each is spelled out once."""
    if isinstance(column, Words):
        endings = {text: _text_ending(text) for text in set(column.values)}
        return [endings[text] for text in column.values]
    values, at = np.unique(column.values, return_inverse=True)
    return pick([_number_ending(value) for value in values.tolist()], at)


def _text_ending(text: str) -> str:
    if not text:
        return "/>"
    if len(text) <= LONGEST_TEXT and _PLAIN.fullmatch(text):
        return f' t="inlineStr"><is><t>{text}</t></is></c>'
    coded = _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", fit_in_cell(text))
    escaped = coded.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>'


def _number_ending(value: float) -> str:
    if math.isfinite(value):
        return f"><v>{value + 0.0:.15g}</v></c>"  # Excel keeps 15 digits; adding zero clears a -0
    return _text_ending(UNLIMITED if math.isinf(value) else "")
