"""What runs, lots and whole units add to the bound, and how long they take."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.measure import load_kernels
from benchmarks.plants import HAS_OUTSIDE_TOOLS
from benchmarks.tables import figure, heading, row
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.stage import IntegerStage
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, unwatched
from prodplan.planning.solve.relaxation import relax
from prodplan.planning.verify.audit import audit
from prodplan.plant.look_up import look_up
from tests.plants import random_plant
from tests.shared import ROOT, SHARED, shared_tool

Size = tuple[int, int, int]  # parts, machines, months

SETUP_SIZES = [(300, 12, 4), (2_000, 20, 4), (300, 12, 12), (10_000, 40, 4)]
ROUNDING_SIZES = [(40, 6, 4), (100, 10, 4), (100, 40, 4), (100, 10, 12), (500, 20, 4), (10_000, 40, 4)]
KINDS: dict[str, dict[str, float]] = {
    "money": {"load": 0.95},
    "default weights": {"load": 0.95, "money": False},
    "money, every column": {"load": 0.95, "rich": True},
    "overloaded by 20%": {"load": 1.2},
}


def lots(seeds: range) -> None:
    """The whole command, on generated plants with set-ups and on those with a known best cost."""
    if not HAS_OUTSIDE_TOOLS:
        print("\nThe plants with set-ups come from the outside tools, which are not beside the checkout.")
        return
    load_kernels()
    heading("Set-ups", "parts × machines × months", "gap, median", "gap, worst", "s, median", "s, worst")
    generator = shared_tool("make_plant")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.xlsx")
        for size in SETUP_SIZES:
            gaps, seconds = [], []
            for seed in seeds:
                generator.write(generator.make(*size, seed, setups=True)[0], path)
                plan, taken = _planned(path)
                gaps.append(plan["gap"])
                seconds.append(taken)
            times = figure(median(seconds)), figure(max(seconds))
            row(_named(size), f"{median(gaps):.3%}", f"{max(gaps):.3%}", *times)

    heading("Known cases", "plant", "cost", "over the best known", "gap", "s")
    for folder in ("lots", "components"):
        cases = SHARED / "data" / folder / "cases.csv"
        for case in csv.DictReader(cases.read_text(encoding="utf-8").splitlines()):
            plan, taken = _planned(cases.with_name(case["file"]))
            over = plan["objective"] / float(case["best"]) - 1
            row(
                Path(case["file"]).stem,
                f"{plan['objective']:,.0f}",
                f"{over:.2%}",
                f"{plan['gap']:.2%}",
                figure(taken),
            )


def rounding(seeds: range) -> None:
    """Prints the worst gap and the median time of each kind."""
    heading("Whole units", "parts × machines × months", *KINDS)
    for size in ROUNDING_SIZES:
        cells = []
        for options in KINDS.values():
            gaps, seconds = zip(*(_rounded(size, seed, options) for seed in seeds), strict=True)
            cells.append(f"{max(gaps):.4%}, {median(seconds):.2f} s")
        row(_named(size), *cells)


def _planned(path: Path) -> tuple[dict[str, Any], float]:
    with tempfile.TemporaryDirectory() as folder:
        command, started = (
            [sys.executable, "-m", "prodplan", "plan", str(path), "--json"],
            time.perf_counter(),
        )
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
        return json.loads(done.stdout), time.perf_counter() - started


def _rounded(size: Size, seed: int, options: dict[str, float]) -> tuple[float, float]:
    """The gap, and the processor seconds of the integer stage alone."""
    terms = Terms.of(look_up(random_plant(seed, *size, **options)))
    stage = IntegerStage(terms, relax(terms), Budget(PlanOptions(), unwatched))
    started = time.process_time()
    schedule = stage.run()
    seconds = time.process_time() - started
    assert schedule is not None
    audit(terms.figures, schedule, ~stage.facts().off_multiple)
    return stage.incumbent.gap(stage.floors), seconds


def _named(size: Size) -> str:
    return " × ".join(f"{count:,}" for count in size)
