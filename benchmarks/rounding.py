"""What whole units add to the fractional optimum, and how long the rounding takes."""

import time
from statistics import median

from benchmarks.tables import heading, row
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.stage import IntegerStage
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, unwatched
from prodplan.planning.solve.relaxation import relax
from prodplan.planning.verify.audit import audit
from prodplan.plant.look_up import look_up
from tests.plants import random_plant

Size = tuple[int, int, int]  # parts, machines, months

SIZES = [(40, 6, 4), (100, 10, 4), (100, 40, 4), (100, 10, 12), (500, 20, 4), (10_000, 40, 4)]
KINDS: dict[str, dict[str, float]] = {
    "money": {"load": 0.95},
    "default weights": {"load": 0.95, "money": False},
    "money, every column": {"load": 0.95, "rich": True},
    "overloaded by 20%": {"load": 1.2},
}


def _measure(size: Size, seed: int, options: dict[str, float]) -> tuple[float, float]:
    """The gap, and the processor seconds of the rounding alone."""
    terms = Terms.of(look_up(random_plant(seed, *size, **options)))
    relaxation = relax(terms)
    assert relaxation.schedule is not None
    started = time.process_time()
    stage = IntegerStage(terms, relaxation, Budget(PlanOptions(), unwatched))
    schedule = stage.run()
    seconds = time.process_time() - started
    assert schedule is not None
    audit(terms.figures, schedule, ~stage.facts().off_multiple)
    return stage.incumbent.gap(stage.floors), seconds


def rounding(seeds: range) -> None:
    """Prints the worst gap and the median time of each kind."""
    heading("Whole units", "parts × machines × months", *KINDS)
    for size in SIZES:
        cells = []
        for options in KINDS.values():
            gaps, seconds = zip(*(_measure(size, seed, options) for seed in seeds), strict=True)
            cells.append(f"{max(gaps):.4%}, {median(seconds):.2f} s")
        row(" × ".join(f"{count:,}" for count in size), *cells)
