"""The plan's program with its integer decisions: runs, shifts and, if asked, whole quantities."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.engine import Basis
from prodplan.engine.compact import COUPLING
from prodplan.errors import PlanningError
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.grain import nearest
from prodplan.planning.model.integers import integer_formulation
from prodplan.planning.model.program import Nonzeros, Program
from prodplan.planning.model.rules import Form
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, TIE, Quantities, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.relaxation import deterrent
from prodplan.planning.solve.solvers import solver_for
from prodplan.plant.fields import TIERS

NO_HOURS = 1e-7
LOT_DETERRENT = 10  # times the LP's: an hour can also save set-ups
SURE_CUT_ROUNDS, MOST_CUT_ROUNDS, STALLED = 5, 25, 1e-7
CUT_SHARE = 0.6  # of the usual steps, at most


class Goal(Enum):
    MEET_MUSTS = auto()  # at least cost; extra hours are open at a deterrent price, to keep the LP feasible
    LEAST_SHORT = auto()  # the three aims in order
    CURE = auto()  # as the last, but with the fewest extra hours in place of the cost


class Point(NamedTuple):
    """A solution of an integer program or of one of its LPs."""

    x: Floats
    aims: tuple[float, ...]
    basis: Basis | None = None


class IntegerProgram:
    """`step` is by column: it must be a multiple of that, unless it is zero."""

    def __init__(self, terms: Terms, goal: Goal, budget: Budget, grain: Floats | None = None) -> None:
        self.terms, self.goal, self.budget = terms, goal, budget
        form = Form.STRICT if goal is Goal.MEET_MUSTS else Form.ELASTIC
        within_hours = goal is not Goal.CURE
        self.formulation, self.step = formulation, _ = integer_formulation(terms, form, grain, within_hours)
        program, matrix = formulation.program, formulation.matrix
        self.is_extra = formulation.vector(0.0, extra=1.0)
        aims = {aim: vector for aim, vector in program.aims.items() if vector.any() or aim == "cost"}
        if goal is Goal.MEET_MUSTS:
            aims["cost"] = aims["cost"] + LOT_DETERRENT * deterrent(terms) * self.is_extra
        elif goal is Goal.CURE:
            aims = {aim: aims[aim] for aim in aims if aim != "cost"} | {"extra": self.is_extra}
        upper = formulation.vector(program.upper, extra=0.0 if goal is Goal.LEAST_SHORT else np.inf)
        everything = np.ones(len(upper), np.bool_)
        self.program, rows = replace(program, aims=aims, upper=upper).restricted(everything, program.lower)
        self._capacity_rows = (np.cumsum(rows) - 1)[matrix.rows("capacity")]
        self.rule_rows = len(self.program.row_lower)  # the cuts follow
        self.completed: Callable[[Floats], Floats] = np.asarray  # sets the columns that cuts have added

        owners, months = zip(*map(np.nonzero, matrix.cells.values()), strict=True)
        kinds = map(matrix.owner_of, matrix.cells)
        self.part = np.concatenate([matrix.part_of(kind)[at] for kind, at in zip(kinds, owners, strict=True)])
        self.month = np.concatenate(months)

    def root(self) -> Point | None:
        """The optimum of the LP, tightened by cuts: a floor under every solution. None if there is none."""
        if not self.terms.needs_setup.any():
            return self.relax(self.program)
        from prodplan.planning.lots.cuts import LotCuts  # only plants with runs pay for SciPy

        cuts = LotCuts(self.formulation)
        entries, lower = cuts.likely()
        self.program = self.program.with_rows(entries, lower, lower + np.inf, len(cuts.overdue_cells))
        part, month = np.divmod(cuts.overdue_cells, self.terms.need.shape[1])
        self.part, self.month = np.append(self.part, part), np.append(self.month, month)
        self.step, self.is_extra = (np.pad(vector, (0, len(part))) for vector in (self.step, self.is_extra))

        self.completed, point, stalls = cuts.completed, self.relax(self.program), 0
        for round_ in range(MOST_CUT_ROUNDS):
            is_costly = round_ > SURE_CUT_ROUNDS and self.budget.spent > CUT_SHARE * self.budget.usual_steps
            if point is None or point.basis is None or stalls > 2 or is_costly:
                break
            violated = cuts.violated(point.x)
            if not len(violated.lower) or self.budget.is_out_of_time():
                break
            basis = self._add_cuts(*cuts.nearly_tight(point.x), self._add_cuts(*violated, point.basis))
            before, point = point, self.relax(self.program, basis)
            stalls = stalls + 1 if point and np.allclose(point.aims, before.aims, STALLED, 0) else 0
        return point

    def _add_cuts(self, entries: Nonzeros, lower: Floats, basis: Basis) -> Basis:
        """Returns the basis with room for them."""
        if not len(lower):
            return basis
        self.program = self.program.with_rows(entries, lower, lower + np.inf)
        coupling = int(np.count_nonzero(self.program.matrix.row_block[-len(lower) :] == COUPLING))
        return Basis(
            np.pad(basis.basic, (0, len(lower)), constant_values=True),
            np.pad(basis.at_upper, (0, len(lower))),
            np.pad(basis.prices, (0, coupling)),
        )

    def relax(self, program: Program, start: Basis | None = None) -> Point | None:
        """The optimum of an LP made from this program."""
        solver = solver_for(program, self.budget.options.solver, self.budget.report)
        results = solver.minimise(program, list(program.aims.values()), start)
        sizes = np.bincount(program.matrix.row_block - COUPLING, minlength=1)
        laying_out = 1.5 + sizes.sum() / 1_200 + min(sizes[1:] @ sizes[1:] / 30_000, sizes.sum() / 300)
        iteration = 0.03 + min(sizes[0] / 2_000 + sizes.max() / 2_000, 0.3)
        if solver.name == "highs":
            laying_out, iteration = 2 + sizes.sum() / 100, 0.1 + sizes.sum() / 15_000
        self.budget.spent += len(program.aims) * laying_out + solver.iterations * iteration
        self.budget.used_highs |= solver.name == "highs"
        if results is None:
            return None
        return point_of(program, results[-1].x)._replace(basis=results[0].basis)

    def attempt(self, program: Program, start: Basis | None = None) -> Point | None:
        """As `relax`, for one of a search's many trials: one that rounding errors spoil is given up."""
        try:
            return self.relax(program, start)
        except PlanningError:
            return None

    def settled(self, x: Floats, reserve: Floats | float = 0.0) -> Point | None:
        """The best solution with the same integer columns. It leaves the `reserve` hours free if it can."""
        free, x = self.step == 0, nearest(x, self.step)
        free[self.formulation.matrix.column_count :] = False
        is_rule = np.arange(len(self.program.row_lower)) < self.rule_rows  # the cuts have nothing left to cut
        program = self.with_reserve(np.minimum(reserve, self._hours_of_fractions(x)))
        if (point := self.attempt(program.restricted(free, x, is_rule)[0])) is None:
            return None
        x[free] = point.x
        return point_of(self.program, self.completed(x))

    def _hours_of_fractions(self, x: Floats) -> Floats:
        figures = self.terms.figures
        return figures.routes.load(
            self.formulation.values("make", x * (self.step == 0)), len(figures.machines)
        )

    def decisions_of(self, schedule: Schedule) -> Floats:
        """By column; right for the integer ones."""
        tiers = dict(zip(TIERS, schedule.overtime, strict=True))
        x = self.formulation.vector(0.0, make=schedule.by_route, run=np.sign(schedule.by_route), **tiers)
        return np.pad(x, (0, len(self.step) - len(x)))

    def quantities(self, x: Floats) -> Quantities:
        by_route, lost = self.formulation.quantities(x)
        is_closed = self.terms.needs_setup & (self.formulation.values("run", x) < 0.5)
        return Quantities(np.where(is_closed | (by_route < SMALLEST_QUANTITY), 0.0, by_route), lost)

    def extra_hours(self, x: Floats) -> float:
        hours = float(x[self.formulation.matrix.columns["extra"]].sum())
        return hours if hours > NO_HOURS else 0.0

    def gap(self, point: Point | None, floors: Sequence[float]) -> float:
        """Of the first aim that is above zero."""
        if point is None or (self.goal is Goal.MEET_MUSTS and self.extra_hours(point.x)):
            return math.inf
        for value, floor in zip(point.aims, floors, strict=True):
            if value > 0:
                return max(value / floor - 1, 0.0) if floor > 0 else math.inf
        return 0.0

    def with_reserve(self, hours: Floats) -> Program:
        """`hours` are by machine and month."""
        row_upper = self.program.row_upper.copy()
        row_upper[self._capacity_rows] -= hours
        return replace(self.program, row_upper=row_upper)

    def with_runs(self, runs: Flags) -> Program:
        """`runs` is by route and month."""
        columns, program = self.formulation.matrix.columns["run"], self.program
        lower, upper = program.lower.copy(), program.upper.copy()
        lower[columns] = upper[columns] = np.minimum(
            runs[self.formulation.matrix.cells["run"]], upper[columns]
        )
        return replace(program, lower=lower, upper=upper)


def point_of(program: Program, x: Floats) -> Point:
    """An aim that is no more than the noise in its terms is zero."""
    values = []
    for aim, weights in program.aims.items():
        size = abs(program.constants.get(aim, 0.0)) + np.abs(weights).max(initial=0)
        values.append(value if (value := program.value(aim, x)) > TIE * size or aim == "cost" else 0.0)
    return Point(x, tuple(values))
