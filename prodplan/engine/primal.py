"""The primal simplex: its two starts, its defence against cycling and its verdicts."""

from dataclasses import replace

import numpy as np

from prodplan.engine.kernels.primal import BLAND, DANTZIG, DEVEX, Pricer, primal_iterations
from prodplan.engine.kernels.state import BAD_PIVOT, KEY, NOTHING_BLOCKS
from prodplan.engine.result import Status
from prodplan.engine.run import Stopped
from prodplan.engine.simplex import Simplex
from prodplan.engine.verdicts import FruitlessBatches, is_stalling, proves_infeasible

RULES = {"devex": DEVEX, "dantzig": DANTZIG, "bland": BLAND}
ARTIFICIAL_COST = 100.0  # above 1, so that phase 1 follows slopes as slight as the smallest pivots
BIG_M = 1e4  # times the largest cost
PERTURBATION = 100  # in primal tolerances, relative to 1 + |value|
BLAND_PATIENCE = 20  # stalled batches; the rule cannot cycle, but it can crawl
MOST_PHASE_ONE_ROUNDS = 1_000


def run_primal(simplex: Simplex) -> bool:
    """From a feasible point, reaches the optimum for shifted bounds. Returns False on finding a ray."""
    simplex.remember()
    return _minimise(simplex, _pricer(simplex, 0.0))


def find_feasible_point(simplex: Simplex) -> bool:
    """Phase 1, on shifted bounds. Returns False if there is no feasible point.

    Big-M keeps the true costs beside the penalty. No M is large enough for every LP, so whatever
    it leaves infeasible goes through the pure phase 1 after all.
    """
    s, cost = simplex.state, simplex.remember()[0]
    if simplex.run.options.phase_one == "big-m":
        _minimise_with_artificials(simplex, BIG_M * float(np.abs(cost).max(initial=1.0)))
    for _ in range(MOST_PHASE_ONE_ROUNDS):
        s.cost[:] = cost if not simplex.outside else 0.0
        if not simplex.outside:
            simplex.refresh_reduced_costs()
            return True
        before = simplex.iterations
        _minimise_with_artificials(simplex, ARTIFICIAL_COST)
        if simplex.iterations == before and simplex.outside:
            if proves_infeasible(simplex, (s.cost - s.reduced) / ARTIFICIAL_COST):
                return False
            simplex.loosen("primal")
    raise Stopped(Status.NUMERICAL_TROUBLE)


def _pricer(simplex: Simplex, penalty: float) -> Pricer:
    columns = len(simplex.state.x)
    return Pricer(RULES[simplex.run.options.pricing], np.ones(columns), np.zeros(columns, np.int8), penalty)


def _minimise_with_artificials(simplex: Simplex, penalty: float) -> None:
    s, pricer = simplex.state, _pricer(simplex, penalty)
    pricer.side[s.x < s.lower - s.primal_tolerance] = -1
    pricer.side[s.x > s.upper + s.primal_tolerance] = 1
    s.cost[:] += penalty * pricer.side
    simplex.set_cost(s.cost)
    simplex.refresh_reduced_costs()
    _minimise(simplex, pricer)
    simplex.certificate = None
    simplex.state = replace(simplex.state, dual_tolerance=s.dual_tolerance)


def _minimise(simplex: Simplex, pricer: Pricer) -> bool:
    fruitless, stalls = FruitlessBatches(), 0
    while simplex.wrong:
        stop, done, stalled = simplex.iterate(
            "primal", lambda limit: simplex.call(primal_iterations, simplex.state, pricer, limit)
        )
        if stop == NOTHING_BLOCKS and simplex.updates == 0:
            simplex.certificate = simplex.state.scratch.alpha.copy()
            return False
        fruitless.note(done)
        simplex.maintain(stop)
        stalls = stalls + 1 if is_stalling(done, stalled) else 0
        perturb = stop == BAD_PIVOT or stalls > (BLAND_PATIENCE if pricer.rule == BLAND else 0)
        if perturb or simplex.outside:
            _widen_bounds(simplex, pricer, perturb)
    return True


def _widen_bounds(simplex: Simplex, pricer: Pricer, perturb: bool) -> None:
    """Takes in the basics that have drifted out. To break ties, also moves the bounds they sit on."""
    s = simplex.state
    basic = np.flatnonzero((s.status >= KEY) & (pricer.side == 0))
    x, slack = s.x[basic], -s.primal_tolerance if not perturb else s.primal_tolerance
    margin = PERTURBATION * s.primal_tolerance * (1 + np.minimum(np.abs(x), 100))
    margin *= simplex.run.uniform(1, 2, len(basic))
    s.lower[basic] = np.where(x < s.lower[basic] + slack, x - margin, s.lower[basic])
    s.upper[basic] = np.where(x > s.upper[basic] - slack, x + margin, s.upper[basic])
    simplex.refresh_values()
