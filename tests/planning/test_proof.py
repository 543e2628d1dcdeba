import numpy as np
import pytest

from prodplan import PlanningError, plan
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.relaxation import relax
from prodplan.planning.verify.proof import Duals, dual_bounds, prove_optimal
from prodplan.plant.look_up import look_up
from tests.plants import random_plant, tiny_plant


def prove(plant, make, **prices):
    """Each aim's prices are those of a unit and of an hour."""
    terms, make = Terms.of(look_up(plant)), np.array(make, float)
    duals = {aim: Duals(*(np.array(table, float) for table in pair)) for aim, pair in prices.items()}
    prove_optimal(terms.figures, Schedule.of(terms, make, 0 * make), duals)


PEAK, PEAK_PRICES = tiny_plant({"A": [50, 130]}), ([[0, 1]], [[0, 1]])


def test_only_the_cheapest_plan_is_proven():
    prove(PEAK, [[80, 100]], cost=PEAK_PRICES)
    with pytest.raises(PlanningError, match=r"its cost figure is 30\.01.*proven to be 30\.00"):
        prove(PEAK, [[80.01, 99.99]], cost=PEAK_PRICES)


@pytest.mark.parametrize("prices", [([[0, 0]], [[0, 0]]), ([[0, 2]], [[0, 2]]), ([[0, np.nan]], [[0, 1]])])
def test_wrong_prices_prove_nothing(prices):
    with pytest.raises(PlanningError, match="its cost figure"):
        prove(PEAK, [[80, 100]], cost=prices)


def test_a_plan_that_is_cheaper_for_being_late_is_not_proven():
    with pytest.raises(PlanningError, match="its late figure"):
        prove(PEAK, [[50, 100]], cost=PEAK_PRICES)


def test_only_the_least_lateness_is_proven():
    plant = tiny_plant({"A": [80], "B": [80]}, parts={"B": {"priority": 2}})
    prices = [[100], [100]], [[100]]
    prove(plant, [[20], [80]], late=prices)
    with pytest.raises(PlanningError, match="its late figure"):
        prove(plant, [[21], [79]], late=prices)


def test_only_the_least_shortfall_is_proven():
    plant = tiny_plant({"A": [90]}, parts={"A": {"closing_stock": 30}})
    prices = {"below_target": ([[100]], [[100]]), "cost": ([[-1]], [[-1]])}
    prove(plant, [[100]], **prices)
    with pytest.raises(PlanningError, match="its below target figure"):
        prove(plant, [[99]], **prices)


@pytest.mark.seeds(10)
def test_no_prices_give_a_bound_above_the_optimum(seed):
    plant, rng = random_plant(seed, rich=True), np.random.default_rng(seed)
    terms = Terms.of(look_up(plant))
    best = relax(terms)
    hour = best.prices["cost"] * rng.uniform(0.5, 1.5, best.prices["cost"].shape)
    unit = np.minimum.reduceat(terms.figures.routes.price(hour), terms.figures.routes.first_of_part[:-1])
    *_, (bound, _) = dual_bounds(terms.figures, best.schedule, {"cost": Duals(unit, hour)})
    assert bound <= best.schedule.costs.total + 1e-6


def test_a_plan_that_is_not_proven_is_never_returned(monkeypatch):
    build_too_early, of = np.array([[100.0, 80.0]]), Schedule.of
    monkeypatch.setattr(Schedule, "of", lambda terms, _, lost: of(terms, build_too_early, lost))
    with pytest.raises(PlanningError, match="only proven"):
        plan(PEAK, fractional=True)
