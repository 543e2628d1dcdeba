"""Reads the unit that a header states: h/100 pcs, % p.a., 1000 pcs, per week."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from prodplan.workbook import spelling
from prodplan.workbook import unit_words as known
from prodplan.workbook.sheet import Cell
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.periods import YEARS

_DATE = re.compile(r"\b\d{1,4}([-/.])\d{1,2}(?:\1\d{2,4})?\b(?<!/10)")
_TOKEN = re.compile(r"\d{1,3}(?:[.,' ]\d{3})+|\d+|[^\W\d_]+|[/%$€£()]")
_SPELLED_OUT = (
    (r"\b[pa]\. ?a\b", " per year "),
    (r"\b[pa]\. ?m\b", " per month "),
    (r"\b(?:uph|pph)\b", " units per hour "),
    (r"\b(?:percent|percentage|pct)\b", " % "),
    (r"\b[kt](pcs|units|usd|eur)\b", r" k \1 "),
    (r"\bhh?:mm(?::ss)?\b", " hours "),
    (r"(?<=00)'?s\b", ""),
    (r"\b(\d+) ?k\b", r"\g<1>000"),
    (r"[\[{]", "("),
    (r"[\]}]", ")"),
)


@dataclass
class Unit:
    times: list[str] = field(default_factory=list)  # hours, minutes or seconds, before any "per"
    per_time: str | None = None  # as in pieces per hour
    span: str | None = None  # days, weeks or months that are counted
    per: str | None = None  # the period that the figure is for
    multiple: float = 1
    per_quantity: float = 1
    multiple_is_bare: bool = False  # such as (1000), which may also be the number of a plant
    multiple_counts_pieces: bool = False  # as in 1000 pcs, and not in k$
    measure: str | None = None
    per_measure: str | None = None
    percent: bool = False
    money: bool = False
    unknown: list[str] = field(default_factory=list)  # what else stands in brackets
    odd_number: bool = False
    unclear: bool = False  # such as per lot, or (reels)

    @property
    def time(self) -> str | None:
        """The unit as routing_unit names it."""
        if self.times:
            return self.times[-1]
        return "units_per_hour" if self.per_time else None


@lru_cache(maxsize=4096)
def unit_in(header: str) -> Unit:
    unit, tokens = Unit(), _tokens(header)
    unit.odd_number = re.search(r"\b0[.,]\d+ ?[^\W\d]", header) is not None
    after_per = in_brackets = False
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token in "()":
            after_per, in_brackets = False, token == "("
        elif token in known.PER:
            after_per = True
        elif token[0].isdigit() or token in known.MULTIPLES:
            _take_number(unit, before, token, after, after_per)
        elif token in ("value", "valor") and not in_brackets:  # as in Rounding value
            continue
        elif _take_word(unit, token, after_per):
            unit.unclear |= token == "m" and (
                after in known.MEASURES or after in known.MONEY or before in known.PER
            )
        elif in_brackets:
            unit.unknown.append(token)
            is_plural = (before, after) == ("(", ")") and token.endswith("s") and token not in known.NO_UNITS
            unit.unclear |= (
                is_plural or token == "mm" or (before in ("/", "per", "por") and token in known.GROUPS)
            )
    return unit


def _tokens(header: str) -> list[str]:
    text = "".join(c for c in unicodedata.normalize("NFKD", header[:200]) if not unicodedata.combining(c))
    text = _DATE.sub(" ", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", text).casefold())
    for short, long in _SPELLED_OUT:
        text = re.sub(short, long, text)
    return _TOKEN.findall(text)


def _take_number(unit: Unit, before: str, token: str, after: str, after_per: bool) -> None:
    digits = re.sub(r"\D", "", token)
    size = known.MULTIPLES.get(token) or (float(digits) if digits.strip("0") else 10.0 ** len(digits))
    is_round = not digits or re.fullmatch("1?0{2,9}", digits) is not None
    counts = after in known.MEASURES or before in ("x", "of") or before in known.PACKS
    stands_alone = not before.isalpha() or before in known.NEUTRAL or _is_unit_word(before)
    if digits == "0" or (size in YEARS and not is_round):
        return
    if after_per and before in known.PER:
        unit.per_quantity *= size
        unit.odd_number |= after in known.TIMES or after in known.PERIODS
    elif is_round and (counts or stands_alone or not digits.startswith("1")):
        unit.multiple *= size
        unit.multiple_counts_pieces |= after in known.MEASURES
        unit.multiple_is_bare |= (before, after) == ("(", ")") and digits.startswith("1")
    elif counts and size > 1:
        unit.odd_number = True


def _take_word(unit: Unit, word: str, after_per: bool) -> bool:
    if word in known.TIMES:
        if after_per:
            unit.per_time = known.TIMES[word]
        else:
            unit.times.append(known.TIMES[word])
    elif word in known.EVERY_PERIOD:
        unit.per = known.EVERY_PERIOD[word]
    elif word in known.PERIODS:
        setattr(unit, "per" if after_per else "span", known.PERIODS[word])
    elif word in known.MEASURES:
        setattr(unit, "per_measure" if after_per else "measure", known.MEASURES[word])
    else:
        unit.percent |= word == "%"
        unit.money |= word in known.MONEY
        return word == "%" or word in known.MONEY or word in known.NEUTRAL
    return True


def _is_unit_word(word: str) -> bool:
    counted = ("qty", "quantity", "quantidade", "cantidad", "demand", "demanda", "forecast")
    return word in known.MEASURES or word in known.MONEY or word in known.TIMES or word in counted


def time_unit_named(cell: Cell) -> str | None:
    """Hours, minutes or seconds, for a cell that says no more than that."""
    words = spelling.words(as_text(cell))
    return known.TIMES.get(words[0]) if len(words) == 1 else None
