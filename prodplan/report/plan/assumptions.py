"""The rules and defaults behind a plan, for whoever has to defend it."""

from collections.abc import Iterator

import numpy as np

from prodplan import __version__
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import Outcome, PlanStatus
from prodplan.plant.faults import some_of
from prodplan.plant.fields import TIERS, MachineFigures, fallbacks
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import Place, uses_formula
from prodplan.report.wording import TIER_WORDS, cost_word, figure, name_some, percent


def assumptions(outcome: Outcome) -> Iterator[str]:
    figures, terms, period = outcome.figures, outcome.terms, outcome.figures.period
    arrival = (
        "reaches stock after its lead_time" if figures.lead_time.any() else f"can meet that {period}'s demand"
    )
    unplanned = f"Set-up times, batch sizes and the order of work within a {period} are"
    if terms.needs_setup.any() or figures.lot_multiple.any():
        unplanned = f"The order of work within a {period} is"
    yield (
        f"What is made in a {period} {arrival}. Stock and lateness are counted when the {period} ends. "
        f"{unplanned} not planned."
    )
    yield "Overtime fills the cheapest tier first and, at equal cost, Saturday, then night, then Sunday."
    yield from _defaults(figures)
    yield from (text.format(period=period) for text, applies in _rules(terms).items() if applies)
    if figures.discount_factor != 1:
        yield f"The holding cost of {period} t is multiplied by {figures.discount_factor:g} to the power t."
    if outcome.status is PlanStatus.SHORT:
        yield (
            "When not everything fits, the plan cuts lateness first, then the shortfall against stock "
            f"targets, and only then the {cost_word(figures)}. Both count each unit at each {period}'s end, "
            "weighted by priority × unit_cost, or by priority if it has no cost."
        )
    if outcome.whole_units and figures.whole_units.any():
        yield (
            "Quantities are whole units, except where whole_units is no. The worth of an hour is that in "
            "fractions of a unit."
        )
    elif figures.lot_multiple.any() and not outcome.whole_units:
        yield "Quantities may be fractions of a unit, and lot_multiple is left out."
    else:
        yield "Quantities may be fractions of a unit."
    yield (
        f"The schedule that the plan is compared with makes each {period}'s need just in time, on each "
        "part's first route, in the least lots allowed. Its hours beyond all limits are priced at the "
        "dearest tier."
    )
    yield f"Planned by prodplan {__version__}, which checks each plan against the plant before writing it."


def _rules(terms: Terms) -> dict[str, bool]:
    """Each with whether the plant makes use of it."""
    figures = terms.figures
    return {
        "A run is what one route makes in one {period}. Each has its own set-up: none is carried over into "
        "the next {period}.": bool(terms.run_cost.any() or figures.routes.setup_hours.any()),
        "The worth of an hour and the trade-off assume the same runs as the plan.": terms.has_lots,
        "With an overtime_step, each tier's limit is rounded down to whole steps, and whole steps are booked "
        "and paid.": bool(figures.overtime_step.any()),
        "Hours and limits in the reports are those of all of a row's machine_count together.": bool(
            (figures.machine_count != 1).any()
        ),
        "Quantities are good units. Their hours, production costs and components are divided by "
        "1 − scrap_rate.": bool(figures.scrap_rate.any()),
        "A run takes its components in the {period} in which it starts. Units that a parent needs are kept "
        "for it, even while the component's own customers wait.": bool(len(figures.bill)),
        "Whatever total_required adds to a part's demand is shown as demand of the last {period}.": bool(
            np.nan_to_num(figures.total_required).any()
        ),
    }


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
            f"stock adds its full value to the score at each {figures.period}'s end."
        )
    is_weighted = np.any((figures.tier_limit > 0) & ~figures.tier_cost_given, axis=(1, 2))
    weights = [
        f"{figure(defaults[f'{tier}_cost'])} for each {TIER_WORDS[tier]} hour"
        for tier, weighted in zip(TIERS, is_weighted, strict=True)
        if weighted
    ]
    if weights:
        yield f"Overtime with no cost given adds points to the score, not money: {some_of(weights)}."
