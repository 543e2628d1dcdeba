"""The real compiler, copied beside one tiny kernel so that compiling takes a moment."""

import os
import shutil
import subprocess
import sys
import threading

import pytest
from filelock import FileLock

from prodplan.engine import compiler

SOURCES = {
    "arrays.py": "",
    "kernels/step.py": """
from compiler import helper

@helper
def step(number):
    return number + 1
""",
    "kernels/twice.py": """
from compiler import kernel
from kernels.step import step

@kernel
def twice(number: int) -> int:
    return step(step(number))
""",
    "main.py": """
import logging, sys
from compiler import call, prepare
from kernels.twice import twice

logging.basicConfig(stream=sys.stdout, level=logging.INFO)
prepare(10**9)
assert "numba" in sys.modules
print(call(twice, 0))
""",
}


@pytest.fixture
def start(tmp_path):
    (tmp_path / "kernels").mkdir()
    shutil.copy(compiler.__file__, tmp_path)
    for name, source in SOURCES.items():
        (tmp_path / name).write_text(source, encoding="utf-8")

    def start_process(cache, script="main.py"):
        environment = os.environ | {"PRODPLAN_KERNELS": "", "PRODPLAN_CACHE": str(cache)}
        command = [sys.executable, "-B", script]
        return subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True)

    return start_process


def outcome(process):
    """The kernel's answer, and whether the user was told of a compilation."""
    output, _ = process.communicate()
    assert process.returncode == 0
    return int(output.split()[-1]), "Compiling" in output


def test_two_processes_at_once_compile_once_and_an_edited_helper_compiles_again(start, tmp_path):
    processes = [start(tmp_path / "cache"), start(tmp_path / "cache")]
    assert sorted(map(outcome, processes)) == [(2, False), (2, True)]

    (tmp_path / "kernels/step.py").write_text(SOURCES["kernels/step.py"].replace("1", "5"), encoding="utf-8")
    assert outcome(start(tmp_path / "cache")) == (10, True)


def test_a_run_that_waits_for_another_to_compile_says_so(start, tmp_path):
    outcome(start(tmp_path / "cache"))
    [complete] = (tmp_path / "cache").glob("*/complete")
    complete.unlink()
    with FileLock(complete.with_name("lock")):
        process = start(tmp_path / "cache")
        watchdog = threading.Timer(120, process.kill)  # a silent run would wait for ever
        watchdog.start()
        notice = process.stdout.readline()
        watchdog.cancel()
    assert "Waiting for another run" in notice
    assert outcome(process) == (2, False)


def test_a_cache_folder_that_cannot_be_made_is_done_without(start, tmp_path):
    assert outcome(start(tmp_path / "arrays.py" / "cache")) == (2, True)
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_read_only_cache_folder_is_done_without(start, tmp_path):
    # Permissions do not bind the superuser, so the refusal is staged.
    script = """
import sys

def refuse_writing(event, arguments):
    if event == "open" and "read-only" in str(arguments[0]):
        raise PermissionError(arguments[0])

sys.addaudithook(refuse_writing)
import main
"""
    (tmp_path / "guarded.py").write_text(script, encoding="utf-8")
    assert outcome(start(tmp_path / "read-only", "guarded.py")) == (2, True)
    assert not list(tmp_path.rglob("*.nbi"))
