"""Figures that are legal, but probably not what the planner meant.

An alert says that the plan may well be wrong, and a notice only that something is unusual. There is one of
each kind, however many parts or machines it concerns.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import FORMULAS, Place, uses_formula
from prodplan.plant.period_labels import stated_length, steps
from prodplan.plant.scenario import Scenario

# Beyond this many times its hours, a machine's load is more likely a wrong unit than a busy season.
UNLIKELY_LOAD = 5
# A scenario that leaves less than this share of demand was more likely meant to add that share.
UNLIKELY_SCALE = 0.5
UNLIKELY_LEAD_TIME = 7
LONGEST_MONTH_IN_DAYS = 31
DAYS_IN = {"day": 1, "week": 7}
HOURS_IN_A_DAY = 24
STEP_NUMBER = re.compile(r"(op\W*|step\W*)\d+|\d+0", re.IGNORECASE)
PLAIN_NUMBER = re.compile(r"\d*[1-9]")


def alerts(figures: Figures) -> list[str]:
    """Without those of the reader, which are in `figures.alerts`."""
    load = rough_load(figures)
    return [
        *_no_demand(figures),
        *_unlikely_load(figures, load),
        *_steps_as_routes(figures, STEP_NUMBER),
        *_gaps(figures, steady=False),
        *_mixed_periods(figures),
        *_monthly_hours_in_short_periods(figures),
        *_monthly_days_in_quarters(figures),
        *_unlikely_holding_rate(figures),
        *_unlikely_lead_time(figures),
        *_no_stock_allowed(figures, load),
    ]


def notices(figures: Figures) -> list[str]:
    """Without those of the reader, which are in `figures.notices`."""
    return [
        *_no_routing(figures),
        *_steps_as_routes(figures, PLAIN_NUMBER),
        *_gaps(figures, steady=True),
        *empty_last_period(figures),
        *_tiers_out_of_order(figures),
        *_overridden_working_time(figures),
        *_impossible_working_time(figures),
        *_identical_machines(figures),
        *_priorities_like_ranks(figures),
    ]


def scenario_alerts(scenarios: Iterable[Scenario]) -> list[str]:
    found = (
        f"Scenario {quoted(scenario.name)} scales demand to {100 * change.scale:g}% of what it is, which is "
        f"a cut of {100 - 100 * change.scale:g}%. For {100 * change.scale:g}% more, scale by "
        f"{1 + change.scale:g} or {100 + 100 * change.scale:g}%."
        for scenario in scenarios
        for change in scenario.changes
        if change.field == "demand" and change.scale and change.scale < UNLIKELY_SCALE
    )
    return list(dict.fromkeys(found))


def rough_load(figures: Figures) -> Floats:
    """Hours by machine and month if each month's need were made in that month, on the quickest route."""
    routes = figures.routes
    total_hours = np.bincount(routes.of_operation, routes.hours, len(routes.part))
    # A route that is bought in is the last resort here, or such parts would show no load at all.
    ranked = np.lexsort((np.where(total_hours > 0, total_hours, np.inf), routes.part))
    quantity = np.zeros((len(routes.part), len(figures.months)))
    quantity[ranked[routes.first_of_part[:-1]]] = figures.bill.gross(figures.demand)
    machines = len(figures.machines)
    return routes.load(quantity, machines) + routes.setup_load(quantity > 0, machines)


def looks_overloaded(figures: Figures) -> bool:
    """Whether by some month a machine has had more work than hours."""
    return bool((rough_load(figures).cumsum(axis=1) > figures.all_hours.cumsum(axis=1)).any())


def has_priorities_like_ranks(figures: Figures) -> bool:
    given = figures.priority
    return bool(given.min() < given.max() < 10 and not (given % 1).any())


def empty_last_period(figures: Figures) -> Iterator[str]:
    if figures.demand.any() and not figures.demand[:, -1].any():
        yield (
            f"The last {figures.period}, {figures.months[-1]}, has no demand at all, so nothing is made "
            f"ready for it. Fill it in, or take the {figures.period} out of Demand."
        )


def _named(names: Sequence[str], chosen: Flags) -> str:
    rows = chosen if chosen.ndim == 1 else chosen.any(axis=1)
    return some_of([names[index] for index in np.flatnonzero(rows).tolist()])


def _no_demand(figures: Figures) -> Iterator[str]:
    if not figures.demand.any():
        yield f"Demand is zero for every part in every {figures.period}."


def _no_routing(figures: Figures) -> Iterator[str]:
    routes = figures.routes
    described = (np.diff(routes.start) > 0) | (routes.extra_cost > 0)
    described |= np.array([name != "main" for name in routes.names])
    described |= figures.bill.is_component[routes.part]
    if parts := _named(figures.parts, np.bincount(routes.part, described) == 0):
        yield f"No routing for {parts}: planned as needing no machine hours."


def _steps_as_routes(figures: Figures, step: re.Pattern[str]) -> Iterator[str]:
    routes = figures.routes
    numbers = {name for name in set(routes.names) - set(figures.machines) if step.fullmatch(name)}
    if not numbers:
        return
    is_step = np.array([name in numbers for name in routes.names]) & (np.diff(routes.start) == 1)
    if parts := _named(figures.parts, np.bincount(routes.part, is_step) > 1):
        yield (
            f"In Routing, the routes of {parts} look like operation numbers. Routes are alternatives, so "
            "a unit is planned on only one of them. If they are steps that every unit takes, clear route."
        )


def _gaps(figures: Figures, steady: bool) -> Iterator[str]:
    """Gaps that are all alike are probably meant."""
    apart = steps(figures.months)
    jumps = [
        f"from {before} to {after}"
        for (before, after), step in zip(pairwise(figures.months), apart, strict=False)
        if step > 1
    ]
    is_steady = len(apart) > 1 and len(set(apart)) == 1
    if jumps and is_steady == steady and not (is_steady and figures.period == "quarter"):
        yield (
            f"There is a gap in the {figures.period}s, {some_of(jumps, 3)}: nothing is made or stocked in "
            f"between. If the plant works then, give Demand that {figures.period} with a quantity of 0."
        )


def _mixed_periods(figures: Figures) -> Iterator[str]:
    examples = {stated_length(label): label for label in reversed(figures.months)}
    examples.pop(None, None)
    if len(examples) > 1:
        yield (
            f"Demand mixes periods of unlike length, such as {some_of([*map(quoted, examples.values())])}. "
            "Each gets a full period's hours unless Machines by month gives its own. Use one length."
        )


def _monthly_hours_in_short_periods(figures: Figures) -> Iterator[str]:
    if (days := DAYS_IN.get(figures.period)) is None:
        return
    by_formula = uses_formula("regular_hours", figures.places)
    hours, all_the_time = figures.values["regular_hours"], days * HOURS_IN_A_DAY
    # Hours that no month has either are plainly those of a group of machines.
    could_be_a_month = hours.max(initial=0) <= LONGEST_MONTH_IN_DAYS * HOURS_IN_A_DAY
    for field, too_many, most in (
        ("working_days", by_formula & (figures.working_days > days), days),
        ("regular_hours", (hours > all_the_time) & could_be_a_month, all_the_time),
    ):
        if machines := _named(figures.machines, too_many):
            yield (
                f"Demand is by the {figures.period}, but {field} is up to "
                f"{figures.values[field][too_many].max():g} on {machines}, and a {figures.period} has "
                f"{most}. If that is for a month, give it for one {figures.period}; if for several "
                "machines, give it for one, with machine_count."
            )
            return


def _monthly_days_in_quarters(figures: Figures) -> Iterator[str]:
    too_few = uses_formula("regular_hours", figures.places) & (figures.working_days <= LONGEST_MONTH_IN_DAYS)
    if figures.period == "quarter" and (machines := _named(figures.machines, too_few.all(axis=1))):
        yield (
            f"Demand is by the quarter, but the working_days of {machines} look like a month's. Give a "
            "quarter's."
        )


def _unlikely_load(figures: Figures, by_month: Floats) -> Iterator[str]:
    load = by_month.sum(axis=1)
    hours = np.where(np.isinf(figures.all_hours), figures.regular_hours, figures.all_hours).sum(axis=1)
    overloaded = (hours > 0) & (load > UNLIKELY_LOAD * hours)
    if overloaded.any():
        yield (
            f"The load on {_named(figures.machines, overloaded)} is up to "
            f"{(load[overloaded] / hours[overloaded]).max():,.0f} times the hours available. "
            "Were minutes or seconds typed as hours in Routing?"
        )
    if idle := _named(figures.machines, (load > 0) & ~figures.all_hours.any(axis=1)):
        yield f"There is work for {idle}, but no hours in any {figures.period}. Give some in Machines."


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
        if field == "working_days" and figures.period == "quarter":
            continue
        if machines := _named(figures.machines, figures.values[field] > most):
            yield f"{field} is above {most} on {machines}. That is right only if it adds up several machines."


def _unlikely_holding_rate(figures: Figures) -> Iterator[str]:
    in_use = uses_formula("holding_cost", figures.places)
    if parts := _named(figures.parts, in_use & (figures.holding_rate > 1)):
        yield f"holding_rate is above 100% a {figures.period} for {parts}. For two percent, write 2% or 0.02."


def _unlikely_lead_time(figures: Figures) -> Iterator[str]:
    too_long = figures.lead_time >= max(len(figures.months), UNLIKELY_LEAD_TIME)
    if parts := _named(figures.parts, too_long):
        yield (
            f"lead_time is up to {figures.lead_time.max():g} {figures.period}s for {parts}, so nothing "
            f"that is started arrives within the plan. If these are days, give whole {figures.period}s."
        )


def _no_stock_allowed(figures: Figures, load: Floats) -> Iterator[str]:
    """An item master writes 0 where no maximum is kept. It matters where a part has to be made early."""
    barred = ~figures.max_stock.any(axis=1)
    if not barred.any():
        return
    routes = figures.routes
    has_a_peak = np.asarray((load > figures.regular_hours)[:, 1:].any(axis=1))
    needs_stock = (figures.safety_stock + figures.min_lot).any(axis=1) | (figures.closing_stock > 0)
    needs_stock[routes.part[routes.of_operation[has_a_peak[routes.machine]]]] = True
    if parts := _named(figures.parts, barred & needs_stock):
        yield (
            f"max_stock is 0 for {parts}, which forbids all stock, so nothing can be made early. "
            "If 0 stands for no maximum, clear the cell."
        )


def _identical_machines(figures: Figures) -> Iterator[str]:
    count, each = figures.machine_count[:, 0], figures.values["regular_hours"][:, 0]
    totals = [
        f"{figures.machines[at]} {count[at]:g} × {each[at]:g} = {count[at] * each[at]:g} h"
        for at in np.flatnonzero((figures.machine_count != 1).any(axis=1)).tolist()
    ]
    if totals:
        yield (
            "With machine_count, the hours and limits given are those of each machine. Regular hours in "
            f"{figures.months[0]}: {some_of(totals)}."
        )


def _priorities_like_ranks(figures: Figures) -> Iterator[str]:
    if has_priorities_like_ranks(figures):
        yield (
            "priority is a weight, so 1 is the lowest: where something must go short, parts with "
            f"{figures.priority.max():g} are favoured most."
        )
