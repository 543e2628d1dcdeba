"""Reads cells as figures: numbers, numbers typed as text in any locale, percentages and durations."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from functools import cached_property

from prodplan.plant.faults import quoted
from prodplan.plant.fields import HOURS, SHARES
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.sheet import Cell, Formatted, Percent
from prodplan.workbook.values.codes import as_text, is_error, refuse_errors

POINT, COMMA = ".", ","
_MARK_NAMES = {POINT: "point", COMMA: "comma"}
_CURRENCY = r"(?:[A-Z]{0,3}\$|[€£¥₹]|USD|EUR|GBP|BRL|MXN|ARS|CLP|COP|CAD|AUD|CHF)"
_CURRENCY_SIGN = re.compile(rf"^([-+(]?) *{_CURRENCY}|{_CURRENCY}(\)?)$")
_NEGATIVE = re.compile(r"-(.+)|(.+)-|\((.+)\)")
_DASHES = str.maketrans("−–—‐’", "----'")
_CLOCK = re.compile(r"(-?)(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"(?=.?\d)(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other} '])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in ((POINT, COMMA), (COMMA, POINT))
}
# Where a dash, which is zero, does not mean what a blank means.
_BLANK_IS_NOT_ZERO = ("max_stock", "max_production", "late_cost", "lost_sale_cost", "below_safety_cost")


class NumberReader:
    """Reads the figures of one sheet.

    1,234 and 1.234 each have two meanings. The other numbers typed as text decide: first those of this sheet,
    then those of the whole file. They are looked at only if such a cell turns up.
    """

    def __init__(
        self,
        findings: Findings,
        marks_in_sheet: Callable[[], set[str]] = set,
        marks_in_file: Callable[[], set[str]] = set,
        point_is_usual: bool = False,
    ) -> None:
        self._findings = findings
        self._evidence = (marks_in_sheet, marks_in_file)
        self._point_is_usual = point_is_usual

    def read(self, cell: Cell, field: str) -> float | None:
        """The figure for this field, or None for a blank. Its range is checked elsewhere."""
        refuse_errors(cell)
        if isinstance(cell, str):
            return self._read_text(as_text(cell), field)
        if isinstance(cell, Percent):
            return _share(cell.value, as_text(cell), field)
        if isinstance(cell, Formatted):
            return cell.value
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell)
        if isinstance(cell, time):
            cell = timedelta(
                hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6
            )
        if isinstance(cell, timedelta):
            return _hours(cell / timedelta(hours=1), field)
        if isinstance(cell, date):
            message = f"{field} must be a number, but this is the date {as_text(cell)}."
            raise CellError("not a number", f"{message} Format the cell as a number and type it again.")
        raise _not_a_number(as_text(cell), field)

    def _read_text(self, text: str, field: str) -> float | None:
        if not text:
            return None
        if text.isascii() and text.isdigit():
            return float(text)
        if clock := _CLOCK.fullmatch(text):
            hours = int(clock[2]) + int(clock[3]) / 60 + float((clock[4] or "0").replace(",", ".")) / 3600
            return _hours(-hours if clock[1] else hours, field)
        if values := readings(text):
            value = self._choose(text, values)
            if value == 0 and field in _BLANK_IS_NOT_ZERO and "0" not in text:
                self._findings.notice("A dash was read as 0, which is not the same as a blank, in", field)
            return _share(value, text, field) if "%" in text else value
        if text == "∞" or spelling.key(text) in spelling.keys(vocabulary.UNLIMITED):
            return math.inf
        raise _not_a_number(text, field)

    def _choose(self, text: str, values: dict[str, float]) -> float:
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        marks = self._marks or ({POINT} if self._point_is_usual and POINT in text else set())
        if len(marks) != 1:
            small, large = sorted(values.values(), key=abs)
            message = (
                f"{quoted(text)} could be {large:.12g} or {small:.12g}, and no other number settles which. "
                f"Write {large:.12g} or {small:.4f}."
            )
            raise CellError("ambiguous number", message)
        (mark,) = marks
        if not (self._point_is_usual and mark == POINT and POINT in text):
            notice = f"Like the other numbers, these were read with a decimal {_MARK_NAMES[mark]}"
            self._findings.notice(notice, f"{quoted(text)} as {values[mark]:.12g}")
        return values[mark]

    @cached_property
    def _marks(self) -> set[str]:
        in_sheet, in_file = self._evidence
        return in_sheet() or in_file()


def readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it can have been written with."""
    if not text.isascii():
        text = "".join(" " if unicodedata.category(c) == "Zs" else c for c in text).translate(_DASHES)
    text = _CURRENCY_SIGN.sub(r"\1\2", text.removeprefix("'")).strip()
    if text in ("-", "--"):
        return {POINT: 0.0, COMMA: 0.0}
    negative = _NEGATIVE.fullmatch(text)
    text = (negative[negative.lastindex or 0] if negative else text.removeprefix("+")).strip()
    divisor = (100 if text.endswith("%") else 1) * (-1 if negative else 1)
    text = text.removesuffix("%").rstrip()
    values = {}
    for mark, pattern in _WRITTEN_WITH.items():
        if found := pattern.fullmatch(text):
            whole = found["whole"].replace(found["gap"] or " ", "")
            value = float(f"0{whole}.{found['fraction'] or ''}{found['power'] or ''}")
            if math.isfinite(value):
                values[mark] = value / divisor
    return values


def possible_values(cell: Cell) -> list[float]:
    """Every number that the cell may stand for; none if it is no number."""
    if isinstance(cell, str):
        return list(readings(as_text(cell)).values())
    if isinstance(cell, Percent | Formatted):
        return [cell.value]
    if isinstance(cell, timedelta):
        return [cell / timedelta(hours=1)]
    return [float(cell)] if isinstance(cell, int | float) else []


def may_be_a_figure(cell: Cell) -> bool:
    """A number, a duration, or an error where one of these may have been."""
    text = as_text(cell)
    return bool(possible_values(cell) or _CLOCK.fullmatch(text) or is_error(cell))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks proved by texts that can be read in one way only."""
    texts = {cell for cell in cells if isinstance(cell, str) and (POINT in cell or COMMA in cell)}
    return {mark for text in texts if len(values := readings(as_text(text))) == 1 for mark in values}


def _share(value: float, shown: str, field: str) -> float:
    if field not in (*SHARES, "scale") and value != 0:
        raise CellError("not a number", f"{field} cannot be a percentage, {shown}. Give the amount itself.")
    return value


def _hours(hours: float, field: str) -> float:
    if field not in HOURS:
        message = f"{field} is not in hours, so it cannot be typed as a time. Give a plain number."
        raise CellError("not a number", message)
    return hours


def _not_a_number(text: str, field: str) -> CellError:
    return CellError(
        "not a number", f"{field} must be a number, not {quoted(text)}. Type one, or clear the cell."
    )
