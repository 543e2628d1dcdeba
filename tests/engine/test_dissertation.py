"""The matrix form of Periotto's chapter I, with its equation numbers, against our formulation."""

import numpy as np
import pytest
import scipy.sparse as sp

import prodplan
from tests.engine.lps import INF, WAYS, check_answer, solved, written_case

PARTS, MACHINES, THETA = 6, 3, 0.97


def random_data(seed):
    """The last two months need more than their hours, so the plan builds ahead and works overtime."""
    rng = np.random.default_rng(seed)
    unit_cost, times = rng.uniform(1000, 3000, PARTS), rng.uniform(0.1, 1, (MACHINES, PARTS))
    alpha = rng.integers(20, 60, (PARTS, 1)) * np.array([1.0, 2, 5, 4])
    total = alpha.sum(axis=1) + rng.integers(0, 9, PARTS)
    hours = np.outer(times @ total / 4, [0.9, 0.85, 0.95, 0.9])
    limits = np.array([0.1, 0.08, 0.05])[:, None, None] * hours
    return unit_cost, times, alpha, total, hours, limits


def matrix_form(unit_cost, times, alpha, total, hours, limits):
    """The columns are X, U, V, W and Y for each month, then Z' and Z''. Also gives the constant of (13)."""
    zeta = np.array([THETA + THETA**2 + THETA**3, THETA**2 + THETA**3, THETA**3, 0])  # (14)-(16)
    machines, parts = np.eye(MACHINES), np.eye(PARTS)
    month = np.hstack([times, -machines, -machines, -machines, machines])  # (25)-(28)
    sums = np.kron([[1, 1, 1, 1], [1, 1, 1, 0], [1, 1, 0, 0]], np.eye(PARTS, month.shape[1]))  # (22)-(24)
    matrix = sp.bmat([[sums, np.kron([[0, 0], [-1, 0], [0, -1]], parts)], [sp.block_diag([month] * 4), None]])
    right = np.r_[total, alpha[:, :3].sum(axis=1), alpha[:, :2].sum(axis=1), hours.T.ravel()]

    cost, upper = [], []
    for k in range(4):
        cost += [*zeta[k] * unit_cost, *np.repeat([1.25, 2, 2.5, 0], MACHINES)]  # (21)
        upper += [*[INF] * PARTS, *limits[:, :, k].ravel(), *[INF] * MACHINES]  # (7)-(9)
    cost, upper = cost + [0] * 2 * PARTS, upper + [INF] * 2 * PARTS
    lower = np.r_[alpha[:, 0], np.zeros(len(cost) - PARTS)]  # (3) and (10)
    months_as_blocks = np.r_[[-1] * 3 * PARTS, np.repeat(range(4), MACHINES)]
    return written_case(cost, matrix, right, right, lower, upper, months_as_blocks), unit_cost @ alpha @ zeta


def as_plant(unit_cost, times, alpha, total, hours, limits):
    return prodplan.Plant(
        months=list("1234"),
        parts=[
            {"part": f"P{j}", "unit_cost": unit_cost[j], "total_required": total[j]} for j in range(PARTS)
        ],
        machines=[{"machine": f"M{i}"} for i in range(MACHINES)],
        machines_by_month=[
            {"machine": f"M{i}", "month": str(k + 1), "regular_hours": regular}
            | dict(zip(("saturday_limit", "night_limit", "sunday_limit"), limits[:, i, k], strict=True))
            for (i, k), regular in np.ndenumerate(hours)
        ],
        routing=[
            {"part": f"P{j}", "machine": f"M{i}", "hours_per_unit": time}
            for (i, j), time in np.ndenumerate(times)
        ],
        demand={f"P{j}": alpha[j].tolist() for j in range(PARTS)},
        settings={"discount_factor": THETA},
    )


@pytest.mark.seeds(3, interpreted=1)
@pytest.mark.parametrize("way", WAYS)
def test_the_matrix_form_gives_the_cost_of_our_plan(seed, way):
    data = random_data(seed)
    plan, (case, constant) = prodplan.plan(as_plant(*data), fractional=True), matrix_form(*data)
    assert plan.status == "optimal"
    assert min(plan.costs["holding"], plan.costs["overtime"]) > 0
    result = solved(case, way)
    check_answer(case, result, ("optimal", plan.objective + constant))
    assert result.objective - constant == pytest.approx(plan.objective, rel=1e-9)
