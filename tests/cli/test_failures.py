from pathlib import Path

import pytest

from prodplan.api import steps
from prodplan.errors import PartitionError, PlanningError
from tests.report.examples import fitting_plant


def fail_planning(monkeypatch, failure):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(steps, "plan_figures", fail)


@pytest.mark.parametrize("command", ["plan --json", "whatif --json", "check", "export-lp -o out.mps"])
@pytest.mark.parametrize("source", ["missing.xlsx", "letter.xlsx"])
def test_bad_input_is_exit_2_and_nothing_is_written(run, files, command, source):
    Path("letter.xlsx").write_text("not a workbook", encoding="utf-8")
    result = run(f"{command} {source}")
    assert (result.exit_code, result.stdout, files()) == (2, "", ["letter.xlsx"])
    assert result.stderr.startswith("Error: ")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("plan plant.xlsx -o plant.xlsx", "is the input"),
        ("whatif plant.xlsx -o ./plant.xlsx", "is the input"),
        ("export-lp plant.xlsx -o plant.xlsx", "is the input"),
        ("plan plant.xlsx -o plan.html", "must end in .xlsx"),
        ("plan plant.xlsx -o .", "must end in .xlsx"),
        ("init plant.csv", "must end in .xlsx"),
    ],
)
def test_a_wrong_output_is_refused_before_the_input_is_read(run, files, command, message):
    Path("plant.xlsx").write_bytes(b"never read")
    result = run(command)
    assert (result.exit_code, files()) == (2, ["plant.xlsx"])
    assert message in result.stderr


def test_output_that_cannot_be_written_is_exit_1_and_one_line(run):
    Path("reports").touch()
    result = run("plan plant.xlsx --json", fitting_plant())
    assert (result.exit_code, result.stdout) == (1, "")
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("failure", "code", "message"),
    [
        (PlanningError("The audit failed."), 1, "Error: The audit failed."),
        (PartitionError("Too large."), 2, "Error: Too large."),
        (OSError(28, "No space left on device"), 1, "Error: [Errno 28] No space left on device"),
        (MemoryError(), 1, "memory"),
        (ZeroDivisionError("oops"), 1, "--debug"),
        (KeyboardInterrupt(), 130, "Stopped."),
    ],
)
def test_a_failure_is_one_line_unless_debug_asks_for_the_traceback(
    run, files, monkeypatch, failure, code, message
):
    fail_planning(monkeypatch, failure)
    result = run("plan plant.xlsx", fitting_plant())
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, files()) == (code, ["plant.xlsx"])
    assert message in line
    assert "Traceback" in run("plan plant.xlsx --debug").stderr
