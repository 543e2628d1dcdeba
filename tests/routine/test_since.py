import shutil
from pathlib import Path

import pandas as pd
import pytest

import prodplan
from tests.plants import random_plant, tiny_plant
from tests.released.record import FILES
from tests.routine.sheets import SATURDAYS, document, rows_of, said, write_sheets


def earlier(months=("Jan", "Feb"), **parts):
    return pd.DataFrame.from_dict(parts, orient="index", columns=list(months)).rename_axis("part")


def write_earlier(*rows):
    write_sheets("old.xlsx", Schedule=[["part", "Jan", "Feb"], *rows])


@pytest.mark.seeds(6)
def test_the_same_plant_gives_the_same_plan_again(seed):
    is_whole = seed < 2
    plant = random_plant(seed, parts=5 if is_whole else 12, rich=seed % 2, load=0.7 + 0.15 * seed)
    first = prodplan.plan(plant, fractional=not is_whole, effort="quick")
    again = prodplan.plan(plant, fractional=not is_whole, effort="quick", since=first)
    assert (again.changes, again.objective) == ({"parts": 0, "units": 0}, pytest.approx(first.objective))


def test_runs_stay_where_they_were_unless_moving_them_saves():
    plant = tiny_plant({"Gear": [10, 10, 10]}, parts={"Gear": {"setup_cost": 15}})
    for old, stays in (([20, 0, 10], True), ([10, 20, 0], True), ([10, 10, 10], False)):
        plan = prodplan.plan(plant, since=earlier(plant.months, Gear=old))
        assert (plan.objective, plan.make.loc["Gear"].tolist() == old) == (40, stays)


@pytest.mark.parametrize("gear", [0, 7, 20])
def test_of_equally_good_plans_the_nearest_is_chosen(gear):
    old = earlier(Gear=[40 + gear, 60 - gear], Pin=[60 - gear, 40 + gear])
    plan = prodplan.plan(tiny_plant({"Gear": [40, 60], "Pin": [40, 60]}), since=old)
    assert plan.make.to_numpy().tolist() == old.to_numpy().tolist()


@pytest.mark.parametrize(("price", "make", "charged"), [(0.4, [10, 30], 8), (0.6, [20, 20], 0)])
def test_a_change_is_made_only_if_it_saves_more_than_its_cost(price, make, charged):
    plant = tiny_plant({"Gear": [10, 30]}, parts={"Gear": {"change_cost": price}})
    plan = prodplan.plan(plant, since=earlier(Gear=[20, 20]))
    assert (plan.make.loc["Gear"].tolist(), plan.costs["change"]) == (make, pytest.approx(charged))
    assert prodplan.plan(plant).changes is None


def test_changes_are_listed_by_value_and_what_is_new_or_gone_apart(run):
    plant = tiny_plant({"Gear": [10, 30], "Pin": [5, 5], "New": [1, 1]}, parts={"Pin": {"unit_cost": 2}})
    write_sheets("old.xlsx", Schedule=[["part", "Dec", "Jan"], ["pin", 1, 45], ["Gear", 2, 7], ["Old", 3, 3]])
    plan = document(run("plan plant.xlsx --since old.xlsx --json -o new.xlsx", plant))
    assert plan["changes"] == {"parts": 2, "units": 43}
    assert [
        plan["since"][f"{age}_{kind}"] for age in ("new", "vanished") for kind in ("parts", "months")
    ] == [["New"], ["Feb"], ["Old"], ["Dec"]]
    assert rows_of("new.xlsx", "Changes")[1:] == [
        ["Gear", "Jan", 7, 10, 3, 300],
        ["Pin", "Jan", 45, 5, -40, -80],
    ]
    assert "Changes" in Path("new.html").read_text(encoding="utf-8")


def test_a_freeze_that_makes_something_late_is_named_with_what_releasing_it_gains(run):
    write_earlier(["Gear", 60, 100])
    result = run(
        "plan plant.xlsx --since old.xlsx --freeze 1 --json",
        tiny_plant({"Gear": [60, 150]}, machines=SATURDAYS),
    )
    plan = document(result)
    assert (result.exit_code, plan["parts"]["Gear"]["make"]) == (3, [60, 120])
    assert "The freeze is the cause." in said(result)
    assert "all demand would be met on time, against 30 units late now, at a cost of 90.00" in said(result)
    assert (
        plan["since"]["without_freeze"]["objective"] == document(run("plan plant.xlsx --json"))["objective"]
    )


def test_a_freeze_that_does_not_fit_is_exit_4_and_is_named(run):
    write_earlier(["Gear", 130, 0])
    result = run("plan plant.xlsx --since old.xlsx --freeze 1", tiny_plant({"Gear": [60, 70]}))
    assert (result.exit_code, "No plan. The freeze is the cause." in said(result)) == (4, True)


@pytest.mark.parametrize(("frozen", "blamed"), [(100, False), (90, True)])
def test_a_freeze_is_blamed_only_for_what_it_adds_to_a_shortage(run, frozen, blamed):
    write_earlier(["Gear", frozen, 100])
    result = run("plan plant.xlsx --since old.xlsx --freeze 1", tiny_plant({"Gear": [50, 200]}))
    assert (result.exit_code, "freeze is the cause" in said(result)) == (3, blamed)
    assert ("cause of some of it" in said(result), "50 units late, against 60" in said(result)) == (
        blamed,
        blamed,
    )


def test_fixed_production_wins_over_the_freeze_and_the_freeze_over_other_bounds():
    plant = tiny_plant(
        {"Gear": [5, 5], "Pin": [5, 5], "New": [5, 5]},
        parts={"Pin": {"max_production": 6}},
        parts_by_month=[{"part": "Gear", "month": "Jan", "fixed_production": 7}],
    )
    plan = prodplan.plan(plant, since=earlier(Gear=[9, 1], Pin=[9, 1]), freeze=1)
    assert plan.make["Jan"].tolist() == [7, 9, 5]
    assert any("max_production: Pin in Jan" in alert for alert in plan.alerts)
    assert any("wins over the freeze for Gear in Jan" in warning for warning in plan.warnings)


def test_a_result_of_the_release_can_be_planned_from(run):
    for name in ("plant.xlsx", "plant-plan.xlsx"):
        shutil.copy(FILES / name, name)
    plan = document(run("plan plant.xlsx --since plant-plan.xlsx --freeze 4 --json"))
    assert (plan["changes"], plan["objective"]) == ({"parts": 0, "units": 0}, pytest.approx(13_969.05))


def test_the_earlier_plan_is_never_written_over(run, files):
    run("plan plant.xlsx", tiny_plant({"Gear": [5, 5]}))
    before = Path("reports/plant-plan.xlsx").read_bytes()
    assert run("plan plant.xlsx --since reports/plant-plan.xlsx").exit_code == 0
    assert run("plan plant.xlsx --since reports/plant-plan.xlsx -o reports/plant-plan.xlsx").exit_code == 2
    assert (Path("reports/plant-plan.xlsx").read_bytes(), "reports/plant-plan-2.xlsx" in files()) == (
        before,
        True,
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--freeze 1", "--since"),
        ("--since old.xlsx --freeze -1", "--freeze"),
        ("--since old.xlsx --freeze 3", "does not cover Mar, so the freeze can be 2 at most"),
        ("--since missing.xlsx", "no such file"),
        ("--since plant.xlsx", "no Schedule sheet"),
    ],
)
def test_wrong_flags_are_exit_2_and_write_nothing(run, files, flags, message):
    write_earlier(["Gear", 5, 5])
    result = run(f"plan plant.xlsx {flags}", tiny_plant({"Gear": [5, 5, 5]}))
    assert (result.exit_code, files(), message in said(result)) == (2, ["old.xlsx", "plant.xlsx"], True)
