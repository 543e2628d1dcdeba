"""Recognises our names however they are spelled, and notices those that are nearly ours."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import cache, lru_cache
from typing import NamedTuple

from prodplan.workbook import vocabulary

EXACT, SYNONYM, VAGUE = 0, 1, 1000
NEARLY = 0.82

SMALL_WORDS = frozenset(["of", "the", "per", "by", "in", "de", "do", "da", "del", "por", "em", "en"])
_TRAILING_UNITS = frozenset(
    ["h", "hrs", "hours", "min", "minutes", "sec", "seconds", "units", "qty", "pcs", "usd", "eur", "brl"]
)
BOUNDS = frozenset(["min", "max", "minimum", "maximum", "minimo", "maximo", "safety", "final", "closing"])
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LONGEST_NAME = 200


class Match(NamedTuple):
    """A lower `closeness` is better: EXACT, SYNONYM or VAGUE, and then the earlier among vague names."""

    closeness: int
    unit: str  # what stood in brackets, or after the name


def words(text: str) -> list[str]:
    """Runs of letters and of digits, in lower case and without accents."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", text[:_LONGEST_NAME]) if not unicodedata.combining(c)
    )
    return re.findall(r"[^\W\d_]+|[0-9]+", plain.casefold())


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """The same for all spellings of one name."""
    every = words(text)
    return "".join([word for word in every if word not in SMALL_WORDS] or every)


@cache
def keys(listed: str) -> frozenset[str]:
    """The keys of a list of names from the vocabulary."""
    return frozenset(map(key, re.split("[,|]", listed)))


def is_listed(text: str, listed: str) -> bool:
    return key(without_brackets(text)) in keys(listed)


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text[:_LONGEST_NAME])


def unit_of(text: str) -> str:
    """What a header says in brackets, and its percent sign if it has one."""
    return " ".join(_BRACKETS.findall(text[:_LONGEST_NAME])) + "%" * ("%" in text)


def match(text: str, name: str, synonyms: str) -> Match | None:
    known = _spellings(name, synonyms)
    for spelling, unit in _readings(text):
        # Stock is the opening stock, but Stock (min) is something else.
        if spelling in known and not (
            known[spelling] >= VAGUE and name == "opening_stock" and BOUNDS.intersection(words(unit))
        ):
            return Match(known[spelling], unit)
    return None


def match_column(text: str, name: str) -> Match | None:
    return match(text, name, vocabulary.COLUMNS.get(name, ""))


def best_column(text: str, names: Iterable[str], allow_vague: bool = True) -> str | None:
    """The one of `names` that the text stands for."""
    matches = {name: found for name in names if (found := match_column(text, name))}
    matches = {name: found for name, found in matches.items() if allow_vague or found.closeness < VAGUE}
    return min(matches, key=matches.__getitem__, default=None)


def is_a_column_name(text: str) -> bool:
    return any(spelling in _all_column_keys() for spelling, _ in _readings(text))


def is_misspelling(text: str, name: str, synonyms: str) -> bool:
    spelling = key(without_brackets(text))
    clear = (other for other, closeness in _spellings(name, synonyms).items() if closeness < VAGUE)
    # Short synonyms are one letter away from too many unrelated words.
    candidates = [
        other
        for other in clear
        if (len(other) > 6 or other == key(name)) and abs(len(other) - len(spelling)) < 3
    ]
    return any(
        SequenceMatcher(None, spelling, other).ratio() >= NEARLY or sorted(spelling) == sorted(other)
        for other in candidates
    )


def nearly_column(text: str, names: Iterable[str]) -> str | None:
    """The one of `names` that the text misspells, shortens or adds words to."""
    spelling = key(without_brackets(text))
    near = [
        name
        for name in names
        if is_misspelling(text, name, vocabulary.COLUMNS.get(name, ""))
        or (name in vocabulary.INCOMPLETE and is_listed(text, vocabulary.INCOMPLETE[name]))
        or ("_" in name and adds_words_to(text, name))
    ]
    return max(near, key=lambda name: SequenceMatcher(None, spelling, key(name)).ratio(), default=None)


def adds_words_to(text: str, name: str) -> bool:
    return set(words(name)) < set(words(text))


@lru_cache(maxsize=4096)
def _readings(text: str) -> tuple[tuple[str, str], ...]:
    """Each way to part a header into a name's key and a unit, the most literal first."""
    name, unit = without_brackets(text), unit_of(text)
    readings = [(key(text), "%" * ("%" in text)), (key(name), unit)]
    *rest, last = words(name) or [""]
    if rest and last in _TRAILING_UNITS:
        readings.append((key(" ".join(rest)), f"{last} {unit}"))
    return tuple(readings)


@cache
def _spellings(name: str, synonyms: str) -> dict[str, int]:
    clear, _, vague = synonyms.partition("|")
    spellings = {key(other): VAGUE + place for place, other in enumerate(vague.split(","))}
    spellings |= dict.fromkeys(keys(clear), SYNONYM) | dict.fromkeys((key(name), "".join(words(name))), EXACT)
    spellings.pop("", None)
    return spellings


@cache
def _all_column_keys() -> frozenset[str]:
    return frozenset(other for column in vocabulary.COLUMNS.items() for other in _spellings(*column))
