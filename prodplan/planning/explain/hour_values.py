"""What one more hour is worth on each machine in each month, and where to ask for it."""

import numpy as np

from prodplan.planning.model.terms import AIMS
from prodplan.planning.options import Watch
from prodplan.planning.outcome import HourValues, OvertimeRequest
from prodplan.planning.solve.relaxation import Solved
from prodplan.planning.solve.solvers import solver_for
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures


def hour_values(solved: Solved, watch: Watch, followed: int = 0) -> HourValues:
    """For the first aim that is above zero. The `followed` best rates are traced to where they end."""
    program, rows = solved.formulation.program, solved.formulation.matrix.rows("capacity")
    aim = next(aim for aim in AIMS if aim in solved.relaxation.prices)
    # The aims before it are zero, and more hours keep them so.
    while (first := next(iter(program.aims))) != aim:
        program = program.with_aim_at_zero(first)
    solver = solver_for(program, solved.options.solver, watch)
    rate, holds_for = solver.gains(program, program.aims[aim], solved.bases[aim], rows.ravel(), followed)
    return HourValues(aim, rate.reshape(rows.shape), holds_for.reshape(rows.shape))


def overtime_requests(figures: Figures, values: HourValues) -> tuple[OvertimeRequest, ...]:
    """The limits that are worth raising, the best first."""
    if values.aim == "cost":
        # In money, a tier that has no cost of its own would be judged by its small default weight.
        saving = np.where(
            figures.tier_cost_given | (not figures.is_money), values.rate - figures.tier_cost, 0.0
        )
    else:
        # Any tier removes as much shortage, so only the cheapest is worth asking for.
        saving = values.rate * (np.arange(len(TIERS))[:, None, None] == figures.tier_cost.argmin(axis=0))
    requests = [
        OvertimeRequest(
            machine=figures.machines[machine],
            month=figures.months[month],
            tier=TIERS[tier],
            limit=float(figures.tier_limit[tier, machine, month]),
            aim=values.aim,
            saving_per_hour=float(saving[tier, machine, month]),
            holds_for_hours=float(values.holds_for[machine, month]),
        )
        for tier, machine, month in np.argwhere(saving > 1e-7 * values.rate)
    ]
    return tuple(sorted(requests, key=lambda request: -request.saving_per_hour))
