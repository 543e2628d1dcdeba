"""Finds the plan's month that a cell of another sheet refers to."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import partial

from prodplan.plant.faults import quoted
from prodplan.plant.period_labels import NumberedPeriod, period_word
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.values.codes import refuse_errors
from prodplan.workbook.values.horizon import label_key, series_of
from prodplan.workbook.values.periods import Period, read_period, read_periods


class MonthFinder:
    """For the cells of one column. A month that it cannot place is returned as typed."""

    def __init__(self, months: Sequence[str], cells: Iterable[Cell], findings: Findings) -> None:
        self._months = months
        self._horizon = [read_period(month) for month in months]
        self._by_key = {label_key(period): month for period, month in zip(self._horizon, months, strict=True)}
        self._is_weekly = period_word(months) == "week"
        self._dates = [day for period in self._horizon if (day := period.as_date)]
        self._findings = findings
        self._problem: CellError | None = None
        self._periods: dict[Cell, Period] = {}
        try:
            self._periods = read_periods(dict.fromkeys(cells), findings, self._dates)
        except CellError as problem:
            self._problem = problem
        self._numbers = {period.number for period in self._periods.values() if period.number is not None}

    def read(self, cell: Cell) -> str | None:
        refuse_errors(cell)
        if is_blank(cell):
            return None
        period = self._period(cell)
        if period.text in self._months:
            return period.text
        if (month := self._by_key.get(label_key(period))) is not None:
            return month
        found = self._matching(period)
        if len(found) > 1:
            message = f"{quoted(period.text)} could be {found[0]} or {found[1]}. Write it as Demand does."
            raise CellError("ambiguous month", message)
        return found[0] if found else period.text

    def is_outside(self, cell: Cell) -> bool:
        """Whether the cell is a period of the same kind as the plan's, but not one of them."""
        try:
            if self.read(cell) in (None, *self._months):
                return False
        except CellError:
            return False
        period, first = self._period(cell), self._horizon[0]
        if self._dates:
            day: date | None = period.as_date
            return day is not None and not min(self._dates) < day < max(self._dates)
        if first.month is not None:
            return period.month is not None or period.number in range(1, 13)
        if first.number is not None and period.month is not None:
            # Unless the column has each of Demand's numbers as a month, these are probably not months.
            named = {other.month for other in self._periods.values()}
            return all(known.number in named for known in self._horizon)
        return series_of(period) is not None and series_of(period) == series_of(first)

    def _period(self, cell: Cell) -> Period:
        if cell in self._periods:
            return self._periods[cell]
        if self._problem and read_period(cell, day_first=True) != read_period(cell, day_first=False):
            raise self._problem
        return read_period(cell)

    def _matching(self, period: Period) -> list[str]:
        if period.numbered:
            wanted = period.numbered
            return self._where(
                lambda known: (self._is_weekly or not known.month) and _are_alike(wanted, known)
            )
        if self._is_weekly and not self._dates and period.as_date and period.as_date.weekday() == 0:
            return self._where(partial(_are_alike, _week_of(period.as_date)))
        if self._dates:
            return []
        if period.number is not None:
            return self._numbered(period.number)
        if period.month is None:
            return []
        if all(known.number in range(1, 13) for known in self._horizon):
            self._findings.notice("The numbers in Demand were taken as calendar months, with 1 for January")
            return self._where(lambda known: known.number == period.month)
        return self._where(
            lambda known: (
                known.month == period.month
                and (known.year is None or period.year is None or known.year == period.year)
            )
        )

    def _numbered(self, number: int) -> list[str]:
        """3 is March or the third month: the column's other numbers may rule one of these out."""
        calendar = {known.month for known in self._horizon}
        if None in calendar:
            return self._where(
                lambda known: (
                    known.numbered.number == number
                    if known.numbered
                    else series_of(known) is not None and label_key(known)[1:] == (number,)
                )
            )
        by_name = self._where(lambda known: known.month == number)
        by_position = list(self._months[number - 1 : number]) if number else []
        names_fit = self._numbers <= calendar or calendar <= self._numbers
        positions_fit = self._numbers <= set(range(1, len(self._months) + 1))
        if names_fit != positions_fit:
            if by_name != by_position:
                meaning = "calendar months" if names_fit else "the first, second and later months of Demand"
                self._findings.notice(f"Months given as numbers were taken as {meaning}")
            return by_name if names_fit else by_position
        return list(dict.fromkeys(by_name + by_position))

    def _where(self, holds: Callable[[Period], bool]) -> list[str]:
        return [month for month, known in zip(self._months, self._horizon, strict=True) if holds(known)]


def _week_of(day: date) -> NumberedPeriod:
    return NumberedPeriod("week", *day.isocalendar()[:2])


def _are_alike(one: NumberedPeriod, period: Period) -> bool:
    other = _week_of(period.as_date) if period.as_date else period.numbered
    return (
        other is not None
        and (one.length, one.number) == (other.length, other.number)
        and (one.year == other.year or None in (one.year, other.year))
    )
