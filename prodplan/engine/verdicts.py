"""Judgements that both methods make: infeasible, stalling, or getting nowhere."""

import numpy as np

from prodplan.engine.arrays import Floats
from prodplan.engine.result import Status
from prodplan.engine.run import Stopped
from prodplan.engine.simplex import ITERATIONS_PER_REFRESH, Simplex

LEAST_PROVEN_GAP = 1e-7
GAP_NOISE = 1e-12  # share of the terms that a gap is the sum of
MOST_FRUITLESS_BATCHES = 30
MOST_ITERATIONS_WITHOUT_GAIN = 300
ESCALATION, MOST_FORCE = 4.0, 1e4


def proves_infeasible(simplex: Simplex, row: Floats) -> bool:
    """Whether this combination of the rows, which A x = 0 makes zero, is negative all over the bounds.

    If so it becomes the certificate.
    """
    _, lower, upper = simplex.remember()
    best = np.where(row > 0, upper, lower)
    # Where that bound is infinite the entry is too small to pivot on, or the method would have gone on.
    terms = row * np.where(np.isfinite(best), best, simplex.state.x)
    if -terms.sum() <= LEAST_PROVEN_GAP + GAP_NOISE * np.abs(terms).sum():
        return False
    simplex.certificate = row
    return True


def is_stalling(iterations: int, stalled: int) -> bool:
    return iterations >= ITERATIONS_PER_REFRESH and 4 * stalled > iterations


class CycleDetector:
    """Notices a dual objective that goes round in circles.

    Steps within the tolerance may lose what the others gain, and then no single one looks stalled.
    """

    def __init__(self) -> None:
        self.force = 1.0  # how many times the usual perturbation is called for
        self._best, self._since_best = -np.inf, 0

    def is_circling(self, simplex: Simplex, iterations: int) -> bool:
        objective = simplex.objective
        self._since_best = 0 if objective > self._best else self._since_best + iterations
        self._best = max(self._best, objective)
        if self._since_best < MOST_ITERATIONS_WITHOUT_GAIN:
            return False
        self.force, self._best = min(ESCALATION * self.force, MOST_FORCE), -np.inf
        return True


class FruitlessBatches:
    """Ends a solve whose batches keep ending before their first iteration."""

    def __init__(self) -> None:
        self._fruitless = 0

    def note(self, iterations: int) -> None:
        self._fruitless = 0 if iterations else self._fruitless + 1
        if self._fruitless > MOST_FRUITLESS_BATCHES:
            raise Stopped(Status.NUMERICAL_TROUBLE)
