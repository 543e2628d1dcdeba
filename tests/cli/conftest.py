import pytest
from typer.testing import CliRunner

from prodplan.cli.app import app
from prodplan.workbook.template import write_plant


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in an empty folder, after saving any plant given there as plant.xlsx."""
    monkeypatch.chdir(tmp_path)

    def run_command(command, plant=None):
        if plant is not None:
            write_plant(plant, "plant.xlsx")
        return CliRunner().invoke(app, command.split(), catch_exceptions=False)

    return run_command


@pytest.fixture
def files(tmp_path):
    """Lists the files in that folder."""
    return lambda: sorted(
        path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()
    )
