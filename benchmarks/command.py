"""The whole command, from the start of Python to the saved reports."""

import os
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.measure import MEGABYTE, load_kernels
from benchmarks.plants import HAS_OUTSIDE_TOOLS
from benchmarks.solvers import HUGE, USUAL
from benchmarks.tables import heading, middle, row
from prodplan.engine.compiler import CACHE_VARIABLE
from tests.shared import ROOT, SHARED

PRODPLAN = "-m", "prodplan"
SAMPLE = ROOT / "sample_data" / "plant.xlsx"
SECONDS_BETWEEN_LOOKS = 0.005


def commands(repeats: int, huge: bool) -> None:
    load_kernels()
    heading("The whole command", "command", "s", "MB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def show(words: str, *arguments: object, repeats: int = repeats, **variables: str) -> None:
            runs = [_run(arguments, folder, variables) for _ in range(repeats)]
            row(words, *map(middle, zip(*runs, strict=True)))

        no_kernels = {CACHE_VARIABLE: str(folder / "kernels")}
        show('`python -c "import pandas, openpyxl"`', "-c", "import pandas, openpyxl")
        show("`--help`", *PRODPLAN, "--help")
        show("`plan`, the sample, nothing compiled", *PRODPLAN, "plan", SAMPLE, **no_kernels)
        show("`whatif`, the sample, nothing compiled", *PRODPLAN, "whatif", SAMPLE, **no_kernels)

        plant = folder / "plant.xlsx"
        USUAL.book(0).save(plant)
        show(f"`plan`, {USUAL}, compiling first", *PRODPLAN, "plan", plant, repeats=1, **no_kernels)
        show(f"`plan`, {USUAL}", *PRODPLAN, "plan", plant)
        if HAS_OUTSIDE_TOOLS:
            show("reading the same and solving it with HiGHS", SHARED / "tools" / "reference.py", plant)
        show(f"`whatif`, {USUAL}, the standard set", *PRODPLAN, "whatif", plant, repeats=1)
        if huge:
            HUGE.book(0).save(plant)
            show(f"`plan`, {HUGE}", *PRODPLAN, "plan", plant, repeats=1)


def _run(arguments: tuple[object, ...], folder: Path, variables: dict[str, str]) -> tuple[float, float]:
    """Its seconds, and the most megabytes that it was seen to hold."""
    command, peak, started = [sys.executable, *map(str, arguments)], 0, time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(command, cwd=folder, env=os.environ | variables, stdout=output, stderr=output)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, process.memory_info().rss)
            time.sleep(SECONDS_BETWEEN_LOOKS)
        if process.returncode:
            output.seek(0)
            raise RuntimeError(f"{command} failed: {output.read().decode()}")
    return time.perf_counter() - started, peak / MEGABYTE
