"""Spells out the periods that only their column explains: 202705 under Week, or 3 beside a Year."""

import re
from collections.abc import Sequence

from prodplan.plant.faults import quoted
from prodplan.workbook.findings import Findings, Guess, or_ignore
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.sheet import Cell
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.periods import YEARS, read_period

WEEK_WORDS = "week, weeks, semanas, cw, kw, yearweek, calweek"
_YEAR_AND_WEEK = re.compile(r"(?P<year>20\d\d)(?:[-/. ]|(?=\d\d$))(?P<week>\d\d?)")
_WEEK_AND_YEAR = re.compile(r"(?P<week>\d\d?)[-/. ](?P<year>20\d\d)")


def spell_out_periods(table: InputTable, findings: Findings) -> None:
    if (column := table.columns.get("month", table.qualifiers.get("month"))) is None:
        return
    if "year" in table.qualifiers and not any(map(year_in, set(table.cells(table.qualifiers["year"])))):
        _leave_out_years(table, table.qualifiers.pop("year"), findings)
    length, typed = stated_length_of(table.title(column)), table.cells(column)
    distinct = list(dict.fromkeys(typed))
    spelled = dict(zip(distinct, as_weeks(distinct, length == "week"), strict=True))
    if any(cell is not new for cell, new in spelled.items()):
        guess = Guess(table.header_cell(column), f"the reading of {quoted(table.title(column))} as weeks")
        table.weeks_were_numbers = findings.allows(guess)
    if not table.weeks_were_numbers:
        if "year" not in table.qualifiers:
            return
        spelled = {cell: cell for cell in distinct}
    cells = [spelled[cell] for cell in typed]
    if "year" in table.qualifiers:
        year, dated = None, dict[tuple[Cell, int], Cell]()
        for at, given in enumerate(table.cells(table.qualifiers["year"])):
            # A pivot table gives the year on its first line only.
            if year := year_in(given) or (None if as_text(given) else year):
                if (cells[at], year) not in dated:
                    dated[cells[at], year] = with_year(cells[at], year, length or "month")
                cells[at] = dated[cells[at], year]
    table.rewrite(column, dict(zip(table.rows, cells, strict=True)))


def _leave_out_years(table: InputTable, column: int, findings: Findings) -> None:
    title = table.title(column)
    if len(set(map(as_text, table.cells(column))) - {""}) < 2:
        table.spare.append(column)
        return
    message = (
        f"{quoted(title)} holds no years such as 2027, so like months of different years were taken as one."
    )
    findings.alert(table.header_cell(column), f"{message} Write the years in full. {or_ignore(title)}")


def stated_length_of(header: str) -> str | None:
    """What the header of a column of periods calls them."""
    if mentions(header, WEEK_WORDS):
        return "week"
    return "quarter" if mentions(header, "quarter, qtr, trimestre") else None


def year_in(cell: Cell) -> int | None:
    text = re.sub(r"^2[,. ](?=0\d\d$)", "2", as_text(cell))  # shown with a thousands separator
    return int(text) if re.fullmatch(r"[0-9]{4}", text) and int(text) in YEARS else None


def as_weeks(cells: Sequence[Cell], are_weeks: bool) -> list[Cell]:
    """Numbers such as 202705 are weeks if their header says so, or if several run past the twelfth."""
    found = [_year_and_week(cell) for cell in cells]
    if not are_weeks and len({pair for pair in found if pair and pair[1] > 12}) < 2:
        return list(cells)
    return [f"{pair[0]}-W{pair[1]:02}" if pair else cell for cell, pair in zip(cells, found, strict=True)]


def with_year(cell: Cell, year: int, length: str) -> Cell:
    """`length` says what a bare number counts."""
    period = read_period(cell)
    if period.year or (period.numbered and period.numbered.year):
        return cell
    number = period.month or period.number
    if period.numbered or period.month:
        length = period.numbered.length if period.numbered else "month"
        number = period.numbered.number if period.numbered else number
    elif counted := re.fullmatch(r"(?i)(?:m|p|month|period) ?([0-9]{1,2})", period.text):
        number = int(counted[1])
    forms = {"month": (12, "{}-{:02}"), "week": (53, "{}-W{:02}"), "quarter": (4, "{}-Q{}")}
    highest, form = forms[length]
    return form.format(year, number) if number and number <= highest else cell


def _year_and_week(cell: Cell) -> tuple[int, int] | None:
    text = as_text(cell)
    if isinstance(cell, float) and cell % 1:  # Excel has dropped the last zero of 2027.10 or 5.2030
        text = f"{cell:.2f}" if cell > YEARS.start else f"{cell:.4f}"
    found = _YEAR_AND_WEEK.fullmatch(text) or _WEEK_AND_YEAR.fullmatch(text)
    return (int(found["year"]), int(found["week"])) if found and 1 <= int(found["week"]) <= 53 else None
