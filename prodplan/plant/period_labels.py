"""What the labels of a plan's periods say about their length and their order."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from prodplan.plant.month_names import MONTH_NUMBERS

IN_A_YEAR = {"day": 365, "week": 52, "fortnight": 26, "month": 12, "quarter": 4, "year": 1}
LONG_WEEKEND = 4

_WORDS = {
    "week": {"w", "wk", "ww", "cw", "kw", "week", "sem", "semana"},
    "quarter": {"q", "qtr", "quarter", "tri", "trim", "trimestre"},
}
_HIGHEST = {"week": 53, "quarter": 4}
_FILLERS = {"cal", "calendar", "iso", "fy", "no", "of", "de", "st", "nd", "rd", "th", "º", "ª", "o"}
_LENGTH_IN_DAYS = {"day": range(1, 5), "week": range(5, 10), "month": range(28, 32), "quarter": range(89, 93)}


class NumberedPeriod(NamedTuple):
    length: str  # week or quarter
    year: int | None
    number: int


def numbered_period(label: str) -> NumberedPeriod | None:
    """A week or a quarter, such as CW05, 2027-W05, W05/27, Q1 2027 or 1T27."""
    words = [word for word in _words(label) if word not in _FILLERS]
    numbers = [word for word in words if _is_number(word)]
    if len(words) != len(numbers) + 1:
        return None
    name = next(word for word in words if not _is_number(word))
    length = next((length for length, names in _WORDS.items() if name in names), None)
    # One letter is not enough: S1 may be a half-year, and T1 is any first period.
    if name == "s" and numbers and min(map(len, numbers)) > 1:
        length = "week"
    elif name == "t" and len(numbers) == 2:
        length = "quarter"
    match numbers:
        case [run] if len(run) == 6:
            year, number = run[:4], run[4:]
        case [number]:
            year = ""
        case [year, number] if len(year) == 4 or (words[1] == name and len(year) == 2 and len(number) < 4):
            pass
        case [number, year] if len(year) in (2, 4):
            pass
        case _:
            return None
    if length is None or not 1 <= int(number) <= _HIGHEST[length]:
        return None
    return NumberedPeriod(length, int(year) + 2000 * (len(year) == 2) if year else None, int(number))


def period_word(labels: Sequence[str]) -> str:
    """What to call one period: day, week, month, quarter, or else period."""
    if len(days := _days_apart(labels)) > 0:
        step = min(days) if min(days) > LONG_WEEKEND else median(days)
        return next((word for word, lengths in _LENGTH_IN_DAYS.items() if int(step) in lengths), "period")
    lengths = set(map(stated_length, labels))
    if lengths == {"month"} and len(labels) > 2 and set(steps(labels)) == {3}:
        return "quarter"
    if all(label.isdigit() for label in labels):
        return "month"
    return (lengths.pop() if len(lengths) == 1 else None) or "period"


def stated_length(label: str) -> str | None:
    """Week, month or quarter, if the label alone says so."""
    if found := numbered_period(label):
        return found.length
    words = _words(label)
    if words and words[0] in _WORDS["week"]:
        return "week"
    if re.fullmatch(r"\d{4}-\d\d(-01)?", label):
        return "month"
    is_named = len(words) == 1 and words[0] in MONTH_NUMBERS
    is_counted = len(words) == 2 and words[0] in ("m", "month", "mes", "mês") and _is_number(words[1])
    return "month" if is_named or is_counted else None


def steps(labels: Sequence[str]) -> list[float]:
    """How many periods lie from each label to the next; nothing where the labels do not tell."""
    if all(re.fullmatch(r"\d{4}-\d\d", label) for label in labels):
        return [b - a for a, b in pairwise(12 * int(label[:4]) + int(label[5:]) for label in labels)]
    named = [MONTH_NUMBERS.get("".join(_words(label)), 0) for label in labels]
    if all(named):
        return [(after - before) % 12 for before, after in pairwise(named)]
    if days := _days_apart(labels):
        # A weekend between two days is no gap, nor is a week that starts a day late.
        return [gap / max(1.5 * min(days), LONG_WEEKEND) for gap in days]
    periods = [period for period in map(numbered_period, labels) if period]
    if len(periods) == len(labels) and len({period.length for period in periods}) == 1:
        return [_step(before, after) for before, after in pairwise(periods)]
    numbered = [re.fullmatch(r"(\D*)(\d{1,4})", label) for label in labels]
    if not all(numbered) or len({match[1] for match in numbered if match}) > 1:
        return []
    return [after - before for before, after in pairwise(int(match[2]) for match in numbered if match)]


def _step(before: NumberedPeriod, after: NumberedPeriod) -> int:
    years = after.year - before.year if after.year and before.year else int(after.number < before.number)
    return after.number - before.number + years * max(IN_A_YEAR[before.length], before.number)


def _days_apart(labels: Sequence[str]) -> list[int]:
    if not all(re.fullmatch(r"\d{4}-\d\d-\d\d", label) for label in labels):
        return []
    try:
        return [(after - before).days for before, after in pairwise(map(date.fromisoformat, labels))]
    except ValueError:
        return []


def _words(label: str) -> list[str]:
    bare = re.sub(r"\(.*?\)", " ", label[:100]).casefold().replace("ç", "c")
    return re.findall(r"[0-9]+|[^\W\d_]+", bare)


def _is_number(word: str) -> bool:
    return word.isascii() and word.isdigit()
