import numpy as np
import pytest

from prodplan.planning.explain.bottlenecks import find_shortfalls
from prodplan.planning.explain.lateness import newly_late, next_without
from prodplan.planning.explain.obstacles import Obstacle
from prodplan.planning.planner import plan_plant
from prodplan.report.obstacles import shortfall_reasons, what_else_cures
from tests.plants import random_plant, tiny_plant


def explained(plant):
    """The shortfalls, the reason for each, and what cures those that hours do not."""
    outcome = plan_plant(plant)
    short = find_shortfalls(outcome)
    return short, shortfall_reasons(outcome, short), what_else_cures(outcome, short)


def pump_plant(demand, casting, **sheets):
    """A pump takes a body, which takes two castings. Only those need a machine of their own."""
    return tiny_plant(
        {"Pump": demand, "Body": [0] * len(demand), "Casting": [0] * len(demand)},
        parts={"Casting": casting},
        machines={"Lathe": {"regular_hours": 1000}, "Foundry": {}},
        times={"Casting": {"Foundry": 1}},
        components=[
            {"part": "Pump", "component": "Body", "quantity": 1},
            {"part": "Body", "component": "Casting", "quantity": 2},
        ],
        **sheets,
    )


def test_a_plan_that_meets_every_must_has_none():
    assert explained(tiny_plant({"A": [50, 150]}))[1:] == ([], [])


def test_the_cheaper_part_is_late_and_the_full_machine_is_named():
    plant = tiny_plant(
        {"Dear": [80, 0], "Cheap": [50, 0]},
        parts={"Cheap": {"unit_cost": 5}},
        machines={"Saw": {}, "Lathe": {}},
        times={"Cheap": {"Saw": 1, "Lathe": 1}},
    )
    short, reasons, _ = explained(plant)
    assert np.column_stack([short.part, short.month, short.missing, short.incurable]).tolist() == [
        [1, 0, 30, 0]
    ]
    assert reasons == ["Lathe is full in Jan."]


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"late_cost": 2}, "Allowed at its price: Lathe is full in Jan."),
        ({"late_cost": 2, "max_production": 90}, "Allowed at its price: max_production allows too little."),
        (
            {"lost_sale_cost": 2, "production_cost": 3},
            "Allowed at its price, which the plan pays rather than make more.",
        ),
    ],
)
def test_what_goes_short_at_a_price_is_no_must_but_has_its_reason(columns, reason):
    short, reasons, cures = explained(tiny_plant({"A": [130, 0]}, parts={"A": columns}))
    assert (list(short.missing), reasons, cures) == ([0], [reason], [])


@pytest.mark.parametrize("bound", ["max_production", "fixed_production"])
def test_hours_cannot_cure_a_limit_on_production(bound):
    short, _, cures = explained(tiny_plant({"A": [150]}, parts={"A": {bound: 90}}))
    assert list(short.incurable) == [60]
    assert cures == [
        f"More hours cannot cure all the shortage of A: {bound} allows too little. Raise {bound}, or bring "
        "units in as receipts."
    ]


def test_hours_cure_only_what_is_within_max_production():
    short, _, _ = explained(tiny_plant({"A": [150]}, parts={"A": {"max_production": 120}}))
    assert (list(short.missing), list(short.incurable)) == ([50], [30])


def test_hours_cannot_cure_a_cap_that_forbids_building_ahead():
    short, reasons, _ = explained(
        tiny_plant({"A": [0, 60]}, parts={"A": {"max_production": 40, "max_stock": 5}})
    )
    assert (list(short.obstacle), list(short.incurable)) == ([Obstacle.MAX_STOCK], [15])
    assert "max_stock forbids" in reasons[0]


def test_a_max_stock_of_zero_is_named_also_where_it_is_another_part_that_goes_short():
    def plant(cap):
        parts = {"Dear": {"max_stock": cap}, "Cheap": {"unit_cost": 1}}
        closed = [{"part": "Cheap", "month": "Jan", "max_production": 0}]
        return tiny_plant({"Dear": [0, 90], "Cheap": [0, 40]}, parts=parts, parts_by_month=closed)

    assert explained(plant(0))[2][0].startswith("A max_stock of 0 forbids all stock of Dear,")
    assert explained(plant(10))[2][0].startswith("Or raise the max_stock of Dear,")
    assert not explained(plant(None))[0]


def test_a_max_stock_of_zero_is_not_blamed_where_no_earlier_hours_are_left():
    assert explained(tiny_plant({"A": [100, 130]}, parts={"A": {"max_stock": 0}}))[2] == []


def test_a_shortage_that_only_whole_units_cause_blames_no_machine():
    short, _, _ = explained(tiny_plant({"A": [0, 5]}, times={"A": {"Lathe": 40}}))
    assert list(short.obstacle) == [Obstacle.WHOLE_UNITS]


def test_a_machine_held_by_the_total_of_overtime_is_not_called_full():
    plant = tiny_plant(
        {"A": [130]}, machines={"Lathe": {"night_limit": 50}}, settings={"total_overtime_limit": 10}
    )
    assert explained(plant)[1] == ["Lathe needs more overtime in Jan than total_overtime_limit leaves."]


def test_a_late_product_names_the_component_and_the_machine_behind_it():
    _, reasons, cures = explained(pump_plant([70, 0], {}))
    assert (reasons, cures) == (["It waits for Casting: Foundry is full in Jan."], [])


def test_the_machine_is_blamed_for_the_month_in_which_the_component_had_to_start():
    assert explained(pump_plant([0, 70, 0], {"lead_time": 1}))[1] == [
        "It waits for Casting: Foundry is full in Jan."
    ]


def test_a_late_product_names_the_lead_time_behind_it_and_what_cures_it():
    short, _, (cure,) = explained(pump_plant([10, 0, 0], {"lead_time": 2, "opening_stock": 6}))
    assert list(short.incurable) == [7, 7]
    assert cure.startswith(
        "More hours cannot cure all the shortage of Pump. It waits for Casting: with a lead_time of 2 "
        "months, nothing new arrives before Mar. Enter orders already under way as receipts"
    )
    receipt = [{"part": "Casting", "month": "Jan", "receipts": 14}]
    assert not explained(
        pump_plant([10, 0, 0], {"lead_time": 2, "opening_stock": 6}, parts_by_month=receipt)
    )[0]


def test_a_component_with_stock_to_spare_is_not_blamed():
    plant = pump_plant([1100, 0, 0], {"lead_time": 2, "opening_stock": 5000})
    assert set(explained(plant)[1]) == {"Lathe is full in Jan.", "Lathe is full in Feb."}


def test_a_late_unit_counts_once_and_the_month_of_catching_up_is_found():
    outcome = plan_plant(tiny_plant({"A": [130, 90, 50, 150]}, parts={"A": {"max_stock": 0}}))
    assert outcome.schedule.late.tolist() == [[30, 20, 0, 50]]
    assert newly_late(outcome.terms, outcome.schedule).tolist() == [[30, 20, 0, 50]]
    outcome = plan_plant(tiny_plant({"A": [330, 10, 0, 0]}))
    assert newly_late(outcome.terms, outcome.schedule).tolist() == [[230, 10, 0, 0]]
    assert next_without(outcome.schedule.late).tolist() == [[3, 3, 3, 3]]


@pytest.mark.parametrize("bill", [None, "families", "tangled"])
@pytest.mark.parametrize("seed", range(4))
def test_every_shortfall_has_a_cause_and_every_machine_blamed_is_full(seed, bill):
    outcome = plan_plant(random_plant(seed, load=4, rich=seed % 2 == 0, bill=bill), fractional=True)
    schedule, short = outcome.schedule, find_shortfalls(outcome)
    assert Obstacle.NO_SINGLE_CAUSE not in short.obstacle[short.missing > 0]

    blamed = short.obstacle == Obstacle.MACHINE
    assert blamed.any() or seed % 2 == 0
    assert (short.blocked_month[blamed] <= short.month[blamed]).all()
    slots = short.machine[blamed], short.blocked_month[blamed]
    np.testing.assert_allclose(schedule.load[slots], outcome.figures.all_hours[slots], rtol=1e-6)
