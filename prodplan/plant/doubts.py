"""Warnings about figures that are legal, but probably not what the planner meant."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations, pairwise

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.plant.faults import some_of
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import FORMULAS, Place, uses_formula
from prodplan.plant.month_names import MONTH_NUMBERS

# Beyond this many times its hours, a machine's load is more likely a wrong unit than a busy season.
UNLIKELY_LOAD = 5
LONGEST_MONTH_IN_DAYS = 31
HOURS_IN_A_DAY = 24
STEP_NUMBER = re.compile(r"(op\W*|step\W*)?\d+", re.IGNORECASE)


def doubts(figures: Figures) -> list[str]:
    """One warning for each kind of doubt, however many parts or machines it concerns."""
    kinds = (
        _no_demand,
        _no_routing,
        _steps_as_routes,
        _gaps,
        _unlikely_load,
        _tiers_out_of_order,
        _overridden_working_time,
        _impossible_working_time,
        _unlikely_holding_rate,
    )
    return [doubt for kind in kinds for doubt in kind(figures)]


def rough_load(figures: Figures) -> Floats:
    """Hours by machine and month if each month's demand were made in that month, on the quickest route."""
    routes = figures.routes
    total_hours = np.bincount(routes.of_operation, routes.hours, len(routes.part))
    # A route that is bought in is the last resort here, or such parts would show no load at all.
    ranked = np.lexsort((np.where(total_hours > 0, total_hours, np.inf), routes.part))
    quantity = np.zeros((len(routes.part), len(figures.months)))
    quantity[ranked[routes.first_of_part[:-1]]] = figures.demand
    return routes.load(quantity, len(figures.machines))


def _named(names: Sequence[str], chosen: Flags) -> str:
    rows = chosen if chosen.ndim == 1 else chosen.any(axis=1)
    return some_of([names[index] for index in np.flatnonzero(rows).tolist()])


def _no_demand(figures: Figures) -> Iterator[str]:
    if not figures.demand.any():
        yield "Demand is zero for every part in every month."


def _no_routing(figures: Figures) -> Iterator[str]:
    routes = figures.routes
    described = (np.diff(routes.start) > 0) | (routes.extra_cost > 0)
    described |= np.array([name != "main" for name in routes.names])
    if parts := _named(figures.parts, np.bincount(routes.part, described) == 0):
        yield f"No routing for {parts}: planned as needing no machine hours."


def _steps_as_routes(figures: Figures) -> Iterator[str]:
    routes = figures.routes
    numbers = {name for name in set(routes.names) - set(figures.machines) if STEP_NUMBER.fullmatch(name)}
    if not numbers:
        return
    is_step = np.array([name in numbers for name in routes.names]) & (np.diff(routes.start) == 1)
    if parts := _named(figures.parts, np.bincount(routes.part, is_step) > 1):
        yield (
            f"In Routing, the routes of {parts} look like operation numbers. Routes are alternatives, so "
            "a unit is planned on only one of them. If they are steps that every unit takes, clear route."
        )


def _gaps(figures: Figures) -> Iterator[str]:
    steps = _steps(figures.months)
    jumps = [
        f"from {before} to {after}"
        for (before, after), step in zip(pairwise(figures.months), steps, strict=False)
        if step > 1
    ]
    if jumps:
        yield f"There is a gap in the months, {some_of(jumps, 3)}: nothing is made or stocked in between."


def _steps(labels: Sequence[str]) -> list[float]:
    """How many periods lie from each label to the next; nothing where the labels do not tell."""
    if all(re.fullmatch(r"\d{4}-\d\d", label) for label in labels):
        return np.diff([12 * int(label[:4]) + int(label[5:]) for label in labels]).tolist()
    named = [MONTH_NUMBERS.get(re.sub(r"\W", "", label.casefold().replace("ç", "c")), 0) for label in labels]
    if all(named):
        return [(after - before) % 12 for before, after in pairwise(named)]
    try:
        days = np.diff([date.fromisoformat(label).toordinal() for label in labels])
    except ValueError:
        numbered = [re.fullmatch(r"(\D*)(\d{1,4})", label) for label in labels]
        if not all(numbered) or len({match[1] for match in numbered if match}) > 1:
            return []
        return np.diff([int(match[2]) for match in numbered if match]).tolist()
    # A weekend between two days is no gap, nor is a week that starts a day late.
    return (days / max(1.5 * days.min(), 4)).tolist() if len(days) else []


def _unlikely_load(figures: Figures) -> Iterator[str]:
    load = rough_load(figures).sum(axis=1)
    hours = np.where(np.isinf(figures.all_hours), figures.regular_hours, figures.all_hours).sum(axis=1)
    overloaded = (hours > 0) & (load > UNLIKELY_LOAD * hours)
    if overloaded.any():
        yield (
            f"The load on {_named(figures.machines, overloaded)} is up to "
            f"{(load[overloaded] / hours[overloaded]).max():,.0f} times the hours available. "
            "Were minutes or seconds typed as hours in Routing?"
        )
    if idle := _named(figures.machines, (load > 0) & ~figures.all_hours.any(axis=1)):
        yield f"There is work for {idle}, but no hours in any month."


def _tiers_out_of_order(figures: Figures) -> Iterator[str]:
    offered, cost = figures.tier_limit > 0, figures.tier_cost
    for early, late in combinations(range(len(TIERS)), 2):
        if machines := _named(figures.machines, offered[early] & offered[late] & (cost[late] < cost[early])):
            yield (
                f"Overtime costs are out of the usual order on {machines}: {TIERS[late]}_cost is below "
                f"{TIERS[early]}_cost, so those hours are used first."
            )


def _overridden_working_time(figures: Figures) -> Iterator[str]:
    by_formula = uses_formula("regular_hours", figures.places)
    unused, concerned = [], np.zeros_like(by_formula)
    for factor in FORMULAS["regular_hours"]:
        place = figures.places[factor]
        # regular_hours for one month is a deliberate exception, and a shared figure may serve other machines.
        never_used = (place >= Place.OWN_ROW) & ~by_formula.any(axis=1, keepdims=True)
        never_used |= (place > Place.DEFAULT) & ~by_formula.any()
        if never_used.any():
            unused.append(factor)
            concerned |= never_used
    if unused:
        yield (
            f"regular_hours overrides {some_of(unused)} on {_named(figures.machines, concerned)}. "
            "Clear regular_hours to have the hours worked out."
        )


def _impossible_working_time(figures: Figures) -> Iterator[str]:
    for field, most in (("hours_per_day", HOURS_IN_A_DAY), ("working_days", LONGEST_MONTH_IN_DAYS)):
        if machines := _named(figures.machines, getattr(figures, field) > most):
            yield f"{field} is above {most} on {machines}. That is right only if it adds up several machines."


def _unlikely_holding_rate(figures: Figures) -> Iterator[str]:
    in_use = uses_formula("holding_cost", figures.places)
    if parts := _named(figures.parts, in_use & (figures.holding_rate > 1)):
        yield f"holding_rate is above 100% a month for {parts}. For two percent, write 2% or 0.02."
