"""The plan as an integer program: the linear rules, with runs, shifts and perhaps whole quantities."""

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.formulation import Formulation, formulate
from prodplan.planning.model.rules import Form, setups
from prodplan.planning.model.terms import Terms, lead_months
from prodplan.plant.fields import TIERS

# Past this the figure bounds nothing, and would only harm the arithmetic.
LARGEST = 1e13


def integer_formulation(
    terms: Terms, form: Form, grain: Floats | None = None, within_hours: bool = True
) -> tuple[Formulation, Floats]:
    """The formulation, and by column the step that it must be a multiple of, or zero.

    `grain` is that step for quantities, by part and month. Unless `within_hours`, extra hours may be added.
    """
    figures = terms.figures
    grain = np.zeros_like(terms.need) if grain is None else grain
    largest = _largest_runs(terms, form, grain.max(axis=1), within_hours)
    terms = terms.with_any_closing_stock() if grain.any() else terms
    formulation = formulate(terms, form, "parts", [setups(terms, largest)])
    shifts = dict.fromkeys(TIERS, figures.overtime_step)
    return formulation, formulation.vector(0.0, run=1.0, make=grain[figures.routes.part], **shifts)


def _largest_runs(terms: Terms, form: Form, grain: Floats, within_hours: bool) -> Floats:
    """By route and month: some best plan has no run that is larger."""
    figures, routes, bill = terms.figures, terms.figures.routes, terms.figures.bill
    needed, months = np.cumsum(terms.need, axis=1), terms.need.shape[1]
    asked = np.maximum(
        np.maximum(terms.min_lot, terms.least), np.where(terms.change_cost > 0, figures.earlier, 0)
    )
    wanted = (needed + np.maximum(terms.target, terms.priced_safety)).max(axis=1)
    if len(bill):
        wanted = _with_parents_and_leftovers(terms, wanted, asked.sum(axis=1) + months * grain)

    # What must have been supplied before a run arrives is none of its business.
    is_must = (terms.late_is_short | (terms.target > 0)) & (form is not Form.ELASTIC)
    supplied = np.maximum.accumulate(np.where(is_must, needed + terms.target, 0).clip(0), axis=1)
    arrival = np.minimum(np.arange(months) + lead_months(figures)[:, None], months - 1)
    before = np.take_along_axis(np.pad(supplied, ((0, 0), (1, 0))), arrival, axis=1)
    room = np.take_along_axis(needed + terms.cap, arrival, axis=1) - before
    room = np.where(bill.is_component[:, None], np.inf, np.maximum(room, terms.least))
    useful = np.maximum(wanted[:, None] - before, asked) + grain[:, None]
    largest = np.minimum(np.minimum(useful, room), np.minimum(terms.most, LARGEST))[routes.part]
    if within_hours:
        spare = figures.all_hours[routes.machine] - routes.setup_hours[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            fitting = np.where(spare < 0, 0, spare / routes.hours[:, None])
        np.fmin.at(largest, routes.of_operation, fitting)
    return largest


def _with_parents_and_leftovers(terms: Terms, wanted: Floats, overshoot: Floats) -> Floats:
    """By part: with all that its parents may take, and what it may make only to use up components."""
    bill, using_up = terms.figures.bill, np.zeros(len(wanted))
    left_over = terms.forced_stock.max(axis=1) + overshoot
    for links in reversed(bill.links_by_level):
        component = bill.component[links]
        np.add.at(using_up, bill.parent[links], (left_over + using_up)[component] / bill.quantity[links])
        np.minimum(using_up, LARGEST, out=using_up)
    wanted = wanted + using_up
    for links in bill.links_by_level:
        made = np.clip(wanted, 0, LARGEST) + overshoot
        np.add.at(wanted, bill.component[links], bill.quantity[links] * made[bill.parent[links]])
    return wanted
