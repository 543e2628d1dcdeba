"""Reads .xlsx and .xlsm files.

calamine is several times as fast as Python, but it shows errors and uncalculated formulas as blanks, knows
nothing of hidden rows or codes with leading zeros, and cannot cope with a cell far from the rest. So it gets
the sheets that a quick search shows to have none of these, and the others are read cell by cell.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from prodplan.plant.limits import hold_to_limit
from prodplan.workbook.formats.number_formats import FormatKind
from prodplan.workbook.formats.xlsx_cells import column_number, read_cell_by_cell
from prodplan.workbook.formats.xlsx_package import Package
from prodplan.workbook.sheet import Sheet

CHUNK_BYTES = 1 << 22
# calamine holds the whole rectangle round a sheet's cells; this much of it may be empty.
SPARE_CELLS = 200_000
SPARE_PER_CELL = 12

_NOT_PLAIN = re.compile(rb"""<(?:f[ >/]|mergeCell |!|c>|c (?!r="))""")
_NOT_PLAIN_ATTRIBUTES = re.compile(rb"""=(?:'|"[ed]"|(?<=hidden=)"(?:1|true)")""")
_STYLE = re.compile(rb's="(\d+)"[^<>/]*>')
_ROW_NUMBER = re.compile(rb'<c r="[A-Z]+(\d+)')
_FIRST_COLUMNS = 5
_LATER_COLUMN = re.compile(rb'<c r="([A-Z]{2,}|[F-Z])[^<>/]*>')


def open_xlsx(archive: zipfile.ZipFile, content: bytes) -> dict[str, Callable[[], Sheet]] | None:
    """None if the archive is some other kind of file."""
    package = Package.inside(archive)
    if package is None:
        return None
    book = _XlsxFile(package, content)
    return {name: partial(book.read, name) for name in package.sheet_members}


class _XlsxFile:
    def __init__(self, package: Package, content: bytes) -> None:
        self.package = package
        self.content = content

    def read(self, name: str) -> Sheet:
        if self._is_plain(name):
            try:
                sheet = self._calamine.get_sheet_by_name(name)
                rows: Any = sheet.to_python()
                return Sheet.of_rows(name, rows, *(sheet.start or ()))
            except BaseException as error:
                # The other reader is more patient. A Rust panic has no class to import, and is no Exception.
                if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
                    raise
        return read_cell_by_cell(self.package, name)

    @cached_property
    def _calamine(self) -> CalamineWorkbook:
        self.package.verify_shared_strings()
        return CalamineWorkbook.from_filelike(io.BytesIO(self.content))

    def _is_plain(self, name: str) -> bool:
        telling_styles = {
            str(style).encode()
            for style, number_format in enumerate(self.package.number_formats)
            if number_format.kind not in (FormatKind.NUMBER, FormatKind.DATE)
        }
        plain = b"0" not in telling_styles  # the style of the cells that name none
        cells, height, width = 0, 0, _FIRST_COLUMNS
        for xml in self._chunks(name):
            # Counting to the end refuses an oversized sheet long before the slow reader would.
            cells += xml.count(b"</c>")
            hold_to_limit("cells in a sheet", cells, name)
            plain = plain and not _NOT_PLAIN.search(xml) and not _NOT_PLAIN_ATTRIBUTES.search(xml)
            plain = plain and (not telling_styles or telling_styles.isdisjoint(_STYLE.findall(xml)))
            if plain:
                height = max(height, _last_filled_row(xml))
                for letters in set(_LATER_COLUMN.findall(xml)):
                    width = max(width, column_number(letters.decode("ascii")) + 1)
        return plain and cells > 0 and height * width <= SPARE_CELLS + SPARE_PER_CELL * cells

    def _chunks(self, name: str) -> Iterator[bytes]:
        """The sheet's XML in pieces that part no tag, and if possible no row."""
        with self.package.open_sheet(name) as stream:
            rest = b""
            while block := stream.read(CHUNK_BYTES):
                block = rest + block
                cut = max(block.rfind(b"<row " if b"<row " in block else b"<"), 0)
                yield block[:cut]
                rest = block[cut:]
            yield rest


def _last_filled_row(xml: bytes) -> int:
    last_cell = xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0))
    found = _ROW_NUMBER.match(xml, max(last_cell, 0))
    return int(found[1]) if found else 0
