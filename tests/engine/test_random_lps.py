from dataclasses import replace

import numpy as np
import pytest

from prodplan.engine import Options, solve
from tests.engine.lps import (
    METHODS,
    WAYS,
    badly_scaled,
    by_highs,
    case_with_optimum,
    check_answer,
    random_case,
    solved,
)


def in_first_units(result, by_row, by_column):
    """So that the evidence for a scaled LP is judged where one tolerance suits all figures."""

    def direction(ray, factors):
        return None if ray is None else ray * factors / np.abs(ray * factors).max()

    return replace(
        result,
        x=result.x * by_column,
        row_duals=result.row_duals * by_row,
        reduced_costs=result.reduced_costs / by_column,
        farkas_ray=direction(result.farkas_ray, by_row),
        ray=direction(result.ray, by_column),
    )


def test_the_random_cases_reach_every_verdict():
    assert {by_highs(random_case(seed))[0] for seed in range(40)} == {"optimal", "infeasible", "unbounded"}


@pytest.mark.seeds(120, interpreted=60)
def test_every_way_agrees_with_highs(seed):
    case = random_case(seed)
    answer = by_highs(case)
    for way in WAYS:
        check_answer(case, solved(case, way), answer)


@pytest.mark.seeds(60, interpreted=30)
def test_units_a_million_apart_change_nothing(seed):
    case = random_case(1_000_000 + seed)
    answer, (scaled, *factors) = by_highs(case), badly_scaled(case, seed)
    for way in WAYS:
        check_answer(case, in_first_units(solved(scaled, way), *factors), answer)


@pytest.mark.seeds(20, interpreted=5)
def test_the_blocks_do_not_change_the_answer(seed):
    case = random_case(seed, blocks=10)
    answer, as_one = by_highs(case), np.zeros_like(case.row_block)
    for row_block in (case.row_block, None, as_one, np.where(case.row_block < 0, -1, 7 * case.row_block + 3)):
        for method in METHODS:
            check_answer(case, solve(replace(case, row_block=row_block).lp, method), answer)


@pytest.mark.seeds(8, interpreted=1)
def test_enough_blocks_to_be_screened(seed):
    case = random_case(seed, blocks=(300, 900)[seed % 4 == 3], feasible=True)
    answer = by_highs(case)
    for method in METHODS:
        check_answer(case, solve(case.lp, method), answer)


@pytest.mark.large
@pytest.mark.seeds(3)
def test_many_blocks_badly_scaled(seed):
    case = case_with_optimum(seed, blocks=300)
    scaled, *factors = badly_scaled(case, seed)
    check_answer(case, in_first_units(solve(scaled.lp), *factors), by_highs(case))


@pytest.mark.large
@pytest.mark.seeds(3)
@pytest.mark.parametrize("where", ["a block", "the coupling rows"])
def test_many_blocks_with_one_row_out_of_reach(seed, where):
    case = case_with_optimum(seed, blocks=300)
    entries = abs(case.matrix).sum(axis=1) * ((case.row_block >= 0) == (where == "a block"))
    case.row_lower[entries.argmax()], case.row_upper[entries.argmax()] = 10 * entries.max(), np.inf
    check_answer(case, solve(case.lp), ("infeasible", np.inf))


@pytest.mark.large
@pytest.mark.seeds(3)
def test_many_blocks_with_one_ray(seed):
    case = case_with_optimum(seed, blocks=300)
    loose = np.flatnonzero(abs(case.matrix[case.row_block >= 0]).sum(axis=0) == 0)[0]
    rates = case.matrix[:, [loose]].toarray().ravel()
    case.cost[loose], case.upper[loose] = -1, np.inf
    case.row_lower[rates < 0], case.row_upper[rates > 0] = -np.inf, np.inf
    check_answer(case, solve(case.lp), ("unbounded", -np.inf))


@pytest.mark.large
def test_screening_takes_another_path_to_the_same_optimum():
    lps = [case_with_optimum(seed, blocks=400).lp for seed in range(3)]
    screened = [solve(lp) for lp in lps]
    plain = [solve(lp, options=Options(screening=False)) for lp in lps]
    assert [each.objective for each in screened] == pytest.approx([each.objective for each in plain])
    assert [each.iterations for each in screened] != [each.iterations for each in plain]
