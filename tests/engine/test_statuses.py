"""Every way for a solve to end."""

import numpy as np
import pytest

from prodplan.engine import Options, Status, solve
from tests.engine.lps import INF, METHODS, case_with_optimum, check_answer, written_case

pytestmark = pytest.mark.parametrize("method", METHODS)


@pytest.fixture
def lp():
    return case_with_optimum(0, blocks=12).lp


def test_optimal_comes_with_duals(method):
    result = solve(written_case([2, 3], [[1, 1]], row_lower=4, upper=[1, INF]).lp, method)
    assert (result.status, result.objective) == (Status.OPTIMAL, pytest.approx(11))
    assert [*result.x, *result.row_duals, *result.reduced_costs] == pytest.approx([1, 3, 3, -1, 0])
    assert (result.farkas_ray, result.ray) == (None, None)


def test_infeasible_comes_with_a_farkas_ray(method):
    case = written_case(1, [[1, 1], [1, 1]], [3, -INF], [INF, 2], lower=-INF)
    result = solve(case.lp, method)
    check_answer(case, result, (Status.INFEASIBLE, INF))
    assert result.farkas_ray == pytest.approx([1, -1])


def test_unbounded_comes_with_a_ray(method):
    case = written_case([-1, 0], [[1, -2]], 1, 1)
    result = solve(case.lp, method)
    check_answer(case, result, (Status.UNBOUNDED, -INF))
    assert result.ray == pytest.approx([1, 0.5])


def test_a_ray_without_a_feasible_point_is_infeasible(method):
    case = written_case([-1, 0], [[0, 1]], row_upper=-1)
    check_answer(case, solve(case.lp, method), (Status.INFEASIBLE, INF))


def test_figures_that_overflow_are_numerical_trouble(method):
    case = written_case(1, [[1e300, 1e-300], [1e-300, 1e300]], row_upper=1, lower=1e19)
    with np.errstate(all="ignore"):
        assert solve(case.lp, method).status is Status.NUMERICAL_TROUBLE


def test_no_time_at_all(lp, method):
    result = solve(lp, method, options=Options(time_limit=0))
    assert (result.status, result.iterations) == (Status.TIME_LIMIT, 0)


@pytest.mark.parametrize("limit", [0, 1, 2])
def test_a_solve_cut_short_can_go_on_from_its_basis(lp, method, limit):
    result = solve(lp, method, options=Options(iteration_limit=limit))
    assert (result.status, result.iterations) == (Status.ITERATION_LIMIT, limit)
    assert solve(lp, method, start=result.basis).objective == pytest.approx(solve(lp).objective)


def test_limits_that_are_not_reached_change_nothing(lp, method):
    free = solve(lp, method)
    limited = solve(lp, method, options=Options(iteration_limit=free.iterations + 1, time_limit=1e6))
    assert (limited.status, limited.iterations) == (Status.OPTIMAL, free.iterations)


def test_the_callback_follows_the_iterations(lp, method):
    reports = []
    result = solve(lp, method, options=Options(callback=reports.append))
    counts = [report.iterations for report in reports]
    assert counts == sorted(counts)
    assert counts[-1] == result.iterations > 0
    assert reports[0].method == method


def test_an_interrupt_gets_out_and_leaves_the_lp_usable(lp, method):
    def interrupt(_):
        raise KeyboardInterrupt

    before = solve(lp, method)
    with pytest.raises(KeyboardInterrupt):
        solve(lp, method, options=Options(callback=interrupt))
    assert np.array_equal(solve(lp, method).x, before.x)
