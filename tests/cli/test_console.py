import io
import json
import logging
import os
import subprocess
import sys
import threading

import pytest

from prodplan.cli import console
from prodplan.cli.progress import ProgressLine, in_words
from prodplan.planning.options import Progress, Stage
from prodplan.workbook.template import write_plant
from tests.plants import tiny_plant
from tests.report.examples import SATURDAYS


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.was_drawn_on = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        written = super().write(text)
        if text:
            self.was_drawn_on.set()
        return written


def in_new_process(folder, *arguments, **environment):
    command = [sys.executable, "-m", "prodplan", *arguments]
    return subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=True)


def imported_by(folder, *arguments):
    lines = in_new_process(folder, *arguments, PYTHONPROFILEIMPORTTIME="1").stderr.decode().splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


def test_progress_ticks_on_a_terminal_and_is_erased(monkeypatch):
    monkeypatch.setattr(console, "TICK_SECONDS", 0.001)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with console.Console() as screen:
        screen.progress("Solving")
        assert terminal.was_drawn_on.wait(30)
    *drawn, erased, rest = terminal.getvalue().split("\r")
    assert "Solving" in drawn[-1]
    assert (erased.strip(), rest) == ("", "")


def test_a_pipe_gets_the_engines_notice_but_no_progress(capsys):
    with console.Console() as screen:
        screen.progress("Solving")
        logging.getLogger("prodplan.engine").info("Compiling, once.")
    assert capsys.readouterr() == ("", "Compiling, once.\n")


def test_letters_that_the_console_lacks_are_spelled_out(tmp_path):
    write_plant(tiny_plant({"歯車": [60, 150]}, machines=SATURDAYS), tmp_path / "plant.xlsx")
    done = in_new_process(tmp_path, "plan", "plant.xlsx", PYTHONIOENCODING="cp437")
    assert rb"\u6b6f\u8eca" in done.stdout
    done = in_new_process(tmp_path, "plan", "plant.xlsx", "--json", PYTHONIOENCODING="cp437")
    assert list(json.loads(done.stdout)["parts"]) == ["歯車"]


def test_help_loads_no_heavy_library(tmp_path):
    assert imported_by(tmp_path, "plan", "--help").isdisjoint({"numpy", "xlsxwriter", "pandas", "rich"})


def test_a_small_plan_loads_no_library_that_it_can_do_without(tmp_path):
    write_plant(tiny_plant({"Gear": [60, 130]}), tmp_path / "plant.xlsx")
    assert imported_by(tmp_path, "plan", "plant.xlsx").isdisjoint({"pandas", "openpyxl", "scipy", "numba"})


def test_init_on_a_full_disk_ends_in_one_line(tmp_path):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "prodplan", "init"],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        capture_output=True,
        text=True,
    )
    (line,) = done.stderr.splitlines()
    assert line.startswith("Error: Cannot write plant.xlsx")
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [])


def test_progress_shows_the_gap_rounded_up_and_a_long_wait_is_said_once(capsys):
    assert "within 0.36% of" in in_words(Progress(Stage.SEARCHING, gap=0.00351))
    assert "within 0.012% of" in in_words(Progress(Stage.SEARCHING, gap=0.00012))
    with console.Console() as screen:
        watch = ProgressLine(screen)
        for _ in range(2):
            watch(Progress(Stage.LONG_WAIT, total=200))
    assert capsys.readouterr() == ("", "This plant is large: solving it may take about 3 minutes.\n")
