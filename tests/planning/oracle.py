"""The planning model as a second LP, solved by HiGHS. It shares only the figures as given with ours.

Stock is a running sum here, deliveries are columns and targets are rows, so that no slip of ours can recur.
"""

from collections import Counter, defaultdict
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import coo_array

from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up

AIMS = ("late", "below_target", "cost")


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

    def charge_difference(self, expression, figure, **weights):
        if not np.isnan(figure):
            above, below = self.column(**weights), self.column(**weights)
            self.require(expression | {above: -1, below: 1}, figure, figure)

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


def model_of(figures, extra_hours=0.0, wanted=None):
    """`wanted` adds the aim "distance", from those quantities by part and month."""
    model, f = Model(), SimpleNamespace(**figures.values)
    loads, pooled, made = defaultdict(dict), defaultdict(dict), defaultdict(dict)
    routing = figures.routing
    for route, part in enumerate(routing.part):
        started = 1 / (1 - f.scrap_rate[part])
        for month in range(len(figures.months)):
            column = model.column(cost=started * (f.production_cost[part, month] + routing.extra_cost[route]))
            made[part, month][column] = 1
            for operation in range(*routing.start[route : route + 2]):
                loads[routing.machine[operation], month][column] = started * routing.hours[operation]
    for at, columns in made.items():
        model.require(columns, *production_limits(f, *at))
        if f.change_cost[at[0]] > 0:
            model.charge_difference(columns, f.earlier[at], cost=f.change_cost[at[0]])
        if wanted is not None:
            model.charge_difference(columns, wanted[at], distance=1)
    for part in range(len(figures.parts)):
        add_stock(model, figures, f, part, made)
    for at, count in np.ndenumerate(f.machine_count):
        overtime = [
            model.column(
                count and count * getattr(f, f"{tier}_limit")[at], cost=getattr(f, f"{tier}_cost")[at]
            )
            for tier in ("saturday", "night", "sunday")
        ]
        added = dict.fromkeys([*overtime, model.column(extra_hours, extra_hours=1)], -1)
        model.require(loads[at] | added, upper=count * f.regular_hours[at])
        pooled[at[1]] |= dict.fromkeys(overtime, 1)
    for month, overtime in pooled.items():
        model.require(overtime, upper=f.total_overtime_limit[month])
    return model


def production_limits(f, part, month):
    least, most, fixed = (
        table[part, month] for table in (f.min_production, f.max_production, f.fixed_production)
    )
    if not np.isnan(fixed):
        return fixed, fixed
    if least and month + f.lead_time[part] >= f.demand.shape[1]:
        lot, multiple = max(least, f.min_lot[part, month]), f.lot_multiple[part]
        lot = np.ceil(lot / multiple) * multiple if multiple else lot
        least = lot if lot <= most else least
    return least or -np.inf, most if month + f.lead_time[part] < f.demand.shape[1] else least


def add_stock(model, figures, f, part, made):
    """Each month has a column for what is delivered in it, and that is never negative."""
    weight = f.priority[part] * (f.unit_cost[part] if f.unit_cost[part] > 0 else 1)
    links, forced = figures.components, f.opening_stock[part]
    parents = [(links.parent[link], links.quantity[link]) for link in np.flatnonzero(links.component == part)]
    supply, delivered, dropped, on_hand, due = Counter(), {}, {}, max(forced, 0), max(-forced, 0)
    for month in range(len(figures.months)):
        at, is_last = (part, month), month == len(figures.months) - 1
        if (started := month - int(f.lead_time[part])) >= 0:
            supply.update(made[part, started])
            forced += max(production_limits(f, part, started)[0], 0)
        for parent, quantity in parents:
            supply.subtract(dict.fromkeys(made[parent, month], quantity / (1 - f.scrap_rate[parent])))
        if not np.isnan(f.lost_sale_cost[at]):
            dropped[model.column(max(f.demand[at] - f.firm_demand[at], 0), cost=f.lost_sale_cost[at])] = 1
        delivered[model.column()] = 1
        on_hand, due = on_hand + f.receipts[at], due + f.demand[at]

        safety, closing = f.safety_stock[at], f.closing_stock[part] * is_last
        dip_is_priced = not np.isnan(f.below_safety_cost[part])
        target = closing if dip_is_priced else max(safety, closing)
        forced = max(forced + f.receipts[at] - f.demand[at], safety, closing)
        holding = f.holding_cost[at] * figures.discount_factor ** (month + 1)
        stock = model.column(max(f.max_stock[at], forced), cost=holding)
        model.require({**supply, **dict.fromkeys([*delivered, stock], -1)}, -on_hand, -on_hand)
        is_a_must = is_last or np.isnan(f.late_cost[at])
        late = model.column(cost=np.nan_to_num(f.late_cost[at]), late=weight * is_a_must)
        model.require(delivered | dropped | {late: 1}, due, due)
        if target > 0:
            model.require({stock: 1, late: -1, model.column(below_target=weight): 1}, lower=target)
        if dip_is_priced and safety > 0:
            model.require({stock: 1, late: -1, model.column(cost=f.below_safety_cost[part]): 1}, lower=safety)


def least_aims(figures):
    """By aim, or None if min_production does not fit."""
    optima = model_of(figures).in_order(*AIMS)
    return optima and dict(zip(AIMS, optima, strict=True))


def least_distance(figures, wanted):
    """Of any optimal plan from the quantities that are wanted."""
    return model_of(figures, wanted=wanted).in_order(*AIMS, "distance")[-1]


def right_answer(plant):
    """The status, the bound and the shortage of a plant or its figures, as `totals` gives them for a plan."""
    figures = plant if isinstance(plant, Figures) else look_up(plant)
    least = least_aims(figures)
    if least is None:
        (hours,) = model_of(figures, np.inf).in_order("extra_hours") or [0]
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


def found_answer(outcome):
    """As `totals`, for an outcome in fractions."""
    aims = dict.fromkeys(AIMS) if outcome.schedule is None else outcome.schedule.aims
    shortage = {"late": aims["late"], "below_target": aims["below_target"]}
    hours = float(outcome.extra_hours.sum())
    return {"status": outcome.status.value, "bound": aims["cost"], **shortage, "extra_hours": hours}


def totals(plan):
    return {"status": plan.status.value, "bound": plan.bound, **plan.shortage}


def about(expected):
    if isinstance(expected, dict):
        return {name: about(value) for name, value in expected.items()}
    return expected if isinstance(expected, str | None) else pytest.approx(expected, rel=1e-6, abs=1e-5)
