"""Turns the periods of Demand into the plan's months: their labels and their order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from prodplan.plant.faults import quoted
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.sheet import Cell
from prodplan.workbook.values.periods import Period, read_periods

SHORTEST_MONTH = 28
WEEK = 7
EARLIEST_SHORT_YEAR = 2010
LONG_WEEKEND = 4
# Numbered periods start again after these: quarters, months and weeks.
_CYCLES = (4, 12, 52, 53)


@dataclass(frozen=True)
class Horizon:
    months: tuple[str, ...]
    label_of: dict[Period, str]


def periods_of_demand(cells: Sequence[Cell], findings: Findings) -> dict[Cell, Period]:
    """Jan 27 and Feb 27 are months of 2027, but Jan 4 and Jan 11 are labels for weeks."""
    periods = read_periods(cells, findings)
    counts = sorted({period.month_count for period in periods.values() if period.short_year})
    if not counts or (counts[0] >= 12 * EARLIEST_SHORT_YEAR and all(b - a < 12 for a, b in pairwise(counts))):
        return periods
    return {cell: Period(period.text) if period.short_year else period for cell, period in periods.items()}


def horizon_of_columns(periods: Sequence[Period], findings: Findings) -> Horizon:
    """Columns keep their order, unless they are dated and only sorting makes them follow on."""
    completed = _with_years_of_neighbours(periods)
    if not all(period.year for period in completed):
        label_of = _as_typed(periods)
        return Horizon(tuple(dict.fromkeys(label_of.values())), label_of)
    labels = _dated_labels(completed, findings, in_list=False)
    typed = list(dict.fromkeys(labels))
    if typed != sorted(typed):
        counts = sorted(period.month_count for period in completed)
        if any(after - before > 1 for before, after in pairwise(counts)):
            before, after = next(pair for pair in pairwise(typed) if pair[0] > pair[1])
            raise CellError(
                "months out of order", f"{after} comes after {before}. Check the years of the months."
            )
        findings.notice("The months of Demand were put in order")
    return Horizon(tuple(sorted(typed)), dict(zip(periods, labels, strict=True)))


def horizon_of_list(periods: Sequence[Period], findings: Findings) -> Horizon:
    """Rows may come in any order, so the periods themselves have to tell theirs."""
    dated = [period for period in periods if period.year]
    if len(dated) == len(periods):
        labels = _dated_labels(periods, findings, in_list=True)
        return Horizon(tuple(sorted(set(labels))), dict(zip(periods, labels, strict=True)))
    label_of = _as_typed(periods)
    first_of = {label: period for period, label in reversed(label_of.items())}
    in_order = _natural_order([first_of[label] for label in dict.fromkeys(label_of.values())])
    months = tuple(dict.fromkeys(label_of[period] for period in in_order or periods))
    if in_order is None and len(months) > 1:
        findings.notice("The periods of Demand were taken in the order they first appear", *months)
    return Horizon(months, label_of)


def label_key(period: Period) -> tuple[str | int, ...]:
    """The same for W1, w01 and W 1, and for Sep and Sept."""
    if period.month is not None:
        return (period.year or 0, period.month, period.day or 0, "month")
    words = spelling.words(period.text) or [period.text]
    return tuple(int(word) if word.isascii() and word.isdigit() else word for word in words)


def series_of(period: Period) -> tuple[str, ...] | None:
    """What W01 has in common with W52; None for a label without a number."""
    pattern = tuple("#" if isinstance(part, int) else part for part in label_key(period))
    return pattern if "#" in pattern and period.month is None else None


def _as_typed(periods: Sequence[Period]) -> dict[Period, str]:
    """Each period's label is the first spelling of it."""
    spellings: dict[tuple[str | int, ...], str] = {}
    return {period: spellings.setdefault(label_key(period), period.text) for period in periods}


def _with_years_of_neighbours(periods: Sequence[Period]) -> list[Period]:
    """Completes a header such as Nov 2026, Dec, Jan."""
    completed = list(periods)
    forwards = list(pairwise(range(len(periods))))
    for step, pairs in ((1, forwards), (-1, [(b, a) for a, b in reversed(forwards)])):
        for source, target in pairs:
            known, bare = completed[source], completed[target]
            if known.year and known.month and bare.month and not bare.year:
                turns = step * (bare.month - known.month) < 0
                completed[target] = replace(bare, year=known.year + step * turns)
    return completed


def _dated_labels(periods: Sequence[Period], findings: Findings, in_list: bool) -> list[str]:
    dates = sorted({day for period in periods if (day := period.as_date)})
    gaps = [(after - before).days for before, after in pairwise(dates)]
    shares_a_month = len({(day.year, day.month) for day in dates}) < len(dates)
    if all(period.day for period in periods) and gaps and _are_shorter_than_months(gaps, in_list):
        step = min(gaps)
        if step > LONG_WEEKEND and max(gaps) > 1.5 * step and any(gap % WEEK for gap in gaps):
            message = (
                f"the dates are from {step} to {max(gaps)} days apart. Give each month, or each week, once."
            )
            raise CellError("uneven periods", message)
        findings.notice(
            f"The periods of Demand are {min(gaps)} day{'s' * (min(gaps) > 1)} long, so every figure for "
            "a month, such as regular_hours, is taken to be for one such period"
        )
        return [str(period.as_date) for period in periods]
    if in_list and shares_a_month:
        findings.notice("The dates of Demand were added up by calendar month")
    return [f"{period.year}-{period.month:02}" for period in periods]


def _are_shorter_than_months(gaps: list[int], in_list: bool) -> bool:
    if set(gaps) == {SHORTEST_MONTH} and len(gaps) > 1:
        return True
    if not in_list:
        return median(gaps) < SHORTEST_MONTH - 3
    # A list of orders has dates at any distance; only a steady beat makes each date a period.
    weekly = all(gap % WEEK == 0 for gap in gaps) and min(gaps) < SHORTEST_MONTH
    return weekly or (max(gaps) <= LONG_WEEKEND and sum(gaps) < 2 * SHORTEST_MONTH)


def _natural_order(periods: list[Period]) -> list[Period] | None:
    if all(period.month for period in periods):
        by_number = {period.month or 0: period for period in periods}
        if len(by_number) == 12 and all((b - a) % 12 == 1 for a, b in pairwise(by_number)):
            return periods
        numbers = sorted(by_number)
        # The horizon starts after the longest stretch of the year that it leaves out.
        start = max(range(len(numbers)), key=lambda at: (numbers[at] - numbers[at - 1]) % 12)
        return [by_number[number] for number in numbers[start:] + numbers[:start]]
    if len({series_of(period) for period in periods}) > 1 or series_of(periods[0]) is None:
        return None
    by_numbers = {_numbers_year_first(period): period for period in periods}
    ordered = sorted(by_numbers)
    jumps = [at for at in range(1, len(ordered)) if ordered[at][-1] - ordered[at - 1][-1] > 1]
    if (
        len(jumps) == 1
        and ordered[0] == (1,)
        and ordered[-1][0] in _CYCLES
        and 2 * len(ordered) <= ordered[-1][0]
    ):
        ordered = ordered[jumps[0] :] + ordered[: jumps[0]]
    return [by_numbers[numbers] for numbers in ordered]


def _numbers_year_first(period: Period) -> tuple[int, ...]:
    numbers = [part for part in label_key(period) if isinstance(part, int)]
    return tuple(sorted(numbers, key=lambda number: number < 1000))


def undated_among_dated(periods: Sequence[Period]) -> dict[Period, CellError]:
    """In a list of dated months, anything else is a slip, not one more period."""
    if not any(period.year for period in periods):
        return {}
    message = "is not a month with a year, as the others are. Write it like 2027-01."
    return {p: CellError("not a month", f"{quoted(p.text)} {message}") for p in periods if not p.year}
