"""What whole units add to the fractional optimum, and how long the rounding takes.

From the top of the checkout:  python -m benchmarks.rounding [--seeds N]
"""

import argparse
import time
from statistics import median

from prodplan.planning.audit import audit
from prodplan.planning.relaxation import relax
from prodplan.planning.rounding import round_plan
from prodplan.planning.rounding.standing import gap
from prodplan.planning.terms import Terms
from prodplan.plant.look_up import look_up
from tests.plants import random_plant

Size = tuple[int, int, int]  # parts, machines, months

SIZES = [(40, 6, 4), (100, 10, 4), (100, 40, 4), (100, 10, 12), (500, 20, 4), (10_000, 40, 4)]
MOST_PARTS_OVERLOADED = 500  # beyond it the three aims, which are not measured here, take most of the run
KINDS: dict[str, dict[str, float]] = {
    "money": {"load": 0.95},
    "default weights": {"load": 0.95, "money": False},
    "money, every column": {"load": 0.95, "rich": True},
    "overloaded by 20%": {"load": 1.2},
}


def measure(size: Size, seed: int, options: dict[str, float]) -> tuple[float, float]:
    """The gap, and the processor seconds of the rounding alone."""
    terms = Terms.of(look_up(random_plant(seed, *size, **options)))
    relaxation = relax(terms)
    assert relaxation.schedule is not None
    started = time.process_time()
    rounded = round_plan(terms, relaxation)
    seconds = time.process_time() - started
    audit(terms, rounded.schedule, rounded.whole)
    return gap(rounded.schedule, relaxation.schedule), seconds


def table_row(size: Size, seed_count: int) -> str:
    cells = [" × ".join(f"{count:,}" for count in size)]
    for options in KINDS.values():
        if options["load"] > 1 and size[0] > MOST_PARTS_OVERLOADED:
            cells.append("")
            continue
        gaps, seconds = zip(*(measure(size, seed, options) for seed in range(seed_count)), strict=True)
        cells.append(f"{max(gaps):.4%}, {median(seconds):.2f} s")
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints the worst gap and the median time of each kind.")
    parser.add_argument("--seeds", type=int, default=5, help="plants of each size and kind")
    arguments = parser.parse_args()
    print(f"| parts × machines × months | {' | '.join(KINDS)} |")
    print("|---" * (1 + len(KINDS)) + "|")
    for size in SIZES:
        print(table_row(size, arguments.seeds), flush=True)


if __name__ == "__main__":
    main()
