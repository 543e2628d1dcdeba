"""How much more a plan could make: the hours that are left, and the least that can be added to a month."""

import numpy as np

from prodplan.arrays import Floats, rounded_down, rounded_up
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import AIMS, Terms
from prodplan.planning.outcome import Outcome
from prodplan.plant.figures import Figures

NEGLIGIBLE = 1e-6
# A whole plan this near to the fractional plan's load is held by the same limit.
NEARLY = 0.01


def guiding_load(outcome: Outcome, schedule: Schedule) -> Floats:
    """By machine and month: the fractional plan's load, where the plan's own is only a rounding of it."""
    guide = (outcome.guide.schedule or schedule).load
    return np.where(np.abs(guide - schedule.load) <= NEARLY * schedule.load, guide, schedule.load)


def spare_hours(outcome: Outcome, schedule: Schedule) -> Floats:
    """By machine and month: what could still be had within all limits. A sliver left by rounding is none."""
    figures, guide = outcome.figures, outcome.guide.schedule or schedule
    is_sliver = (guiding_load(outcome, schedule) == guide.load) & (_spare(figures, guide) == 0)
    return np.where(is_sliver, 0.0, _spare(figures, schedule))


def blended_price(outcome: Outcome) -> Floats:
    """By machine and month, only to rank hours by: each aim's price breaks the ties of the aim before."""
    prices = [outcome.guide.prices[aim] for aim in AIMS if aim in outcome.guide.prices]
    scaled = (price / (np.abs(price).max(initial=0) or 1) / 1000**rank for rank, price in enumerate(prices))
    return sum(scaled, np.zeros_like(outcome.cure))


def overtime_left(figures: Figures, schedule: Schedule) -> Floats:
    """By month: under total_overtime_limit."""
    return np.maximum(figures.total_overtime_limit - schedule.overtime.sum(axis=(0, 1)), 0)


def is_in_lots(outcome: Outcome) -> bool:
    """Whether more than rounding to whole units parts the plan from the fractional optimum."""
    return outcome.terms.has_lots or is_in_multiples(outcome)


def is_in_multiples(outcome: Outcome) -> bool:
    return bool(outcome.whole_units and outcome.figures.lot_multiple.any())


def is_cure_confirmed(outcome: Outcome) -> bool:
    """Whether the plan that was found with the missing hours is less short. A search in lots may miss one."""
    if outcome.schedule is None or outcome.cured is None:
        return False
    now, cured = (
        (plan.aims["late"], plan.aims["below_target"]) for plan in (outcome.schedule, outcome.cured)
    )
    return cured < now


def withheld_overtime(outcome: Outcome, schedule: Schedule) -> Floats:
    """By machine and month, where hours are missing: its own overtime that total_overtime_limit bars."""
    figures = outcome.figures
    unused = figures.tier_limit.sum(axis=0) - schedule.overtime.sum(axis=0)
    shared = rounded_down(overtime_left(figures, schedule) + 0 * outcome.cure, figures.overtime_step)
    is_withheld = (shared < outcome.cure) & (unused > shared + NEGLIGIBLE)
    return np.where(is_withheld, unused - np.where(is_withheld, shared, 0.0), 0.0)


def unit_step(figures: Figures, whole_units: bool) -> Floats:
    """By part: the least by which a run can grow or shrink."""
    multiple = np.where(figures.lot_multiple > 0, figures.lot_multiple, figures.whole_units) * whole_units
    return np.where(multiple > 0, multiple, NEGLIGIBLE)


def least_run(terms: Terms, whole_units: bool) -> Floats:
    """By part and month."""
    step = unit_step(terms.figures, whole_units)[:, None]
    return np.maximum(rounded_up(terms.min_lot, np.where(step > NEGLIGIBLE, step, 0.0)), step)


def _spare(figures: Figures, schedule: Schedule) -> Floats:
    paid = figures.regular_hours + schedule.overtime.sum(axis=0)
    shared = rounded_down(overtime_left(figures, schedule) + 0 * paid, figures.overtime_step)
    spare = np.minimum(figures.all_hours, paid + shared) - schedule.load
    return np.where(spare > NEGLIGIBLE * (1 + schedule.load), spare, 0.0)
