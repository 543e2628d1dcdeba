"""The real compiler, copied beside one tiny kernel so that compiling takes a moment."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from filelock import FileLock

from prodplan.engine import compiler
from prodplan.engine.compiler import cache

STEP = "prodplan/engine/kernels/step.py"
SOURCES = {
    "prodplan/__init__.py": "",
    "prodplan/engine/__init__.py": "import prodplan.engine.kernels.twice",
    "prodplan/engine/arrays.py": "",
    STEP: """
from prodplan.engine.compiler import helper

@helper
def step(number):
    return number + 1
""",
    "prodplan/engine/kernels/twice.py": """
from prodplan.engine.compiler import kernel
from prodplan.engine.kernels.step import step

@kernel
def twice(number: int) -> int:
    return step(step(number))
""",
}
SCRIPT = """
import logging, sys
from prodplan.engine.compiler import *
from prodplan.engine.compiler import switch
from prodplan.engine.kernels.twice import twice

logging.basicConfig(stream=sys.stdout, level=logging.INFO)
{}
assert "numba" not in sys.modules
print(call(twice, 0), is_compiled())
"""
LONG_WORK, SHORT_WORK = "prepare(1e9)", "prepare(2 * switch.WORTH_COMPILING)"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(Path(compiler.__file__).parent, tmp_path / "prodplan/engine/compiler")
    (tmp_path / STEP).parent.mkdir()
    for name, source in SOURCES.items():
        (tmp_path / name).write_text(source, encoding="utf-8")

    def run_script(lines, folder="cache", **variables):
        """The kernel's answer, whether it ran compiled, and what the user was told."""
        variables = {"PRODPLAN_KERNELS": "", "PRODPLAN_BACKGROUND": "", "PRODPLAN_CACHE": folder} | variables
        command = [sys.executable, "-B", "-c", SCRIPT.format(lines)]
        output = subprocess.check_output(command, cwd=tmp_path, env=os.environ | variables, text=True)
        *told, answer, compiled = output.split()
        return int(answer), compiled == "True", " ".join(told)

    return run_script


def test_short_work_does_not_wait_and_the_compiling_goes_on_for_the_next_run(run, tmp_path):
    answer, compiled, told = run(SHORT_WORK)
    assert (answer, compiled) == (2, False)
    assert "Compiling" in told and "background" in told
    [file], deadline = (tmp_path / "cache").glob("*.bin"), time.monotonic() + 120
    while not file.stat().st_size and time.monotonic() < deadline:
        time.sleep(0.1)
    assert run(SHORT_WORK) == (2, True, "")
    assert run("warm_up(); import threading; [t.join() for t in threading.enumerate()[1:]]") == (2, True, "")

    file.write_bytes(file.read_bytes()[:-1])
    answer, compiled, told = run(LONG_WORK)
    assert (answer, compiled, "Compiling" in told) == (2, True, True)

    (tmp_path / STEP).write_text(SOURCES[STEP].replace("1", "5"), encoding="utf-8")
    answer, compiled, told = run(SHORT_WORK, PRODPLAN_BACKGROUND="0")
    assert (answer, compiled, "background" in told) == (10, False, False)


def test_a_wait_for_another_run_can_be_interrupted_and_leaves_no_process(run, tmp_path):
    (tmp_path / "cache").mkdir()
    name = run("from prodplan.engine.compiler.cache import file_name; print(file_name())")[2]
    lines = """
def interrupt():
    global process
    process = switch._supply._builder._process
    raise KeyboardInterrupt
try:
    prepare(1e9, interrupt)
except KeyboardInterrupt:
    assert process.poll() is not None
    print("interrupted")
"""
    with FileLock(tmp_path / "cache" / f"{name}.lock"):
        assert run(lines)[2].endswith("interrupted")


def test_a_cache_folder_that_cannot_be_written_is_done_without(run, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    answer, compiled, told = run(LONG_WORK, f"{STEP}/cache", TMPDIR=str(temporary))
    assert (answer, compiled, "background" in told) == (2, True, False)
    assert not list(tmp_path.rglob("*.bin"))


def test_a_compiler_that_fails_is_reported_and_the_work_goes_on(run, tmp_path):
    (tmp_path / "prodplan/engine/compiler/build.py").write_text("raise SystemExit('no room')", "utf-8")
    answer, compiled, told = run(LONG_WORK)
    assert (answer, compiled) == (2, False)
    assert "could not be compiled" in told and "no room" in told


@pytest.mark.parametrize("damage", [lambda _: b"", lambda old: old[:40], lambda old: old.replace(b"c", b"k")])
def test_a_damaged_file_is_not_loaded(damage, tmp_path):
    cache.write_code(tmp_path, b"some machine code")
    assert cache.read_code(tmp_path) == b"some machine code"
    [file] = tmp_path.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert cache.read_code(tmp_path) is None


def test_another_numba_has_another_file(monkeypatch):
    import importlib.metadata

    name, version = cache.file_name(), importlib.metadata.version
    monkeypatch.setattr(importlib.metadata, "version", lambda of: "99" if of == "numba" else version(of))
    assert cache.file_name.__wrapped__() != name
