"""Settles the plan's periods from those of Demand: how long they are, and which of them are already past."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.limits import hold_plant_to_limits
from prodplan.plant.period_labels import period_word
from prodplan.workbook import vocabulary
from prodplan.workbook.column_names import clear_name
from prodplan.workbook.findings import Findings, Guess
from prodplan.workbook.layout import CALENDAR, MACHINES, MACHINES_BY_MONTH, SETTINGS
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.rows.columns import ColumnReader
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.period_cells import stated_length_of
from prodplan.workbook.tables.table import PAST_DUE, InputTable
from prodplan.workbook.values.horizon import WEEK, empty_months, horizon_of_list, keep_a_beat, long_gone
from prodplan.workbook.values.numbers import possible_values
from prodplan.workbook.values.periods import Period, read_period
from prodplan.workbook.values.units import unit_in

FIVE_FULL_DAYS = 120  # hours
OVERDUE = Period("past due")
_DUE_WORDS = (
    "due, delivery, ship, shipping, shipment, required, requested, requirement, need, promised, promise, "
    "commitment, necessidade, necesidad, prevista, requerida, compromiso"
)


def is_past_due(cell: Cell) -> bool:
    return isinstance(cell, str) and (mentions(cell, vocabulary.PAST_DUE) or cell.lstrip().startswith("<"))


def report_long_gone(periods: set[Period], place: str, findings: Findings) -> None:
    texts = [period.text for period in sorted(periods, key=lambda period: period.start or date.min)]
    findings.alert(
        place,
        f"the demand of {some_of(texts)} lies long before the rest. It was taken as already late, and that "
        'time gives no hours. Correct the date, or write "Past due" in its place.',
    )


def settle_list_horizon(
    reader: ColumnReader, periods: Sequence[Period]
) -> tuple[tuple[str, ...], dict[Period, str]]:
    """The plan's months, and the one to which each period goes."""
    table, findings = reader.table, reader.findings
    place = table.header_cell(table.columns.get("month", table.key_column))
    if gone := long_gone(periods):
        report_long_gone(gone, place, findings)
    current = [period for period in periods if period not in gone]
    by_month = keep_a_beat(current) and _are_order_dates(reader)
    by_month = by_month and findings.allows(Guess(place, "the adding up of these dates by month"))
    horizon = horizon_of_list(current, findings, by_month)
    months = horizon.months
    empty = empty_months(months, current)
    if empty and findings.allows(Guess(place, f"the time without orders, {some_of(empty)},")):
        months = tuple(sorted([*months, *empty]))
        findings.notice("Months without any line in Demand were planned with no demand", *empty)
        if months[1:3] == tuple(empty[:2]) and len(empty) > 1:
            findings.alert(
                place,
                f"the plan starts in {months[0]}, well before the other lines, and counts on the hours from "
                "then "
                f'on. If those lines are overdue, write "Past due" for their date; if not, add a line '
                f"of 0 for {months[1]}.",
            )
    settle_horizon(reader, months)
    return months, horizon.label_of | dict.fromkeys((*gone, OVERDUE), PAST_DUE)


def settle_horizon(reader: ColumnReader, months: tuple[str, ...]) -> None:
    """Tells the other sheets how long a period is, if anything says so."""
    table, context = reader.table, reader.context
    parts = max(len(context.names["part"]), len(set(table.cells(table.key_column))))
    hold_plant_to_limits(parts, len(context.names["machine"]), len(months), table.name)
    word = period_word(months)
    if word != "period" and not all(month.isdigit() for month in months):
        context.period = word
        if word == "week":
            _report_hours_on_trust(reader)
        return
    days = [day for month in months if (day := read_period(month).as_date)]
    if days and min((after - before).days for before, after in pairwise(days)) == 2 * WEEK:
        context.period = "fortnight"
        return
    title = table.title(table.columns["month"]) if "month" in table.columns else ""
    # Our own name, month, stands for any period.
    is_monthly = mentions(title, "month") and title != "month"
    context.period = stated_length_of(title) or ("month" if is_monthly else _stated_by_hours(context.tables))


def _report_hours_on_trust(reader: ColumnReader) -> None:
    """Where nothing says that the hours are for a week, and something suggests that they are not."""
    table, tables = reader.table, reader.context.tables
    machines = next((other for other in tables if other.layout is MACHINES), None)
    if machines is None or "regular_hours" not in machines.columns:
        return
    if _stated_by_hours(tables) or _shown_by_calendars(tables) == "week":
        return
    column = machines.columns["regular_hours"]
    if column in machines.declared:
        return
    title = machines.title(column)
    most = max((value for cell in machines.cells(column) for value in possible_values(cell)), default=0)
    if table.weeks_were_numbers or (title != "regular_hours" and most > FIVE_FULL_DAYS):
        reader.findings.alert(
            machines.header_cell(column),
            f"Demand is by the week, so {quoted(title)}, which is up to {most:g}, was taken as the hours of "
            "one week. To settle it, add (per week) or (per month) to this header.",
        )


def _are_order_dates(reader: ColumnReader) -> bool:
    """Dates a week apart are either weekly periods, or the orders for a weekly truck in a monthly plan."""
    table, tables = reader.table, reader.context.tables
    column = table.columns["month"]
    title = table.title(column)
    if stated_length_of(title) == "week":
        return False
    if length := _stated_by_hours(tables) or _shown_by_calendars(tables):
        return length == "month"
    is_due_date = mentions(title, _DUE_WORDS)
    if is_due_date or mentions(title, "date"):
        taken = "order lines, and added up by month" if is_due_date else "periods, each with a period's hours"
        reader.findings.alert(
            table.header_cell(column),
            f"the dates under {quoted(title)} keep a steady beat of a week or less, and were taken as "
            f"{taken}. "
            'To settle it, add "(per month)", "(per week)" or "(per day)" to the header of '
            "the hours in Machines.",
        )
    return is_due_date


def _stated_by_hours(tables: Sequence[InputTable]) -> str | None:
    for table in (table for table in tables if table.layout in (MACHINES, MACHINES_BY_MONTH, CALENDAR)):
        for name in ("regular_hours", "working_days"):
            if name in table.columns:
                per = unit_in(table.title_with_unit(table.columns[name])).per
                if per in ("day", "week", "month", "quarter"):
                    return per
    return None


def _shown_by_calendars(tables: Sequence[InputTable]) -> str | None:
    """Month or week, by the working days or by the periods for which hours are given."""
    days: list[Cell] = []
    for table in tables:
        if "working_days" in table.columns:
            days += table.cells(table.columns["working_days"])
        if table.layout is SETTINGS:
            rows = (row for row in table.rows if clear_name(table.label(row), ["working_days"]))
            days += [table.sheet.rows[row][table.columns["value"]] for row in rows]
        if table.layout in (MACHINES, MACHINES_BY_MONTH, CALENDAR):
            named = table.cells(table.columns["month"]) if "month" in table.columns else []
            periods = [read_period(cell) for cell in {*named, *(table.header[c] for c in table.others)}]
            if any(period.month and not period.day for period in periods):
                return "month"
            if any(period.numbered or period.day for period in periods):
                return "month" if all(period.day == 1 for period in periods) else "week"
    most = max((value for cell in days for value in possible_values(cell)), default=0)
    return None if not most else "month" if most > WEEK else "week"
