from pathlib import Path

import pytest

from prodplan.api import steps
from prodplan.planning.options import PlanOptions
from prodplan.planning.study import review, scenarios
from tests.report.examples import fitting_plant
from tests.routine.sheets import document, write_sheets


@pytest.fixture(autouse=True)
def exports(run):
    Path("orders.csv").write_text("part,Jan,Feb\nGear,10,130\n", encoding="utf-8")
    Path("stock.csv").write_text("part,quantity\nGear,4\nGear,8\n", encoding="utf-8")
    write_sheets("mine.xlsx", Schedule=[["part", "Jan", "Feb"], ["Gear", 28, 100]])


@pytest.mark.parametrize(
    ("command", "totals"),
    [
        ("plan plant.xlsx", lambda found: found),
        ("whatif plant.xlsx", lambda found: found["scenarios"][0]),
        ("review plant.xlsx mine.xlsx", lambda found: found["schedule"]),
    ],
)
def test_exports_replace_the_demand_and_the_stock(run, command, totals):
    result = run(f"{command} --demand orders.csv --stock stock.csv --json", fitting_plant())
    assert (result.exit_code, totals(document(result))["objective"]) == (0, 30)


@pytest.mark.parametrize("command", ["check plant.xlsx", "export-lp plant.xlsx -o plant.mps"])
@pytest.mark.parametrize("flag", ["--demand", "--stock"])
def test_the_other_commands_read_them_too(run, command, flag):
    result = run(f"{command} {flag} missing.csv", fitting_plant())
    assert (result.exit_code, "missing.csv" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    "command", ["plan plant.xlsx --demand", "plan plant.xlsx --stock", "review plant.xlsx"]
)
def test_no_input_is_written_over(run, command):
    result = run(f"{command} mine.xlsx -o mine.xlsx", fitting_plant())
    assert (result.exit_code, "is the input" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("command", "module", "function"),
    [
        ("plan plant.xlsx", steps, "plan_figures"),
        ("whatif plant.xlsx", scenarios, "plan_base"),
        ("review plant.xlsx mine.xlsx", review, "plan_figures"),
    ],
)
def test_the_options_reach_planning(run, monkeypatch, command, module, function):
    asked, real = [], getattr(module, function)
    monkeypatch.setattr(module, function, lambda *given: asked.append(given[1]) or real(*given))
    run(f"{command} --effort quick --time-limit 2.5 --solver highs --fractional", fitting_plant())
    assert asked == [PlanOptions(effort="quick", time_limit=2.5, solver="highs", fractional=True)]


@pytest.mark.parametrize("flag", ["--effort hard", "--time-limit -1", "--time-limit nan", "--solver cplex"])
def test_a_wrong_option_is_exit_2(run, flag):
    result = run(f"plan plant.xlsx {flag}", fitting_plant())
    assert (result.exit_code, flag.split()[0] in result.stderr) == (2, True)
