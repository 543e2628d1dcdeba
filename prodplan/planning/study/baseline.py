"""The schedule that needs no planning: each month's need made in that month, on each part's first route."""

import numpy as np

from prodplan.arrays import Floats, Ints, rounded_up
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY
from prodplan.planning.model.terms import Terms, lead_months
from prodplan.planning.study.appraisal import Appraisal, appraise, on_first_routes


def baseline(terms: Terms, whole_units: bool) -> Appraisal:
    """It takes no notice of the machines' hours, so it may not fit: see `fit` before comparing its cost."""
    bill, make = terms.figures.bill, np.zeros_like(terms.need)
    need = terms.need.copy()
    # A component's need is known once all its parents' quantities are.
    order = np.argsort(bill.level, kind="stable")
    levels = np.split(order, np.flatnonzero(np.diff(bill.level[order])) + 1)
    for parts, links in zip(levels, [*bill.links_by_level, order[:0]], strict=True):
        make[parts] = _lot_for_lot(terms, parts, need[parts], whole_units)
        np.add.at(need, bill.component[links], bill.quantity[links, None] * make[bill.parent[links]])
    return appraise(terms, on_first_routes(terms, make), whole_units)


def _lot_for_lot(terms: Terms, parts: Ints, need: Floats, whole_units: bool) -> Floats:
    """The least run in each month that leaves the stock at its target when the run arrives."""
    figures, months = terms.figures, need.shape[1]
    wanted = np.cumsum(need, axis=1) + np.maximum(terms.target, terms.priced_safety)[parts]
    noise = SMALLEST_QUANTITY + ROUNDING_NOISE * np.abs(need).sum(axis=1)
    step = np.where(figures.lot_multiple > 0, figures.lot_multiple, figures.whole_units)[parts] * whole_units
    make, made, lead = np.zeros_like(need), np.zeros(len(parts)), lead_months(figures)[parts]
    for month in range(months):
        arrival = month + lead
        missing = wanted[np.arange(len(parts)), np.minimum(arrival, months - 1)] - made
        least = figures.min_production[parts, month]
        run = np.maximum(np.where((arrival < months) & (missing > noise), missing, 0.0), least)
        run = np.where(run > 0, rounded_up(np.maximum(run, terms.min_lot[parts, month]), step), 0.0)
        make[:, month] = np.where(least == figures.max_production[parts, month], least, run)
        made += make[:, month]
    return make
