"""Reads cells as text: codes, names and descriptions."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from functools import cached_property

from prodplan.plant.faults import quoted
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.sheet import ERROR_TEXT, Cell, Formatted, Percent, Unreadable, error_cell

# Excel keeps 15 digits of a number, and puts zeros for the rest.
_TOO_MANY_DIGITS = 1e15
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad")) | {0xA0: " ", 0x202F: " "}
_PADDED = re.compile(r"0*(\d+)(?:[.,]0+)?")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from dropping leading zeros


def as_text(cell: Cell) -> str:
    """Any cell, roughly as it is shown."""
    if isinstance(cell, str):
        return (cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, Formatted):
        return cell.shown.strip()
    if isinstance(cell, Percent):
        return f"{100 * cell.value:.12g}%"
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    return "" if isinstance(cell, Unreadable) else str(cell)


def is_error(cell: Cell) -> bool:
    return isinstance(cell, Unreadable) or (
        isinstance(cell, str) and bool(ERROR_TEXT.fullmatch(cell.strip()))
    )


def refuse_errors(cell: Cell) -> None:
    if is_error(cell):
        error = cell if isinstance(cell, Unreadable) else error_cell(as_text(cell))
        raise CellError(error.kind, error.message)


def read_code(cell: Cell) -> str | None:
    if type(cell) is str and cell.isascii() and cell[:1].isalnum() and not cell.startswith("Err"):
        return cell.strip()
    refuse_errors(cell)
    if isinstance(cell, date | time | timedelta):
        message = f"Excel has turned this code into a date or time, {as_text(cell)}."
        raise CellError("code turned into a date", f"{message} Format the column as Text and type it again.")
    if isinstance(cell, float) and abs(cell) >= _TOO_MANY_DIGITS:
        message = "Excel has rounded this long code. Format the column as Text and type it again."
        raise CellError("rounded code", message)
    text = as_text(cell)
    if text.startswith("=") and (wrapped := _KEPT_AS_TEXT.fullmatch(text)):
        text = wrapped[1].strip()
    return text or None


def read_description(cell: Cell) -> str | None:
    return as_text(cell) or None


def read_yes_or_no(cell: Cell) -> bool | None:
    refuse_errors(cell)
    if not (text := as_text(cell)):
        return None
    word = " ".join(spelling.words(text.removesuffix(".0")))
    if word not in spelling.keys(vocabulary.YES) | spelling.keys(vocabulary.NO):
        raise CellError("invalid value", f"{quoted(text)} is neither yes nor no. Write one of them.")
    return word in spelling.keys(vocabulary.YES)


class Names:
    """The parts or the machines, for other sheets to refer to."""

    def __init__(self, names: Iterable[str], findings: Findings) -> None:
        self._names: dict[Cell, str] = {name: name for name in names}
        self._findings = findings

    def __contains__(self, name: str) -> bool:
        return name in self._names or self._by_loose_form.get(loose_form(name)) is not None

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names.values())

    def read(self, cell: Cell) -> str | None:
        """The name as its own sheet spells it. An unknown one stays as typed, for the checks to find."""
        if (known := self._names.get(cell)) is not None:
            return known
        name = read_code(cell)
        if name is None or name in self._names:
            return name
        if (known := self._by_loose_form.get(loose_form(name))) is None:
            return name
        self._findings.notice(
            "Names spelled in two ways were taken as one", f"{quoted(name)} as {quoted(known)}"
        )
        return known

    @cached_property
    def _by_loose_form(self) -> dict[str, str | None]:
        """None where two names share the form, so that only their exact spelling tells them apart."""
        found: dict[str, str | None] = {}
        for name in self:
            form = loose_form(name)
            found[form] = None if form in found else name
        return found


def loose_form(name: str) -> str:
    """Like Excel's own look-ups, this ignores case. An export may also write 1001 as 1001.0 or 0001001."""
    text = " ".join(name.casefold().split())
    return digits[1] if (digits := _PADDED.fullmatch(text)) else text
