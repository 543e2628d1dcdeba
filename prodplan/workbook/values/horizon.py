"""Turns the periods of Demand into the plan's months: their labels and their order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from prodplan.plant.faults import quoted
from prodplan.plant.period_labels import IN_A_YEAR, LONG_WEEKEND
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, Findings
from prodplan.workbook.sheet import Cell
from prodplan.workbook.values.periods import Period, read_periods

SHORTEST_MONTH = 28
WEEK = 7
EARLIEST_SHORT_YEAR = 2010
LONG_AGO = 200  # days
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


def horizon_of_list(periods: Sequence[Period], findings: Findings, by_month: bool = False) -> Horizon:
    """Rows may come in any order, so the periods themselves have to tell theirs.

    With `by_month`, dates are added up by month even if they keep a steady beat.
    """
    dated = [period for period in periods if period.year]
    if len(dated) == len(periods):
        labels = _dated_labels(periods, findings, in_list=True, by_month=by_month)
        return Horizon(tuple(sorted(set(labels))), dict(zip(periods, labels, strict=True)))
    label_of = _as_typed(periods)
    first_of = {label: period for period, label in reversed(label_of.items())}
    in_order = _natural_order([first_of[label] for label in dict.fromkeys(label_of.values())])
    months = tuple(dict.fromkeys(label_of[period] for period in in_order or periods))
    if in_order is None and len(months) > 1:
        findings.notice("The periods of Demand were taken in the order they first appear", *months)
    return Horizon(months, label_of)


def keep_a_beat(periods: Sequence[Period]) -> bool:
    """Whether the dates of a list could each be a period, a week or a day long."""
    dates = sorted({day for period in periods if (day := period.as_date)})
    gaps = [(after - before).days for before, after in pairwise(dates)]
    return all(period.day for period in periods) and bool(gaps) and _are_shorter_than_months(gaps, True)


def long_gone(periods: Sequence[Period]) -> set[Period]:
    """The periods that lie more than half a year before the main run of them."""
    starts = {period: start for period in periods if (start := period.start)}
    days = sorted(set(starts.values()))
    runs = [days[:1]]
    for before, after in pairwise(days):
        if (after - before).days > LONG_AGO:
            runs.append([])
        runs[-1].append(after)
    main = max(reversed(runs), key=len)
    # Dates that are all far apart are long periods, unless years lie between them.
    if len(runs) == 1 or (len(main) == 1 and (main[0] - runs[-2][-1]).days <= 2 * IN_A_YEAR["day"]):
        return set()
    return {period for period, start in starts.items() if start < main[0]}


def empty_months(months: Sequence[str], periods: Sequence[Period]) -> list[str]:
    """The months between those of a list, unless its steps are steady, as quarters are, or very long."""
    if not all(re.fullmatch(r"\d{4}-\d\d", month) for month in months):
        return []
    counts = [12 * int(month[:4]) + int(month[5:]) - 1 for month in months]
    apart = {after - before for before, after in pairwise(counts)}
    if len(counts) > 2 and len(apart) == 1 and {period.day for period in periods} <= {None, 1}:
        return []
    gaps = (range(before + 1, after) for before, after in pairwise(counts) if after - before <= 12)
    return [f"{count // 12}-{count % 12 + 1:02}" for gap in gaps for count in gap]


def label_key(period: Period) -> tuple[str | int, ...]:
    """The same for W1, w01 and W 1, and for Sep and Sept."""
    if period.month is not None:
        return (period.year or 0, period.month, period.day or 0, "month")
    if period.numbered:
        length, year, number = period.numbered
        return (length, number, year) if year else (length, number)
    words = spelling.words(period.text) or [period.text]
    return tuple(int(word) if word.isascii() and word.isdigit() else word for word in words)


def series_of(period: Period) -> tuple[str, ...] | None:
    """What W01 has in common with W52; None for a label without a number."""
    if period.numbered:
        return (period.numbered.length, "#")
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


def _dated_labels(
    periods: Sequence[Period], findings: Findings, in_list: bool, by_month: bool = False
) -> list[str]:
    dates = sorted({day for period in periods if (day := period.as_date)})
    gaps = [(after - before).days for before, after in pairwise(dates)]
    shares_a_month = len({(day.year, day.month) for day in dates}) < len(dates)
    if (
        not by_month
        and all(period.day for period in periods)
        and gaps
        and _are_shorter_than_months(gaps, in_list)
    ):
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
    if len(ordered[-1]) == 1:
        start = _start_within_a_year(
            [numbers[0] for numbers in ordered], [numbers[0] for numbers in by_numbers]
        )
        ordered = ordered[start:] + ordered[:start]
    return [by_numbers[numbers] for numbers in ordered]


def _start_within_a_year(ordered: list[int], typed: list[int]) -> int:
    """Where numbers that run across a year's end begin: after the longest stretch that they leave out."""
    cycle = next((cycle for cycle in _CYCLES if ordered[-1] <= cycle), None)
    if cycle is None or len(ordered) < 2:
        return 0
    over_the_end = ordered[0] + cycle - ordered[-1]
    start = ordered.index(typed[0])
    if start and typed == ordered[start:] + ordered[:start]:
        jump = ordered[start] - ordered[start - 1]
        if jump > over_the_end or (jump == over_the_end == 1 and len(ordered) > 12):
            return start
    start = max(range(1, len(ordered)), key=lambda at: ordered[at] - ordered[at - 1])
    is_most_of_a_year = 2 * (ordered[start] - ordered[start - 1] - 1) >= cycle
    return start if is_most_of_a_year and (over_the_end == 1 or cycle > 12) else 0


def _numbers_year_first(period: Period) -> tuple[int, ...]:
    numbers = [part for part in label_key(period) if isinstance(part, int)]
    return tuple(sorted(numbers, key=lambda number: number < 1000))


def undated_among_dated(periods: Sequence[Period]) -> dict[Period, CellError]:
    """In a list of dated months, anything else is a slip, not one more period."""
    if not any(period.year for period in periods):
        return {}
    message = "is not a month with a year, as the others are. Write it like 2027-01."
    return {p: CellError("not a month", f"{quoted(p.text)} {message}") for p in periods if not p.year}
