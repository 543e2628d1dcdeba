"""The best fractional plan: one solve if everything fits, and otherwise the three aims in order."""

from dataclasses import dataclass, replace

import numpy as np

from prodplan.arrays import Floats
from prodplan.engine import Basis, BlockLP, Options, Result, Status, solve, solve_in_order
from prodplan.engine.compiler import clock
from prodplan.planning.model.formulation import Blocks, Form, Formulation, formulate
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanningError, PlanStatus, Relaxation, SolverEffort
from prodplan.planning.verify.proof import AIMS, Duals, prove_optimal

# Extra hours priced this many times above any hour's likely worth keep the strict LP feasible, so the
# engine never has to prove otherwise. A plan that uses one is thrown away.
DETERRENT = 30
BLEND = 0.1  # what an extra hour in the first month costs beyond its part in the total


@dataclass(frozen=True, eq=False)
class Solved:
    """A relaxation, with what it takes to go on from its optimum."""

    relaxation: Relaxation
    formulation: Formulation
    bases: dict[str, Basis]  # by aim; none if infeasible


def relax(terms: Terms) -> Relaxation:
    return solve_plan(terms).relaxation


def solve_plan(
    terms: Terms, blocks: Blocks = "auto", *, near: Solved | None = None, options: Options | None = None
) -> Solved:
    """`near` is the solved plan of a like plant, to start from. The result is proven optimal."""
    work = _Work(terms, blocks, near, options)
    if not surely_overloaded(terms):
        formulation = work.formulate(Form.STRICT)
        result = work.solve(with_deterrent(formulation, terms), work.start(formulation, "cost"))
        if result is not None and formulation.values("extra", result.x).max(initial=0) <= SMALLEST_QUANTITY:
            return work.finish(formulation, {"cost": result})

    formulation = work.formulate(Form.ELASTIC)
    costs = [formulation.aims["late"], formulation.aims["below_target"], formulation.lp.cost]
    results = work.solve_in_order(formulation.lp, costs, work.start(formulation, "cost"))
    if results is None:
        extra_hours, _ = work.require_extra_hours(formulation, [])
        relaxation = Relaxation(PlanStatus.INFEASIBLE, None, extra_hours, {}, None, work.effort)
        return Solved(relaxation, formulation, {})
    return work.finish(formulation, dict(zip(AIMS, results, strict=True)))


def surely_overloaded(terms: Terms) -> bool:
    """Whether the parts with a single route must take more hours by some month than a machine has."""
    figures, routes = terms.figures, terms.figures.routes
    due = np.cumsum(terms.need - terms.droppable, axis=1) + terms.target
    due *= (terms.late_is_short | (terms.target > 0)) & (np.diff(routes.first_of_part) == 1)[:, None]
    hours = routes.load(np.maximum(due, 0)[routes.part], len(figures.machines))
    return bool((hours > np.cumsum(figures.all_hours, axis=1)).any())


def with_deterrent(formulation: Formulation, terms: Terms) -> BlockLP:
    figures, routes, lp = terms.figures, terms.figures.routes, formulation.lp
    dearest_unit = (terms.holding.sum(axis=1)[routes.part] + terms.route_cost.max(axis=1))[
        routes.of_operation
    ]
    worth = dearest_unit.sum() / max(routes.hours.sum(), 1e-9) + figures.tier_cost.max(initial=0)
    cost = formulation.vector(lp.cost, extra=DETERRENT * (worth or 1.0))
    return replace(lp, cost=cost, upper=formulation.vector(lp.upper, extra=np.inf))


def require_verdict(result: Result) -> Result | None:
    """The result if it is optimal, and None if it is infeasible."""
    if result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
        raise PlanningError(
            f"The solver stopped without a plan ({result.status.replace('_', ' ')}). Look for figures that "
            "are millions of times larger or smaller than their neighbours."
        )
    return result if result.status is Status.OPTIMAL else None


class _Work:
    """The solves behind one relaxation, and their effort."""

    def __init__(self, terms: Terms, blocks: Blocks, near: Solved | None, options: Options | None) -> None:
        self.terms, self.blocks, self.near, self.options = terms, blocks, near, options
        self._iterations = 0
        self._started = clock()

    @property
    def effort(self) -> SolverEffort:
        return SolverEffort(clock() - self._started, self._iterations)

    def formulate(self, form: Form) -> Formulation:
        near = self.near and self.near.formulation
        if near and near.form is form and near.terms.need is self.terms.need:
            return near.with_machines(self.terms)
        return formulate(self.terms, form, self.blocks)

    def start(self, formulation: Formulation, aim: str) -> Basis | None:
        """The near plan's basis, if its LP has the same columns and rows."""
        if self.near is None or aim not in self.near.bases:
            return None
        return self.near.bases[aim] if formulation.has_shape_of(self.near.formulation) else None

    def solve(self, lp: BlockLP, start: Basis | None) -> Result | None:
        result = solve(lp, start=start, options=self.options)
        self._iterations += result.iterations
        return require_verdict(result)

    def solve_in_order(self, lp: BlockLP, costs: list[Floats], start: Basis | None) -> list[Result] | None:
        results = solve_in_order(lp, costs, start=start, options=self.options)
        self._iterations += results[-1].iterations
        if require_verdict(results[-1]) is None and len(results) > 1:
            raise PlanningError("The solver lost its plan between two aims, through rounding errors.")
        return results if results[-1].status is Status.OPTIMAL else None

    def cure(self, elastic: Formulation) -> tuple[Floats, Schedule]:
        """The fewest hours that bring the aims as low as any hours can. Usually that is to zero."""
        cured = self.least_extra_hours(formulate(self.terms, Form.STRICT, self.blocks), [])
        return cured or self.require_extra_hours(elastic, list(elastic.aims.values()))

    def require_extra_hours(self, elastic: Formulation, aims: list[Floats]) -> tuple[Floats, Schedule]:
        if (cured := self.least_extra_hours(elastic, aims)) is None:
            raise PlanningError("No plan exists even with unlimited hours, which points to rounding errors.")
        return cured

    def least_extra_hours(
        self, formulation: Formulation, aims: list[Floats]
    ) -> tuple[Floats, Schedule] | None:
        lp = replace(formulation.lp, upper=formulation.vector(formulation.lp.upper, extra=np.inf))
        # Hours in an earlier month often do as well, but would be asked for sooner and make stock.
        machines, months = formulation.capacity_rows.shape
        earliness = formulation.vector(0.0, extra=np.tile(np.arange(months, 0.0, -1), machines))
        total, start = formulation.vector(0.0, extra=1.0), None
        if not aims:
            # A blend of the two is much quicker than one after the other, and nearly always ends the same.
            if (blend := self.solve(replace(lp, cost=total + earliness * (BLEND / months)), None)) is None:
                return None
            start = blend.basis
        results = self.solve_in_order(lp, [*aims, total, earliness], start)
        if results is None:
            return None
        hours = formulation.values("extra", results[-1].x)
        return np.where(hours > SMALLEST_QUANTITY, hours, 0.0), _schedule(
            self.terms, formulation, results[-1].x
        )

    def finish(self, formulation: Formulation, results: dict[str, Result]) -> Solved:
        terms, x, effort = self.terms, results["cost"].x, self.effort
        schedule = _schedule(terms, formulation, x)
        extra_hours, cured = np.zeros_like(terms.figures.regular_hours), None
        if schedule.is_short:
            extra_hours, cured = self.cure(formulation)
            effort = self.effort

        duals = {
            aim: Duals(
                result.row_duals[formulation.balance_rows], -result.row_duals[formulation.capacity_rows]
            )
            for aim, result in results.items()
        }
        prove_optimal(terms, schedule, duals)
        reported = {"late": schedule.weighted_late, "below_target": schedule.weighted_below_target, "cost": 1}
        prices = {aim: duals[aim].hour + 0.0 for aim in duals if reported[aim] > 0}
        status = PlanStatus.SHORT if schedule.is_short else PlanStatus.OPTIMAL
        relaxation = Relaxation(status, schedule, extra_hours, prices, cured, effort)
        return Solved(relaxation, formulation, {aim: result.basis for aim, result in results.items()})


def _schedule(terms: Terms, formulation: Formulation, x: Floats) -> Schedule:
    return Schedule.of(terms, *(_cleaned(formulation.values(family, x)) for family in ("make", "lost")))


def _cleaned(quantities: Floats) -> Floats:
    """Without the last bits of noise, which would show as 119.99999999999997 or as -0."""
    whole = np.round(quantities)
    return np.maximum(np.where(np.abs(quantities - whole) < 1e-10, whole, quantities), 0.0) + 0.0
