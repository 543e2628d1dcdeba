"""Decides which columns of Demand are its periods."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted, some_of
from prodplan.plant.month_names import MONTH_NAMES, MONTH_NUMBERS
from prodplan.workbook import spelling
from prodplan.workbook.findings import IGNORE, Findings, headers_row, or_ignore
from prodplan.workbook.rows.demand_periods import is_past_due, report_long_gone
from prodplan.workbook.rows.wide import data_columns, holds_figures, skip_column
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.sums import adds_up_across
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.horizon import long_gone, periods_of_demand, series_of
from prodplan.workbook.values.periods import Period, is_nearly_a_month

ANY_YEAR = 2027  # for months that have none; its first week starts on the latest day possible
THURSDAY = timedelta(days=3)


@dataclass
class MonthColumns:
    own: dict[int, Period] = field(default_factory=dict)  # the columns that are a period of the plan
    shared_out: dict[int, list[Period]] = field(
        default_factory=dict
    )  # those, and weeks or quarters among months
    past_due: list[int] = field(default_factory=list)


def month_columns(table: InputTable, findings: Findings) -> MonthColumns:
    late = [c for c in table.others if is_past_due(table.header[c]) and holds_figures(table, c)]
    columns = data_columns(table, [column for column in table.others if column not in late], findings)
    period_of = periods_of_demand([table.header[column] for column in columns], findings)
    periods = {column: period_of[table.header[column]] for column in columns}
    sure = _sure_periods(periods)
    gone = long_gone(list(sure.values()))
    if gone and set(list(sure.values())[: len(gone)]) == gone:
        report_long_gone(gone, table.header_cell(min(sure)), findings)
        late += [column for column, period in sure.items() if period in gone]
        sure = {column: period for column, period in sure.items() if period not in gone}
    found = MonthColumns(past_due=[column for column in late if table.may_guess(column, findings)])
    are_months = all(p.month for p in sure.values()) and len({p.month_count for p in sure.values()}) == len(
        sure
    )
    for column, period in ((column, period) for column, period in periods.items() if column not in late):
        if sure and are_months and period.numbered and holds_figures(table, column):
            months = _months_of(table, column, period, sure, findings)
            if months and table.may_guess(column, findings):
                found.shared_out[column] = months
        elif column in sure or _is_a_period_too(table, column, sure, findings):
            found.own[column], found.shared_out[column] = period, [period]
    _report_mixture(table, [column for column in found.shared_out if column not in found.own], findings)
    _report_months_named_twice(table, found.own, findings)
    return found


def _sure_periods(periods: dict[int, Period]) -> dict[int, Period]:
    """The calendar months, or else the longest series such as W1, W2."""
    calendar = {column: period for column, period in periods.items() if period.month}
    if len(calendar) > 1 or any(period.year for period in calendar.values()):
        return calendar
    for longest, count in Counter(filter(None, map(series_of, periods.values()))).most_common(1):
        if count > 1:
            return {column: period for column, period in periods.items() if series_of(period) == longest}
    return {}


def _months_of(
    table: InputTable, column: int, period: Period, months: dict[int, Period], findings: Findings
) -> list[Period]:
    """The months to which a week or a quarter goes. None, if it only repeats their figures."""
    assert period.numbered is not None
    length, year, number = period.numbered
    beside = months[min(months, key=lambda other: abs(other - column))]
    around = date(beside.year or ANY_YEAR, beside.month or 1, 1)

    def start_in(year: int) -> date:
        if length == "quarter":
            return date(year, 3 * number - 2, 1)
        return date.fromisocalendar(year, 1, 1) + timedelta(weeks=number - 1) + THURSDAY

    years = [year] if period.start and year else range(around.year - 1, around.year + 2)
    start = min(map(start_in, years), key=lambda day: abs(day - around))
    covered = [
        Period(f"{start.year}-{month:02}", start.year, month)
        if beside.year
        else Period(MONTH_NAMES[month - 1][:3].title(), month=month)
        for month in range(start.month, start.month + (3 if length == "quarter" else 1))
    ]
    if length == "week":
        following = next((other for other in months if other > column), None)
        has_its_month = any(month.month == start.month for month in months.values())
        if following is None or not has_its_month or not adds_up_across(table, following):
            return covered
        findings.notice(
            f"{table.name}: weeks that add up to their month's column were skipped", quoted(period.text)
        )
        return []
    if {month.month_count for month in covered}.isdisjoint(month.month_count for month in months.values()):
        return covered
    skip_column(table, column, findings, is_total=adds_up_across(table, column))
    return []


def _report_mixture(table: InputTable, columns: list[int], findings: Findings) -> None:
    if columns:
        findings.alert(
            table.header_cell(columns[0]),
            f"{some_of([quoted(table.title(column)) for column in columns], 8)} stand among months. A week "
            "was added to the month of its Thursday, and a quarter was shared evenly between its months. To "
            "choose for yourself, give all of Demand by month.",
        )


def _report_months_named_twice(table: InputTable, periods: dict[int, Period], findings: Findings) -> None:
    """Such as Jan forecast and Jan orders, which as plain labels would each get a month's hours."""
    named = {}
    for column, period in periods.items():
        words = [] if period.month else spelling.words(period.text)
        if any(word in MONTH_NUMBERS for word in words):
            named[column] = tuple(word for word in words if word in MONTH_NUMBERS or word.isdigit())
    for pair in list(repeats(list(named.values())))[:1]:
        first, again = (table.title(list(named)[at]) for at in pair)
        findings.alert(
            table.header_cell(list(named)[pair[1]]),
            f"{quoted(first)} and {quoted(again)} name one month, but were read as two periods, each with "
            f"its own hours. Add them up in one column. {or_ignore(again)}",
        )


def _is_a_period_too(table: InputTable, column: int, sure: dict[int, Period], findings: Findings) -> bool:
    """Among plain labels, any column of figures is. Among months, none is, but it may be meant as one."""
    title = table.title(column)
    if column < table.key_column:  # such as a line number
        skip_column(table, column, findings)
        return False
    if not sure and (holds_figures(table, column) or all(map(is_blank, table.cells(column)))):
        return True
    if not holds_figures(table, column):
        skip_column(table, column, findings)
    elif adds_up_across(table, column):
        skip_column(table, column, findings, is_total=True)
    elif not any(period.month or period.number for period in sure.values()):
        message = (
            f"{quoted(title)} is unlike the other periods, but was read as one more, with its own hours."
        )
        findings.alert(table.header_cell(column), f"{message} Name it like the others. {or_ignore(title)}")
        return True
    elif min(sure) < column < max(sure) or _resembles(title, sure):
        message = f"{quoted(title)} is not a month. Write it like the others, or {headers_row(title, IGNORE)}"
        findings.fault("not a month", message, table.header_cell(column))
    else:
        skip_column(table, column, findings)
    return False


def _resembles(title: str, months: dict[int, Period]) -> bool:
    return is_nearly_a_month(title) or _shape(title) in {_shape(month.text) for month in months.values()}


def _shape(text: str) -> str:
    """The same for Jan-27 and Mrz-27."""
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", text))
