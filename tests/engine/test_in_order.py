from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

from prodplan.engine import BlockLP, solve_in_order
from tests.engine.lps import INF, METHODS, by_highs, case_with_optimum

pytestmark = pytest.mark.parametrize("method", METHODS)


def optima_by_highs(case, objectives):
    """Each optimum becomes a row for the objectives after it."""
    for cost in objectives:
        _, optimum = by_highs(replace(case, cost=cost))
        yield optimum
        case = replace(
            case,
            matrix=sp.vstack([case.matrix, sp.csr_array([cost])]),
            row_lower=np.append(case.row_lower, -INF),
            row_upper=np.append(case.row_upper, optimum + 1e-10),
        )


def check_order(case, seed, method):
    rng, columns = np.random.default_rng(seed), len(case.cost)
    objectives = [
        rng.integers(-2, 3, columns) * (rng.random(columns) < share) * 1.0 for share in (0.2, 0.4, 1)
    ]
    results, optima = solve_in_order(case.lp, objectives, method), list(optima_by_highs(case, objectives))
    assert [result.status for result in results] == ["optimal"] * 3
    assert [result.objective for result in results] == pytest.approx(optima, rel=1e-6, abs=1e-6)
    assert [cost @ results[-1].x for cost in objectives] == pytest.approx(optima, rel=1e-6, abs=1e-6)


@pytest.mark.seeds(15, interpreted=6)
def test_three_objectives_agree_with_highs(seed, method):
    check_order(case_with_optimum(seed), seed, method)


@pytest.mark.large
@pytest.mark.seeds(1)
def test_with_enough_blocks_to_be_screened(seed, method):
    check_order(case_with_optimum(seed, blocks=300), seed, method)


def test_no_weight_lets_a_later_objective_outbid_an_earlier_one(method):
    lp = BlockLP.from_matrix(cost=0, matrix=[[1, 1, 1]], row_lower=1, row_upper=1)
    results = solve_in_order(lp, [[1e-6, 0, 0], [0, 2e9, 1e9]], method)
    assert results[-1].x == pytest.approx([0, 0, 1])


def test_it_stops_at_the_first_objective_with_no_optimum(method):
    lp = BlockLP.from_matrix(cost=0, matrix=[[1, -1]], row_upper=1)
    results = solve_in_order(lp, [[1, 0], [0, -1], [0, 1]], method)
    assert [result.status for result in results] == ["optimal", "unbounded"]
    assert results[-1].ray == pytest.approx([0, 1])

    results = solve_in_order(lp.changed(lower=[3, 0], upper=[3, 1]), [[1, 0], [0, 1]], method)
    assert [result.status for result in results] == ["infeasible"]


def test_a_faulty_objective_is_refused(method):
    lp = BlockLP.from_matrix(cost=0, matrix=[[1, 1]], row_upper=1)
    with pytest.raises(ValueError, match=r"cost\[1\] is NaN"):
        solve_in_order(lp, [[1, 0], [0, np.nan]], method)
