import numpy as np
import pytest

from prodplan.planning.bottlenecks import Obstacle, find_bottlenecks
from prodplan.planning.planner import plan_plant
from tests.plants import random_plant, tiny_plant


def bottlenecks(plant):
    return find_bottlenecks(plan_plant(plant))


def cure(found):
    machines = found.machines
    return list(zip(machines.machine, machines.month, machines.extra_hours.round(6), strict=True))


def test_a_plan_that_meets_every_must_has_none():
    found = bottlenecks(tiny_plant({"A": [50, 150]}))
    assert (len(found.shortfalls), len(found.machines), found.beyond_hours) == (0, 0, [])


def test_the_cheaper_part_is_late_and_the_full_machine_is_named():
    plant = tiny_plant(
        {"Dear": [80, 0], "Cheap": [50, 0]},
        parts={"Cheap": {"unit_cost": 5}},
        machines={"Saw": {}, "Lathe": {}},
        times={"Cheap": {"Saw": 1, "Lathe": 1}},
    )
    found = bottlenecks(plant)
    short = found.shortfalls
    assert (list(short.part), list(short.month), list(short.late), list(short.incurable)) == (
        [1],
        [0],
        [30],
        [0],
    )
    assert short.reasons == ["Lathe is full in Jan."]
    assert cure(found) == [(1, 0, 30)]


def test_a_missed_stock_target_is_listed_apart_from_lateness():
    short = bottlenecks(tiny_plant({"A": [90]}, parts={"A": {"safety_stock": 25}})).shortfalls
    assert (list(short.late), list(short.below_target)) == ([0], [15])


def test_lateness_at_a_price_is_not_a_shortfall():
    assert len(bottlenecks(tiny_plant({"A": [130, 0]}, parts={"A": {"late_cost": 2}})).shortfalls) == 0


def test_hours_cannot_cure_max_production():
    found = bottlenecks(tiny_plant({"A": [150]}, parts={"A": {"max_production": 120}}))
    assert (list(found.shortfalls.late), list(found.shortfalls.incurable)) == ([50], [30])
    assert cure(found) == [(0, 0, 20)]
    assert found.beyond_hours == [
        "More hours cannot cure all the shortage of A: max_production allows too little."
    ]


def test_hours_cannot_cure_a_cap_that_forbids_building_ahead():
    found = bottlenecks(tiny_plant({"A": [0, 60]}, parts={"A": {"max_production": 40, "max_stock": 5}}))
    assert list(found.shortfalls.obstacle) == [Obstacle.MAX_STOCK]
    assert list(found.shortfalls.incurable) == [15]
    assert "max_stock forbids" in found.shortfalls.reasons[0]
    assert cure(found) == []


def test_a_shortage_that_only_whole_units_cause_blames_no_machine():
    found = bottlenecks(tiny_plant({"A": [0, 5]}, times={"A": {"Lathe": 40}}))
    assert list(found.shortfalls.obstacle) == [Obstacle.WHOLE_UNITS]
    assert cure(found) == []


def test_an_infeasible_plant_has_only_the_missing_hours():
    found = bottlenecks(tiny_plant({"A": [10]}, parts={"A": {"min_production": 130}}))
    assert len(found.shortfalls) == 0
    assert cure(found) == [(0, 0, 30)]


@pytest.mark.parametrize("seed", range(6))
def test_shortfalls_add_up_to_the_aims_and_every_machine_blamed_is_full(seed):
    outcome = plan_plant(random_plant(seed, load=2.5, rich=seed % 2 == 0), fractional=True)
    schedule, found = outcome.schedule, find_bottlenecks(outcome)
    short, weight = found.shortfalls, outcome.terms.weight[found.shortfalls.part]
    assert weight @ short.late == pytest.approx(schedule.weighted_late)
    assert weight @ short.below_target == pytest.approx(schedule.weighted_below_target)
    assert found.machines.extra_hours.sum() == pytest.approx(outcome.relaxation.extra_hours.sum())

    blamed = short.obstacle == Obstacle.MACHINE
    assert blamed.any()
    assert ((short.full_month[blamed] >= 0) & (short.full_month[blamed] <= short.month[blamed])).all()
    slots = short.machine[blamed], short.full_month[blamed]
    np.testing.assert_allclose(schedule.load[slots], outcome.figures.all_hours[slots], rtol=1e-6)
