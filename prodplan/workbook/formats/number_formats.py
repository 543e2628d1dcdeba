"""What Excel's number formats say about a stored number: a date, a duration, a percentage or a code."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto
from functools import cache

from prodplan.workbook.sheet import Cell, Formatted, Percent

# The formats that a file refers to by number alone. Only their kind matters here.
BUILT_IN = (
    dict.fromkeys((9, 10), "0%")
    | dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h:mm")
)
EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

_LITERAL = r'"[^"]*"|\\.'
_FIRST_SECTION = re.compile(rf"^(?:{_LITERAL}|[^;])*")
_DECORATION = re.compile(rf"{_LITERAL}|[_*].|\[(?![hms]+\])[^\]]*\]|general", re.IGNORECASE)


class FormatKind(Enum):
    NUMBER = auto()
    DATE = auto()
    DURATION = auto()
    PERCENT = auto()
    CODE = auto()


@dataclass(frozen=True)
class NumberFormat:
    kind: FormatKind
    pattern: str = ""

    def apply(self, value: float, epoch: datetime) -> Cell:
        if self.kind is FormatKind.NUMBER:
            return value
        if self.kind is FormatKind.PERCENT:
            return Percent(value)
        if self.kind is FormatKind.CODE:
            return Formatted(value, self._as_code(int(value))) if value >= 0 and value.is_integer() else value
        try:
            elapsed = timedelta(days=value)
            return elapsed if self.kind is FormatKind.DURATION else epoch + elapsed
        except (OverflowError, ValueError):
            return value

    def _as_code(self, number: int) -> str:
        pieces = re.findall(rf"{_LITERAL}|.", self.pattern)
        places = [at for at, piece in enumerate(pieces) if piece == "0"]
        digits = str(number).zfill(len(places))
        spare = len(digits) - len(places)
        shown = [piece.strip('"').removeprefix("\\") for piece in pieces]
        for at, digit in zip(places, [digits[: spare + 1], *digits[spare + 1 :]], strict=True):
            shown[at] = digit
        return "".join(shown)


@cache
def number_format(code: str) -> NumberFormat:
    for_positives = _FIRST_SECTION.findall(code)[0]
    bare = _DECORATION.sub("", for_positives).lower()
    if re.search("[dy]", bare) or ("m" in bare and not re.search("[hs]", bare) and "[" not in bare):
        return NumberFormat(FormatKind.DATE)
    if re.search("[hms]", bare):
        return NumberFormat(FormatKind.DURATION)
    if "%" in bare:
        return NumberFormat(FormatKind.PERCENT)
    if bare.count("0") > 1 and re.fullmatch(r"[-0 /]+", bare):
        return NumberFormat(FormatKind.CODE, re.sub(r"[_*].|\[[^\]]*\]", "", for_positives))
    return NumberFormat(FormatKind.NUMBER)
