import json

import pytest

from prodplan.cli.scenario_flags import scenarios_from_flags
from prodplan.plant.scenario import Change, Scenario
from tests.report.examples import fitting_plant, read_sheets


def scenarios(run, flags, plant=None):
    result = run(f"whatif plant.xlsx --json {flags}", plant or fitting_plant())
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=pytest.fail)["scenarios"]


def test_set_add_and_scale_make_one_scenario_in_that_order(run, files):
    base, changed = scenarios(run, "--scale saturday_cost=2 --add saturday_cost=1 --set saturday_cost=3")
    assert changed["name"] == "saturday_cost = 3, saturday_cost + 1, saturday_cost × 2"
    assert (base["costs"]["overtime"], changed["costs"]["overtime"]) == (50, 80)
    assert changed.keys() >= {"name", "status", "objective", "bound", "costs", "shortage", "solver"}
    assert files() == ["plant.xlsx", "reports/plant-whatif.html", "reports/plant-whatif.xlsx"]


def test_a_sweep_makes_a_scenario_for_each_value_and_a_short_one_is_a_result(run):
    found = scenarios(run, "--sweep saturday_limit=0,unlimited --sweep-scale demand=0.5")[1:]
    assert [(scenario["name"], scenario["status"], scenario["objective"]) for scenario in found] == [
        ("saturday_limit = 0", "short", 40),
        ("saturday_limit = unlimited", "optimal", 90),
        ("demand × 0.5", "optimal", 0),
    ]


def test_each_name_narrows_the_figures_that_it_can_and_only_once():
    (scenario,) = scenarios_from_flags(
        fitting_plant(),
        together={"add": ["night_limit=8", "demand=-5"]},
        sweeps={},
        narrowing={"machine": ["Lathe", "Lathe"], "part": ["Gear"], "month": ["Feb"]},
    )
    assert scenario.changes == (
        Change(field="night_limit", machine="Lathe", month="Feb", add=8),
        Change(field="demand", part="Gear", month="Feb", add=-5),
    )


def test_with_no_flags_the_sheet_is_run_or_else_a_standard_set(run):
    own = Scenario(name="Slow month", changes=[Change(field="demand", scale=0.5)])
    with_sheet = fitting_plant().model_copy(update={"scenarios": (own,)})
    assert [scenario["name"] for scenario in scenarios(run, "", with_sheet)[1:]] == ["Slow month"]
    assert {scenario["status"] for scenario in scenarios(run, "")[1:]} == {"optimal", "short"}


def test_schedules_are_exported_when_asked_for(run):
    scenarios(run, "--set regular_hours=150 --schedules -o out.xlsx")
    exported = [rows[1][:4] for name, rows in read_sheets("out.xlsx").items() if name.startswith("Schedule")]
    assert exported == [["Gear", 100, 110, 210], ["Gear", 60, 150, 210]]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--set sunday_limt=0", "sunday_limit"),
        ("--set sunday_limit=0 --machine Lahte", "Lathe"),
        ("--scale demand=2 --part Gaer", "Gear"),
        ("--scale demand=2 --month Febuary", "Feb"),
        ("--set sunday_limit", "as in sunday_limit=0"),
        ("--sweep sunday_limit=1,,2", "as in sunday_limit=0"),
        ("--set sunday_limit=lots", "lots"),
        ("--machine Lathe", "--machine has no change to narrow"),
        ("--scale demand=2 --machine Lathe", "Narrow demand with --part or --month"),
        ("--add demand=10%", "use scale"),
    ],
)
def test_a_wrong_flag_is_exit_2_with_the_mend(run, files, flags, message):
    result = run(f"whatif plant.xlsx {flags}", fitting_plant())
    assert (result.exit_code, result.stdout, files()) == (2, "", ["plant.xlsx"])
    assert message in result.stderr
