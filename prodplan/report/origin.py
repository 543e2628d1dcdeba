"""Where a report comes from, and the rates behind its figures."""

from collections.abc import Callable, Iterator
from datetime import date

import numpy as np

from prodplan.planning.outcome import Outcome
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import Place, uses_formula
from prodplan.report.wording import TIER_WORDS, figure, money, percent

SOLVERS = {"ggub": "GGUB", "highs": "HiGHS"}


def origin(outcome: Outcome) -> str:
    figures, solver = outcome.figures, SOLVERS[outcome.relaxation.effort.name]
    if outcome.search.used_highs and solver != SOLVERS["highs"]:
        solver += ", with HiGHS for whole numbers"
    source = f" from {figures.source}" if figures.source else ""
    return f"Planned{source} on {date.today():%Y-%m-%d} (solver: {solver}). {rates_in_force(figures)}"


def rates_in_force(figures: Figures) -> str:
    return f"Rates: {'; '.join([*_holding(figures), *_overtime(figures), *_utilization(figures)])}."


def _holding(figures: Figures) -> Iterator[str]:
    by_rate, rates = uses_formula("holding_cost", figures.places), []
    if by_rate.any():
        rates.append(f"{_span(figures.holding_rate[by_rate], _share)} of value")
    if not by_rate.all():
        rates.append(f"{_span(figures.holding_cost[~by_rate], lambda cost: money(cost, figures))} a unit")
    yield (
        f"holding {' or '.join(rates)} a "
        f"{figures.period}{' (the default)' * (not figures.holding_given.any())}"
    )


def _overtime(figures: Figures) -> Iterator[str]:
    tiers = []
    for tier, limit, cost, given in zip(
        TIER_WORDS.values(), figures.tier_limit, figures.tier_cost, figures.tier_cost_given, strict=True
    ):
        prices = []
        if (in_money := (limit > 0) & given).any():
            prices.append(_span(cost[in_money], lambda price: money(price, figures)))
        if (by_default := (limit > 0) & ~given).any():
            prices.append(f"{_span(cost[by_default], figure)} points")
        if prices:
            tiers.append(f"{tier} {' or '.join(prices)}")
    yield f"{some_of(tiers)} an hour" if tiers else "no overtime"


def _utilization(figures: Figures) -> Iterator[str]:
    by_formula = uses_formula("regular_hours", figures.places)
    if by_formula.any():
        is_default = bool((figures.places["utilization"][by_formula] == Place.DEFAULT).all())
        yield f"utilization {_span(figures.utilization[by_formula], _share)}{' (the default)' * is_default}"
    elif figures.machines:
        yield "regular_hours as given, with no utilization taken off"


def _share(value: float) -> str:
    return f"{figure(100 * value, 3)}%" if value < 0.1 else percent(value)


def _span(values: np.ndarray, text: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys(text(float(value)) for value in (values.min(), values.max())))
