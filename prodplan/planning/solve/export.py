"""The plant's program as another solver should be given it."""

from typing import NamedTuple

from prodplan.arrays import Floats
from prodplan.planning.model.formulation import Formulation
from prodplan.planning.model.rules import Form
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.relaxation import solve_plan
from prodplan.plant.figures import Figures

# The rows that hold a short plant's first two aims get this much room, or a solver's rounding
# errors could make them infeasible.
AIM_SLACK = 1e-11


class Export(NamedTuple):
    formulation: Formulation
    step: Floats  # by column: it must be a multiple of this, unless that is zero
    limits: dict[str, float]  # on the aims before the cost, in a plant that is short


def exported(figures: Figures) -> Export:
    solved = solve_plan(Terms.of(figures))
    formulation, schedule, limits = solved.formulation, solved.relaxation.schedule, {}
    if schedule is not None and formulation.form is Form.ELASTIC:
        for aim in ("late", "below_target"):
            least = schedule.aims[aim]
            limits[aim] = least + AIM_SLACK * (least + formulation.program.constants[aim])
    return Export(formulation, formulation.vector(0.0), limits)
