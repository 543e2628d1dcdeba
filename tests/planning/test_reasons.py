import numpy as np
import pytest

from prodplan.planning.explain.reasons import Cause, built_ahead
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.planner import plan_plant
from prodplan.report.plan.causes import early_reasons
from tests.plants import random_plant, tiny_plant


def lots(plant, **options):
    """Each early lot as (part, month made, month needed, quantity, reason)."""
    outcome = plan_plant(plant, **options)
    found = built_ahead(outcome)
    reasons = early_reasons(outcome.figures, found)
    months = [*plant.months, None]
    return [
        (outcome.figures.parts[part], months[month], months[for_month], pytest.approx(quantity), reason)
        for part, month, for_month, quantity, reason in zip(
            found.part, found.month, found.for_month, found.quantity, reasons, strict=True
        )
    ]


def in_month(month, **columns):
    return [{"part": "A", "month": month, **columns}]


def test_nothing_is_ahead_when_each_month_makes_its_own():
    assert lots(tiny_plant({"A": [50, 60, 70]})) == []


def test_a_full_machine_is_named_with_the_month_that_the_units_are_for():
    assert lots(tiny_plant({"A": [0, 80, 150]})) == [
        ("A", "Jan", "Feb", 30, "The cause is the peak in Mar: work for it fills Lathe in Feb."),
        ("A", "Feb", "Mar", 50, "Lathe is full in Mar."),
    ]


def test_only_the_full_machine_of_a_route_is_blamed():
    plant = tiny_plant(
        {"A": [0, 80]},
        machines={"Saw": {}, "Mill": {}, "Drill": {}},
        times={"A": {"Saw": 1, "Mill": 2, "Drill": 1}},
    )
    assert lots(plant) == [("A", "Jan", "Feb", 30, "Mill is full in Feb.")]


def test_a_machine_with_no_room_for_a_whole_unit_is_full():
    assert lots(tiny_plant({"A": [0, 4]}, times={"A": {"Lathe": 30}})) == [
        ("A", "Jan", "Feb", 1, "Lathe is full in Feb.")
    ]


def test_a_shutdown_is_not_called_full():
    closed = [{"machine": "Lathe", "month": "Feb", "regular_hours": 0}]
    assert lots(tiny_plant({"A": [10, 20]}, machines_by_month=closed)) == [
        ("A", "Jan", "Feb", 20, "Lathe has no hours in Feb.")
    ]


def test_the_tier_that_was_avoided_is_named():
    overtime = {"saturday_limit": 10, "saturday_cost": 0.5, "night_limit": 50, "night_cost": 9}
    assert lots(tiny_plant({"A": [0, 130]}, machines={"Lathe": overtime})) == [
        ("A", "Jan", "Feb", 20, "Making it in Feb would take dearer night overtime on Lathe.")
    ]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (in_month("Jan", min_production=30), "min_production asks for this much in Jan."),
        (in_month("Feb", max_production=0), "max_production allows no more in Feb."),
        (
            in_month("Feb", production_cost=5),
            "It is cheaper to make in Jan than in Feb, even after holding it.",
        ),
    ],
)
def test_a_cause_in_the_part_itself(change, reason):
    assert lots(tiny_plant({"A": [10, 20]}, parts_by_month=change)) == [("A", "Jan", "Feb", 20, reason)]


def test_units_that_no_month_needs_have_no_month():
    plant = tiny_plant({"A": [10, 0]}, parts_by_month=in_month("Jan", min_production=25))
    assert lots(plant) == [("A", "Jan", None, 15, "min_production asks for this much in Jan.")]


@pytest.mark.parametrize("columns", [{"safety_stock": 15}, {"closing_stock": 15}, {"opening_stock": 25}])
def test_stock_that_is_asked_for_or_already_there_is_not_built_ahead(columns):
    assert lots(tiny_plant({"A": [10, 20]}, parts={"A": columns})) == []


def test_a_closing_stock_is_a_need_of_the_last_month():
    plant = tiny_plant({"A": [0, 90]}, parts={"A": {"closing_stock": 25}})
    assert lots(plant) == [("A", "Jan", "Feb", 15, "Lathe is full in Feb.")]


def test_the_remainder_of_a_fractional_demand_is_not_built_ahead():
    assert lots(tiny_plant({"A": [10.5, 20.25]})) == []


def test_an_infeasible_plant_has_nothing_to_explain():
    with pytest.raises(ValueError, match="infeasible"):
        lots(tiny_plant({"A": [10]}, parts={"A": {"min_production": 500}}))


@pytest.mark.parametrize("fractional", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_lots_account_for_all_the_stock_of_a_plain_plant(seed, fractional):
    outcome = plan_plant(
        random_plant(seed, load=0.97, money=seed % 2 == 0), fractional=fractional, effort="quick"
    )
    found = built_ahead(outcome)
    held = np.zeros_like(outcome.schedule.stock)
    for part, month, for_month, quantity in zip(
        found.part, found.month, found.for_month, found.quantity, strict=True
    ):
        held[part, month:for_month] += quantity
    assert held.any()
    np.testing.assert_allclose(held, outcome.schedule.stock, atol=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_making_a_little_of_a_lot_later_meets_the_obstacle_that_is_named(seed):
    plant = random_plant(seed, 20, load=1.0 + seed / 10, rich=True, money=seed % 2 == 0)
    outcome = plan_plant(plant, fractional=True)
    figures, schedule, found = outcome.figures, outcome.schedule, built_ahead(outcome)
    assert len(found)
    for lot in np.flatnonzero(found.for_month >= 0):
        part, month, due, machine = (
            found.part[lot],
            found.month[lot],
            found.for_month[lot],
            found.machine[lot],
        )
        routes = np.flatnonzero(figures.routes.part == part)
        moved = schedule.by_route.copy()
        moved[routes[moved[routes, month].argmax()], [month, due]] += [-1e-3, 1e-3]
        after = Schedule.of(outcome.terms, moved, schedule.lost)
        extra_cost = after.costs.total - schedule.costs.total
        confirmed = {
            Cause.MIN_PRODUCTION: after.make[part, month] < figures.min_production[part, month],
            Cause.MAX_PRODUCTION: after.make[part, due] > figures.max_production[part, due],
            Cause.CHEAPER_MONTH: after.costs.production - schedule.costs.production
            > schedule.costs.holding - after.costs.holding,
            Cause.FULL_MACHINE: after.load[machine, due] > figures.all_hours[machine, due],
            Cause.DEARER_OVERTIME: extra_cost > -1e-7
            and after.overtime[found.tier[lot], machine, due]
            > schedule.overtime[found.tier[lot], machine, due],
            Cause.EQUAL_COST: abs(extra_cost) < 1e-7,
        }
        assert confirmed[found.cause[lot]], Cause(found.cause[lot])


def test_a_month_crowded_by_its_own_need_is_not_put_down_to_a_later_one():
    assert lots(tiny_plant({"A": [0, 160, 110]}))[0] == ("A", "Jan", "Feb", 70, "Lathe is full in Feb.")


def test_the_chain_is_followed_to_the_peak_that_starts_it():
    plant = tiny_plant(
        {"A": [0, 102, 140, 130, 50]}, machines={"Lathe": {"night_limit": 50, "night_cost": 9}}
    )
    assert lots(plant)[0][-1] == (
        "The cause is the peak in Mar and Apr: work for it takes up Lathe in Feb, where more would need "
        "dearer night overtime."
    )


def test_a_shutdown_that_starts_the_chain_is_not_called_a_peak():
    closed = [{"machine": "Lathe", "month": "Mar", "regular_hours": 0}]
    assert "the stop in Mar" in lots(tiny_plant({"A": [0, 90, 50]}, machines_by_month=closed))[0][-1]


def test_starting_a_lead_time_before_the_need_is_not_building_ahead():
    assert lots(tiny_plant({"A": [0, 50, 60]}, parts={"A": {"lead_time": 1}})) == []
    assert lots(tiny_plant({"A": [0, 0, 130]}, parts={"A": {"lead_time": 1}})) == [
        ("A", "Jan", "Mar", 30, "Lathe is full in Feb.")
    ]


def test_a_total_of_overtime_that_is_used_up_is_named():
    plant = tiny_plant(
        {"A": [0, 130]},
        machines={"Lathe": {"night_limit": 50, "night_cost": 0.5}},
        settings={"total_overtime_limit": 10},
    )
    assert lots(plant) == [
        ("A", "Jan", "Feb", 20, "Lathe would need more overtime in Feb than total_overtime_limit leaves.")
    ]


def assembly(demand, **casting):
    """The pump is the cheaper of the two to hold."""
    return tiny_plant(
        {"Pump": demand, "Casting": [0] * len(demand)},
        parts={"Casting": {"holding_cost": 5} | casting},
        machines={"Lathe": {"regular_hours": 1000}, "Foundry": {}},
        times={"Casting": {"Foundry": 1}},
        components=[{"part": "Pump", "component": "Casting", "quantity": 1}],
    )


def test_what_a_parent_takes_is_not_built_ahead():
    assert lots(assembly([50, 60])) == []


def test_a_parent_that_is_early_for_its_component_names_the_machine_of_that():
    assert lots(assembly([0, 0, 130], lead_time=1)) == [
        ("Pump", "Feb", "Mar", 30, "It follows its component Casting. Foundry is full in Feb.")
    ]
    assert lots(assembly([0, 80, 150]))[0][-1] == (
        "It follows its component Casting. The cause is the peak in Mar: work for it fills Foundry in Feb."
    )


def test_a_parent_that_uses_up_a_component_on_hand_says_so():
    assert lots(assembly([0, 30], opening_stock=30)) == [
        ("Pump", "Jan", "Feb", 30, "It uses up Casting, which would otherwise wait in stock.")
    ]
