"""Alternates the two methods until the true LP has a verdict."""

from prodplan.engine.dual import run_dual
from prodplan.engine.primal import run_primal
from prodplan.engine.result import Status
from prodplan.engine.simplex import Simplex

MOST_ROUNDS = 12
ROUNDS_BEFORE_LOOSENING = (6, 9)


def conclude(simplex: Simplex) -> Status:
    """Each method shifts the data that the other holds fixed, so each cleans up after the other."""
    for rounds in range(MOST_ROUNDS):
        simplex.restore()
        if simplex.updates:
            simplex.factorise()
            simplex.refresh()
        if rounds in ROUNDS_BEFORE_LOOSENING:
            simplex.loosen("dual")

        if simplex.outside:
            if not run_dual(simplex):
                return Status.INFEASIBLE
        elif simplex.certificate is not None:
            return Status.UNBOUNDED
        elif simplex.wrong:
            run_primal(simplex)
        else:
            return Status.OPTIMAL
    return Status.NUMERICAL_TROUBLE
