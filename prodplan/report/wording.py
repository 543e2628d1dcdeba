"""Figures and names as they read in a sentence."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, rounded_up
from prodplan.plant.faults import some_of
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import Place
from prodplan.report.table import WHOLE_AMOUNTS_FROM
from prodplan.report.text import shorten

TIER_NAMES = tuple(tier.capitalize() for tier in TIERS)
TIER_WORDS = dict(zip(TIERS, ("Saturday", "night", "Sunday"), strict=True))
FREEZE = "the freeze"
NAMES_SHOWN = 4
EXAMPLES = 3
LONGEST_DESCRIPTION = 30


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def figure(value: float, decimals: int = 2) -> str:
    """Without idle zeros, and never rounded away to nothing."""
    if 0 < abs(value) < 10**-decimals:
        return np.format_float_positional(value, 1, fractional=False, trim="-")
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def count_units(quantity: float) -> str:
    return "1 unit" if (text := figure(quantity)) == "1" else f"{text} units"


def units_to_act_on(figures: Figures, whole_units: bool, units: Floats) -> Floats:
    """By part, rounded up where it comes in whole units: scrap leaves fractions that nobody can deliver."""
    is_whole = figures.whole_units & whole_units & (units > 0)
    return np.where(is_whole, np.maximum(rounded_up(units, 1.0 * is_whole), 1), units)


def hours(value: float) -> str:
    return f"{figure(value, 1)} h"


def tenths_up(value: Floats | float) -> Floats:
    return np.ceil(np.round(10 * value, 6)) / 10


def tenths_down(value: Floats | float) -> Floats:
    return np.floor(np.round(10 * value, 6)) / 10


def hours_up(needed: float) -> str:
    """Rounded up, so that the hours asked for are enough."""
    return hours(max(float(tenths_up(needed)), 0.1))


def amount(value: float, beside: float = 0) -> str:
    """A large amount, or one `beside` a large total, goes without its cents."""
    if 0 < abs(value) < 0.01:
        return figure(value)
    return f"{value:,.{0 if max(abs(value), beside) >= WHOLE_AMOUNTS_FROM else 2}f}"


def money(value: float, figures: Figures) -> str:
    """A sign such as € stands close to the amount, and a code such as BRL apart."""
    return f"{figures.currency}{' ' * (len(figures.currency) > 1)}{amount(value)}"


def priced(value: float, figures: Figures) -> str:
    return money(value, figures) if figures.is_money else f"{amount(value)} points"


def in_currency(header: str, figures: Figures) -> str:
    return f"{header} ({figures.currency})" if figures.currency else header


def cost_word(figures: Figures) -> str:
    """A total that rests on the default weights is not money, and is never called a cost."""
    return "cost" if figures.is_money else "score"


def cost_header(header: str, figures: Figures) -> str:
    return in_currency(header, figures) if figures.is_money else f"{header} (points)"


def percent(share: float) -> str:
    return f"{figure(100 * share, 2 if min(abs(share), abs(share - 1)) < 0.01 else 1)}%"


def month_name(label: str, period: str = "month") -> str:
    """A bare number would be taken for a quantity in a sentence."""
    return f"{period} {label}" if label.isdigit() else label


def when(figures: Figures, month: int) -> str:
    return month_name(figures.months[month], figures.period)


def during(figures: Figures, first: int, last: int) -> str:
    """ "in Jan", "in Jan and Feb" or "from Jan to Mar"."""
    if first == last:
        return f"in {when(figures, first)}"
    opening, link = ("in", "and") if last == first + 1 else ("from", "to")
    return f"{opening} {when(figures, first)} {link} {when(figures, last)}"


def period_header(figures: Figures) -> str:
    return figures.period.capitalize()


def scope(figures: Figures) -> str:
    first, last = when(figures, 0), figures.months[-1]
    horizon = f"{first} to {last}" if len(figures.months) > 1 else first
    return f"{count(len(figures.parts), 'part')}, {count(len(figures.machines), 'machine')}, {horizon}"


def part_name(figures: Figures, part: int) -> str:
    code, description = figures.parts[part], figures.part_descriptions[part]
    return code if description in ("", code) else f"{code} ({shorten(description, LONGEST_DESCRIPTION)})"


def name_some(names: Sequence[str], chosen: Flags) -> str:
    """The chosen names, as "A", "A and B" or "A, B, C, D and 9 more"."""
    return some_of([names[index] for index in np.flatnonzero(chosen).tolist()], NAMES_SHOWN)


def name_parts(figures: Figures, sizes: Floats | Flags) -> str:
    """The largest few of the parts that have a size, with their descriptions."""
    return some_of(largest(sizes, lambda part: part_name(figures, part)))


def largest(sizes: Floats | Flags, describe: Callable[[int], str], noun: str = "") -> list[str]:
    """The first few entries by size, each described from its index, and then a count of the others."""
    found = np.flatnonzero(sizes)
    shown = found[np.argsort(-1.0 * sizes[found], kind="stable")[:EXAMPLES]]
    rest = len(found) - len(shown)
    others = count(rest, f"more {noun}") if noun else f"{rest:,} more"
    return [*map(describe, shown.tolist()), *([others] if rest else [])]


def each_once(sentence: Callable[..., str], *columns: Ints) -> list[str]:
    """A sentence for each row of the columns. Rows that are alike share the work."""
    rows = list(zip(*(column.tolist() for column in columns), strict=True))
    sentences = {row: sentence(*row) for row in set(rows)}
    return [sentences[row] for row in rows]


def bound_name(figures: Figures, bound: str, part: int, month: int) -> str:
    """What the planner knows min_production or max_production by, in that cell."""
    if math.isnan(figures.fixed_production[part, month]):
        return bound
    return FREEZE if figures.places["fixed_production"][part, month] == Place.DEFAULT else "fixed_production"


def within_the_freeze(figures: Figures) -> str:
    """To follow "no plan". A freeze is a fixed_production that no sheet gave."""
    is_frozen = np.isfinite(figures.fixed_production) & (figures.places["fixed_production"] == Place.DEFAULT)
    return f" that keeps {FREEZE}" if is_frozen.any() else ""


def worth_header(aim: str, figures: Figures) -> str:
    if aim == "cost":
        return cost_header("Saved by one more hour", figures)
    goods = "Late goods" if aim == "late" else "Missing stock"
    return f"{goods} avoided by one more hour (value × {figures.period}s)"
