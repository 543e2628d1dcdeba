"""A workbook that has been read and planned, and a plan of it with the page's changes."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.outcome import Outcome
from prodplan.planning.study.scenarios import Base
from prodplan.plant.figures import Figures
from prodplan.plant.model import Plant
from prodplan.report.machine_hours import MachineHours
from prodplan.report.plan.content import PlanContent
from prodplan.web.changes import Changes

SMALLEST_MOVE = 1e-4


@dataclass(frozen=True, eq=False)
class Planned:
    plant: Plant
    base: Base
    base_draft: Outcome
    at: str  # the time of day
    failure: str = ""  # why the base will stay a draft

    @property
    def is_draft(self) -> bool:
        return self.base.outcome is self.base_draft

    @property
    def figures(self) -> Figures:
        return self.base.solved.terms.figures


@dataclass(frozen=True, eq=False)
class Answer:
    planned: Planned
    changes: Changes
    outcome: Outcome
    is_draft: bool = field(kw_only=True)

    @property
    def base(self) -> Outcome:
        """Like is compared with like."""
        return self.planned.base_draft if self.is_draft else self.planned.base.outcome

    @cached_property
    def content(self) -> PlanContent:
        return PlanContent(self.outcome)

    @cached_property
    def hours(self) -> MachineHours:
        return MachineHours(self.content.loads)

    @cached_property
    def moves(self) -> Floats:
        """Units made beyond the base's, by part and month."""
        if self.outcome.schedule is None or self.base.schedule is None:
            return np.zeros_like(self.outcome.figures.demand)
        moves = self.outcome.schedule.make - self.base.schedule.make
        return moves * (np.abs(moves) > SMALLEST_MOVE)

    @cached_property
    def moved(self) -> Ints:
        """The parts with any move, the largest by value first."""
        units = np.abs(self.moves).sum(axis=1)
        parts = np.flatnonzero(units)
        return parts[np.argsort(-(self.base.terms.weight * units)[parts], kind="stable")]
