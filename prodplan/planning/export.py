"""The plant's program as another solver should be given it."""

from typing import NamedTuple

from prodplan.arrays import Floats
from prodplan.planning.lots.grain import Grain
from prodplan.planning.model.formulation import Formulation
from prodplan.planning.model.integers import integer_formulation
from prodplan.planning.model.rules import Form
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions
from prodplan.planning.planner import runnable
from prodplan.planning.solve.relaxation import solve_plan
from prodplan.plant.figures import Figures

# The rows that hold a short plant's first two aims get this much room, or a solver's rounding
# errors could make them infeasible.
AIM_SLACK = 1e-11


class Export(NamedTuple):
    formulation: Formulation
    step: Floats  # by column: it must be a multiple of this, unless that is zero
    limits: dict[str, float]  # on the aims before the cost, in a plant that is short


def exported(figures: Figures, fractional: bool = False) -> Export:
    """In fractions of a unit but, unless `fractional`, for lot_multiple.

    A short plant is planned first, to find the limits on its aims.
    """
    figures = figures.changed(whole_units=figures.whole_units & (figures.lot_multiple > 0))
    solved = solve_plan(terms := Terms.of(figures))
    formulation, schedule, grain = solved.formulation, solved.relaxation.schedule, Grain.of(terms, fractional)
    step, limits = formulation.vector(0.0), {}
    if terms.has_lots or grain.step.any():
        schedule = runnable(figures, PlanOptions(fractional=fractional))
        form = Form.STRICT if schedule is not None and not schedule.is_short else Form.ELASTIC
        formulation, step = integer_formulation(terms, form, grain.table)
    if schedule is not None and formulation.form is Form.ELASTIC:
        for aim in ("late", "below_target"):
            least = schedule.aims[aim]
            limits[aim] = least + AIM_SLACK * (least + formulation.program.constants[aim])
    return Export(formulation, step, limits)
