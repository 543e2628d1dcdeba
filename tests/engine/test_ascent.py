"""Wide LPs, which start from the prices of an ascent."""

from dataclasses import replace

import numpy as np
import pytest

from prodplan.engine import Options, screening, solve
from prodplan.engine.ascent import Ascent
from tests.engine.lps import by_highs, case_with_optimum, check_answer, factory_case, random_case

pytestmark = pytest.mark.large


@pytest.fixture
def climbs(monkeypatch):
    """The number of blocks in each LP that was climbed on."""
    seen, climb = [], Ascent.climb

    def watched(ascent, simplex, *steps):
        seen.append(simplex.block_count)
        climb(ascent, simplex, *steps)

    monkeypatch.setattr(Ascent, "climb", watched)
    monkeypatch.setattr(screening, "LEAST_BLOCKS", 20)
    return seen


@pytest.mark.seeds(4)
@pytest.mark.parametrize("load", [1.1, 1.24, 1.5])
def test_a_wide_lp_gets_the_right_verdict(seed, load, climbs):
    case = factory_case(seed, goods=60, machines=8, periods=10, load=load)
    check_answer(case, solve(case.lp), by_highs(case))
    assert climbs == [60]


def test_many_blocks_climb_on_a_sample_first(climbs):
    case = factory_case(0, goods=600, machines=9, periods=10)
    check_answer(case, solve(case.lp), by_highs(case))
    sample, whole = climbs
    assert sample < whole / 2


@pytest.mark.seeds(30)
def test_blocks_and_loose_columns_of_any_kind(seed, climbs):
    case = (random_case if seed % 2 else case_with_optimum)(seed, blocks=20, coupling_rows=20)
    if seed % 5 == 0:
        case = replace(case, cost=-case.cost)  # so that some blocks have no optimum
    check_answer(case, solve(case.lp), by_highs(case))
    assert climbs


def test_the_ascent_spares_the_simplex_iterations():
    lp = factory_case(0, goods=200, machines=12, periods=12).lp
    plain, screened = (solve(lp, options=Options(screening=on)) for on in (False, True))
    assert np.isclose(plain.objective, screened.objective)
    assert screened.iterations < 0.7 * plain.iterations


def test_a_warm_start_that_is_far_off_is_no_worse_than_a_cold_one(climbs):
    case = factory_case(0, goods=200, machines=12, periods=12)
    start = solve(case.lp).basis
    other = replace(case, cost=case.cost * np.random.default_rng(0).uniform(0.2, 5, len(case.cost)))
    warm, cold = solve(other.lp, start=start), solve(other.lp)
    assert len(climbs) == 3
    assert warm.objective == pytest.approx(cold.objective)
    assert warm.iterations < 1.5 * cold.iterations


@pytest.mark.parametrize("goods", [60, 200])
def test_a_solve_that_meets_a_limit_reports_for_the_true_costs(goods, climbs):
    case = factory_case(0, goods, machines=12, periods=10)
    result = solve(case.lp, options=Options(iteration_limit=5))
    assert climbs and result.status == "iteration_limit"
    assert result.reduced_costs == pytest.approx(case.cost - case.matrix.T @ result.row_duals, abs=1e-9)
