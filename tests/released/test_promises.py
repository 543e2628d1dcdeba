"""A program written against release 0.1.0 keeps working, and its workbooks open whole.

A later release may add names, optional arguments, flags, keys and columns. It never removes or reorders any.
"""

import json

import pytest
from typer.testing import CliRunner

from prodplan.cli.app import app
from prodplan.workbook.template import write_plant
from tests.released import record

RELEASED = json.loads((record.FILES / "record.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def names():
    return record.names()


@pytest.fixture(scope="module")
def results():
    return record.results()


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def by_position(parameters):
    return [parameter for parameter in parameters if parameter[1] != "KEYWORD_ONLY"]


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_public_name_takes_the_same_calls(names, name):
    then, now = RELEASED["names"][name], names[name]
    for listing in then.keys() - {"parameters"}:
        assert set(then[listing]) <= set(now[listing])
    old, new = then.get("parameters", []), now.get("parameters", [])
    assert [parameter for parameter in old if parameter not in new] == []
    assert by_position(new)[: len(by_position(old))] == by_position(old)
    assert [parameter for parameter in new if parameter not in old and parameter[2] == "required"] == []


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_flags(run, command):
    assert set(RELEASED["flags"][command]) <= set(record.flags(run(*command.split(), "--help").stdout))


@pytest.mark.parametrize("name", RELEASED["results"])
def test_a_result_keeps_its_keys_attributes_and_columns(results, name):
    then, now = RELEASED["results"][name], results[name]
    # Whether there is a warning to give is no promise.
    assert {path for path in then["json"] if "warnings[]" not in path} <= set(now["json"])
    for attribute, columns in then["attributes"].items():
        assert now["attributes"][attribute][: len(columns)] == columns


@pytest.mark.parametrize(("status", "code"), [("optimal", 0), ("short", 3), ("infeasible", 4)])
def test_the_exit_codes(run, status, code):
    write_plant(record.plants()[status], "plant.xlsx")
    result = run("plan", "plant.xlsx", "--json", "--blocks", "months")
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (code, status)
    assert run("whatif", "plant.xlsx", "--fractional", "--set", "saturday_limit=0").exit_code == 0
    assert run("plan", "missing.xlsx").exit_code == 2
    assert run("plan", "plant.xlsx", "-o", "plant.xlsx/under-a-file.xlsx").exit_code == 1


@pytest.mark.parametrize("workbook", RELEASED["workbooks"])
def test_a_released_workbook_opens_whole_and_costs_the_same(workbook):
    then, now = RELEASED["workbooks"][workbook], record.contents(workbook)
    assert {name: now["tables"][name] for name in then["tables"]} == then["tables"]
    assert now["bound"] == pytest.approx(then["bound"], rel=1e-9)
