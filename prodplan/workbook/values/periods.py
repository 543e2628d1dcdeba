"""Reads cells as months, dates or plain labels."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

from prodplan.plant.faults import nearest_name, quoted
from prodplan.plant.month_names import MONTH_NAMES, MONTH_NUMBERS
from prodplan.plant.period_labels import NumberedPeriod, numbered_period
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.formats.number_formats import EPOCH_1900
from prodplan.workbook.sheet import Cell
from prodplan.workbook.values.codes import as_text

YEARS = range(1950, 2200)
# A date that has lost its format shows as the days since 1900: these run from 1982 to 2091.
DATE_SERIALS = range(30_000, 70_000)
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d.*$")
_FILLERS = ("de", "del", "of", "st", "nd", "rd", "th")


@dataclass(frozen=True)
class Period:
    """As much of a date as the text gives, which for a plain label is nothing."""

    text: str
    year: int | None = None
    month: int | None = None
    day: int | None = None
    short_year: bool = False  # so Jan 27 may also be a day without a year

    @property
    def as_date(self) -> date | None:
        return date(self.year, self.month, self.day) if self.year and self.month and self.day else None

    @property
    def month_count(self) -> int:
        """Months since the year 0."""
        return 12 * (self.year or 0) + (self.month or 1) - 1

    @cached_property
    def numbered(self) -> NumberedPeriod | None:
        """The week or quarter that it is."""
        return None if self.month else numbered_period(self.text)

    @property
    def start(self) -> date | None:
        if self.year and self.month:
            return date(self.year, self.month, self.day or 1)
        if not self.numbered or self.numbered.year not in YEARS:
            return None
        length, year, number = self.numbered
        assert year is not None
        if length == "quarter":
            return date(year, 3 * number - 2, 1)
        return date.fromisocalendar(year, 1, 1) + timedelta(weeks=number - 1)

    @property
    def number(self) -> int | None:
        return int(self.text) if self.month is None and re.fullmatch(r"[0-9]{1,4}", self.text) else None


def read_periods(
    cells: Iterable[Cell], findings: Findings, known: Collection[date] = ()
) -> dict[Cell, Period]:
    """The cells of one header or column, which all put the day and the month in the same order."""
    both = {cell: (read_period(cell, day_first=True), read_period(cell, day_first=False)) for cell in cells}
    differing = [pair for pair in both.values() if pair[0] != pair[1]]
    order = 0
    if differing:
        scores = [_likelihood([pair[at] for pair in both.values()], known) for at in (0, 1)]
        if scores[0] == scores[1]:
            message = "could have the day or the month first. Write dates like 2027-01-31."
            raise CellError("ambiguous date", f"{quoted(differing[0][0].text)} {message}")
        order = scores.index(max(scores))
        if scores[0][0] == scores[1][0]:
            example = differing[0][order]
            findings.notice("Dates were read like", f"{quoted(example.text)} as {example.as_date}")
    return {cell: pair[order] for cell, pair in both.items()}


def read_period(cell: Cell, day_first: bool = True) -> Period:
    text = as_text(cell)
    if isinstance(cell, date):
        return Period(text, cell.year, cell.month, cell.day)
    text = re.sub(r"^(\d{1,2})\.0$", r"\1", text)
    words = spelling.words(_TIME_OF_DAY.sub("", spelling.without_brackets(text)))
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    names = [word for word in words if word not in numbers and word not in _FILLERS]
    parts: tuple[int | None, ...] = ()
    if len(names) == 1 and names[0] in MONTH_NUMBERS:
        parts = _with_month_name(MONTH_NUMBERS[names[0]], numbers, name_is_first=words[0] == names[0])
    elif not names or (names == ["m"] and len(numbers) == 2):
        parts = _all_in_digits(numbers, day_first)
    return _checked(text, *parts) if parts else Period(text)


def _with_month_name(month: int, numbers: list[str], name_is_first: bool) -> tuple[int | None, ...]:
    match sorted(numbers, key=lambda number: len(number) == 4):
        case []:
            return None, month, None
        case [year] if name_is_first or len(year) == 4:
            return int(year), month, None
        case [day, year]:
            return int(year), month, int(day)
    return ()


def _all_in_digits(numbers: list[str], day_first: bool) -> tuple[int | None, ...]:
    match numbers:
        case [serial] if int(serial) in DATE_SERIALS:
            day = EPOCH_1900 + timedelta(days=int(serial))
            return day.year, day.month, day.day
        case [run] if len(run) in (6, 8):
            return int(run[:4]), int(run[4:6]), int(run[6:]) if run[6:] else None
        case [year, month] if len(year) == 4:
            return int(year), int(month), None
        case [month, year] if len(year) == 4 or int(year) > 12:
            return int(year), int(month), None
        case [year, month, day_number] if len(year) == 4:
            return int(year), int(month), int(day_number)
        case [first, second, year]:
            return (int(year), int(second), int(first)) if day_first else (int(year), int(first), int(second))
    return ()


def _checked(text: str, year: int | None, month: int | None, day: int | None) -> Period:
    if year is None:
        return Period(text, month=month)
    full_year = year + 2000 if year < 100 else year
    try:
        date(full_year, month or 0, 1 if day is None else day)
    except (ValueError, OverflowError):
        return Period(text)
    return (
        Period(text, full_year, month, day, year < 100 and day is None)
        if full_year in YEARS
        else Period(text)
    )


def _likelihood(periods: list[Period], known: Collection[date]) -> tuple[int, ...]:
    """Higher for the reading under which the dates are valid, and look more like a plan's periods."""
    dates = sorted({day for period in periods if (day := period.as_date)})
    days = {(after - before).days for before, after in pairwise(dates)}
    steady = bool(days) and (days == {7} or days <= {28, 29, 30, 31})
    return (
        sum(period.as_date is not None for period in periods),
        sum(day in known for day in dates),
        steady,
        all(day.day == 1 for day in dates),
        bool(days) and (max(days) <= 3 or all(gap % 7 == 0 for gap in days)),
    )


def is_nearly_a_month(text: str) -> bool:
    """Such as Febuary, Jan forecast or 2027-13."""
    names = [name for names in MONTH_NAMES for name in names.split()]
    return re.fullmatch(r"\d[\d\W]+", text) is not None or any(
        word in MONTH_NUMBERS or nearest_name(word, names, spelling.NEARLY) for word in spelling.words(text)
    )
