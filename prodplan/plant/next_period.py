"""The label of the period that follows a plan's last, spelled like the others."""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from datetime import date, timedelta

from prodplan.plant.month_names import MONTH_NAMES, MONTH_NUMBERS
from prodplan.plant.period_labels import IN_A_YEAR, numbered_period

UNKNOWN = "Next"
_SATURDAY = 5
_WORD = re.compile(r"[^\W\d_]+")
# English, Portuguese and Spanish.
_LANGUAGES = list(zip(*(names.replace("marco", "março").split() for names in MONTH_NAMES), strict=False))


def next_label(labels: Sequence[str]) -> str:
    """Starts with UNKNOWN where the labels do not tell."""
    for rule in (_next_dated_month, _next_date, _next_named_month, _next_week_or_quarter, _next_number):
        if (label := rule(labels)) is not None and label not in labels[1:]:
            return label
    unknown = (f"{UNKNOWN} {'I' * count}".strip() for count in itertools.count())
    return next(label for label in unknown if label not in labels)


def month_spelled_like(texts: Sequence[str], month: int) -> str | None:
    """The last text, with this month's name for its own: in the same language, length and case."""
    words = [word for text in texts for word in _WORD.findall(text) if _plain(word) in MONTH_NUMBERS]
    if not words or words[-1] not in texts[-1]:
        return None

    def fitting(names: Sequence[str], whole: bool) -> int:
        return sum(
            any(_plain(name)[: None if whole else len(w)] == _plain(w) for name in names) for w in words
        )

    language = max(_LANGUAGES, key=lambda names: fitting(names, whole=False))
    is_whole = fitting(language, whole=True) == len(words) and max(map(len, words)) > 3
    name, last = language[month - 1][: None if is_whole else 3], words[-1]
    return texts[-1].replace(
        last, name.upper() if last.isupper() else name.title() if last.istitle() else name
    )


def _next_dated_month(labels: Sequence[str]) -> str | None:
    if not all(re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", label) for label in labels):
        return None
    counts = [12 * int(label[:4]) + int(label[5:]) - 1 for label in labels]
    year, month = divmod(counts[-1] + _step(counts), 12)
    return f"{year}-{month + 1:02}"


def _next_date(labels: Sequence[str]) -> str | None:
    try:
        days = [date.fromisoformat(label) for label in labels if re.fullmatch(r"\d{4}-\d\d-\d\d", label)]
    except ValueError:
        return None
    if len(days) < max(len(labels), 2):
        return None
    day = days[-1] + timedelta(_step([day.toordinal() for day in days]))
    while day.weekday() >= _SATURDAY > max(known.weekday() for known in days):
        day += timedelta(1)
    return day.isoformat()


def _next_named_month(labels: Sequence[str]) -> str | None:
    numbers = [MONTH_NUMBERS.get(_plain(label).rstrip("."), 0) for label in labels]
    return month_spelled_like(labels, numbers[-1] % 12 + 1) if all(numbers) else None


def _next_week_or_quarter(labels: Sequence[str]) -> str | None:
    if (last := numbered_period(labels[-1])) is None:
        return None
    in_year = IN_A_YEAR[last.length]
    if last.length == "week" and last.year:
        in_year = date(last.year, 12, 28).isocalendar().week
    number, year = (last.number + 1, last.year) if last.number < in_year else (1, last.year and last.year + 1)
    pieces = re.split(r"(\d{4}(?=\d\d\b)|\d+)", labels[-1])
    wanted = (last.length, year, number)
    # Which of the label's numbers is the year shows in how each way round reads back.
    for order in itertools.permutations([number, year] if year else [number]):
        figures = iter(order)
        label = "".join(_in_width_of(p, next(figures, 0), labels) if p.isdigit() else p for p in pieces)
        if numbered_period(label) == wanted:
            return label
    return None


def _next_number(labels: Sequence[str]) -> str | None:
    found = [match for label in labels[-2:] if (match := re.fullmatch(r"(.*?)(\d+)(\D*)", label))]
    if len(found) < len(labels[-2:]) or any(_plain(w) in MONTH_NUMBERS for w in _WORD.findall(labels[-1])):
        return None
    before, digits, after = found[-1].groups()
    return f"{before}{int(digits) + _step([int(match[2]) for match in found]):0{len(digits)}}{after}"


def _in_width_of(digits: str, number: int, labels: Sequence[str]) -> str:
    """W52 is followed by W01, unless the labels show that they go without the zero."""
    is_padded = not any(re.search(r"(?<!\d)\d(?!\d)", label) for label in labels)
    return f"{number % 100 if len(digits) < 4 else number:0{len(digits) if is_padded else 1}}"


def _step(counts: Sequence[int]) -> int:
    return min((after - before for before, after in itertools.pairwise(counts) if after > before), default=1)


def _plain(word: str) -> str:
    return unicodedata.normalize("NFD", word.casefold()).encode("ascii", "ignore").decode()
