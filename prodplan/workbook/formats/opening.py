"""Tells the kind of a file from its content, and turns whatever goes wrong into a plain message."""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

from prodplan.plant.faults import PlantError, refusal
from prodplan.plant.limits import hold_to_limit
from prodplan.workbook.formats.csv_folder import open_csv_folder, read_csv_file
from prodplan.workbook.formats.ods import open_ods
from prodplan.workbook.formats.xls import open_xls
from prodplan.workbook.formats.xlsx import open_xlsx
from prodplan.workbook.sheet import Sheet

# For each sheet's name, what reads it.
SheetLoaders = Mapping[str, Callable[[], Sheet]]
Role = TypeVar("Role")

MEGABYTE = 1_000_000
_ZIP_SIGNATURE = b"PK\x03\x04"
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "it is protected by a password. Save a copy without one."
_WRONG_KIND = "it is not an .xlsx, .xlsm, .xls or .ods workbook. Open it in Excel and save it as .xlsx."
_DAMAGED = "the file is damaged or cut off. Copy it again, or open it in Excel and save it under a new name."


def open_book(path: Path, may_be_one_sheet: bool = False) -> SheetLoaders:
    """Each sheet is read when it is first asked for. With `may_be_one_sheet`, a CSV file is a book too."""

    def load(loader: Callable[[], Sheet]) -> Sheet:
        with _plain_errors(path):
            return loader()

    with _plain_errors(path):
        book = _open_folder(path) if path.is_dir() else _open_file(path, may_be_one_sheet)
    return {name: cache(partial(load, loader)) for name, loader in book.items()}


def read_sheets(path: Path, choose: Callable[[list[str]], Mapping[Role, str]]) -> dict[Role, Sheet]:
    """The sheets that `choose` picks from all the names, under the keys that it gives them."""
    book = open_book(path, may_be_one_sheet=True)
    return {role: book[name]() for role, name in choose(list(book)).items()}


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (PlantError, MemoryError):
        raise
    except FileNotFoundError:
        raise _unusable(path, "there is no such file or folder.") from None
    except PermissionError as error:
        message = "it cannot be opened. Close it in other programs, and check that you may read it."
        raise _unusable(path, message) from error
    except Exception as error:  # a damaged file can fail in zlib, expat or xlrd in countless ways
        if isinstance(error, OSError) and error.strerror:
            raise _unusable(path, f"it cannot be read: {error.strerror}.") from error
        raise _unusable(path, _ENCRYPTED if "encrypted" in str(error) else _DAMAGED) from error


def _open_folder(folder: Path) -> SheetLoaders:
    book = open_csv_folder(folder)
    if not book:
        raise _unusable(folder, "the folder holds no CSV files. Name a workbook, or a folder of CSV files.")
    return book


def _open_file(path: Path, may_be_one_sheet: bool) -> SheetLoaders:
    hold_to_limit("megabytes when unpacked", path.stat().st_size / MEGABYTE, str(path))
    content = path.read_bytes() if path.is_file() else b""
    if content.startswith(_ZIP_SIGNATURE):
        return _open_archive(path, content)
    if content.startswith(_OLE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise _unusable(path, _ENCRYPTED)
        return open_xls(content)
    if not content:
        raise _unusable(path, "the file is empty.")
    # Some systems name a text file .xls, so that Excel opens it.
    if may_be_one_sheet and not content.lstrip(b"\xef\xbb\xbf \r\n").startswith((b"<", b"%PDF")):
        return {path.name: partial(read_csv_file, path)}
    if path.suffix.lower() in (".csv", ".tsv"):
        raise _unusable(
            path, "a CSV file is only one sheet. Name the folder that holds a file for each sheet."
        )
    raise _unusable(path, _WRONG_KIND)


def _open_archive(path: Path, content: bytes) -> SheetLoaders:
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(member.file_size for member in archive.infolist())
    hold_to_limit("megabytes when unpacked", unpacked / MEGABYTE, str(path))
    members = set(archive.namelist())
    if "META-INF/manifest.xml" in members and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise _unusable(path, _ENCRYPTED)
    if "mimetype" in members and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return open_ods(archive)
    book = open_xlsx(archive, content)
    if book is None:
        raise _unusable(path, _WRONG_KIND)
    return book


def _unusable(path: Path, reason: str) -> PlantError:
    return refusal("unusable file", reason, str(path))
