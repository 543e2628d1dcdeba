"""What is left of a plant once some of its decisions are taken."""

from dataclasses import replace

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.lots.budget import Budget
from prodplan.planning.model.families import Owner
from prodplan.planning.model.formulation import formulate
from prodplan.planning.model.rules import Form
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.solvers import solver_for
from prodplan.plant.fields import TIERS


def narrowed(terms: Terms, runs: Flags, booked: Floats) -> Terms:
    """With these runs, and with the overtime that has a step booked and so as good as regular hours."""
    if not terms.has_lots:
        return terms
    figures = terms.figures
    if (has_step := figures.overtime_step > 0).any():
        booked = booked * has_step
        figures = figures.with_more_hours(booked).changed(
            total_overtime_limit=np.maximum(figures.total_overtime_limit - booked.sum(axis=0), 0),
            **{f"{tier}_limit": np.where(has_step, 0.0, figures.values[f"{tier}_limit"]) for tier in TIERS},
        )
    return replace(terms, figures=figures, runs=runs & terms.needs_setup)


def narrowed_to(terms: Terms, schedule: Schedule) -> Terms:
    return narrowed(terms, schedule.runs, schedule.overtime.sum(axis=0))


def with_fractions_settled(
    terms: Terms, step: Floats, schedule: Schedule, budget: Budget
) -> Quantities | None:
    """The best lost sales and quantities of the parts with no step, around the others as they are."""
    is_loose = (step == 0) | ever(terms.droppable)
    if not is_loose.any():
        return None
    is_loose |= terms.figures.bill.is_component
    formulation = formulate(narrowed_to(terms, schedule).with_any_closing_stock(), Form.ELASTIC, "parts")
    matrix = formulation.matrix
    of_parts = {name: is_loose[:, None] for name in matrix.cells if matrix.owner_of(name) is Owner.PART}
    free = formulation.vector(1.0, make=(step == 0)[terms.figures.routes.part, None], **of_parts) > 0
    x = formulation.vector(0.0, make=schedule.by_route)
    program, _ = formulation.program.restricted(free, x)
    solver = solver_for(program, budget.options.solver, budget.report)
    if (results := solver.minimise(program, list(program.aims.values()))) is None:
        return None
    x[free] = results[-1].x
    return formulation.quantities(x)
