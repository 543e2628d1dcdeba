"""Ctrl-C ends the process even when Python itself would go on waiting."""

import signal
import subprocess
import sys

import pytest

from prodplan.workbook.template import write_plant
from tests.plants import tiny_plant
from tests.shared import ROOT

# Planning is replaced by work that never ends by itself, so only a test that hangs can fail on time.
PROGRAM = """
import signal, sys, threading
from pathlib import Path
signal.signal(signal.SIGINT, signal.default_int_handler)
from prodplan import cli
from prodplan.api import steps
from prodplan.report import saving

def wait():
    print("working", flush=True)
    threading.Event().wait()

def deaf(*_):
    while True:
        try:
            wait()
        except KeyboardInterrupt:
            pass

def in_a_thread(*_):
    threading.Thread(target=threading.Event().wait).start()
    wait()

def half_written(*_):
    saving.save(Path("out.xlsx"), {".xlsx": lambda draft: (draft.write_text("half"), deaf())})

steps.plan_figures = globals()[sys.argv.pop(1)]
cli.main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="there Ctrl-C cannot be sent to one process")
@pytest.mark.parametrize("work", ["deaf", "in_a_thread", "half_written"])
def test_the_process_ends_and_leaves_no_file(tmp_path, monkeypatch, work):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    write_plant(tiny_plant({"Gear": [1]}), tmp_path / "plant.xlsx")
    command = [sys.executable, "-c", PROGRAM, work, "plan", "plant.xlsx"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"working\n"
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=60)[1], process.returncode) == (b"Stopped.\n", 130)
        finally:
            process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["plant.xlsx"]
