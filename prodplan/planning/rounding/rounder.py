"""The steps from the fractional plan to a whole one, and how much effort each is given."""

import math
from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.outcome import Relaxation
from prodplan.planning.phrases import count_units, name_some
from prodplan.planning.relaxation import relax
from prodplan.planning.rounding.search import Ground, Search
from prodplan.planning.rounding.shop import load_limit
from prodplan.planning.rounding.standing import gap, is_better, misses_more
from prodplan.planning.rounding.start import is_fractional, round_running_totals
from prodplan.planning.rounding.whole_terms import admits_whole_units, restate, sell_remainders
from prodplan.planning.schedule import Schedule
from prodplan.planning.terms import Terms

CLOSE_GAP, FAIR_GAP = 1e-4, 8e-4
# Rounds in a row that may find nothing better: within the fair gap, beyond it, and while a must is missed.
PATIENCE_WHEN_FAIR, PATIENCE_WHEN_WIDE, PATIENCE_WHEN_SHORT = 1, 20, 40
PARTS_PER_ROUND_OF_PATIENCE = 10
MOST_ROUNDS = 100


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
        found, overloaded = _attempt(terms, relaxation, fractional, whole)
        if found is not None:
            schedule = found
            break
        whole = whole & ~_parts_to_leave(terms, fractional, whole, overloaded)
    left = figures.whole_units & ~whole & _has_fractions(terms, schedule.by_route)
    warnings = (_left_in_fractions(terms, left), _musts_missed(terms, schedule, fractional))
    return Rounded(schedule, tuple(filter(None, warnings)), figures.whole_units & ~left)


def _attempt(
    terms: Terms, relaxation: Relaxation, fractional: Schedule, whole: Flags
) -> tuple[Schedule | None, Flags]:
    """A whole plan that fits, or else None and the machine-months that stand in the way."""
    figures = terms.figures
    restated = restate(terms, whole, fractional.lost)
    guide = relaxation if restated.terms is terms else relax(restated.terms)
    if guide.schedule is None:
        return None, guide.extra_hours > 0

    def finish(by_route: Floats, lost: Floats) -> Schedule:
        return Schedule.of(terms, by_route, sell_remainders(terms, by_route, lost) if lost.any() else lost)

    by_route, lost = round_running_totals(figures.routes, whole, guide.schedule.by_route, guide.schedule.lost)
    ideal = (
        fractional
        if guide is relaxation
        else finish(guide.schedule.by_route, guide.schedule.lost + restated.forfeit)
    )
    start = by_route, lost + restated.forfeit
    limit = load_limit(figures, guide.schedule.load)
    best: Schedule | None = finish(*start)
    if (best.load > limit).any():
        best = None
    elif gap(best, fractional) <= 0:
        return best, best.load > limit

    ground = Ground(terms, _steps(terms, whole), limit, guide.prices)
    search = Search(ground, start, _has_fractions(terms, guide.schedule.by_route))
    best_quantities, idle_rounds = start, 0
    for _ in range(MOST_ROUNDS):
        idle_rounds += 1
        if idle_rounds > _patience(best, ideal):
            break
        if (quantities := search.explore()) and is_better(found := finish(*quantities), best):
            best, best_quantities, idle_rounds = found, quantities, 0
    overloaded = search.shop.overloaded().reshape(limit.shape)
    if best is not None and is_better(settled := finish(*search.settle(best_quantities)), best):
        best = settled
    return best, overloaded


def _patience(best: Schedule | None, ideal: Schedule) -> int:
    if best is None:
        return MOST_ROUNDS
    if misses_more(best, ideal):
        return PATIENCE_WHEN_SHORT
    distance = gap(best, ideal)
    if distance > FAIR_GAP:
        return min(math.ceil(len(best.make) / PARTS_PER_ROUND_OF_PATIENCE), PATIENCE_WHEN_WIDE)
    return PATIENCE_WHEN_FAIR if distance > CLOSE_GAP else 0


def _steps(terms: Terms, whole: Flags) -> Floats:
    """A whole part moves by one unit. Any other moves by a power of two that takes a small part's hours."""
    routes = terms.figures.routes
    owner = routes.part[routes.of_operation]
    if whole.all() or not whole[owner].any():
        return np.ones(len(whole))
    small = np.quantile(routes.hours[whole[owner]], 0.25)
    longest = np.zeros(len(whole))
    np.maximum.at(longest, owner, routes.hours)
    exponent = np.floor(np.log2(small / np.where(longest > 0, longest, small)))
    return np.where(whole, 1.0, np.exp2(np.maximum(exponent, -8)))


def _has_fractions(terms: Terms, by_route: Floats) -> Flags:
    return terms.figures.routes.sum_by_part(1.0 * is_fractional(by_route)).max(axis=1) > 0


def _parts_to_leave(terms: Terms, fractional: Schedule, whole: Flags, overloaded: Flags) -> Flags:
    """Whole parts that must stay in fractions for the rest to fit. Only min_production can force that."""
    figures, routes = terms.figures, terms.figures.routes
    in_the_way = (routes.sum_by_part(routes.price(1.0 * overloaded)) > 0) & (figures.min_production > 0)
    suspects = whole & in_the_way.max(axis=1)
    for parts in (suspects & _has_fractions(terms, fractional.by_route), suspects):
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
