"""What the reports say of set-ups, lots and shifts."""

from dataclasses import replace

import pytest

from prodplan.planning.model.terms import Terms
from prodplan.planning.planner import plan_plant
from prodplan.plant.look_up import look_up
from prodplan.report.document import plan_document
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.findings import how_near_the_best, verdict
from prodplan.report.study.comparison import reading
from prodplan.report.warnings import figure_notices, plan_notices
from tests.plants import tiny_plant
from tests.report.examples import rows_of, sentence, table_of

SHIFTS = {"Lathe": {"saturday_limit": 24, "saturday_cost": 2, "overtime_step": 8}}


def gears(demand, setup_hours=0, machines=None, **columns):
    setup = [{"part": "Gear", "machine": "Lathe", "setup_hours": setup_hours}] if setup_hours else []
    return tiny_plant({"Gear": demand}, parts={"Gear": columns}, machines=machines, routing=setup)


def content_of(plant, **options):
    return PlanContent(plan_plant(plant, **options))


def with_floors(outcome, floor, whole_floor, **facts):
    """As if the search had proven no more than this of the first aim."""
    aim, search = outcome.schedule.first_aim, outcome.search
    floors = {
        "floors": search.floors | {aim: floor},
        "whole_floors": search.whole_floors | {aim: whole_floor},
    }
    return replace(outcome, search=replace(search, **floors, **facts))


@pytest.mark.parametrize(
    ("plant", "reason", "without_it"),
    [
        (gears([40, 30], setup_cost=50), "It is made early to save a set-up in Feb.", gears([40, 30])),
        (gears([40, 30], min_lot=70), "It fills up the run to its min_lot of 70.", gears([40, 30])),
        (gears([60, 10], min_lot=50), "Making it in Feb would leave a run under min_lot.", gears([60, 10])),
        (
            gears([40, 20], lot_multiple=30),
            "It fills up the run to a multiple of 30 (lot_multiple).",
            gears([40, 20]),
        ),
        (
            gears([0, 105], machines={"Lathe": SHIFTS["Lathe"] | {"saturday_cost": 0.9}}),
            "Making it in Feb would take another whole shift of Saturday overtime on Lathe.",
            gears([0, 105], machines={"Lathe": {"saturday_limit": 24, "saturday_cost": 0.9}}),
        ),
        (gears([10, 95], setup_hours=10), "Lathe is full in Feb.", gears([10, 95])),
    ],
)
def test_an_early_lot_has_its_cause_and_is_gone_without_it(plant, reason, without_it):
    assert [row["Why"] for row in rows_of(table_of(content_of(plant).details, "Built ahead"))] == [reason]
    assert not plan_plant(without_it).schedule.stock.any()


def test_set_ups_are_in_the_costs_and_the_tables():
    content = content_of(gears([80, 70], setup_hours=5, setup_cost=20))
    assert content.summary.findings[0] == "Total cost 40.00: set-ups 40.00."
    assert rows_of(table_of(content.details, "Set-ups")) == [
        {"Part": "Gear", "Runs": "2", "Smallest run": "70", "Set-up hours": "10.0", "Set-up cost": "40.00"}
    ]
    assert [row["Of which set-up"] for row in rows_of(content.summary.tables[1])] == ["5.0", "5.0"]


def test_a_shift_is_booked_whole_and_shows_what_of_it_is_worked():
    (row,) = rows_of(table_of(content_of(gears([105], machines=SHIFTS)).details, "Overtime"))
    assert (row["Overtime"], row["Of which worked"], row["Cost"]) == ("8.0", "5.0", "16.00")


CONFLICTS = [
    ({"min_lot": 80, "max_production": 50}, "at least 80 units (min_lot), and max_production allows 50"),
    (
        {"min_lot": 80, "max_stock": 20},
        "at least 80 units (min_lot), and that does not fit under the max_stock of 20",
    ),
    (
        {"lot_multiple": 80, "max_stock": 20},
        "(lot_multiple), and that does not fit under the max_stock of 20",
    ),
    ({"setup_hours": 120}, "the set-up takes 120 h on Lathe, which has 100 h"),
    (
        {"setup_hours": 30, "min_lot": 80},
        "the least run with its set-up takes 110 h on Lathe, which has 100 h",
    ),
]


@pytest.mark.parametrize("firm", [0, 10])
@pytest.mark.parametrize(("columns", "cause"), CONFLICTS)
def test_a_run_that_cannot_fit_is_named_with_its_cause_before_and_after_planning(columns, cause, firm):
    plant = gears([10, 10], min_production=firm, **columns)
    content = content_of(plant)
    for texts in (
        figure_notices(Terms.of(look_up(plant))),
        [*content.summary.actions, *content.summary.warnings],
        plan_document(content.outcome)["warnings"],
    ):
        assert any("Gear" in text and cause in text for text in texts)


def test_a_lot_that_only_the_stock_left_by_earlier_lots_keeps_out_is_named_too():
    plant = gears([90, 50], lot_multiple=100, max_stock=20)
    assert figure_notices(Terms.of(look_up(plant))) == []
    (cause,) = [text for text in content_of(plant).summary.actions if "hours" in text]
    assert "does not fit under the max_stock of 20 in Feb. Raise max_stock, or lower lot_multiple." in cause
    assert not plan_plant(gears([90, 50], lot_multiple=100, max_stock=60)).schedule.is_short


def test_a_firm_quantity_that_is_off_its_multiple_is_told_of():
    (notice,) = plan_notices(plan_plant(gears([25], fixed_production=25, lot_multiple=10)))
    assert notice.startswith("The plan has runs that are no multiple of lot_multiple for Gear in Jan")


@pytest.mark.parametrize(
    ("floors", "ending"),
    [
        ((99.5, 99.5), "the gap to the best is at most 0.50 (0.5%)."),
        ((80, 100), "(25%). That is proven unavoidable: no plan in whole units and lots is better."),
        ((80, 99.5), "unavoidable: the plan is within 0.5% of the best possible in whole units and lots."),
        ((80, 80), "(25%). It is not proven that the gap is unavoidable. --effort thorough looks longer."),
    ],
)
def test_a_wide_gap_is_said_to_be_unavoidable_only_as_far_as_that_is_proven(floors, ending):
    outcome = with_floors(plan_plant(gears([40], setup_cost=100)), *floors)
    assert how_near_the_best(outcome, outcome.schedule).endswith(ending)


def test_a_short_plan_says_whether_it_is_proven_that_nothing_fits():
    proven = plan_plant(gears([95], setup_hours=10))
    assert how_near_the_best(proven, proven.schedule).startswith("It is proven that no plan meets everything")
    only_not_found = with_floors(proven, 0, 0)
    assert verdict(only_not_found, proven.schedule)[1].startswith("Short: no plan was found")
    assert how_near_the_best(only_not_found, proven.schedule).startswith("It is not proven")


def test_a_time_limit_that_ended_the_search_and_the_part_of_highs_are_told_of():
    outcome = with_floors(plan_plant(gears([40], setup_cost=100)), 80, 80, timed_out=True, used_highs=True)
    summary = PlanContent(outcome).summary
    assert "time limit ended the search" in sentence(summary.findings, "No plan")
    assert "time limit ended the search" in plan_document(outcome)["warnings"][0]
    assert "(solver: GGUB, with HiGHS for whole numbers)" in summary.findings[-1]


@pytest.mark.parametrize(("floor", "ending"), [(99, "(2%), within the gap"), (101, "(2%)")])
def test_a_difference_that_the_bounds_do_not_prove_is_within_the_gap(floor, ending):
    base, dearer = (plan_plant(gears([40], setup_cost=cost)) for cost in (100, 102))
    assert reading(base, with_floors(dearer, floor, floor)) == f"Costs 2.00 more {ending}"


def test_the_value_of_an_hour_is_said_to_assume_the_same_runs():
    content = content_of(gears([10, 95], setup_hours=10))
    assert "with the same runs" in sentence(content.summary.actions, "Free up")
    assert "same runs" in table_of(content.details, "Bottlenecks").caption


def test_the_hours_to_find_say_how_they_count_with_steps_a_total_and_several_machines():
    machines = {"Lathe": SHIFTS["Lathe"] | {"machine_count": 2}}
    plant = tiny_plant({"Gear": [221]}, machines=machines, settings={"total_overtime_limit": 20})
    assert content_of(plant).summary.actions[0] == (
        "Find 5 h on Lathe in Jan, beyond all its limits, to cure the shortage. On Machines by month, that "
        "is a regular_hours of 102.5. These hours are enough, and may be more than is needed. "
        "The hours to find are for all identical machines together, and "
        "regular_hours for each. As overtime, they count only in whole steps of overtime_step and within "
        "total_overtime_limit."
    )


def test_what_the_hours_leave_short_is_put_down_to_the_lot_of_a_component():
    plant = tiny_plant(
        {"Pump": [130, 10], "Seal": [0, 0]},
        parts={"Pump": {"max_stock": 0}, "Seal": {"lot_multiple": 130, "max_stock": 20}},
        times={"Seal": {}},
        components=[{"part": "Pump", "component": "Seal", "quantity": 1}],
    )
    find, cause, *_ = content_of(plant).summary.actions
    assert "to cure all that hours can" in find
    assert cause.startswith("More hours cannot cure all the shortage of Pump. It waits for Seal: a run takes")
