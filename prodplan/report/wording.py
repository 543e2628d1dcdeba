"""Figures as they read in a sentence."""

import math

import numpy as np

from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.report.table import WHOLE_AMOUNTS_FROM

TIER_NAMES = tuple(tier.capitalize() for tier in TIERS)
SHORTAGE_NAMES = {"late": "weighted lateness", "below_target": "weighted shortfall"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def figure(value: float, decimals: int = 2) -> str:
    """Without idle zeros, and never rounded away to nothing."""
    if 0 < abs(value) < 10**-decimals:
        return np.format_float_positional(value, 1, fractional=False, trim="-")
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def hours(value: float) -> str:
    return f"{figure(value, 1)} h"


def hours_up(needed: float) -> str:
    """Rounded up, so that the hours asked for are enough."""
    return hours(max(math.ceil(round(10 * needed, 6)), 1) / 10)


def amount(value: float, beside: float = 0) -> str:
    """A large amount, or one `beside` a large total, goes without its cents."""
    if 0 < abs(value) < 0.01:
        return figure(value)
    return f"{value:,.{0 if max(abs(value), beside) >= WHOLE_AMOUNTS_FROM else 2}f}"


def percent(share: float) -> str:
    return f"{figure(100 * share, 2 if min(abs(share), abs(share - 1)) < 0.01 else 1)}%"


def cost_word(figures: Figures) -> str:
    """A total that rests on the default weights is not money, and is never called a cost."""
    return "cost" if figures.is_money else "score"


def priced(value: float, figures: Figures) -> str:
    return amount(value) if figures.is_money else f"{amount(value)} points"


def month_name(label: str) -> str:
    """A bare number would be taken for a quantity in a sentence."""
    return f"month {label}" if label.isdigit() else label


def scope(figures: Figures) -> str:
    first, last = month_name(figures.months[0]), figures.months[-1]
    horizon = f"{first} to {last}" if len(figures.months) > 1 else first
    return f"{count(len(figures.parts), 'part')}, {count(len(figures.machines), 'machine')}, {horizon}"


def worth(aim: str, rate: float, figures: Figures) -> str:
    """What an hour does for the aim that it serves."""
    if aim == "cost":
        return f"saves {priced(rate, figures)}"
    return f"removes {amount(rate)} of {SHORTAGE_NAMES[aim]} (units × weight × months)"


def worth_header(aim: str, figures: Figures) -> str:
    if aim == "cost":
        return f"Saved by one more hour{'' if figures.is_money else ' (points)'}"
    return f"{SHORTAGE_NAMES[aim].capitalize()} removed by one more hour"


def lasting(holds_for: float) -> str:
    """How long a rate holds, to end a sentence with."""
    if math.isinf(holds_for):
        return ", however many are added"
    rounded_down = math.floor(round(10 * holds_for, 6)) / 10
    return f", for at least {hours(rounded_down)}" if rounded_down else ""
