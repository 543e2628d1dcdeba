"""Runs the benchmarks, and prints the tables of the manual."""

import argparse
import os
import platform
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.command import commands, first_runs
from benchmarks.engine import growth, ideas
from benchmarks.plants import HAS_OUTSIDE_TOOLS
from benchmarks.solvers import against_peers, crossover, other_shapes, short_and_wide
from benchmarks.whatif import least_shares, whatif

SECTIONS: dict[str, Callable[[argparse.Namespace], None]] = {
    "first": lambda asked: first_runs(range(asked.seeds)),
    "wide": lambda asked: short_and_wide(asked.seeds),
    "command": lambda asked: commands(range(asked.seeds), asked.huge),
    "share": lambda asked: least_shares(range(asked.seeds)),
    "peers": lambda asked: against_peers(asked.seeds, asked.huge, asked.plot),
    "shapes": lambda asked: other_shapes(asked.seeds),
    "crossover": lambda asked: crossover(asked.seeds),
    "ideas": lambda _: ideas(),
    "growth": lambda asked: growth(range(asked.seeds)),
    "whatif": lambda asked: whatif(range(asked.seeds)),
    # Imported when asked for, so that the others run without what these need.
    "lots": lambda asked: import_module("benchmarks.lots").lots(range(asked.seeds)),
    "rounding": lambda asked: import_module("benchmarks.lots").rounding(range(asked.seeds)),
    "components": lambda asked: import_module("benchmarks.components").components(asked.seeds),
    "live": lambda _: import_module("benchmarks.live").live(),
}
QUICK = "first", "wide", "command", "share"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all if none is named")
    parser.add_argument("--quick", action="store_true", help=f"only {', '.join(QUICK)}: under ten minutes")
    parser.add_argument("--seeds", type=int, default=3, help="plants of each kind (default 3)")
    parser.add_argument("--huge", action="store_true", help="add 100,000 parts, which take the peers minutes")
    parser.add_argument("--plot", type=Path, metavar="FILE.png", help="draw the times of the peers section")
    asked = parser.parse_args()
    if unknown := set(asked.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if asked.seeds < 1:
        parser.error("--seeds must be 1 or more")

    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "highspy", "cylp"))
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}, {libraries}")
    print(f"Plants from {'the outside generator' if HAS_OUTSIDE_TOOLS else 'tests/plants.py'}")
    for name in asked.sections or (QUICK if asked.quick else SECTIONS):
        SECTIONS[name](asked)


if __name__ == "__main__":
    main()
