"""The parts of screening: its draws, its changes of cost, and the guards against running away."""

import numpy as np
import pytest

from prodplan.engine.arrays import Index
from prodplan.engine.conclude import conclude
from prodplan.engine.kernels.state import AT_LOWER, NONKEY
from prodplan.engine.perturbation import perturbed
from prodplan.engine.sample import draw, measures_of, sample_of
from prodplan.engine.solver import Solver
from prodplan.engine.trust_region import RADIUS, TrustRegion
from prodplan.engine.verdicts import MOST_ITERATIONS_WITHOUT_GAIN, CycleDetector
from tests.engine.lps import INF, written_case

BLOCKS = 20


def settled(needed):
    """Blocks that each give up to 1 at a cost of 1, at a price of 0, and a row that needs some of it."""
    matrix = np.vstack([np.eye(BLOCKS), np.ones(BLOCKS)])
    bounds = [0] * BLOCKS + [needed], [1] * BLOCKS + [INF]
    solver = Solver(written_case(1, matrix, *bounds, row_block=[*range(BLOCKS), -1]).lp)
    simplex = solver.simplex
    simplex.state.cost[solver.lp.structure.place[:BLOCKS]] = 1
    simplex.start_from_logicals()
    return simplex, measures_of(simplex, np.zeros(0, Index))


def move_to(simplex, price):
    pin, logical = simplex.pins.start, simplex.pins.start - 1
    status = np.array([AT_LOWER, NONKEY], np.int8)
    simplex.change_status(np.array([logical, pin], Index), status, np.array([price]))
    simplex.settle()


def price_bounds(simplex, region):
    return (simplex.state.prices + region.bounding_columns().reduced).tolist()


def test_a_sample_that_cannot_mend_a_row_stops_at_the_trust_region():
    simplex, measures = settled(needed=2 * BLOCKS)
    sample, _ = sample_of(simplex, measures, 5, TrustRegion(simplex, measures).bounding_columns())
    assert conclude(sample) == "optimal"
    assert sample.state.prices == pytest.approx([RADIUS])


def test_the_trust_region_follows_only_prices_that_gain():
    simplex, measures = settled(needed=BLOCKS - 1)
    region = TrustRegion(simplex, measures)
    assert price_bounds(simplex, region) == [RADIUS, -RADIUS]
    move_to(simplex, 2.0)
    assert price_bounds(simplex, region) == [2 + 2 * RADIUS, 2 - 2 * RADIUS]
    move_to(simplex, 5.0)
    assert price_bounds(simplex, region) == [2 + 2 * RADIUS, 2 - 2 * RADIUS]


def test_a_tie_break_picks_among_equal_blocks_and_leaves_the_costs_true():
    simplex, measures = settled(needed=5)
    move_to(simplex, 1.0)
    true_cost, place = simplex.state.cost.copy(), simplex.layout.first_column[:BLOCKS]
    tie_break = np.zeros_like(true_cost)
    tie_break[place] = np.resize([1, -1], BLOCKS)
    with perturbed(simplex, measures, 1e-5, only_ties=False, tie_break=tie_break):
        assert (simplex.state.x[place] > 0).tolist() == (tie_break[place] < 0).tolist()
    assert simplex.state.cost.tolist() == true_cost.tolist()


def test_an_even_draw_takes_all_that_are_heavy_and_a_share_of_each_run():
    drawn, chance = draw(np.array([1.0] * 8 + [np.inf, 0.0] + [2.0] * 4), 4)
    assert chance.tolist() == [0.25, 0.25, 1, 0.5, 0.5]
    assert np.diff(drawn[:2]) == 4 and drawn[2] == 8 and np.diff(drawn[3:]) == 2


def test_an_objective_that_stops_gaining_calls_for_more_perturbation():
    simplex, _ = settled(needed=5)
    detector = CycleDetector()
    assert not detector.is_circling(simplex, MOST_ITERATIONS_WITHOUT_GAIN)
    assert detector.is_circling(simplex, MOST_ITERATIONS_WITHOUT_GAIN)
    assert detector.force > 1


def test_the_cost_of_a_pin_at_rest_is_no_part_of_the_objective():
    simplex, _ = settled(needed=5)
    s, before = simplex.state, simplex.objective
    s.lower[simplex.pins] = s.upper[simplex.pins] = s.x[simplex.pins] = 3
    simplex.set_prices(np.array([7.0]))
    assert simplex.objective == before
