import pytest

from prodplan.planning.model.terms import Terms
from prodplan.planning.planner import plan_plant
from prodplan.plant.look_up import look_up
from prodplan.report.warnings import figure_notices, plan_alerts, plan_notices, plan_warnings
from tests.plants import random_plant, tiny_plant

AT_FULL_VALUE = {"holding_cost": None}
WEIGHTED_SATURDAYS = {"Lathe": {"saturday_limit": 10}}


def before(demand=None, **sheets):
    return figure_notices(Terms.of(look_up(tiny_plant(demand or {"A": [10, 10]}, **sheets))))


def after(demand, **sheets):
    return plan_notices(plan_plant(tiny_plant(demand, **sheets)))


@pytest.mark.parametrize("money", [True, False])
def test_a_plain_plant_in_money_or_in_weights_gets_none(money):
    assert figure_notices(Terms.of(look_up(random_plant(0, money=money)))) == []


def test_a_unit_worth_little_beside_its_hours():
    (notice,) = before(parts={"A": AT_FULL_VALUE | {"unit_cost": 3}}, machines=WEIGHTED_SATURDAYS)
    assert "unit_cost of A is not much more than 2.5 times" in notice


def test_a_cheap_unit_is_harmless_without_overtime():
    assert before(parts={"A": AT_FULL_VALUE | {"unit_cost": 3}}) == []


@pytest.mark.parametrize(
    ("sheets", "missing"),
    [
        ({"machines": WEIGHTED_SATURDAYS}, "give saturday_cost for Lathe."),
        (
            {"parts": {"A": AT_FULL_VALUE}, "machines": {"Lathe": {"night_limit": 5, "night_cost": 40}}},
            "give holding_rate or holding_cost for A.",
        ),
        ({"parts": {"A": AT_FULL_VALUE | {"late_cost": 4}}}, "give holding_rate or holding_cost for A."),
    ],
)
def test_money_mixed_with_weights_says_what_is_missing(sheets, missing):
    (notice,) = before(**sheets)
    assert notice.endswith(missing)


def test_a_cap_that_gives_way_says_where_and_by_how_much():
    (notice,) = before(parts={"A": {"opening_stock": 37, "max_stock": 20}})
    assert notice.startswith("max_stock gives way by up to 7 units for A in Jan:")


@pytest.mark.parametrize("price", ["late_cost", "lost_sale_cost"])
def test_a_priced_part_with_an_unpriced_safety_stock(price):
    columns = {price: 5, "safety_stock": 3}
    (notice,) = before(parts={"A": columns})
    assert "below_safety_cost" in notice
    assert before(parts={"A": columns | {"below_safety_cost": 1}}) == []


def test_many_parts_share_one_notice():
    demand = {f"P{number}": [1] for number in range(30)}
    (notice,) = before(demand, settings={"opening_stock": 9, "max_stock": 2})
    assert "P0, P1, P2, P3 and 26 more" in notice


@pytest.mark.parametrize("price", ["late_cost", "lost_sale_cost"])
def test_a_priced_part_gives_way_to_an_unpriced_one(price):
    (notice,) = after({"Priced": [60, 1], "Plain": [70, 1]}, parts={"Priced": {price: 500}})
    assert notice.startswith("Demand for Priced is late or unsold")
    assert "take hours on Lathe" in notice


def test_no_notice_when_every_part_on_the_machine_has_a_price():
    assert after({"A": [60, 1], "B": [70, 1]}, settings={"late_cost": 5}) == []


def test_no_notice_when_the_machine_is_not_what_holds_the_part_back():
    assert after({"A": [60, 0], "B": [10, 1]}, parts={"A": {"late_cost": 5, "max_production": 30}}) == []


@pytest.mark.parametrize(("demand", "is_alert"), [([10, 10], False), ([100, 105], True)])
def test_money_mixed_with_weights_is_an_alert_once_the_plan_trades_one_for_the_other(demand, is_alert):
    outcome = plan_plant(tiny_plant({"A": demand}, machines=WEIGHTED_SATURDAYS))
    assert (len(plan_alerts(outcome)), len(plan_notices(outcome))) == (is_alert, not is_alert)


@pytest.mark.parametrize(
    ("priority", "demand", "is_told"), [(1, 60, True), (1, 40, False), (None, 60, False)]
)
def test_a_shortage_of_a_part_whose_priority_was_typed_as_one_says_that_it_is_the_lowest(
    priority, demand, is_told
):
    plant = tiny_plant(
        {"A": [demand], "B": [demand]}, parts={"A": {"priority": priority}, "B": {"priority": 2}}
    )
    assert (
        any("short of A, with a priority of 1" in text for text in plan_warnings(plan_plant(plant)))
        == is_told
    )


@pytest.mark.parametrize(
    "kind", [{}, {"money": False}, {"rich": True}, {"bill": "families", "factory": True}]
)
@pytest.mark.parametrize("load", [0.9, 1.5])
def test_a_clean_plant_has_no_alert(load, kind):
    assert plan_alerts(plan_plant(random_plant(0, load=load, **kind), fractional=True)) == []
