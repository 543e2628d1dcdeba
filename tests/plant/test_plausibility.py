"""Warnings about what is legal but probably wrong."""

import pytest

from prodplan.plant.look_up import look_up
from prodplan.plant.plausibility import alerts, notices, rough_load
from tests.plants import tiny_plant

DEMAND = {"axle": [50, 60]}
BOTH_TIERS = {"saturday_limit": 8, "sunday_limit": 8}


def doubts(figures):
    return alerts(figures) + notices(figures)


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"times": {"axle": {}}}, "No routing for axle"),
        ({"times": {"axle": {"Lathe": 60}}}, "The load on Lathe is up to 33 times"),
        ({"machines": {"Lathe": {"regular_hours": 0}}}, "There is work for Lathe, but no hours"),
        ({"machines": {"Lathe": BOTH_TIERS | {"saturday_cost": 40}}}, "sunday_cost is below saturday_cost"),
        ({"machines": {"Lathe": {"working_days": 20}}}, "regular_hours overrides working_days on Lathe"),
        (
            {"calendar": [{"month": "Jan", "working_days": 20}]},
            "regular_hours overrides working_days on Lathe",
        ),
        (
            {"machines": {"Lathe": {"regular_hours": None, "working_days": 20, "hours_per_day": 480}}},
            "above 24",
        ),
        ({"parts": {"axle": {"holding_cost": None, "holding_rate": 2}}}, "holding_rate is above 100%"),
    ],
)
def test_each_doubt(sheets, expected):
    (doubt,) = doubts(look_up(tiny_plant(DEMAND, **sheets)))
    assert expected in doubt


@pytest.mark.parametrize(
    "sheets",
    [
        {},
        {"times": {"axle": {}}, "routing": [{"part": "axle", "route": "bought"}]},
        {"machines": {"Lathe": {"saturday_limit": 8, "saturday_cost": 40}}},
        {
            "machines": {"Lathe": {}, "Mill": {"regular_hours": None}},
            "settings": {"working_days": 20, "hours_per_day": 8},
        },
        {
            "machines": {"Lathe": {"regular_hours": None, "working_days": 20, "hours_per_day": 8}},
            "machines_by_month": [{"machine": "Lathe", "month": "Feb", "regular_hours": 40}],
        },
    ],
)
def test_what_is_deliberate_raises_no_doubt(sheets):
    assert doubts(look_up(tiny_plant(DEMAND, **sheets))) == []


@pytest.mark.parametrize(
    ("months", "gap"),
    [
        (["2026-12", "2027-01", "2027-03"], "from 2027-01 to 2027-03"),
        (["2027-01-04", "2027-01-18", "2027-01-25"], "from 2027-01-04 to 2027-01-18"),
        (["W1", "W2", "W5"], "from W2 to W5"),
        (["Dec", "Jan", "Mar"], "from Jan to Mar"),
        (["Nov", "Dec", "Jan"], None),
        (["2027-01-07", "2027-01-08", "2027-01-11"], None),
        (["W51", "W52", "W01"], None),
        (["now", "soon", "later"], None),
    ],
)
def test_gaps_in_the_months(months, gap):
    plant = tiny_plant({"axle": [1, 2, 3]}).model_copy(update={"months": tuple(months)})
    gaps = [alert for alert in alerts(look_up(plant)) if "gap" in alert]
    assert [gap in alert for alert in gaps] == ([True] if gap else [])


def test_no_demand_at_all():
    assert doubts(look_up(tiny_plant({"axle": [0, 0]}))) == ["Demand is zero for every part in every month."]


def test_many_parts_share_one_warning():
    codes = [f"p{number}" for number in range(50)]
    plant = tiny_plant({code: [1] for code in codes}, times={code: {} for code in codes})
    assert doubts(look_up(plant)) == [
        "No routing for p0, p1, p2, p3, p4 and 45 more: planned as needing no machine hours."
    ]


def test_rough_load_takes_the_quickest_route_that_uses_a_machine():
    routes = [
        {"part": "axle", "route": "bought"},
        {"part": "axle", "route": "quick", "machine": "Mill", "hours_per_unit": 0.5},
    ]
    plant = tiny_plant(DEMAND, machines={"Lathe": {}, "Mill": {}}, routing=routes)
    assert rough_load(look_up(plant)).tolist() == [[0, 0], [25, 30]]


@pytest.mark.parametrize(("routes", "doubted"), [("10 20", True), ("OP10 OP20", True), ("old new", False)])
def test_operation_numbers_are_not_quietly_taken_for_alternatives(routes, doubted):
    steps = [
        {"part": "axle", "route": route, "machine": machine, "hours_per_unit": 1}
        for route, machine in zip(routes.split(), ("Lathe", "Mill"), strict=True)
    ]
    plant = tiny_plant(DEMAND, machines={"Lathe": {}, "Mill": {}}, times={"axle": {}}, routing=steps)
    assert ["operation numbers" in doubt for doubt in doubts(look_up(plant))] == [True] * doubted
