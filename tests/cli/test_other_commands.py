from pathlib import Path

import highspy
import pytest

from prodplan import __version__
from tests.plants import tiny_plant
from tests.report.examples import fitting_plant


def test_the_version_is_shown(run):
    assert run("--version").stdout == f"prodplan {__version__}\n"


def test_the_example_from_init_can_be_planned(run):
    assert "prodplan plan plant.xlsx" in run("init").stdout
    assert run("plan plant.xlsx").exit_code == 0


def test_init_never_overwrites(run):
    Path("mine.xlsx").write_bytes(b"my figures")
    result = run("init mine.xlsx")
    assert (result.exit_code, Path("mine.xlsx").read_bytes()) == (2, b"my figures")


def test_check_shows_what_was_understood_and_writes_nothing(run, files):
    result = run("check plant.xlsx", fitting_plant())
    assert (result.exit_code, files()) == (0, ["plant.xlsx"])
    assert "1 part, 1 machine, Jan to Feb" in result.stdout
    assert "Lathe 210.0 200.0 40.0 105% 150% Feb" in " ".join(result.stdout.split())


def test_check_warns_of_what_is_probably_wrong(run):
    result = run(
        "check plant.xlsx", tiny_plant({"Gear": [100], "Pin": [5]}, times={"Gear": {"Lathe": 60}, "Pin": {}})
    )
    assert result.exit_code == 0
    assert "No routing for Pin" in result.stdout
    assert "minutes" in result.stdout


def test_the_exported_program_has_the_plans_cost(run):
    assert run("export-lp plant.xlsx -o plant.mps", fitting_plant()).exit_code == 0
    solver = highspy.Highs()
    solver.silent()
    solver.readModel("plant.mps")
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(90)
