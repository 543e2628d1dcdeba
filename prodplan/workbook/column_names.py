"""Which of our columns a header names, by its exact spelling or loosely."""

from collections.abc import Iterable
from typing import NamedTuple

from prodplan.plant.fields import Component, Operation, Settings
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.loose_spelling import LOOSE, match_loosely, might_be_a_name
from prodplan.workbook.spelling import EXACT, VAGUE

_FIELDS = {*Settings.model_fields, *Operation.model_fields, *Component.model_fields, "month"}


class Claim(NamedTuple):
    """How well a header names a column. The best sorts first."""

    closeness: int
    is_guess: bool


def claims(text: str, names: Iterable[str], sheet: str = "") -> dict[str, Claim]:
    """The names that the header fits best. A known spelling rules out the loose readings of other names."""
    names = list(names)
    if text in names and text in _FIELDS:
        return {text: Claim(EXACT, False)}
    if not is_a_name(text):
        return {}
    if "%" in text and "holding_rate" in names and "holding_cost" in claims(text.replace("%", ""), names):
        return {"holding_rate": Claim(LOOSE, True)}
    loose = {name: found for name in names if (found := match_loosely(text, name, sheet))}
    spelled = {name: match.closeness for name in names if (match := spelling.match_column(text, name))}
    if spelled:
        return {
            name: Claim(
                min(closeness, loose[name].closeness) if name in loose else closeness,
                name not in vocabulary.COLUMNS and not (text.casefold() == name and name in _FIELDS),
            )
            for name, closeness in spelled.items()
        }
    ranks = {name: (found.words_left_over, found.closeness >= VAGUE) for name, found in loose.items()}
    best = min(ranks.values(), default=None)
    return {name: Claim(loose[name].closeness, True) for name in loose if ranks[name] == best}


def clear_name(text: str, names: Iterable[str]) -> str | None:
    """The one of `names` that the text stands for without being vague."""
    clear = {name: claim for name, claim in claims(text, names).items() if claim.closeness < VAGUE}
    return min(clear, key=clear.__getitem__, default=None)


def is_a_name(text: str) -> bool:
    """Whether the text may name any column at all."""
    return any(map(str.isalpha, text)) and (spelling.is_a_column_name(text) or might_be_a_name(text))
