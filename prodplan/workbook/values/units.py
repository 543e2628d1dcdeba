"""Heeds the unit that a header gives in brackets. Most are only a reminder, but some change the figures."""

import re
from collections.abc import Sequence

from prodplan.plant.faults import quoted
from prodplan.plant.fields import HOURS, SHARES
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import CellError
from prodplan.workbook.sheet import Cell, Percent

_TIME_UNIT_OF = dict.fromkeys(HOURS, "hours") | {"minutes_per_unit": "minutes", "seconds_per_unit": "seconds"}


def check_unit(unit: str, field: str) -> None:
    if _changes_the_figures(unit, field):
        message = f"the header says {quoted(unit.strip())}, which is not the unit of {field}."
        raise CellError("wrong unit", f"{message} Convert the figures, and take that out of the header.")


def _changes_the_figures(unit: str, field: str) -> bool:
    words = spelling.words(unit)

    def mentions(listed: str) -> bool:
        return not spelling.keys(listed).isdisjoint(words)

    if mentions(vocabulary.MULTIPLES) or mentions(vocabulary.YEARS) or ("%" in unit and field not in SHARES):
        return True
    if mentions(vocabulary.DAYS) and field not in ("working_days", "hours_per_day", "quantity"):
        return True
    if field == "units_per_hour":
        return any(spelling.time_unit(word) in ("minutes", "seconds") for word in words)
    if field in _TIME_UNIT_OF:
        return spelling.time_unit(unit) not in (None, _TIME_UNIT_OF[field])
    is_money = mentions(vocabulary.MONEY) or re.search("[$€£]", unit) is not None
    return (
        (is_money or mentions(vocabulary.WEEKS))
        if field.endswith("_stock")
        else (is_money and field == "quantity")
    )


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
