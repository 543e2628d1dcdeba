"""Recognises a header by its words, in any order and with a unit among them."""

import re
from collections import Counter
from functools import cache, lru_cache
from typing import NamedTuple

from prodplan.plant.fields import HOURS, SETUP_COLUMNS, TIME_COLUMNS
from prodplan.workbook import loose_names, spelling, unit_words, vocabulary
from prodplan.workbook.spelling import EXACT, VAGUE

# Places in the order of `spelling.Match.closeness`, where lower is better.
PREFERRED, LOOSE, LOOSE_AND_VAGUE = EXACT - 100, spelling.SYNONYM + 1, 2 * VAGUE

_SAME = {other: word for word, others in loose_names.SAME_WORDS.items() for other in others.split()}
_CODES = frozenset(["code", "number", "id"])
_NAMED_ONLY = (
    "description",
    "month",
    "route",
    "year",
    "status",
    "shifts",
    "scenario",
    "field",
    "setting",
    "value",
)
_UNITS = frozenset(
    _SAME.get(word, word)
    for word in (
        *unit_words.PERIODS,
        *unit_words.EVERY_PERIOD,
        *unit_words.MULTIPLES,
        *unit_words.MEASURES,
        *unit_words.PER,
        *(unit_words.MONEY - {"value", "valor"}),
        *(
            "pecas",
            "piezas",
            "quantity",
            "100",
            "1000",
            "000",
            "1",
            "s",
            "x",
            "r",
            "sum",
            "soma",
            "suma",
            "total",
            "pct",
        ),
    )
)
_TIMED_UNITS = _UNITS | {"hour", "minute", "min", "second"}
_PER_SO_MANY = re.compile(r"(?:\bper|\bpor|/) *\d[\d.,]*", re.IGNORECASE)
_NAMES_A_UNIT = re.compile(r"(?<!per|por)[ _]unit$", re.IGNORECASE)
# Odoo heads the columns of a document's lines with a path: Order Lines/Product.
_LINES_OF = re.compile(
    r"^(?:[\w ]*(?:lines?|_ids)|operations|components|(?:linhas|l[ií]neas)[\w ]*)/", re.IGNORECASE
)


class LooseMatch(NamedTuple):
    """The best sorts first."""

    words_left_over: int
    closeness: int


@lru_cache(maxsize=4096)
def plain_words(text: str) -> tuple[str, ...]:
    """The words that carry meaning, each in its usual form: QtyOnHand has quantity, on and hand."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200]).replace("#", " number ")
    joined = re.sub(r"\b(set) (up)|\b(change) (over)", r"\1\2\3\4", " ".join(spelling.words(spaced)))
    return tuple(_SAME.get(word, word) for word in joined.split() if word not in spelling.SMALL_WORDS)


def mentions(text: str, listed: str) -> bool:
    """Whether the text has all the words of one of the phrases listed."""
    words = set(plain_words(text))
    return any(phrase <= words for phrase in _phrases(listed))


def is_one_of(text: str, listed: str) -> bool:
    return frozenset(plain_words(text)) in _phrases(listed)


def is_site_header(text: str) -> bool:
    """Such as Plant or Warehouse code, but not Plant capacity."""
    known = frozenset().union(*_phrases(f"{vocabulary.SITES}, {vocabulary.BESIDE_A_SITE}"))
    return mentions(text, vocabulary.SITES) and known.issuperset(plain_words(text))


@lru_cache(maxsize=65536)
def match_loosely(text: str, name: str, sheet: str = "") -> LooseMatch | None:
    if name in (*TIME_COLUMNS, *SETUP_COLUMNS):  # their unit tells which of them a time is
        return None
    spare = _spare_words(name)
    if (path := _LINES_OF.match(text)) and spelling.key(text) not in _by_key(name, sheet):
        text = text[path.end() :]
    found = [
        LooseMatch(0, closeness)
        for form in (text, spelling.without_brackets(text))
        if (closeness := _by_key(name, sheet).get(spelling.key(form))) is not None
    ]
    # A price unit is no unit price, and a stock unit no stock.
    order_matters = name == "price_unit" or _NAMES_A_UNIT.search(text) is not None
    for form in () if order_matters else (text, _PER_SO_MANY.sub(" ", spelling.without_brackets(text))):
        words = Counter(plain_words(form))
        for known, closeness in _by_core(name, sheet).get(frozenset(words) - spare, ()):
            if known and known <= words:
                found.append(LooseMatch((words - known).total(), closeness))
    # Stock is the opening stock, but Stock (min) is something else.
    if not found or (name == "opening_stock" and spelling.BOUNDS.intersection(spelling.words(text))):
        return None
    return min(found, key=lambda match: (match.closeness >= EXACT, match))


def might_be_a_name(text: str) -> bool:
    """A quick first test, which no code and few descriptions pass."""
    bare = _PER_SO_MANY.sub(" ", spelling.without_brackets(_LINES_OF.sub("", text)))
    words = plain_words(bare)
    return spelling.key(bare) in _all_keys() or (bool(words) and _all_words().issuperset(words))


def _spare_words(name: str) -> frozenset[str]:
    """What a header may add to this name."""
    if name in ("part", "machine", "component"):
        return _CODES
    if name in _NAMED_ONLY:
        return frozenset()
    return _TIMED_UNITS if name in (*HOURS, "time", "setup_time", "shift_hours") else _UNITS


@cache
def _names(name: str, sheet: str) -> dict[str, int]:
    in_sheet = f"{sheet}.{name}"
    lists = (loose_names.COLUMNS.get(in_sheet), vocabulary.COLUMNS.get(name), loose_names.COLUMNS.get(name))
    halves = [listed.partition("|") for listed in lists if listed]
    ranked = {
        LOOSE_AND_VAGUE: ",".join(vague for _, _, vague in halves),
        LOOSE: ",".join([name, *(clear for clear, _, _ in halves)]),
        PREFERRED: loose_names.PREFERRED.get(in_sheet, ""),
    }
    return {
        other.strip(): first + place
        for first, listed in ranked.items()
        for place, other in reversed(list(enumerate(listed.split(","))))
        if other.strip()
    }


@cache
def _by_key(name: str, sheet: str) -> dict[str, int]:
    ranked = sorted(_names(name, sheet).items(), key=lambda entry: -entry[1])
    return {spelling.key(other): closeness for other, closeness in ranked}


@cache
def _by_core(name: str, sheet: str) -> dict[frozenset[str], list[tuple[Counter[str], int]]]:
    """The names, under those of their words that are not spare."""
    found: dict[frozenset[str], list[tuple[Counter[str], int]]] = {}
    for other, closeness in _names(name, sheet).items():
        words = Counter(plain_words(other))
        found.setdefault(frozenset(words) - _spare_words(name), []).append((words, closeness))
    return found


@cache
def _phrases(listed: str) -> frozenset[frozenset[str]]:
    return frozenset(frozenset(plain_words(phrase)) for phrase in listed.split(",")) - {frozenset()}


@cache
def _every_name() -> str:
    lists = (vocabulary.COLUMNS, loose_names.COLUMNS, loose_names.PREFERRED)
    return ",".join(f"{name.rpartition('.')[2]},{others}" for each in lists for name, others in each.items())


@cache
def _all_keys() -> frozenset[str]:
    return spelling.keys(_every_name()) - {""}


@cache
def _all_words() -> frozenset[str]:
    return _TIMED_UNITS.union(_CODES, *map(plain_words, re.split("[,|]", _every_name())))
