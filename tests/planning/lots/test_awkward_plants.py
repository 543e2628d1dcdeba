"""Tiny plants whose best whole plan can be worked out by hand."""

import pytest

from prodplan.planning.planner import plan_plant
from prodplan.report.warnings import plan_warnings
from tests.plants import tiny_plant


def rounded(demand, **sheets):
    return plan_plant(tiny_plant(demand, **sheets))


def warnings_of(outcome):
    return [warning for warning in plan_warnings(outcome) if "whole" in warning or "fractions" in warning]


def test_a_plan_that_is_already_whole_is_kept():
    plan = rounded({"A": [40, 130]})
    assert plan.schedule.make.tolist() == [[70, 100]]
    assert warnings_of(plan) == []


def test_the_unit_that_does_not_fit_is_made_earlier():
    assert rounded({"A": [0, 40]}, times={"A": {"Lathe": 2.8}}).schedule.make.tolist() == [[5, 35]]


def test_a_fractional_demand_is_covered_and_the_remainder_stays_in_stock():
    schedule = rounded({"A": [10.25, 10.25, 10.25]}).schedule
    assert schedule.make.tolist() == [[11, 10, 10]]
    assert schedule.stock.tolist() == [[0.75, 0.5, 0.25]]


def test_tenths_that_add_up_to_a_whole_need_no_further_unit():
    schedule = rounded({"A": [0.1, 2.7, 0.2]}).schedule
    assert schedule.make.sum() == 3
    assert not schedule.is_short


def test_a_sliver_of_demand_is_met_whatever_it_costs():
    plan = rounded({"A": [10.0001], "B": [5]}, parts={"A": {"unit_cost": 0.01, "holding_cost": 900}})
    assert plan.schedule.make.tolist() == [[11], [5]]


def test_fractional_stocks_and_bounds_all_hold():
    columns = {"opening_stock": 0.4, "safety_stock": 1.5, "min_production": 2.2, "max_production": 8.9}
    assert rounded({"A": [0, 3, 11]}, parts={"A": columns}).schedule.make.tolist() == [[3, 5, 8]]


def test_a_part_sold_by_weight_takes_up_the_hours_that_whole_parts_leave():
    plan = rounded(
        {"Gear": [0, 3], "Powder": [0, 20]},
        parts={"Powder": {"whole_units": False, "holding_cost": 0.11}},
        times={"Gear": {"Lathe": 30}, "Powder": {"Lathe": 3}},
    )
    assert plan.schedule.make[0].tolist() == [1, 2]
    assert plan.schedule.make[1] == pytest.approx([20 - 40 / 3, 40 / 3])
    assert not plan.search.off_multiple.any()
    assert warnings_of(plan) == []


def test_the_only_packing_that_meets_demand_is_found():
    times = {"A": {"Lathe": 23}, "B": {"Lathe": 31}, "C": {"Lathe": 18}}
    plan = rounded({"A": [0, 4], "B": [0, 0], "C": [0, 6]}, times=times)
    assert plan.schedule.make.tolist() == [[2, 2], [0, 0], [3, 3]]
    assert not plan.schedule.is_short


def test_when_only_fractions_meet_demand_the_plan_is_short_and_says_so():
    outcome = plan_plant(tiny_plant({"A": [0, 5]}, times={"A": {"Lathe": 40}}))
    assert (outcome.status, outcome.relaxation.status) == ("short", "optimal")
    assert outcome.schedule.make.tolist() == [[2, 2]]
    (warning,) = warnings_of(outcome)
    assert "there is no plan in whole units" in warning
    assert "short of A, by at most 1 unit" in warning


def test_a_cap_with_no_room_for_the_remainder_holds():
    plan = rounded({"A": [10.5]}, parts={"A": {"max_stock": 0}})
    assert (plan.schedule.make.item(), plan.schedule.late.item()) == (10, 0.5)
    assert "there is no plan in whole units" in warnings_of(plan)[0]


def test_a_remainder_that_cannot_be_stocked_is_dropped_if_it_may_be():
    schedule = rounded({"A": [10.5, 4.25]}, parts={"A": {"max_stock": 0, "lost_sale_cost": 50}}).schedule
    assert (schedule.make.tolist(), schedule.lost.tolist()) == ([[10, 4]], [[0.5, 0.25]])
    assert not schedule.is_short


def test_no_more_is_dropped_than_the_machine_forces():
    schedule = rounded({"A": [120.5]}, parts={"A": {"lost_sale_cost": 50}}).schedule
    assert (schedule.make.item(), schedule.lost.item(), schedule.stock.item()) == (100, 20.5, 0)


@pytest.mark.parametrize(
    ("columns", "hours"),
    [
        ({"min_production": 2.5, "max_production": 2.5}, 1),
        ({"min_production": 2.5, "max_stock": 0}, 1),
        ({"min_production": 2.5}, 36),
    ],
)
def test_limits_that_admit_no_whole_number_leave_that_part_alone_in_fractions(columns, hours):
    plan = rounded({"A": [2], "B": [3.5]}, parts={"A": columns}, times={"A": {"Lathe": hours}})
    assert plan.schedule.make.tolist() == [[2.5], [4]]
    assert plan.search.off_multiple.tolist() == [[True], [False]]
    (warning,) = warnings_of(plan)
    assert warning.startswith("The plan has fractions of a unit for A in Jan:")


def test_a_firm_order_that_fits_only_when_split_between_routes_stays_in_fractions():
    plan = rounded(
        {"A": [5]},
        parts={"A": {"min_production": 5}},
        machines={"Lathe": {}, "Mill": {}},
        times={"A": {"Lathe": 40}},
        routing=[{"part": "A", "route": "milled", "machine": "Mill", "hours_per_unit": 40}],
    )
    assert plan.schedule.by_route.ravel() == pytest.approx([2.5, 2.5])
    assert "fractions of a unit for A" in warnings_of(plan)[0]


def test_a_shortage_that_whole_units_make_notably_worse_is_proven_unavoidable():
    plan = rounded({"A": [4]}, times={"A": {"Lathe": 40}})
    assert plan.schedule.late.item() == 2
    assert (plan.gap, plan.room_to_improve) == pytest.approx((1 / 3, 0))


def test_parts_that_need_no_machine_are_rounded_too():
    assert rounded({"A": [1.5, 1.2]}, times={"A": {}}).schedule.make.tolist() == [[2, 1]]
