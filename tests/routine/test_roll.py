"""The plant a month later."""

import numpy as np
import pytest

import prodplan
from prodplan.plant.look_up import look_up
from prodplan.plant.next_period import next_label
from tests.plants import random_plant, tiny_plant
from tests.routine.sheets import SATURDAYS


def rolled(plant):
    return prodplan.roll(plant, prodplan.plan(plant))


@pytest.mark.parametrize(
    "labels",
    [
        "2027-11, 2027-12, 2028-01",
        "2027-01, 2027-04, 2027-07",
        "2027-01-18, 2027-01-25, 2027-02-01",
        "2027-01-07, 2027-01-08, 2027-01-11",
        "April, May, June",
        "janeiro, fevereiro, março",
        "SET, OUT, NOV",
        "W51, W52, W01",
        "W8, W9, W10",
        "2026-W52, 2026-W53",
        "W52/27, W01/28",
        "Q4 2027, Q1 2028",
        "3, 4, 5",
        "Period 09, Period 10",
        "Low, Peak, Next",
    ],
)
def test_the_next_label_is_spelled_like_the_others(labels):
    *known, wanted = labels.split(", ")
    assert next_label(known) == wanted


def test_the_closing_position_opens_the_next_month():
    plant = tiny_plant(
        {"Gear": [60, 150, 7], "Pin": [30, 0, 0]},
        times={"Pin": {}},
        machines=SATURDAYS,
        parts={"Pin": {"max_production": 10, "late_cost": 1}},
    )
    after = rolled(plant)
    assert (after.months, after.demand["Gear"]) == (("Feb", "Mar", "Apr"), (150, 7, 0))
    assert [row.opening_stock for row in after.parts] == [40, -20]


def test_runs_under_way_become_receipts_on_top_of_those_there_are():
    plant = tiny_plant(
        {"Gear": [0, 0, 50]},
        parts={"Gear": {"lead_time": 2}},
        parts_by_month=[{"part": "Gear", "month": "Mar", "receipts": 8}],
    )
    after = look_up(rolled(plant))
    assert (after.opening_stock.tolist(), after.receipts.tolist()) == ([0], [[0, 50, 0]])


def test_only_a_figure_that_every_month_had_is_repeated():
    rows = [
        {"machine": "Lathe", "month": month, "night_limit": hours}
        for month, hours in (("Jan", 5), ("Feb", 6))
    ]
    rows[1]["regular_hours"] = 40
    receipts = [{"part": "Gear", "month": month, "receipts": 2} for month in ("Jan", "Feb")]
    after = look_up(rolled(tiny_plant({"Gear": [5, 5]}, machines_by_month=rows, parts_by_month=receipts)))
    assert [table[0].tolist() for table in (after.night_limit, after.regular_hours, after.receipts)] == [
        [6, 6],
        [40, 100],
        [2, 0],
    ]


def test_what_total_required_added_stays_due_when_it_was():
    after = rolled(tiny_plant({"Gear": [10, 20]}, parts={"Gear": {"total_required": 45}}))
    assert (after.demand["Gear"], after.parts[0].total_required) == ((35, 0), None)


def test_a_component_keeps_both_its_stock_and_its_debt():
    plant = tiny_plant(
        {"Pump": [0, 10], "Seal": [4, 0]},
        parts={
            "Pump": {"unit_cost": 900, "holding_cost": 50},
            "Seal": {"opening_stock": 10, "max_production": 0},
        },
        components=[{"part": "Pump", "component": "Seal", "quantity": 1}],
    )
    after = rolled(plant)
    assert (after.parts[1].opening_stock, after.demand["Seal"]) == (10, (4, 0))


@pytest.mark.seeds(6)
def test_the_rest_of_the_plan_leaves_the_same_stock_in_the_rolled_plant(seed):
    tables = random_plant(seed, parts=8, rich=True, load=0.8 + seed / 5).model_dump(exclude_defaults=True)
    for at, row in enumerate(tables["parts"]):
        row |= {"lead_time": at % 3, "lost_sale_cost": None}
    plant = prodplan.Plant(
        **tables
        | {"parts_by_month": [row | {"lost_sale_cost": None} for row in tables.get("parts_by_month", ())]}
    )
    plan = prodplan.plan(plant, fractional=True)
    rest = prodplan.review(prodplan.roll(plant, plan), plan, fractional=True)
    np.testing.assert_allclose(
        (rest.stock - rest.late).iloc[:, :-1], (plan.stock - plan.late).iloc[:, 1:], atol=1e-6
    )
