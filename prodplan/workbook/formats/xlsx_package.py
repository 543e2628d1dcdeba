"""The parts of an .xlsx archive that its sheets have in common."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse

from prodplan.workbook.formats.number_formats import (
    BUILT_IN,
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    number_format,
)

TRUE = ("1", "true")
_ESCAPED_LETTER = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Package:
    def __init__(self, archive: "_Archive", workbook_member: str) -> None:
        self._archive = archive
        self._links = archive.links(workbook_member)
        workbook = archive.parse(workbook_member)
        self.sheet_members = {}
        for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
            kind, member = self._links.get(link, ("", ""))
            if kind == "worksheet":
                self.sheet_members[sheet.attrib["name"]] = member
        self.epoch = EPOCH_1904 if _is_set(workbook, "workbookPr", "date1904") else EPOCH_1900
        # Libraries that cannot calculate ask the spreadsheet program to do it on opening.
        self.never_calculated = _is_set(workbook, "calcPr", "fullCalcOnLoad")

    @classmethod
    def inside(cls, zip_file: zipfile.ZipFile) -> "Package | None":
        archive = _Archive(zip_file)
        for kind, member in archive.links("").values():
            if kind == "officeDocument" and member.endswith(".xml"):
                return cls(archive, member) if local_name(archive.parse(member)) == "workbook" else None
        return None

    def open_sheet(self, name: str) -> IO[bytes]:
        return self._archive.open(self.sheet_members[name])

    @cached_property
    def number_formats(self) -> list[NumberFormat]:
        """The number format of each cell style."""
        member = self._member("styles")
        if member is None:
            return []
        styles = self._archive.parse(member)
        codes = BUILT_IN | {
            int(entry.attrib["numFmtId"]): entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        used = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
        return [number_format(codes.get(number, "General")) for number in used]

    @cached_property
    def shared_strings(self) -> list[str]:
        member = self._member("sharedStrings")
        if member is None:
            return []
        with self._archive.open(member) as stream:
            return [rich_text(entry) for entry in elements(stream, "si")]

    def verify_shared_strings(self) -> None:
        """Reading to the end checks the checksum, which calamine does not wait for."""
        if (member := self._member("sharedStrings")) is not None:
            with self._archive.open(member) as stream:
                while stream.read(1 << 20):
                    pass

    def _member(self, wanted: str) -> str | None:
        return next((member for kind, member in self._links.values() if kind == wanted), None)


class _Archive:
    """Finds members as Excel does, whatever their case or slashes."""

    def __init__(self, zip_file: zipfile.ZipFile) -> None:
        self._zip_file = zip_file
        self._members = {name.replace("\\", "/").lstrip("/").lower(): name for name in zip_file.namelist()}

    def open(self, member: str) -> IO[bytes]:
        return self._zip_file.open(self._members[member.lower()])

    def parse(self, member: str) -> Element:
        with self.open(member) as stream:
            return fromstring(stream.read())

    def links(self, member: str) -> dict[str, tuple[str, str]]:
        """The kind and the member of each part that this one refers to, by the reference's id."""
        folder, name = posixpath.split(member)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._members:
            return {}
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.parse(listing)
        }


def elements(stream: IO[bytes], *names: str) -> Iterator[Element]:
    """Each element of these names once it is complete. It is emptied afterwards, to save memory."""
    endings = tuple(f"}}{name}" for name in names)
    for _, element in iterparse(stream):
        if element.tag.endswith(endings):
            yield element
            element.clear()


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def rich_text(holder: Element) -> str:
    """The text of all runs, without the phonetic guides."""
    runs = (child for child in holder if local_name(child) in ("t", "r"))
    text = "".join(piece.text or "" for run in runs for piece in run.iter() if local_name(piece) == "t")
    return _ESCAPED_LETTER.sub(lambda match: chr(int(match[1], 16)), text)


def _is_set(workbook: Element, element: str, attribute: str) -> bool:
    return any(found.get(attribute) in TRUE for found in workbook.iterfind(f"{{*}}{element}"))
