"""Brings figures from the unit that their header states to the unit of their field.

What is certain is converted, what is impossible is a fault, and anything between is taken with a doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from prodplan.plant.faults import quoted
from prodplan.plant.fields import HOURS, SHARES, TIERS, TIME_COLUMNS
from prodplan.plant.period_labels import IN_A_YEAR
from prodplan.workbook import spelling
from prodplan.workbook.findings import CellError, headers_row
from prodplan.workbook.sheet import Cell, Percent
from prodplan.workbook.values.units import Unit, unit_in

SECONDS_IN = {"hours": 3600, "minutes": 60, "seconds": 1}
_TIME_UNIT_OF = dict.fromkeys(HOURS, "hours") | {
    "minutes_per_unit": "minutes",
    "setup_minutes": "minutes",
    "seconds_per_unit": "seconds",
}
# Rates accrue with time, so they convert exactly. How many hours a month has depends on the calendar.
_RATES = ("holding_rate", "holding_cost", "late_cost", "below_safety_cost")
_FOR_A_PERIOD = (
    *("regular_hours", "working_days", "total_overtime_limit", "min_production", "max_production"),
    *("fixed_production", *(f"{tier}_limit" for tier in TIERS)),
)
_COUNTS = (
    *("quantity", "receipts", "firm_demand", "total_required", "min_lot", "lot_multiple", "base_quantity"),
    *("min_production", "max_production", "fixed_production"),
)
_UNCONVERTED = "has a number that may change its figures. Convert them, and take it out of the header."


@dataclass
class Conversion:
    factor: float = 1.0
    percent: bool = False
    changes_time_unit: bool = False
    doubt: str = ""  # what was taken on trust, and how to settle it


def conversion(header: str, field: str, period: str | None) -> Conversion:
    """`period` is the length of the plan's periods, if that is known."""
    unit, result = unit_in(header), Conversion()
    if unit.percent and field not in SHARES:
        raise _wrong_unit(header, field)
    result.percent = unit.percent
    if field == "lead_time":
        _check_lead_time(header, unit, period)
        return result
    if field in _TIME_UNIT_OF or field == "units_per_hour":
        _convert_time(header, unit, field, result)
    _convert_size(header, unit, field, result)
    _convert_period(header, unit, field, period, result)
    return result


def _wrong_unit(header: str, field: str, mend: str = "") -> CellError:
    message = f"the header says {quoted(header.strip())}, which is not the unit of {field}."
    return CellError("wrong unit", f"{message} Convert the figures, and take that out of the header.{mend}")


def _check_lead_time(header: str, unit: Unit, period: str | None) -> None:
    stated = unit.span or unit.per or (unit.times[0][:-1] if unit.times else None)
    if stated not in (None, period) and not (period is None and stated in ("week", "month")):
        message = (
            f"a lead time in {stated}s is not guessed into {period or 'period'}s. "
            f"Give whole {period or 'period'}s in a column named lead_time."
        )
        raise CellError("wrong unit", message)


def _convert_time(header: str, unit: Unit, field: str, result: Conversion) -> None:
    if field == "units_per_hour":
        stated = {*unit.times, unit.per_time} - {None}
        if len(stated) > 1 or (unit.times and unit.times != ["hours"]):
            raise _wrong_unit(header, field)
        result.factor = SECONDS_IN["hours"] / SECONDS_IN[unit.per_time or "hours"]
    elif len(set(unit.times)) > 1 or (unit.per_time and unit.times) or (unit.money and not unit.times):
        raise _wrong_unit(header, field)
    elif unit.times:
        result.factor = SECONDS_IN[unit.times[0]] / SECONDS_IN[_TIME_UNIT_OF[field]]
        result.changes_time_unit = result.factor != 1
    is_counted = unit.measure and field not in TIME_COLUMNS and _in_brackets_or_alone(header, unit)
    if is_counted or (unit.unknown and not unit.time) or (unit.per_time and field != "units_per_hour"):
        result.doubt = (
            f"is not in {_TIME_UNIT_OF.get(field, 'hours')}, but its figures were taken as {field}. "
            "Convert them, and take the unit out of the header."
        )


def _in_brackets_or_alone(header: str, unit: Unit) -> bool:
    return not unit.times or unit_in(spelling.unit_of(header)).measure is not None


def _convert_size(header: str, unit: Unit, field: str, result: Conversion) -> None:
    is_count = field in _COUNTS or field.endswith("_stock")
    is_for_a_unit = field in TIME_COLUMNS[:3] or (field.endswith("_cost") and not _is_for_an_hour(field))
    if is_count and unit.money:
        raise _wrong_unit(header, field)
    multiple, per_quantity = unit.multiple, unit.per_quantity
    if is_for_a_unit and unit.multiple_counts_pieces:
        multiple, per_quantity = 1, multiple
    elif is_for_a_unit and multiple > 1 and not unit.money:  # thousands of what?
        raise _wrong_unit(header, field)
    if multiple != 1 and (field in SHARES or (multiple < 1 and not field.endswith("_cost"))):
        raise _wrong_unit(header, field)
    result.factor *= multiple / (per_quantity if is_for_a_unit else 1)
    if unit.odd_number or (per_quantity != 1 and not is_for_a_unit):
        result.doubt = _UNCONVERTED
    elif unit.unclear and not (field.startswith("setup") or field in SHARES):
        result.doubt = (
            f"has a unit that is not clear, and its figures were taken as {field}, unchanged. Convert them."
        )
    elif unit.multiple_is_bare:
        result.doubt = f"was taken to count in {multiple:,.0f}s. If it does, write (x {multiple:.0f})."


def _is_for_an_hour(field: str) -> bool:
    return field.removesuffix("_cost") in (*TIERS, "setup")


def _convert_period(header: str, unit: Unit, field: str, period: str | None, result: Conversion) -> None:
    counts_days = field in ("working_days", "hours_per_day")
    span = None if (counts_days and unit.span == "day") or field == "quantity" else unit.span
    if field.endswith("_stock") and (span or unit.per) in ("day", "week", "month", "year"):
        if span == "month" and "months" not in header.casefold() and "meses" not in header.casefold():
            return  # such as Stock (month end)
        raise _wrong_unit(header, field)
    stated = unit.per or span
    if stated is None or stated == ("day" if field == "hours_per_day" else period) or field == "utilization":
        return
    if stated == "shift":
        result.doubt = f"is for a shift, but its figures were taken as {field}. Convert them."
    elif field in _RATES or field in _FOR_A_PERIOD:
        if stated == "day" and field not in _RATES:
            mend = f" If they are the hours of a day, {headers_row(header, 'hours_per_day')}"
            raise _wrong_unit(header, field, mend * (field == "regular_hours"))
        if period is None and stated in ("week", "month", "quarter"):
            return
        share = IN_A_YEAR[stated] / IN_A_YEAR[period or "month"]
        result.factor *= share
        if field not in _RATES or period is None:
            word = period or "month"
            result.doubt = (
                f"is for a {stated}, but the plan is by the {word}. A {word} was taken as {share:.3g} "
                f"{stated}s. Give the figures for a {word}, and take the {stated} out of the header."
            )
    elif stated == "year" or (stated == "day" and field != "quantity"):
        raise _wrong_unit(header, field)
    elif period is not None and (field in _COUNTS or field in _TIME_UNIT_OF or field == "units_per_hour"):
        result.doubt = f"is for a {stated}, but its figures were taken as {field}, unchanged. Convert them."


def under_percent_header(
    values: Sequence[float | None], cells: Sequence[Cell], field: str
) -> list[float | None]:
    """Under "utilization (%)", 75 is 75%. So is 0.75, as no machine runs for 0.75% of the time."""
    bare = [
        value is not None and not isinstance(cell, Percent) and "%" not in str(cell)
        for value, cell in zip(values, cells, strict=True)
    ]
    largest = max(
        (value for value, is_bare in zip(values, bare, strict=True) if value and is_bare), default=0
    )
    if largest <= 1 and (field in ("utilization", "discount_factor") or largest == 0):
        return list(values)
    if largest <= 1:
        message = f"under this header, {largest:g} could be {largest:g}% or {100 * largest:g}%."
        raise CellError("ambiguous number", f"{message} Type the % sign in each cell.")
    return [
        value / 100 if value and is_bare and (value > 1 or field != "utilization") else value
        for value, is_bare in zip(values, bare, strict=True)
    ]
