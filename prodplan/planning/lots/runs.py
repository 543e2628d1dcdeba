"""Decides runs and shifts, with quantities still in fractions of a unit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.dive import Dive, sizes_of
from prodplan.planning.lots.grain import nearest
from prodplan.planning.lots.improvement import Improvement
from prodplan.planning.lots.integer_program import Goal, IntegerProgram, Point
from prodplan.planning.model.terms import AIMS, Terms
from prodplan.plant.fields import TIERS

FIRST_DIVE_SHARE = 0.6  # of the usual steps
MOST_RESERVES, RESERVE = 2, 2.0  # times the hours that were missing


class Runs(NamedTuple):
    chosen: Flags  # by route and month
    booked: Floats  # overtime by machine and month
    extra: Floats  # hours beyond all limits that they need, by machine and month


class RunSearch:
    def __init__(self, terms: Terms, goal: Goal, budget: Budget, share: float = 1.0) -> None:
        budget.restart(share, runs_of=terms)
        self.model = IntegerProgram(terms, goal, budget)
        self.root = self.model.root()
        floors = self.root.aims if self.root else (0.0,) * len(self.model.program.aims)
        self._improvement = Improvement(self.model, floors, self.root)

    @property
    def is_hopeless(self) -> bool:
        """Whether the LP already shows that the goal cannot be had within the hours."""
        needs_extra = self.root is not None and self.model.extra_hours(self.root.x) > 0
        return self.root is None or (self.model.goal is Goal.MEET_MUSTS and needs_extra)

    @property
    def floors(self) -> dict[str, float]:
        return dict.fromkeys(AIMS, 0.0) | self._improvement.floors

    @property
    def has_met_its_goal(self) -> bool:
        best = self._improvement.best
        return best is not None and not self.model.extra_hours(best.x)

    def found(self, starts: Sequence[Flags] = ()) -> Iterator[Runs]:
        """The first runs that are found and then, if they are better, the last."""
        model, root, improvement = self.model, self.root, self._improvement
        if root is None:
            return
        sizes = sizes_of(model)
        dive = Dive(model, sizes, FIRST_DIVE_SHARE * min(model.budget.usual_steps, 10_000))
        for runs in starts:
            if (point := model.attempt(program := model.with_runs(runs), root.basis)) is not None:
                improvement.offer(dive.run(program, point))
        if improvement.best is None or model.budget.steps_left:
            improvement.offer(dive.run(model.program, root, improvement.best))
        if (first := improvement.best) is not None:
            yield self._runs(first)
        self._dive_with_reserves(dive, root)
        improvement.run(sizes)
        if improvement.best is not None and improvement.best is not first:
            yield self._runs(improvement.best)

    def _dive_with_reserves(self, dive: Dive, root: Point) -> None:
        """A dive that ends beyond the hours has spent them too freely, so the next is shown fewer."""
        model, last = self.model, self._improvement.best
        reserve = np.zeros_like(model.terms.hours)
        for _ in range(MOST_RESERVES if model.goal is Goal.MEET_MUSTS else 0):
            if last is None or self.has_met_its_goal or not model.budget.steps_left:
                return
            reserve += RESERVE * model.formulation.values("extra", last.x)
            start = model.attempt(program := model.with_reserve(reserve), root.basis)
            found = None if start is None else dive.run(program, start)
            self._improvement.offer(last := None if found is None else model.settled(found.x))

    def _runs(self, point: Point) -> Runs:
        values, step = self.model.formulation.values, self.model.terms.figures.overtime_step
        booked = nearest(np.sum([values(tier, point.x) for tier in TIERS], axis=0), step)
        extra = values("extra", point.x) if self.model.extra_hours(point.x) else np.zeros_like(booked)
        return Runs(values("run", point.x) > 0.5, booked, extra)
