"""What one more hour is worth on each machine in each month, and where to ask for it."""

from dataclasses import replace

import numpy as np

from prodplan.engine.result import Status
from prodplan.engine.run import Stopped
from prodplan.engine.sensitivity import marginal_gains
from prodplan.engine.solver import Solver
from prodplan.planning.outcome import HourValues, OvertimeRequest, PlanningError
from prodplan.planning.solve.relaxation import Solved
from prodplan.planning.verify.proof import AIMS
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures


def hour_values(solved: Solved, followed: int = 0) -> HourValues:
    """For the first aim that is above zero. The `followed` best rates are traced to where they end."""
    formulation, lp = solved.formulation, solved.formulation.lp
    aim = next(aim for aim in AIMS if aim in solved.relaxation.prices)
    # The aims before it are zero, and more hours keep them so.
    for earlier in list(formulation.aims)[: AIMS.index(aim)]:
        weights = formulation.aims[earlier]
        lp = replace(
            lp, upper=np.where(weights > 0, 0.0, lp.upper), lower=np.where(weights < 0, lp.upper, lp.lower)
        )

    solver, rows = Solver(lp, start=solved.bases[aim]), formulation.capacity_rows
    try:
        if (status := solver.optimise(formulation.aims.get(aim, lp.cost))) is not Status.OPTIMAL:
            raise Stopped(status)
        rate, holds_for = marginal_gains(solver, rows.ravel(), followed)
    except Stopped:
        raise PlanningError(
            "The value of an hour could not be worked out, through rounding errors."
        ) from None
    return HourValues(aim, rate.reshape(rows.shape), holds_for.reshape(rows.shape))


def overtime_requests(figures: Figures, values: HourValues) -> tuple[OvertimeRequest, ...]:
    """The limits that are worth raising, the best first."""
    if values.aim == "cost":
        saving = values.rate - figures.tier_cost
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
