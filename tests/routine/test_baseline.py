import numpy as np
import pytest

from prodplan.planning.model.terms import Terms
from prodplan.planning.planner import plan_plant
from prodplan.planning.study.appraisal import Fit
from prodplan.planning.study.baseline import baseline
from prodplan.plant.look_up import look_up
from tests.plants import random_plant, tiny_plant

SATURDAYS = {"Lathe": {"saturday_limit": 20, "saturday_cost": 5, "sunday_cost": 9}}


def baseline_of(plant, whole_units=True):
    return baseline(Terms.of(look_up(plant)), whole_units)


def test_hours_beyond_all_limits_are_counted_and_priced_at_the_dearest_tier():
    found = baseline_of(tiny_plant({"Gear": [60, 150]}, machines=SATURDAYS))
    assert (found.objective, found.extra_hours, found.fit) == (20 * 5 + 30 * 9, 30, Fit.BROKEN)


def test_the_need_is_net_of_stock_and_receipts_and_keeps_the_targets():
    gear = {"opening_stock": 25, "safety_stock": 5, "closing_stock": 12}
    by_month = [{"part": "Gear", "month": "Feb", "receipts": 4}]
    plant = tiny_plant({"Gear": [10, 30, 7.5]}, parts={"Gear": gear}, parts_by_month=by_month)
    found = baseline_of(plant)
    assert (found.schedule.make.tolist(), found.fit) == ([[0, 16, 15]], Fit.FITS)
    assert baseline_of(plant, whole_units=False).schedule.make.tolist() == [[0, 16, 14.5]]


def test_runs_keep_their_lots_pay_their_set_ups_and_take_the_first_route():
    gear = {"min_lot": 25, "lot_multiple": 10, "setup_cost": 7}
    bought = [{"part": "Gear", "route": "bought"}]
    found = baseline_of(tiny_plant({"Gear": [10, 10, 52]}, parts={"Gear": gear}, routing=bought))
    assert found.schedule.by_route.tolist() == [[30, 0, 50], [0, 0, 0]]
    assert (found.costs.setup, found.costs.holding) == (14, 20 + 10 + 8)


def test_components_are_made_for_their_parents_a_lead_time_ahead():
    def pumps(opening):
        return tiny_plant(
            {"Pump": [4, 8, 12], "Seal": [0, 1, 0]},
            parts={"Pump": {"scrap_rate": 0.2}, "Seal": {"lead_time": 1, "opening_stock": opening}},
            components=[{"part": "Pump", "component": "Seal", "quantity": 2}],
        )

    found = baseline_of(pumps(opening=10))
    assert (found.schedule.make.tolist(), found.fit) == ([[4, 8, 12], [21, 30, 0]], Fit.FITS)
    assert baseline_of(pumps(opening=9)).fit is Fit.BROKEN


@pytest.mark.seeds(8)
def test_one_that_fits_is_never_cheaper_than_the_best_plan(seed):
    plant = random_plant(seed, load=0.5, rich=seed % 2)
    found, best = baseline_of(plant, whole_units=False), plan_plant(plant, fractional=True)
    assert np.all(found.schedule.late == 0)
    assert found.fit is not Fit.FITS or found.objective >= best.bound * (1 - 1e-9)
