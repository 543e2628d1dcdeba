"""Reads a folder with a CSV file for each sheet, in any of the dialects that spreadsheets export."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from prodplan.plant.faults import refusal
from prodplan.plant.limits import hold_to_limit
from prodplan.workbook.column_names import is_a_name
from prodplan.workbook.sheet import Sheet

SUFFIXES = (".csv", ".tsv", ".txt")
_DELIMITERS = "\t;,|"
_ROWS_SAMPLED = 60
_LETTERS_SAMPLED = 2000
_OLD_ENCODINGS = {"cp1252": "Windows-1252", "mac-roman": "Macintosh", "cp850": "MS-DOS"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def open_csv_folder(folder: Path) -> dict[str, Callable[[], Sheet]]:
    files = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES and path.is_file()]
    # Editors and macOS leave files of their own beside the real ones.
    return {path.name: partial(read_csv_file, path) for path in files if not path.name.startswith((".", "~"))}


def read_csv_file(path: Path) -> Sheet:
    hold_to_limit("megabytes when unpacked", path.stat().st_size / 1e6, path.name)
    content = path.read_bytes()
    encoding = _encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise refusal("unusable file", "it is not text that can be read. Save it as CSV UTF-8.", path.name)
    if declared := re.match(r'"?sep=(.)"?\r?\n', text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=partial(_fitness, text[:100_000]))
    hold_to_limit("cells in a sheet", max(text.count(delimiter), text.count("\n")), path.name)
    sheet = Sheet.of_rows(path.name, _parse(text, delimiter, path.name))
    sheet.comma_separated = delimiter == ","
    if encoding in _OLD_ENCODINGS:
        sheet.notices.append(
            f"read as {_OLD_ENCODINGS[encoding]} text. If accents look wrong, save it as CSV UTF-8"
        )
    return sheet


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if 0 in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return max(_OLD_ENCODINGS, key=partial(_legibility, content))
    return "utf-8"


def _legibility(content: bytes, encoding: str) -> int:
    """How many of our names a header spells in this encoding."""
    try:
        start = content.decode(encoding)[:_LETTERS_SAMPLED]
    except UnicodeDecodeError:
        return -1
    return sum(is_a_name(cell) for cell in re.split(f'[{_DELIMITERS}"\r\n]', start) if not cell.isascii())


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )


def _fitness(sample: str, delimiter: str) -> tuple[int, int]:
    """The right delimiter brings out a header. Counting would be misled by decimal commas and by notes."""
    best = (0, 0)
    with suppress(csv.Error):
        for row in islice(_rows(sample, delimiter, strict=False), _ROWS_SAMPLED):
            best = max(best, (sum(map(is_a_name, row)), len(row)))
    return best


def _parse(text: str, delimiter: str, name: str) -> list[list[Any]]:
    rows: list[list[str]] = []
    try:
        rows.extend(_rows(text, delimiter, strict=True))
    except csv.Error:
        message = 'a quotation mark is not closed where its cell ends. Inside a cell, write it twice: "".'
        raise refusal("unusable file", message, f"{name} row {len(rows) + 1}") from None
    others = {len(row) for row in rows[-_ROWS_SAMPLED:-1]}
    if len(others) == 1 and 1 < len(rows[-1]) < min(others) and not text.endswith(("\n", "\r")):
        message = "the last row stops short, so the file seems to be cut off. Export it again."
        raise refusal("unusable file", message, f"{name} row {len(rows)}")
    return rows
