"""The best fractional plan: one solve if everything fits, and otherwise the three aims in order."""

from dataclasses import dataclass, replace

import numpy as np

from prodplan import errors
from prodplan.arrays import Floats
from prodplan.engine import Basis, Result
from prodplan.engine.compact import clock
from prodplan.planning.model.formulation import Formulation, formulate
from prodplan.planning.model.program import Program
from prodplan.planning.model.rules import Form
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Watch, unwatched
from prodplan.planning.outcome import PlanStatus, Relaxation, SolverEffort
from prodplan.planning.solve.nearest import nearest_optimum
from prodplan.planning.solve.solvers import Solver, solver_for
from prodplan.planning.verify.proof import Duals, prove_optimal
from prodplan.plant.figures import Figures

# Extra hours priced this many times above any hour's likely worth keep the strict LP feasible, so the
# engine never has to prove otherwise. A plan that uses one is thrown away.
DETERRENT = 30
BLEND = 0.1  # what an extra hour in the first month costs beyond its part in the total


@dataclass(frozen=True, eq=False)
class Solved:
    """A relaxation, with what it takes to go on from its optimum."""

    terms: Terms  # as they were given, lots and all
    relaxation: Relaxation
    formulation: Formulation
    options: PlanOptions
    bases: dict[str, Basis]  # by aim; none if infeasible


def relax(terms: Terms) -> Relaxation:
    return solve_plan(terms).relaxation


def solve_plan(
    terms: Terms,
    options: PlanOptions | None = None,
    watch: Watch = unwatched,
    *,
    near: Solved | None = None,
    stay_near: Floats | None = None,
) -> Solved:
    """The LP of the plant, with no regard to set-ups, lots or steps. The result is proven optimal.

    `near` is the solved plan of a like plant, to start from. Ties go to the plan that is nearest to the
    quantities in `stay_near`.
    """
    work = Solves(terms.without_lots(), options or PlanOptions(), watch, near)
    formulation, results = work.in_order()
    if not results:
        extra_hours, lacking = work.what_firm_orders_lack(formulation)
        relaxation = Relaxation(PlanStatus.INFEASIBLE, None, extra_hours, {}, None, work.effort, lacking)
        return Solved(terms, relaxation, formulation, work.options, {})

    x = results["cost"].x
    if stay_near is not None and not np.isnan(stay_near).all():
        x = nearest_optimum(formulation, list(results.values()), stay_near, work.solver)
    effort = work.effort
    solved = work.solved(formulation, results, x, effort)
    relaxation, schedule = solved.relaxation, solved.relaxation.schedule
    assert schedule is not None
    if schedule.is_short:
        if formulation.form is Form.STRICT:
            raise errors.numerical(errors.Trouble.MUST_MISSED)
        extra_hours, cured = work.cure(formulation)
        relaxation = replace(relaxation, extra_hours=extra_hours, with_extra_hours=cured, effort=work.effort)
    prove_optimal(work.terms.figures, schedule, {aim: _duals(formulation, results[aim]) for aim in results})
    return replace(solved, terms=terms, relaxation=relaxation)


def solve_guide(terms: Terms, like: Solved | PlanOptions, watch: Watch) -> Solved | None:
    """The LP of terms that were restated or narrowed, so with no proof and no cure. None if infeasible.

    It starts from the optimum of a `like` plant, or afresh with the options given.
    """
    work = (
        Solves(terms, like.options, watch, like)
        if isinstance(like, Solved)
        else Solves(terms, like, watch, None)
    )
    formulation, results = work.in_order()
    return work.solved(formulation, results, results["cost"].x, work.effort) if results else None


def surely_overloaded(terms: Terms) -> bool:
    """Whether the parts with a single route must take more hours by some month than a machine has."""
    figures, routes = terms.figures, terms.figures.routes
    due = np.cumsum(terms.need - terms.droppable, axis=1) + terms.target
    # Where a part's own customers may wait, all that it has can go to its parents.
    on_hand = np.cumsum(terms.due - terms.need, axis=1)
    due = figures.bill.gross(np.where(terms.late_is_short | (terms.target > 0), due, -on_hand))
    due *= (np.diff(routes.first_of_part) == 1)[:, None]
    hours = routes.load(np.maximum(due, 0)[routes.part], len(figures.machines))
    return bool((hours > np.cumsum(figures.all_hours, axis=1) * (1 + 1e-9)).any())


def deterrent(terms: Terms) -> float:
    """The price of an extra hour."""
    figures, routes = terms.figures, terms.figures.routes
    dearest_unit = terms.holding.sum(axis=1)[routes.part] + terms.route_cost.max(axis=1)
    worth = dearest_unit[routes.of_operation].sum() / max(routes.hours.sum(), 1e-9)
    return float(DETERRENT * ((worth + figures.tier_cost.max(initial=0)) or 1.0))


class Solves:
    """The solves behind one relaxation, all by one solver, and their effort."""

    solver: Solver

    def __init__(self, terms: Terms, options: PlanOptions, watch: Watch, near: Solved | None) -> None:
        self.terms, self.options, self._watch, self._near = terms, options, watch, near
        self._started = clock()

    @property
    def effort(self) -> SolverEffort:
        return SolverEffort(clock() - self._started, self.solver.iterations, self.solver.name)

    def in_order(self) -> tuple[Formulation, dict[str, Result]]:
        """A result for each aim that had to be minimised; none if the plant is infeasible."""
        if not surely_overloaded(self.terms):
            strict = self._formulate(Form.STRICT)
            program, cost = _opened(strict, "extra"), strict.program.aims["cost"]
            cost = strict.vector(cost, extra=deterrent(self.terms))
            results = self.solver.minimise(program, [cost], self._start(strict))
            if results and strict.values("extra", results[0].x).max(initial=0) <= SMALLEST_QUANTITY:
                return strict, {"cost": results[0]}
        elastic = self._formulate(Form.ELASTIC)
        aims = elastic.program.aims
        results = self.solver.minimise(elastic.program, list(aims.values()), self._start(elastic))
        return elastic, dict(zip(aims, results, strict=True)) if results else {}

    def solved(
        self, formulation: Formulation, results: dict[str, Result], x: Floats, effort: SolverEffort
    ) -> Solved:
        schedule, capacity = (
            Schedule.of(self.terms, *formulation.quantities(x)),
            formulation.matrix.rows("capacity"),
        )
        prices = {
            aim: 0.0 - result.row_duals[capacity]
            for aim, result in results.items()
            if aim == "cost" or schedule.aims[aim] > 0
        }
        status = PlanStatus.SHORT if schedule.is_short else PlanStatus.OPTIMAL
        relaxation = Relaxation(status, schedule, np.zeros(capacity.shape), prices, None, effort)
        bases = {aim: result.basis for aim, result in results.items()}
        return Solved(self.terms, relaxation, formulation, self.options, bases)

    def cure(self, elastic: Formulation) -> tuple[Floats, Schedule]:
        """The fewest hours that bring the aims as low as any hours can. Usually that is to zero."""
        shortage = [elastic.program.aims["late"], elastic.program.aims["below_target"]]
        strict = formulate(self.terms, Form.STRICT, self.options.blocks)
        if (
            cured := self._least_extra_hours(strict, []) or self._least_extra_hours(elastic, shortage)
        ) is None:
            raise errors.numerical(errors.Trouble.NO_PLAN_AT_ALL)
        return cured

    def what_firm_orders_lack(self, elastic: Formulation) -> tuple[Floats, Floats | None]:
        """Hours by machine and month or, if no hours would do, components by part and month."""
        if (cured := self._least_extra_hours(elastic, [])) is not None:
            return cured[0], None
        figures = self.terms.figures
        objective = elastic.vector(0.0, lacking=_blame(figures))
        results = self.solver.minimise(_opened(elastic, "extra", "lacking"), [objective])
        if results is None or not len(figures.bill):
            raise errors.numerical(errors.Trouble.NO_PLAN_AT_ALL)
        return np.zeros_like(figures.regular_hours), _above_noise(elastic.values("lacking", results[0].x))

    def _formulate(self, form: Form) -> Formulation:
        near, terms = self._near and self._near.formulation, self.terms
        if near and near.form is form and near.terms.need is terms.need and near.terms.runs is terms.runs:
            formulation = near.with_machines(terms)
        else:
            formulation = formulate(terms, form, self.options.blocks)
        if not hasattr(self, "solver"):
            self.solver = solver_for(formulation.program, self.options.solver, self._watch)
        return formulation

    def _start(self, formulation: Formulation) -> Basis | None:
        """The near plan's basis, if its LP has the same columns and rows."""
        near = self._near
        return near.bases.get("cost") if near and formulation.has_shape_of(near.formulation) else None

    def _least_extra_hours(
        self, formulation: Formulation, aims: list[Floats]
    ) -> tuple[Floats, Schedule] | None:
        program, months = _opened(formulation, "extra"), len(self.terms.figures.months)
        # Hours in an earlier month often do as well, but would be asked for sooner and make stock.
        earliness = formulation.vector(0.0, extra=np.arange(months, 0.0, -1))
        total, start = formulation.vector(0.0, extra=1.0), None
        if not aims:
            # A blend of the two is much quicker than one after the other, and nearly always ends the same.
            if (blend := self.solver.minimise(program, [total + earliness * (BLEND / months)])) is None:
                return None
            start = blend[0].basis
        if (results := self.solver.minimise(program, [*aims, total, earliness], start)) is None:
            return None
        x = results[-1].x
        return _above_noise(formulation.values("extra", x)), Schedule.of(
            self.terms, *formulation.quantities(x)
        )


def _blame(figures: Figures) -> Floats:
    """The price of a lacking unit, by part and month.

    A part costs more than its components in any month, and an early month more than a late one. So the
    deepest component that cannot be had is named, in the month in which it is needed.
    """
    bill, price = figures.bill, np.ones(len(figures.parts))
    step = 1 + BLEND / max(len(bill.links_by_level), 1)
    for links in reversed(bill.links_by_level):
        np.add.at(price, bill.parent[links], step**2 * bill.quantity[links] * price[bill.component[links]])
    return price[:, None] * np.linspace(step, 1, len(figures.months))


def _opened(formulation: Formulation, *families: str) -> Program:
    program = formulation.program
    return replace(program, upper=formulation.vector(program.upper, **dict.fromkeys(families, np.inf)))


def _above_noise(table: Floats) -> Floats:
    return np.where(table > SMALLEST_QUANTITY, table, 0.0)


def _duals(formulation: Formulation, result: Result) -> Duals:
    unit, *limits = (
        formulation.by_row(rows, result.row_duals)
        for rows in ("balance", "capacity", "debt", "total_overtime")
    )
    return Duals(unit, *(-price for price in limits))
