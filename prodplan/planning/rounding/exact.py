"""Branch and bound on a few parts, the rest staying as they are.

Where a unit takes a large share of a machine, the plan is a packing puzzle that a local search can miss.
This is the one place where HiGHS works on a plan.
"""

from typing import Any

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.model.terms import Terms
from prodplan.planning.rounding.draft import Quantities

# Effort is counted in nodes, never in seconds, so that the same input gives the same plan.
OPTIONS = {
    "output_flag": False,
    "mip_max_nodes": 300,
    "mip_rel_gap": 1e-4,
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
}


def solve_exactly(terms: Terms, whole: Flags, parts: Ints, start: Quantities) -> Quantities | None:
    """The best quantities found for `parts`, aim by aim, or None if none were found that fit."""
    import highspy  # few plans get this far

    solver = highspy.Highs()
    for name, value in OPTIONS.items():
        solver.setOptionValue(name, value)
    model = _Model(solver, terms, whole, parts, start)
    found = None
    for aim in filter(None, (model.late, model.below_target, model.cost)):
        total = solver.qsum(aim)
        solver.setObjective(total)
        if found is not None:
            solver.setSolution(found)
        solver.run()
        if solver.getInfo().primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            break
        found = solver.getSolution()
        solver.addConstr(total <= solver.getObjectiveValue() * (1 + 1e-12))
    return None if found is None else model.quantities(np.array(found.col_value))


class _Model:
    """Writes the parts and their machines into the solver, and collects the terms of each aim."""

    def __init__(self, solver: Any, terms: Terms, whole: Flags, parts: Ints, start: Quantities) -> None:
        self.solver, self.terms, self.whole, self.start = solver, terms, whole, start
        self.late: list[Any] = []
        self.below_target: list[Any] = []
        self.cost: list[Any] = []
        self.made: dict[tuple[int, int], Any] = {}  # by route and month
        self.lost: dict[tuple[int, int], Any] = {}  # by part and month
        for part in parts.tolist():
            self._add_part(part)
        self._add_machines()

    def quantities(self, values: Floats) -> Quantities:
        by_route, lost = self.start.by_route.copy(), self.start.lost.copy()
        for table, variables in ((by_route, self.made), (lost, self.lost)):
            for cell, variable in variables.items():
                table[cell] = max(0.0, values[variable.index])
        whole_routes = self.whole[self.terms.figures.routes.part]
        by_route[whole_routes] = by_route[whole_routes].round()
        return Quantities(by_route, np.minimum(lost, self.terms.droppable))

    def _add_part(self, part: int) -> None:
        solver, terms, figures = self.solver, self.terms, self.terms.figures
        routes = range(*figures.routes.first_of_part[part : part + 2])
        add_quantity = solver.addIntegral if self.whole[part] else solver.addVariable
        position = 0.0
        for month in range(len(figures.months)):
            cell = part, month
            for route in routes:
                self.made[route, month] = add_quantity()
                self.cost.append(terms.route_cost[route, month] * self.made[route, month])
            make = solver.qsum(self.made[route, month] for route in routes)
            solver.addConstr(figures.min_production[cell] <= make <= figures.max_production[cell])
            lost = self.lost[cell] = solver.addVariable(ub=terms.droppable[cell])
            stock, late = solver.addVariable(ub=terms.cap[cell]), solver.addVariable()
            solver.addConstr(stock - late - position - make - lost == -terms.need[cell])
            position = stock - late

            self.cost += [
                terms.holding[cell] * stock,
                np.nan_to_num(figures.late_cost[cell]) * late,
                np.nan_to_num(figures.lost_sale_cost[cell]) * lost,
            ]
            if terms.late_is_short[cell]:
                self.late.append(terms.weight[part] * late)
            for aim, level, price in (
                (self.below_target, terms.target[cell], terms.weight[part]),
                (self.cost, terms.priced_safety[cell], figures.below_safety_cost[part]),
            ):
                if level > 0:
                    shortfall = solver.addVariable()
                    solver.addConstr(position + shortfall >= level)
                    aim.append(price * shortfall)

    def _add_machines(self) -> None:
        solver, figures, routes = self.solver, self.terms.figures, self.terms.figures.routes
        staying = self.start.by_route.copy()
        work: dict[tuple[int, int], list[Any]] = {}
        for (route, month), quantity in self.made.items():
            staying[route, month] = 0
            for operation in range(*routes.start[route : route + 2]):
                work.setdefault((routes.machine[operation], month), []).append(
                    routes.hours[operation] * quantity
                )
        free_hours = figures.regular_hours - routes.load(staying, len(figures.machines))
        for slot, hours in work.items():
            overtime = [solver.addVariable(ub=limit) for limit in figures.tier_limit[:, *slot]]
            self.cost += [
                cost * tier for cost, tier in zip(figures.tier_cost[:, *slot], overtime, strict=True)
            ]
            solver.addConstr(solver.qsum(hours) - solver.qsum(overtime) <= free_hours[slot])
