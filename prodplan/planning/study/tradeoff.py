"""Cost against the share of the overtime limits that is allowed."""

from dataclasses import replace

import numpy as np

from prodplan.engine import solve
from prodplan.planning.model.formulation import Form, formulate
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanStatus, TradeoffPoint
from prodplan.planning.solve.relaxation import Solved, require_verdict, solve_plan
from prodplan.plant.changes import apply_scenario
from prodplan.plant.scenario import Change, Scenario

POINTS = 8
WIDEST_SHARE = 1.5
SAFE_SIDE = 1e-9  # at the least share itself, a rounding error would decide whether the plant fits


def least_share(terms: Terms) -> float | None:
    """The least share that meets every must, as the optimum of one LP. None if no share does.

    An unlimited tier stays unlimited at any share above zero.
    """
    formulation = formulate(terms, Form.SHARE, "parts")
    unlimited = np.where(np.isinf(terms.figures.tier_limit), np.inf, 0.0)
    lp = replace(
        formulation.lp,
        cost=formulation.vector(0.0, share=1.0),
        upper=formulation.vector(formulation.lp.upper, overtime=unlimited),
    )
    result = require_verdict(solve(lp))
    return None if result is None else max(result.objective, 0.0)


def shares_to_try(least: float) -> list[float]:
    """Closer together near the least share, where the cost falls fastest, and with today's among them."""
    start = least * (1 + SAFE_SIDE)
    shares = start + (WIDEST_SHARE * max(least, 1.0) - start) * np.linspace(0, 1, POINTS) ** 2
    rounded = {share for share in [*np.round(shares[1:], 2).tolist(), 1.0] if share > start}
    return [start, *sorted(rounded)]


def tradeoff_point(base: Solved, share: float) -> TradeoffPoint | None:
    """None if the plant does not fit at this share."""
    terms = base.formulation.terms
    scenario = Scenario(name="share", changes=(Change(field="overtime_limit", scale=share),))
    terms = replace(terms, figures=apply_scenario(terms.figures, scenario).figures)
    relaxation = solve_plan(terms, near=base).relaxation
    if relaxation.schedule is None or relaxation.status is not PlanStatus.OPTIMAL:
        return None
    return TradeoffPoint(share, relaxation.schedule.costs.total, float(relaxation.schedule.overtime.sum()))
