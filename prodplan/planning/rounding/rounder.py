"""Whole units for every part that can have them, and a warning for whatever had to give way."""

from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Relaxation
from prodplan.planning.phrases import count_units, name_some
from prodplan.planning.rounding.attempt import make_whole
from prodplan.planning.rounding.standing import misses_more
from prodplan.planning.rounding.start import parts_with_fractions
from prodplan.planning.rounding.whole_terms import admits_whole_units

NOTABLE_SHARE = 0.01  # of a shortage


@dataclass(frozen=True, eq=False)
class Rounded:
    schedule: Schedule
    warnings: tuple[str, ...]
    whole: Flags  # by part: all those with whole_units, but for any whose own limits leave no whole plan


def round_plan(terms: Terms, relaxation: Relaxation) -> Rounded:
    """The best whole plan found near the fractional one. Every limit holds; only musts may be missed."""
    figures, fractional = terms.figures, relaxation.schedule
    if fractional is None:
        raise ValueError("an infeasible plant has no plan to round")
    whole = figures.whole_units & admits_whole_units(terms)
    schedule = fractional
    while whole.any():
        found, overloaded = make_whole(terms, relaxation, fractional, whole)
        if found is not None:
            schedule = found
            break
        whole = whole & ~_parts_to_leave(terms, fractional, whole, overloaded)
    left = figures.whole_units & ~whole & parts_with_fractions(figures.routes, schedule.by_route)
    shortage = _musts_missed(terms, schedule, fractional) or _shortage_added(schedule, fractional)
    warnings = (_left_in_fractions(terms, left), shortage)
    return Rounded(schedule, tuple(filter(None, warnings)), figures.whole_units & ~left)


def _parts_to_leave(terms: Terms, fractional: Schedule, whole: Flags, overloaded: Flags) -> Flags:
    """Whole parts that must stay in fractions for the rest to fit. Only min_production can force that."""
    figures, routes = terms.figures, terms.figures.routes
    in_the_way = (routes.sum_by_part(routes.price(overloaded.astype(np.float64))) > 0) & (
        figures.min_production > 0
    )
    suspects = whole & in_the_way.max(axis=1)
    for parts in (suspects & parts_with_fractions(routes, fractional.by_route), suspects):
        if parts.any():
            return parts
    return whole


def _left_in_fractions(terms: Terms, left: Flags) -> str | None:
    if not left.any():
        return None
    return (
        f"The plan has fractions of a unit for {name_some(terms.figures.parts, left)}: no whole quantities "
        "were found that meet min_production within max_production, max_stock and the machines' hours."
    )


def _musts_missed(terms: Terms, schedule: Schedule, fractional: Schedule) -> str | None:
    if not misses_more(schedule, fractional):
        return None
    missing = schedule.late * terms.late_is_short
    met = "all demand on time"
    if not fractional.is_short:
        missing, met = np.maximum(missing, schedule.below_target), "all demand and every stock target"
    return (
        f"With fractions of a unit the plant could meet {met}, but no plan in whole units was found that "
        f"does. This one is short of {name_some(terms.figures.parts, missing.max(axis=1) > 0)}, by at most "
        f"{count_units(missing.max())} in a month."
    )


def _shortage_added(schedule: Schedule, fractional: Schedule) -> str | None:
    what, ours, least = "lateness", schedule.weighted_late, fractional.weighted_late
    if not least:
        what = "shortfall against stock targets"
        ours, least = schedule.weighted_below_target, fractional.weighted_below_target
    if ours <= least * (1 + NOTABLE_SHARE):
        return None
    return (
        f"No plan in whole units was found that is as good as the fractional one: the {what}, by value and "
        f"priority, is {ours / least - 1:,.0%} more than with fractions of a unit."
    )
