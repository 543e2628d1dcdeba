from dataclasses import replace

import numpy as np
import pytest

from prodplan.engine import Basis, solve
from tests.engine.lps import (
    METHODS,
    by_highs,
    case_with_optimum,
    check_answer,
    random_case,
    written_case,
)

pytestmark = pytest.mark.parametrize("method", METHODS)

CHANGES = (["cost"], ["lower", "upper"], ["row_lower", "row_upper"])


def nudged(case, names, rng, share=0.2):
    size = len(getattr(case, names[0]))
    step = rng.integers(-1, 2, size) * (rng.random(size) < share)
    return {name: getattr(case, name) + step for name in names}


@pytest.mark.seeds(10, interpreted=4)
def test_solving_again_takes_no_pivot(seed, method):
    lp = case_with_optimum(seed).lp
    for first in (solve(lp, "dual"), solve(lp, "primal")):
        again = solve(lp, method, start=first.basis)
        assert (again.status, again.iterations) == ("optimal", 0)
        assert np.array_equal(again.basis.basic, first.basis.basic)
        assert again.x == pytest.approx(first.x, abs=1e-9)


@pytest.mark.seeds(20, interpreted=10)
def test_after_other_costs_bounds_or_right_hand_sides(seed, method):
    case, rng = random_case(seed, feasible=True), np.random.default_rng(seed)
    lp = case.lp
    basis = solve(lp, method).basis
    for names in CHANGES:
        vectors = nudged(case, names, rng)
        changed = replace(case, **vectors)
        check_answer(changed, solve(lp.changed(**vectors), method, start=basis), by_highs(changed))


@pytest.mark.large
@pytest.mark.seeds(2)
def test_with_enough_blocks_to_be_screened(seed, method):
    case, rng = case_with_optimum(seed, blocks=300), np.random.default_rng(seed)
    first = solve(case.lp)
    assert solve(case.lp, method, start=first.basis).iterations == 0
    for names in CHANGES:
        changed = replace(case, **nudged(case, names, rng, share=0.01))
        check_answer(changed, solve(changed.lp, method, start=first.basis), by_highs(changed))


def test_a_small_change_takes_fewer_pivots_than_a_cold_start(method):
    warm = cold = 0
    for seed in range(5):
        case = case_with_optimum(seed)
        changed = case.lp.changed(row_upper=case.row_upper + 0.05)
        warm += solve(changed, method, start=solve(case.lp).basis).iterations
        cold += solve(changed, method).iterations
    assert 2 * warm < cold


@pytest.mark.parametrize("blocks", [-1, 0, [0, -1]])
def test_a_singular_basis_is_repaired(method, blocks):
    case = written_case([-1, -3, -1], [[1, 2, 1], [2, 4, 0]], row_upper=[4, 6], row_block=blocks)
    parallel_columns = np.array([True, True, False, False, False])
    start = Basis(parallel_columns, np.zeros(5, bool), np.zeros(np.sum(case.row_block < 0)))
    check_answer(case, solve(case.lp, method, start=start), ("optimal", -5.5))


@pytest.mark.seeds(20, interpreted=10)
def test_any_flags_and_prices_will_do_as_a_start(seed, method):
    case, rng = random_case(seed), np.random.default_rng(seed)
    answer, places = by_highs(case), sum(case.matrix.shape)
    for share in (0, 0.5, 1):
        prices = rng.normal(size=np.sum(case.row_block < 0))
        start = Basis(rng.random(places) < share, rng.random(places) < 0.5, prices)
        check_answer(case, solve(case.lp, method, start=start), answer)
