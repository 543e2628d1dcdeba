import numpy as np
import pytest

from prodplan.planning.explain.bottlenecks import Obstacle, find_shortfalls
from prodplan.planning.planner import plan_plant
from tests.plants import random_plant, tiny_plant


def shortfalls_and_cure(plant):
    """The cure lists each machine and month that lacks hours, with the hours."""
    outcome = plan_plant(plant)
    hours = outcome.relaxation.extra_hours.round(6)
    return find_shortfalls(outcome), [(*slot, hours[*slot]) for slot in np.argwhere(hours)]


def test_a_plan_that_meets_every_must_has_none():
    short, cure = shortfalls_and_cure(tiny_plant({"A": [50, 150]}))
    assert (len(short), cure, short.beyond_hours) == (0, [], [])


def test_the_cheaper_part_is_late_and_the_full_machine_is_named():
    plant = tiny_plant(
        {"Dear": [80, 0], "Cheap": [50, 0]},
        parts={"Cheap": {"unit_cost": 5}},
        machines={"Saw": {}, "Lathe": {}},
        times={"Cheap": {"Saw": 1, "Lathe": 1}},
    )
    short, cure = shortfalls_and_cure(plant)
    assert (list(short.part), list(short.month), list(short.late), list(short.incurable)) == (
        [1],
        [0],
        [30],
        [0],
    )
    assert short.reasons == ["Lathe is full in Jan."]
    assert cure == [(1, 0, 30)]


def test_a_missed_stock_target_is_listed_apart_from_lateness():
    short, _ = shortfalls_and_cure(tiny_plant({"A": [90]}, parts={"A": {"safety_stock": 25}}))
    assert (list(short.late), list(short.below_target)) == ([0], [15])


def test_lateness_at_a_price_is_not_a_shortfall():
    short, _ = shortfalls_and_cure(tiny_plant({"A": [130, 0]}, parts={"A": {"late_cost": 2}}))
    assert len(short) == 0


def test_hours_cannot_cure_max_production():
    short, cure = shortfalls_and_cure(tiny_plant({"A": [150]}, parts={"A": {"max_production": 120}}))
    assert (list(short.late), list(short.incurable)) == ([50], [30])
    assert cure == [(0, 0, 20)]
    assert short.beyond_hours == [
        "More hours cannot cure all the shortage of A: max_production allows too little."
    ]


def test_hours_cannot_cure_a_cap_that_forbids_building_ahead():
    short, cure = shortfalls_and_cure(
        tiny_plant({"A": [0, 60]}, parts={"A": {"max_production": 40, "max_stock": 5}})
    )
    assert list(short.obstacle) == [Obstacle.MAX_STOCK]
    assert list(short.incurable) == [15]
    assert "max_stock forbids" in short.reasons[0]
    assert cure == []


def test_a_shortage_that_only_whole_units_cause_blames_no_machine():
    short, cure = shortfalls_and_cure(tiny_plant({"A": [0, 5]}, times={"A": {"Lathe": 40}}))
    assert list(short.obstacle) == [Obstacle.WHOLE_UNITS]
    assert cure == []


def test_an_infeasible_plant_has_only_the_missing_hours():
    short, cure = shortfalls_and_cure(tiny_plant({"A": [10]}, parts={"A": {"min_production": 130}}))
    assert len(short) == 0
    assert cure == [(0, 0, 30)]


@pytest.mark.parametrize("seed", range(6))
def test_shortfalls_add_up_to_the_aims_and_every_machine_blamed_is_full(seed):
    outcome = plan_plant(random_plant(seed, load=2.5, rich=seed % 2 == 0), fractional=True)
    schedule, short = outcome.schedule, find_shortfalls(outcome)
    weight = outcome.terms.weight[short.part]
    assert weight @ short.late == pytest.approx(schedule.weighted_late)
    assert weight @ short.below_target == pytest.approx(schedule.weighted_below_target)

    blamed = short.obstacle == Obstacle.MACHINE
    assert blamed.any()
    assert ((short.full_month[blamed] >= 0) & (short.full_month[blamed] <= short.month[blamed])).all()
    slots = short.machine[blamed], short.full_month[blamed]
    np.testing.assert_allclose(schedule.load[slots], outcome.figures.all_hours[slots], rtol=1e-6)
