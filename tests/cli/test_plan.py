import json
from pathlib import Path

import pytest

from tests.report.examples import fitting_plant, infeasible_plant, short_plant


def document(result):
    return json.loads(result.stdout, parse_constant=pytest.fail)


def test_a_plan_is_summed_up_and_saved_under_reports(run, files):
    result = run("plan plant.xlsx", fitting_plant())
    assert result.exit_code == 0
    assert "Total cost 90.00" in result.stdout
    assert files() == ["plant.xlsx", "reports/plant-plan.html", "reports/plant-plan.xlsx"]


@pytest.mark.parametrize("blocks", ["auto", "parts", "months"])
def test_json_is_alone_on_standard_output(run, files, blocks):
    result = run(f"plan plant.xlsx --json -o out.xlsx --blocks {blocks}", fitting_plant())
    plan = document(result)
    assert plan.pop("solver").keys() == {"seconds", "iterations", "name"}
    assert plan.pop("baseline") == {"objective": 250, "extra_hours": 30}
    assert plan.pop("search").keys() == {"room_to_improve", "proven_short", "timed_out", "used_highs"}
    assert plan["machines"]["Lathe"].pop("hours_to_find") == [0, 0]
    none = [0, 0]
    hours = {"load": [100, 110], "regular": [100, 100], "saturday": [0, 10], "night": none, "sunday": none}
    assert plan == {
        "status": "optimal",
        "objective": 90,
        "bound": pytest.approx(90),
        "gap": pytest.approx(0),
        "months": ["Jan", "Feb"],
        "costs": {
            "holding": 40,
            "overtime": 50,
            "production": 0,
            "late": 0,
            "lost_sales": 0,
            "below_safety": 0,
            "setup": 0,
            "change": 0,
        },
        "shortage": {"late": 0, "below_target": 0, "extra_hours": 0},
        "parts": {
            "Gear": {
                "make": [100, 110],
                "routes": {"main": [100, 110]},
                "stock": [40, 0],
                "late": none,
                "lost": none,
                "used": none,
            }
        },
        "machines": {
            "Lathe": hours | {"setup": none, "extra_hours": none, "hour_value": pytest.approx([4, 5])}
        },
        "alerts": [],
        "warnings": [],
    }
    assert "The plan fits" in result.stderr
    assert files() == ["out.html", "out.xlsx", "plant.xlsx"]


def test_a_short_plan_is_exit_3_with_no_hour_values(run):
    result = run("plan plant.xlsx --json", short_plant())
    plan = document(result)
    assert (result.exit_code, plan["status"]) == (3, "short")
    assert plan["shortage"] == pytest.approx({"late": 1000, "below_target": 0, "extra_hours": 10})
    assert plan["machines"]["Lathe"]["hour_value"] is None


def test_an_infeasible_plant_is_exit_4_with_only_its_extra_hours(run):
    result = run("plan plant.xlsx --json", infeasible_plant())
    plan = document(result)
    assert (result.exit_code, plan["status"]) == (4, "infeasible")
    assert [plan[key] for key in ("objective", "bound", "costs", "parts")] == [None] * 4
    assert plan["machines"]["Lathe"]["extra_hours"] == pytest.approx([10])


def test_fractions_are_made_only_when_asked_for(run):
    plant = fitting_plant().model_copy(update={"demand": {"Gear": (10.5, 0)}})
    made = [
        document(run(f"plan plant.xlsx --json {flag}", plant))["parts"]["Gear"]["make"]
        for flag in ("", "--fractional")
    ]
    assert made == [[11, 0], [10.5, 0]]


def test_a_result_that_is_open_in_excel_is_saved_under_a_new_name(run):
    run("plan plant.xlsx -o out.xlsx", fitting_plant())
    Path("~$out.xlsx").touch()
    result = run("plan plant.xlsx -o out.xlsx")
    assert "out.xlsx is open in another program" in result.stdout
    assert "Saved out-2.xlsx" in result.stdout
