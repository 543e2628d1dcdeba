"""Cost against the share of the overtime limits that is allowed."""

from dataclasses import replace

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.formulation import Formulation, formulate
from prodplan.planning.model.rules import Form
from prodplan.planning.options import Watch
from prodplan.planning.outcome import TradeoffPoint
from prodplan.planning.solve.relaxation import Solved, solve_guide
from prodplan.planning.solve.solvers import solver_for
from prodplan.plant.changes import apply_scenario
from prodplan.plant.fields import TIERS
from prodplan.plant.scenario import Change, Scenario

POINTS = 8
WIDEST_SHARE = 1.5
SAFE_SIDE = 1e-9  # at the least share itself, a rounding error would decide whether the plant fits
# Of the guide, in hours of work: an hour of the share, and a usual unit in stock beside a usual unit made.
SHARE_WEIGHT, STOCK_WEIGHT = 3_000.0, 3.0
DEAREST_STOCK = 7.0  # times the usual


def least_share(base: Solved, watch: Watch) -> float | None:
    """The least share that meets every must, as the optimum of one LP. None if no share does.

    An unlimited tier stays unlimited at any share above zero.
    """
    terms = base.formulation.terms
    formulation = formulate(terms, Form.SHARE, "parts")
    unlimited = np.where(np.isinf(terms.figures.tier_limit), np.inf, 0.0)
    upper = formulation.vector(formulation.program.upper, **dict(zip(TIERS, unlimited, strict=True)))
    program = replace(formulation.program, upper=upper)
    solver = solver_for(program, base.options.solver, watch)
    least = solver.least(program, formulation.vector(0.0, share=1.0), _guide(formulation))
    return None if least is None else max(least, 0.0)


def _guide(formulation: Formulation) -> Floats:
    """Costs that lead close to the least share: that above all, and then little stock and few hours."""
    terms, routes, limit = (
        formulation.terms,
        formulation.terms.figures.routes,
        formulation.terms.figures.tier_limit,
    )
    hours = np.bincount(routes.of_operation, routes.hours, len(routes.part)).astype(np.float64)
    holding = float(terms.holding.mean()) or 1.0
    stock = (
        np.clip(formulation.program.aims["cost"] / holding, 0, DEAREST_STOCK) * STOCK_WEIGHT * hours.mean()
    )
    share = SHARE_WEIGHT * limit[np.isfinite(limit)].sum()
    return formulation.vector(stock, make=hours[:, None], share=share, **dict.fromkeys(TIERS, 0.0))


def shares_to_try(least: float) -> list[float]:
    """Closer together near the least share, where the cost falls fastest, and with today's among them."""
    start = least * (1 + SAFE_SIDE)
    shares = start + (WIDEST_SHARE * max(least, 1.0) - start) * np.linspace(0, 1, POINTS) ** 2
    rounded = {share for share in [*np.round(shares[1:], 2).tolist(), 1.0] if share > start}
    return [start, *sorted(rounded)]


def tradeoff_point(base: Solved, watch: Watch, share: float) -> TradeoffPoint | None:
    """None if the plant does not fit at this share."""
    terms = base.formulation.terms
    scenario = Scenario(name="share", changes=(Change(field="overtime_limit", scale=share),))
    solved = solve_guide(replace(terms, figures=apply_scenario(terms.figures, scenario).figures), base, watch)
    if solved is None or (schedule := solved.relaxation.schedule) is None or schedule.is_short:
        return None
    return TradeoffPoint(share, schedule.costs.total, float(schedule.overtime.sum()))
