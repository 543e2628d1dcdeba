"""The search for whole quantities, and the crumbs that it clears."""

import numpy as np
import pytest

from prodplan.planning.lots.gauges import Gauges, Surcharges
from prodplan.planning.lots.grain import Grain
from prodplan.planning.lots.rounding import rounded
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.shortlist import Shortlister
from prodplan.planning.lots.tabu import PricedMoves
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.planner import plan_plant
from prodplan.planning.solve.relaxation import relax
from prodplan.plant.look_up import look_up
from tests.plants import random_plant, tiny_plant


@pytest.mark.parametrize("seed", range(4))
def test_the_price_of_a_move_is_what_it_does_to_the_plan(seed):
    plant = random_plant(seed, load=0.5, rich=True, bill=(None, "tangled")[seed % 2])
    terms = Terms.of(look_up(plant))
    grain, guide = Grain.of(terms, fractional=False), relax(terms)
    score = Score(terms, grain, guide.schedule, guide.prices)
    gauges = Gauges(score, rounded(terms, grain, guide.schedule.quantities), 1e12, Surcharges())
    moves, _ = Shortlister(gauges, score.hour_price).choose(gauges, np.arange(12), score.step, 1000)
    priced, rng = PricedMoves(gauges, moves), np.random.default_rng(seed)
    for _ in range(60):
        price, before = priced.prices(), Schedule.of(terms, *gauges.quantities())
        harmless = np.flatnonzero(np.abs(price) < 3 * score.dearest_step)
        chosen = priced.independent(rng.choice(harmless, 5, replace=False), price)
        assert priced.play(chosen) == pytest.approx(price[chosen].sum(), abs=1e-6)
        after = Schedule.of(terms, *gauges.quantities())
        assert after.costs.total - before.costs.total == pytest.approx(price[chosen].sum(), abs=1e-6)


def beside_a_large_cost(demand, holding_cost, **sheets):
    parts = {"A": {"holding_cost": holding_cost}, "Bulk": {"production_cost": 1_000}}
    return plan_plant(tiny_plant(demand | {"Bulk": [50, 50]}, parts=parts, **sheets)).schedule


@pytest.mark.parametrize(("holding_cost", "make"), [(1, [62, 0]), (50, [60, 2])])
def test_a_run_of_two_units_is_avoided_only_if_that_costs_next_to_nothing(holding_cost, make):
    assert beside_a_large_cost({"A": [60, 2]}, holding_cost, times={"Bulk": {}}).make[0].tolist() == make


@pytest.mark.parametrize(("holding_cost", "hours"), [(1, 0), (50, 0.01)])
def test_a_booking_of_a_minute_is_avoided_only_if_that_costs_next_to_nothing(holding_cost, hours):
    sheets = {"times": {"A": {"Lathe": 1.0001}, "Bulk": {}}, "machines": {"Lathe": {"saturday_limit": 8}}}
    assert beside_a_large_cost({"A": [50, 100]}, holding_cost, **sheets).overtime.sum() == pytest.approx(
        hours
    )


def test_a_huge_part_beside_millions_of_screws_is_not_called_short():
    times = {"Press": {"Lathe": 37}, "Screw": {"Lathe": 1e-5}}
    parts = {"Press": {"holding_cost": 900}, "Screw": {"unit_cost": 0.01, "holding_cost": 1e-4}}
    outcome = plan_plant(tiny_plant({"Press": [0, 1, 5], "Screw": [1e6, 2e6, 4e6]}, parts=parts, times=times))
    assert outcome.status == "optimal"
    assert outcome.schedule.make[0].tolist() == [2, 2, 2]
    assert outcome.room_to_improve < 0.002
