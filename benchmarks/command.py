"""The whole command, from the start of Python to the saved reports."""

import os
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.measure import MEGABYTE, load_kernels
from benchmarks.plants import HAS_OUTSIDE_TOOLS, Recipe
from benchmarks.solvers import HUGE, USUAL
from benchmarks.tables import heading, middle, row, with_range
from prodplan.engine.compiler import CACHE_VARIABLE
from prodplan.engine.compiler.builder import BACKGROUND_VARIABLE
from tests.shared import ROOT, SHARED

PRODPLAN = "-m", "prodplan"
SAMPLE = ROOT / "sample_data" / "plant.xlsx"
SECONDS_BETWEEN_LOOKS = 0.005


def first_runs(seeds: range) -> None:
    load_kernels()
    heading("The first run", "parts × machines × months", "first, s", "later, s", "first against later")
    for recipe in (Recipe(300, 12), Recipe(1_000, 20), USUAL):
        pairs = []
        for seed in seeds:
            with tempfile.TemporaryDirectory() as name:
                folder, command = Path(name), (*PRODPLAN, "plan", "plant.xlsx")
                recipe.book(seed).save(folder / "plant.xlsx")
                pairs.append([_run(command, folder, variables)[0] for variables in (_unused(folder), {})])
        row(
            recipe,
            *map(middle, zip(*pairs, strict=True)),
            with_range([first / later for first, later in pairs]),
        )


def commands(seeds: range, huge: bool) -> None:
    """The commands take turns."""
    load_kernels()
    plan, reference = f"`plan`, {USUAL}", "reading the same and solving it with HiGHS"
    runs = defaultdict(list)
    for seed in seeds:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)

            def add(words: str, *arguments: object, folder: Path = folder, **variables: str) -> None:
                runs[words].append(_run(arguments, folder, variables))

            shutil.copy(SAMPLE, folder / "sample.xlsx")
            USUAL.book(seed).save(folder / "plant.xlsx")
            add('`python -c "import pandas, openpyxl"`, for scale', "-c", "import pandas, openpyxl")
            add("`--help`", *PRODPLAN, "--help")
            for command in ("plan", "whatif"):
                add(f"`{command}`, the sample", *PRODPLAN, command, "sample.xlsx")
                add(
                    f"`{command}`, the sample, first run",
                    *PRODPLAN,
                    command,
                    "sample.xlsx",
                    **_unused(folder),
                )
            add(plan, *PRODPLAN, "plan", "plant.xlsx")
            if HAS_OUTSIDE_TOOLS:
                add(reference, SHARED / "tools" / "reference.py", "plant.xlsx")
            if seed == seeds[-1]:
                add(f"`whatif`, {USUAL}, the standard set", *PRODPLAN, "whatif", "plant.xlsx")
            if seed == seeds[-1] and huge:
                HUGE.book(seed).save(folder / "huge.xlsx")
                add(f"`plan`, {HUGE}", *PRODPLAN, "plan", "huge.xlsx")

    heading("The whole command", "command", "s", "MB")
    for words, measured in runs.items():
        row(words, *map(middle, zip(*measured, strict=True)))
    if HAS_OUTSIDE_TOOLS:
        shares = [ours[0] / theirs[0] for ours, theirs in zip(runs[plan], runs[reference], strict=True)]
        print(f"\n`plan` takes {with_range(shares)} of the time of reading and solving with HiGHS.")


def _unused(folder: Path) -> dict[str, str]:
    """The variables for an empty cache. No compiling is left behind to slow the next run."""
    return {CACHE_VARIABLE: tempfile.mkdtemp(dir=folder), BACKGROUND_VARIABLE: "0"}


def _run(arguments: tuple[object, ...], folder: Path, variables: dict[str, str]) -> tuple[float, float]:
    """Its seconds, and the most megabytes that it was seen to hold."""
    command, peak, started = [sys.executable, *map(str, arguments)], 0, time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | variables
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, process.memory_info().rss)
            time.sleep(SECONDS_BETWEEN_LOOKS)
        if process.returncode:
            output.seek(0)
            raise RuntimeError(f"{command} failed: {output.read().decode()}")
    return time.perf_counter() - started, peak / MEGABYTE
