"""Decides which columns of Demand are its periods."""

import re
from collections import Counter

from prodplan.plant.faults import quoted
from prodplan.workbook.findings import Findings
from prodplan.workbook.rows.wide import data_columns, holds_figures, skip_column
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.sums import adds_up_across
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.horizon import periods_of_demand, series_of
from prodplan.workbook.values.periods import Period, is_nearly_a_month


def month_columns(table: InputTable, findings: Findings) -> dict[int, Period]:
    columns = data_columns(table, findings)
    period_of = periods_of_demand([table.header[column] for column in columns], findings)
    periods = {column: period_of[table.header[column]] for column in columns}
    sure = _sure_periods(periods)
    return {
        column: period
        for column, period in periods.items()
        if column in sure or _is_a_period_too(table, column, sure, findings)
    }


def _sure_periods(periods: dict[int, Period]) -> dict[int, Period]:
    """The calendar months, or else the longest series such as W1, W2."""
    calendar = {column: period for column, period in periods.items() if period.month}
    if len(calendar) > 1 or any(period.year for period in calendar.values()):
        return calendar
    for longest, count in Counter(filter(None, map(series_of, periods.values()))).most_common(1):
        if count > 1:
            return {column: period for column, period in periods.items() if series_of(period) == longest}
    return {}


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
        findings.notice(f"{table.name}: these columns were read as periods too", quoted(title))
        return True
    elif min(sure) < column < max(sure) or _resembles(title, sure):
        message = f"{quoted(title)} is not a month. Write it like the others, or move the column away."
        findings.fault("not a month", message, table.header_cell(column))
    else:
        skip_column(table, column, findings)
    return False


def _resembles(title: str, months: dict[int, Period]) -> bool:
    return is_nearly_a_month(title) or _shape(title) in {_shape(month.text) for month in months.values()}


def _shape(text: str) -> str:
    """The same for Jan-27 and Mrz-27."""
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", text))
