"""The Python interface. Its names are released, so these lists may grow but never shrink."""

import json

import numpy as np
import pytest

import prodplan
import prodplan.engine
from tests.plants import tiny_plant

MONTHS, TIERS = ["Jan", "Feb"], ["saturday", "night", "sunday"]
COSTS = ["holding", "overtime", "production", "late", "lost_sales", "below_safety", "setup", "change"]
MACHINE_COLUMNS = ["load", "regular", *TIERS, "extra_hours", "hour_value", "setup", "hours_to_find"]
NO_SATURDAYS = [{"field": "saturday_limit", "set": 0}]

PLANT = tiny_plant(
    {"Gear": [95, 115], "Shaft": [0, 2.5]},
    machines={"Lathe": {"saturday_limit": 8, "saturday_cost": 3}},
    routing=[{"part": "Shaft", "route": "bought", "extra_cost": 2}],
)
SHORT = tiny_plant({"Gear": [120, 90]})
INFEASIBLE = tiny_plant({"Gear": [1, 1]}, parts={"Gear": {"min_production": 110}})


@pytest.mark.parametrize(
    ("package", "names"),
    [
        (
            prodplan,
            "CalendarMonth Change Comparison Machine MachineMonth Operation Part PartMonth Plan "
            "PlanningError Plant PlantError Scenario Settings plan read_plant whatif "
            "Component Review init review roll",
        ),
        (prodplan.engine, "Basis BlockLP Options Progress Result Status TooLargeError solve solve_in_order"),
    ],
    ids=["prodplan", "engine"],
)
def test_the_exported_names(package, names):
    assert set(names.split()) <= set(package.__all__) <= set(dir(package))
    assert [getattr(package, name).__name__ for name in package.__all__] == package.__all__
    assert not hasattr(package, "no_such_name")


def test_the_engines_statuses_are_their_words():
    words = ["optimal", "infeasible", "unbounded", "time_limit", "iteration_limit", "numerical_trouble"]
    assert [prodplan.engine.Status[word.upper()] for word in words] == words


def test_a_plans_figures():
    plan = prodplan.plan(PLANT, fractional=True)
    assert (plan.status, plan.objective, plan.bound, list(plan.months)) == ("optimal", 42, 42, MONTHS)
    assert plan.costs == dict.fromkeys(COSTS, 0) | {"holding": 7, "overtime": 30, "production": 5}
    assert plan.shortage == {"late": 0, "below_target": 0, "extra_hours": 0}
    assert set(plan.solver) >= {"seconds", "iterations"}
    assert repr(plan) == "Plan(status='optimal', objective=42.0)"


def test_a_plans_frames():
    plan = prodplan.plan(PLANT, fractional=True)
    for frame in (plan.make, plan.stock, plan.late, plan.lost):
        assert (frame.index.name, list(frame.index)) == ("part", ["Gear", "Shaft"])
        assert (frame.columns.name, list(frame.columns)) == ("month", MONTHS)
    assert plan.make.to_numpy().tolist() == [[102, 108], [0, 2.5]]
    assert plan.stock.to_numpy().tolist() == [[7, 0], [0, 0]]
    assert plan.routes.index.names == ["part", "route"]
    assert plan.routes["Feb"].to_dict() == {
        ("Gear", "main"): 108,
        ("Shaft", "main"): 0,
        ("Shaft", "bought"): 2.5,
    }
    assert plan.machines.index.names == ["machine", "month"]
    assert plan.machines.loc[("Lathe", "Feb"), MACHINE_COLUMNS].tolist() == [108, 100, 8, 0, 0, 0, 4, 0, 0]


def test_units_are_whole_by_default():
    plan = prodplan.plan(PLANT)
    assert (plan.make.loc["Shaft", "Feb"], plan.stock.loc["Shaft", "Feb"]) == (3, 0.5)
    assert (plan.objective, plan.bound) == (43.5, 42)


def test_editing_a_frame_leaves_the_plan_alone():
    plan = prodplan.plan(PLANT)
    before = plan.to_dict()
    for frame in (plan.make, plan.routes, plan.stock, plan.machines):
        frame.iloc[:, :] = -1.0
    assert plan.to_dict() == before


def test_a_short_plan_shows_what_is_late_and_no_hour_value():
    plan = prodplan.plan(SHORT)
    assert (plan.status, plan.late.loc["Gear"].tolist()) == ("short", [20, 10])
    assert plan.machines["extra_hours"].tolist() == [20, 0]
    assert plan.machines["hour_value"].isna().all()


def test_dropped_demand_is_listed():
    plan = prodplan.plan(tiny_plant({"Gear": [120, 90]}, parts={"Gear": {"lost_sale_cost": 5}}))
    assert (plan.status, plan.lost.loc["Gear"].tolist(), plan.costs["lost_sales"]) == (
        "optimal",
        [20, 0],
        100,
    )


def test_an_infeasible_plant_has_only_its_missing_hours():
    plan = prodplan.plan(INFEASIBLE)
    assert (plan.status, plan.objective, plan.bound, plan.costs) == ("infeasible", None, None, None)
    assert {frame.shape for frame in (plan.make, plan.routes, plan.stock, plan.late, plan.lost)} == {(0, 2)}
    assert plan.machines["extra_hours"].tolist() == [10, 10]
    assert plan.machines["load"].isna().all()


@pytest.mark.parametrize("plant", [PLANT, SHORT, INFEASIBLE], ids=["optimal", "short", "infeasible"])
def test_the_document_is_strict_json_and_agrees_with_the_frames(plant):
    plan = prodplan.plan(plant)
    document = json.loads(json.dumps(plan.to_dict(), allow_nan=False))
    for name in ("status", "objective", "bound", "costs", "shortage", "solver"):
        assert document[name] == getattr(plan, name)
    assert (document["months"], document["warnings"]) == (MONTHS, list(plan.warnings))
    for column in MACHINE_COLUMNS:
        expected = document["machines"]["Lathe"][column] or [np.nan] * 2
        np.testing.assert_array_equal(plan.machines[column], expected, column)


def test_a_plan_and_a_comparison_are_saved_with_their_pages(tmp_path):
    paths = prodplan.plan(PLANT).save(tmp_path / "a.xlsx")
    paths += prodplan.whatif(PLANT, {"none": NO_SATURDAYS}).save(str(tmp_path / "b.xlsx"), schedules=True)
    assert [path.name for path in paths] == ["a.xlsx", "a.html", "b.xlsx", "b.html"]
    assert set(tmp_path.iterdir()) == set(paths)


def test_a_comparisons_frames():
    firm = [{"field": "min_production", "part": "Gear", "set": 200}]
    comparison = prodplan.whatif(PLANT, {"none": NO_SATURDAYS, "firm": firm}, fractional=True)
    table = comparison.table
    assert table["status"].to_dict() == {"base": "optimal", "none": "short", "firm": "infeasible"}
    assert set(table.columns) >= {
        *("status", "objective", "bound", "late", "below_target", "extra_hours"),
        *(f"{kind}_cost" for kind in COSTS),
        *(f"{tier}_hours" for tier in TIERS),
    }
    np.testing.assert_array_equal(table[["saturday_hours", "late"]], [[10, 0], [0, 1000], [np.nan, np.nan]])
    assert comparison.plans["none"].late.loc["Gear"].tolist() == [0, 10]
    assert comparison.least_share == pytest.approx(10 / 16)
    assert set(comparison.tradeoff.columns) >= {"share", "cost", "overtime_hours"}
    best = {"machine": "Lathe", "month": "Feb", "tier": "saturday", "limit": 8, "aim": "cost"}
    assert comparison.requests.iloc[0][list(best)].to_dict() == best
    assert set(comparison.requests.columns) >= {"saving_per_hour", "holds_for_hours"}
    document = json.loads(json.dumps(comparison.to_dict(), allow_nan=False))
    assert [scenario["name"] for scenario in document["scenarios"]] == list(table.index)


@pytest.mark.parametrize(
    "scenarios",
    [
        {"none": NO_SATURDAYS},
        {"none": iter(NO_SATURDAYS)},
        [{"name": "none", "changes": NO_SATURDAYS}],
        [prodplan.Scenario(name="none", changes=[prodplan.Change(field="saturday_limit", set=0)])],
    ],
)
def test_scenarios_may_be_given_in_any_form(scenarios):
    assert prodplan.whatif(PLANT, scenarios).table["status"].to_dict() == {"base": "optimal", "none": "short"}


def test_without_scenarios_the_plants_own_are_run_or_else_the_standard_set():
    own = prodplan.Plant(**dict(PLANT) | {"scenarios": [{"name": "none", "changes": NO_SATURDAYS}]})
    assert list(prodplan.whatif(own).plans) == ["base", "none"]
    standard = prodplan.whatif(PLANT)
    assert standard.table["status"].to_dict() == {
        "base": "optimal",
        "no Sundays": "optimal",
        "Saturdays only": "optimal",
        "no overtime": "short",
        "half the overtime": "short",
        "1.5 times the overtime": "optimal",
        "unlimited overtime": "optimal",
    }
    assert standard.warnings == ()


def test_a_scenario_may_be_called_base():
    table = prodplan.whatif(PLANT, {"base": NO_SATURDAYS}).table
    assert table["status"].to_dict() == {"base plan": "optimal", "base": "short"}


def test_a_change_with_no_effect_gets_a_warning():
    (warning,) = prodplan.whatif(PLANT, {"idle": [{"field": "sunday_limit", "scale": 2}]}).warnings
    assert "no effect: sunday_limit times 2" in warning


@pytest.mark.parametrize(
    ("scenarios", "complaint"),
    [
        ({"both": [{"field": "demand", "set": 1, "add": 1}]}, "exactly one of set, add and scale"),
        ({"negative": [{"field": "demand", "scale": -1}]}, "scale"),
        ([{"name": "twin", "changes": NO_SATURDAYS}] * 2, "Two scenarios are named"),
    ],
)
def test_faulty_scenarios_are_refused(scenarios, complaint):
    with pytest.raises(prodplan.PlantError, match=complaint):
        prodplan.whatif(PLANT, scenarios)


@pytest.mark.parametrize("function", [prodplan.plan, prodplan.whatif])
def test_a_path_in_place_of_a_plant_points_to_read_plant(function):
    with pytest.raises(TypeError, match="read_plant"):
        function("plant.xlsx")


def test_unknown_blocks_are_refused():
    with pytest.raises(ValueError, match="blocks must be one of auto, parts, months"):
        prodplan.plan(PLANT, blocks="weeks")


def test_what_lots_and_components_add_to_a_plan():
    plant = tiny_plant(
        {"Pump": [10, 10], "Seal": [0, 0]},
        routing=[{"part": "Pump", "machine": "Lathe", "setup_hours": 3}],
        components=[{"part": "Pump", "component": "Seal", "quantity": 2}],
    )
    plan = prodplan.plan(plant, effort="quick", time_limit=60, solver="ggub")
    assert (plan.used.loc["Seal"].tolist(), plan.machines["setup"].tolist()) == ([20, 20], [3, 3])
    assert (plan.gap, plan.alerts, plan.solver["name"]) == (None, (), "ggub")


def test_init_and_roll_write_new_files_only(tmp_path):
    path = prodplan.init(tmp_path / "plant.xlsx")
    plan = prodplan.plan(plant := prodplan.read_plant(path), fractional=True)
    for name, source in (("kept.xlsx", path), ("clean.xlsx", plant)):
        after = prodplan.roll(source, plan, tmp_path / name)
        assert prodplan.read_plant(tmp_path / name).demand == after.demand == prodplan.roll(path, plan).demand
        with pytest.raises(ValueError, match="already exists"):
            prodplan.roll(source, plan, tmp_path / name)
    with pytest.raises(ValueError, match="already exists"):
        prodplan.init(path, blank=True)


@pytest.mark.parametrize("arguments", [{"freeze": 1}, {"effort": "hard"}, {"time_limit": -1}])
def test_wrong_options_are_refused(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        prodplan.plan(PLANT, **arguments)


def test_an_infeasible_plan_is_no_schedule():
    with pytest.raises(prodplan.PlantError, match="infeasible"):
        prodplan.review(INFEASIBLE, prodplan.plan(INFEASIBLE))
