"""Finds what a header is about, among the things that change a plan."""

import re
from collections.abc import Iterable

from prodplan.workbook import telling_words
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.sheet import Cell
from prodplan.workbook.telling_words import Concept, Matters
from prodplan.workbook.values.numbers import may_be_a_figure, possible_values

_NEUTRAL = {Matters.UNLESS_ZERO: {0}, Matters.UNLESS_ONE: {0, 1}, Matters.UNLESS_WHOLE: {0, 1, 100}}
_STARTS_WITH_A_FIGURE = re.compile(r"\d+(?:[.,]\d+)? ?[^\W\d]|\d+ ?[x×] ?\d")  # such as 2 shifts, or 3x8


def concept_in(title: str, sheet: str, cells: Iterable[Cell]) -> Concept | None:
    """The first concept that the title mentions and that these figures make matter."""
    figures = [cell for cell in cells if _is_a_figure(cell)]
    for concept in concepts_of(title, sheet):
        neutral = _NEUTRAL.get(concept.matters)
        if neutral and any(not neutral.intersection(possible_values(cell)) for cell in figures):
            return concept
    return None


def concepts_of(title: str, sheet: str) -> list[Concept]:
    here = (concept for concept in telling_words.CONCEPTS if sheet in concept.sheets.split(", "))
    return [concept for concept in here if mentions(title, concept.words)]


def _is_a_figure(cell: Cell) -> bool:
    return may_be_a_figure(cell) or (isinstance(cell, str) and bool(_STARTS_WITH_A_FIGURE.match(cell)))
