"""Streams the rows of tables into a finished workbook.

XlsxWriter lays out every sheet, but takes microseconds over each cell, and a large plant has millions.
So a table's sheet ends in a row of styled blanks for each Look, and here those give way to the real ones.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from enum import IntEnum
from functools import cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from prodplan.arrays import Ints
from prodplan.report.excel.digits import spelled
from prodplan.report.table import UNLIMITED, Column, Numbers, Table, Words

LONGEST_TEXT = 32_767  # in UTF-16 code units
CELLS_AT_A_TIME = 25_000
PIECES_AHEAD = 16
BYTES_PER_CELL = 200  # a generous guess
LARGEST_PLAIN_ZIP_ENTRY = 2**31

Piece = tuple[str, bytes]  # of the archive's entry of that name
TextEnding = Callable[[str], str]

_PATTERN_ROWS = re.compile(r'(<row r="2".*</row>)')
_PATTERN_CELL = re.compile(r'<c r="([A-Z]+)\d" s="(\d+)"/>')
_LAST_ROW = re.compile(r'(?<=<dimension ref="A1:)([A-Z]+)\d')
_PLAIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9 ,./-]*(?<! )")  # most text, which needs no escaping
# What XML cannot carry, and text that would be mistaken for Excel's way of writing it.
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Look(IntEnum):
    USUAL = 0
    TOTAL = 1
    MARKED = 2


class SizedTable(NamedTuple):
    table: Table
    heights: Ints  # of each row, in points; 0 for the usual height


def cell_looks(table: Table, column: Column) -> Ints:
    marked = column.marked if isinstance(column, Numbers) and column.marked is not None else False
    return np.where(table.totals, Look.TOTAL, np.where(marked, Look.MARKED, Look.USUAL))


def save_with_rows(layout: BinaryIO, tables: Mapping[int, SizedTable], path: Path) -> None:
    """Copy the workbook `layout` to `path`, filling in the table of each sheet number, counted from 1."""
    by_entry = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}
    with ZipFile(layout) as source:
        entries = {name: source.read(name) for name in source.namelist()}
    ending = cache(_text_ending)  # the same codes stand on sheet after sheet
    pieces = (
        (name, piece)
        for name, content in entries.items()
        for piece in (
            map(str.encode, _sheet(content.decode(), *by_entry[name], ending))
            if name in by_entry
            else [content]
        )
    )
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target, ThreadPoolExecutor(1) as maker:
        for name, of_entry in groupby(_made_ahead(pieces, maker), itemgetter(0)):
            table = by_entry[name].table if name in by_entry else None
            size = BYTES_PER_CELL * len(table) * len(table.columns) if table else 0
            with target.open(name, "w", force_zip64=size > LARGEST_PLAIN_ZIP_ENTRY) as entry:
                entry.writelines(piece for _, piece in of_entry)


def fit_in_cell(text: str) -> str:
    return text.encode("utf-16-le", "replace")[: 2 * LONGEST_TEXT].decode("utf-16-le", "ignore")


def _made_ahead(pieces: Iterator[Piece], maker: Executor) -> Iterator[Piece]:
    """Compressing needs no interpreter, so the next pieces can be made meanwhile."""
    coming = deque(maker.submit(next, pieces, None) for _ in range(PIECES_AHEAD))
    while piece := coming.popleft().result():
        coming.append(maker.submit(next, pieces, None))
        yield piece


def _sheet(layout: str, table: Table, heights: Ints, ending: TextEnding) -> Iterator[str]:
    before, patterns, after = _PATTERN_ROWS.split(layout)
    blanks, width = _PATTERN_CELL.findall(patterns), len(table.columns)
    openings = [f'<c r="{letters}' for letters, _ in blanks[:width]]
    columns = [
        _spelled_out(
            column, cell_looks(table, column), [style for _, style in blanks[at::width]], following, ending
        )
        for at, (column, following) in enumerate(zip(table.columns, [*openings[1:], "</row>"], strict=True))
    ]
    yield _LAST_ROW.sub(rf"\g<1>{len(table) + 1}", before)
    step = max(CELLS_AT_A_TIME // width, 1)
    for start in range(0, len(table), step):
        rows = range(start, min(start + step, len(table)))
        # The row's number stands between any two other pieces of its XML.
        pieces = np.empty((len(rows), 2 * width + 3), object)
        pieces[:, 1::2] = np.array([f"{row + 2}" for row in rows], object)[:, None]
        pieces[:, 0], pieces[:, 2] = '<row r="', f'">{openings[0]}'
        for at in np.flatnonzero(heights[rows.start : rows.stop]).tolist():
            pieces[at, 2] = f'" ht="{heights[start + at]}" customHeight="1">{openings[0]}'
        for at, cells in enumerate(columns):
            pieces[:, 4 + 2 * at] = cells[rows.start : rows.stop]
        yield "".join(pieces.ravel().tolist())
    yield after


def _spelled_out(
    column: Column, looks: Ints, styles: list[str], following: str, ending: TextEnding
) -> np.ndarray:
    """Each cell's XML from after its address to the next one's. Cells repeat a lot, so each is made once."""
    usual = f'" s="{styles[Look.USUAL]}"'
    if isinstance(column, Words):
        made = {text: f"{usual}{ending(text)}{following}" for text in set(column.values)}
        cells = np.fromiter(map(made.__getitem__, column.values), object, len(looks))
    else:
        values, at = np.unique(column.values + 0.0, return_inverse=True)  # adding zero clears a -0
        distinct = np.fromiter(spelled(values, f"{usual}><v>", f"</v></c>{following}"), object, len(values))
        distinct[np.isnan(values)] = f"{usual}{ending('')}{following}"
        distinct[np.isinf(values)] = f"{usual}{ending(UNLIMITED)}{following}"
        cells = distinct[at]
    for row in np.flatnonzero(looks).tolist():
        cells[row] = f'" s="{styles[looks[row]]}"{cells[row].removeprefix(usual)}'
    return cells


def _text_ending(text: str) -> str:
    if not text:
        return "/>"
    if len(text) <= LONGEST_TEXT and _PLAIN.fullmatch(text):
        return f' t="inlineStr"><is><t>{text}</t></is></c>'
    coded = _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", fit_in_cell(text))
    escaped = coded.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>'
