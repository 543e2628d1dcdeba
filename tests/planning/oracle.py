"""The planning model as a second LP, solved by HiGHS. It shares only the looked-up figures with ours.

Positions are running sums here, and targets are rows, so a slip in the formulation cannot recur.
"""

from collections import defaultdict

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import coo_array

from prodplan.plant.look_up import look_up


class Model:
    """Linear expressions are dicts from a column to its factor."""

    def __init__(self):
        self.bounds, self.rows, self.limits, self.aims = [], [], [], defaultdict(dict)

    def column(self, upper=np.inf, **weights):
        for aim, weight in weights.items():
            self.aims[aim][len(self.bounds)] = weight
        self.bounds.append((0, upper))
        return len(self.bounds) - 1

    def require(self, expression, lower=-np.inf, upper=np.inf):
        for sign, limit in ((1, upper), (-1, -lower)):
            if limit < np.inf:
                self.rows.append({column: sign * factor for column, factor in expression.items()})
                self.limits.append(limit)

    def in_order(self, *aims):
        """The least of each aim, while those before it stay at theirs. None if there is no plan."""
        optima = []
        for aim in aims:
            entries = [(at, *entry) for at, row in enumerate(self.rows) for entry in row.items()]
            row, column, factor = zip(*entries, strict=True)
            matrix = coo_array((factor, (row, column)), (len(self.rows), len(self.bounds)))
            cost = [self.aims[aim].get(column, 0) for column in range(len(self.bounds))]
            result = linprog(cost, matrix, self.limits, bounds=self.bounds, options={"presolve": False})
            if result.status == 2 and not optima:
                return None
            assert result.success, result.message
            optima.append(result.fun)
            self.keep_optimal(result)
        return optima

    def keep_optimal(self, result):
        """Holds whatever has a price at its bound. A row on the aim would need slack to be solvable."""
        for column in np.flatnonzero(result.lower.marginals > 1e-7):
            self.bounds[column] = (self.bounds[column][0],) * 2
        for column in np.flatnonzero(result.upper.marginals < -1e-7):
            self.bounds[column] = (self.bounds[column][1],) * 2
        for row in np.flatnonzero(result.ineqlin.marginals < -1e-7):
            self.require(self.rows[row], lower=self.limits[row])


def model_of(figures, extra_hours=0.0):
    model, loads = Model(), defaultdict(dict)
    for part in range(len(figures.parts)):
        add_part(model, figures, part, loads)
    for at, regular in np.ndenumerate(figures.regular_hours):
        added = [model.column(extra_hours, extra_hours=1)] + [
            model.column(getattr(figures, f"{tier}_limit")[at], cost=getattr(figures, f"{tier}_cost")[at])
            for tier in ("saturday", "night", "sunday")
        ]
        model.require(loads[at] | dict.fromkeys(added, -1), upper=regular)
    return model


def add_part(model, f, part, loads):
    weight = f.priority[part] * (f.unit_cost[part] if f.unit_cost[part] > 0 else 1)
    supply, due, forced = {}, -f.opening_stock[part], f.opening_stock[part]
    for month in range(len(f.months)):
        at, is_last = (part, month), month == len(f.months) - 1
        made = {}
        for route in np.flatnonzero(f.routes.part == part):
            column = model.column(cost=f.production_cost[at] + f.routes.extra_cost[route])
            made[column] = 1
            for operation in range(*f.routes.start[route : route + 2]):
                loads[f.routes.machine[operation], month][column] = f.routes.hours[operation]
        model.require(made, f.min_production[at] or -np.inf, f.max_production[at])
        supply |= made
        if not np.isnan(f.lost_sale_cost[at]):
            supply[model.column(max(f.demand[at] - f.firm_demand[at], 0), cost=f.lost_sale_cost[at])] = 1
        due += f.demand[at] - f.receipts[at]

        safety, closing = f.safety_stock[at], f.closing_stock[part] * is_last
        dip_is_priced = not np.isnan(f.below_safety_cost[part])
        target = closing if dip_is_priced else max(safety, closing)
        forced = max(forced + f.receipts[at] + f.min_production[at] - f.demand[at], safety, closing)
        holding = f.holding_cost[at] * f.discount_factor ** (month + 1)
        model.require(supply | {model.column(max(f.max_stock[at], forced), cost=holding): -1}, upper=due)
        is_a_must = is_last or np.isnan(f.late_cost[at])
        late = model.column(cost=np.nan_to_num(f.late_cost[at]), late=weight * is_a_must)
        model.require(supply | {late: 1}, lower=due)
        if target > 0:
            model.require(supply | {model.column(below_target=weight): 1}, lower=due + target)
        if dip_is_priced and safety > 0:
            model.require(supply | {model.column(cost=f.below_safety_cost[part]): 1}, lower=due + safety)


def least_aims(figures):
    """By aim, or None if min_production does not fit."""
    aims = ("late", "below_target", "cost")
    optima = model_of(figures).in_order(*aims)
    return optima and dict(zip(aims, optima, strict=True))


def right_answer(plant):
    """The status, the bound and the shortage, as `totals` gives them for a plan."""
    figures = look_up(plant)
    least = least_aims(figures)
    if least is None:
        (hours,) = model_of(figures, np.inf).in_order("extra_hours")
        return {
            "status": "infeasible",
            "bound": None,
            "late": None,
            "below_target": None,
            "extra_hours": hours,
        }
    is_short = max(least["late"], least["below_target"]) > 1e-6
    hours = model_of(figures, np.inf).in_order("late", "below_target", "extra_hours")[-1] if is_short else 0
    status = "short" if is_short else "optimal"
    return {"status": status, "bound": least.pop("cost"), **least, "extra_hours": hours}


def totals(plan):
    return {"status": plan.status.value, "bound": plan.bound, **plan.shortage}


def about(expected):
    if isinstance(expected, dict):
        return {name: about(value) for name, value in expected.items()}
    return expected if isinstance(expected, str | None) else pytest.approx(expected, rel=1e-6, abs=1e-5)
