"""How long to look. Work is counted in steps and never timed, so that a result repeats.

A step is at most about a millisecond of an ordinary computer's time.
"""

import math
import time
from typing import NamedTuple

from prodplan.planning.model.terms import Terms
from prodplan.planning.options import Effort, PlanOptions, Progress, Stage, Watch


class Ambition(NamedTuple):
    close_gap: float  # at which the search ends
    steps: float
    more_steps: float  # times as many, while the gap is wide


AMBITIONS: dict[Effort, Ambition] = {
    "quick": Ambition(5e-3, 1_000, 1.0),
    "normal": Ambition(5e-4, 4_500, 2.5),
    "thorough": Ambition(1e-5, 40_000, 1.5),
}
WIDE_GAP, WIDE_GAP_IF_SMALL = 3.2e-3, 1.5e-3
SMALL_PLANT = 30  # parts: branch and bound may take it whole
# Runs are the harder to place the longer the horizon is.
MONTHS_OF_USUAL_EFFORT, MOST_FOR_LONG_HORIZONS = 20, 1.7
MORE_FOR_COMPONENTS = 1.8


class Budget:
    def __init__(self, options: PlanOptions, watch: Watch, stage: Stage = Stage.SEARCHING) -> None:
        self.options, self._watch, self._stage = options, watch, stage
        self._ambition, self._deadline = AMBITIONS[options.effort], time.monotonic() + options.time_limit
        self.timed_out = self.used_highs = False
        self.restart()

    def restart(self, share: float = 1.0, *, runs_of: Terms | None = None, close_gap: float = 0.0) -> None:
        """For a new search, which deserves this share of the usual effort. One for runs may take more."""
        self.spent, self.gap, self._scale, self._more_steps = 0.0, math.inf, share, 1.0
        self.close_gap = self._ambition.close_gap * max(close_gap / AMBITIONS["normal"].close_gap, 1)
        self._wide_gap = WIDE_GAP
        if runs_of is not None:
            self._wide_gap = WIDE_GAP_IF_SMALL if len(runs_of.weight) <= SMALL_PLANT else WIDE_GAP
            longer = min(max(runs_of.need.shape[1] / MONTHS_OF_USUAL_EFFORT, 1), MOST_FOR_LONG_HORIZONS)
            deeper = MORE_FOR_COMPONENTS if len(runs_of.figures.bill) and longer > 1 else 1
            self._more_steps = self._ambition.more_steps * longer * deeper

    @property
    def usual_steps(self) -> float:
        return self._ambition.steps * self._scale

    @property
    def steps_left(self) -> float:
        """None are left once the gap is close, or the time is up."""
        if self.gap <= self.close_gap or self.is_out_of_time():
            return 0.0
        return max(
            self.usual_steps * (self._more_steps if self.gap > self._wide_gap else 1) - self.spent, 0.0
        )

    def is_out_of_time(self) -> bool:
        """To be asked only when there is more to do, since a yes goes into the report."""
        self.timed_out |= time.monotonic() >= self._deadline
        return self.timed_out

    def report(self, _: object = None) -> None:
        """Also serves as the watch of the LPs within the search."""
        self._watch(Progress(self._stage, gap=self.gap if self.gap < math.inf else None))
