"""The rules and defaults behind a plan, for whoever has to defend it."""

from collections.abc import Iterator

import numpy as np

from prodplan import __version__
from prodplan.planning.explain.reasons import TIER_WORDS
from prodplan.planning.outcome import Outcome, PlanStatus
from prodplan.planning.phrases import name_some
from prodplan.plant.faults import some_of
from prodplan.plant.fields import TIERS, MachineFigures, fallbacks
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import Place, uses_formula
from prodplan.report.wording import cost_word, figure, percent


def assumptions(outcome: Outcome) -> Iterator[str]:
    figures = outcome.figures
    yield (
        "What is made in a month can meet that month's demand. Stock and lateness are counted when the month "
        "ends. Set-up times, batch sizes and the order of work within a month are not planned."
    )
    yield "Overtime fills the cheapest tier first and, at equal cost, Saturday, then night, then Sunday."
    yield from _defaults(figures)
    if figures.discount_factor != 1:
        yield f"The holding cost of month t is multiplied by {figures.discount_factor:g} to the power t."
    if np.nan_to_num(figures.total_required).any():
        yield "Whatever total_required adds to a part's demand is shown as demand of the last month."
    if outcome.status is PlanStatus.SHORT:
        yield (
            "When not everything fits, the plan has the least weighted lateness, then the least weighted "
            f"shortfall against stock targets, and only then the least {cost_word(figures)}. Both count each "
            "unit at each month's end, weighted by priority × unit_cost, or by priority if it has no cost."
        )
    if outcome.whole_units and figures.whole_units.any():
        yield (
            "Quantities are whole units, except where whole_units is no. The hours missing and the worth of "
            "an hour are those of the plan in fractions of a unit; whole units can need a little more."
        )
    else:
        yield "Quantities may be fractions of a unit."
    yield f"Planned by prodplan {__version__}, which checks each plan against the plant before writing it."


def _defaults(figures: Figures) -> Iterator[str]:
    defaults = {name: fallback.value for name, fallback in fallbacks(MachineFigures).items()}
    by_default = uses_formula("regular_hours", figures.places) & (
        figures.places["utilization"] == Place.DEFAULT
    )
    if by_default.any():
        yield (
            f"No utilization is given for {name_some(figures.machines, by_default.any(axis=1))}, so "
            f"{percent(defaults['utilization'])} of the working hours count as productive."
        )
    if (at_full_value := np.any(~figures.holding_given, axis=1)).any():
        yield (
            f"No holding cost is given for {name_some(figures.parts, at_full_value)}, so "
            "stock adds its full value to the score at each month's end."
        )
    is_weighted = np.any((figures.tier_limit > 0) & ~figures.tier_cost_given, axis=(1, 2))
    weights = [
        f"{figure(defaults[f'{tier}_cost'])} for each {TIER_WORDS[tier]} hour"
        for tier, weighted in zip(TIERS, is_weighted, strict=True)
        if weighted
    ]
    if weights:
        yield f"Overtime with no cost given adds points to the score, not money: {some_of(weights)}."
