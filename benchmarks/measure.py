"""Runs a solver in a process of its own, so that its time and memory owe nothing to an earlier run."""

import faulthandler
import math
import multiprocessing
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.peers import Answer
from prodplan.engine.compiler import prepare
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, SolverChoice
from prodplan.planning.solve.relaxation import Solved, solve_plan

MEGABYTE = 2**20
SAME_OPTIMUM = 1e-9
# One hiccup of the machine can double a short run, so those are repeated.
SHORT_SECONDS = 2.0
REPEATS = 5
MOST_SECONDS = 420.0


class Measured(NamedTuple):
    optimum: float
    seconds: float
    iterations: int
    megabytes: float  # at the peak, beyond the libraries and the input


STOPPED = Measured(math.nan, math.inf, 0, math.nan)


def ours(terms: Terms, repeats: int = REPEATS, solver: SolverChoice = "ggub") -> Measured:
    return apart(_by_planning, (terms, solver), repeats, load_kernels)


def ours_in_turns(plants: Sequence[Terms]) -> list[Measured]:
    """The plants take turns, so that a slow spell of the machine falls on all of them alike."""
    turns = [[ours(terms, repeats=1) for terms in plants] for _ in range(REPEATS)]
    return [_middle_run(runs) for runs in zip(*turns, strict=True)]


def require_same(optima: Iterable[float]) -> None:
    first, *others = optima
    if not all(math.isclose(first, other, rel_tol=SAME_OPTIMUM) for other in others):
        raise RuntimeError(f"the optima differ: {first} and {others}")


def load_kernels() -> None:
    prepare(math.inf)


def answer_of(solved: Solved) -> Answer:
    relaxation = solved.relaxation
    assert relaxation.schedule is not None
    return Answer(relaxation.schedule.costs.total, relaxation.effort.seconds, relaxation.effort.iterations)


def peak_bytes() -> int:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # where getrusage would report the parent's peak
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _by_planning(terms: Terms, solver: SolverChoice) -> Answer:
    return answer_of(solve_plan(terms, PlanOptions(solver=solver)))


def apart(
    solver: Callable[..., Answer],
    arguments: tuple,
    repeats: int = REPEATS,
    ready: Callable[[], Any] = os.getpid,
    most_seconds: float = MOST_SECONDS,
) -> Measured:
    """STOPPED if it takes longer than allowed."""
    runs = [_once(solver, arguments, ready, most_seconds)]
    if runs[0].seconds < SHORT_SECONDS:
        runs += [_once(solver, arguments, ready, most_seconds) for _ in range(repeats - 1)]
    return _middle_run(runs)


def _once(
    solver: Callable[..., Answer], arguments: tuple, ready: Callable[[], Any], most_seconds: float
) -> Measured:
    # Through a file, since a pipe would hold a second copy of the input and so raise the peak.
    with tempfile.TemporaryDirectory() as folder:
        path, traceback = Path(folder, "input"), Path(folder, "traceback")
        path.write_bytes(pickle.dumps(arguments, protocol=5))
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), ready) as process:
            try:
                return process.submit(_measured, solver, path, most_seconds, traceback).result()
            except BrokenProcessPool:
                if traceback.exists() and traceback.stat().st_size:
                    return STOPPED
                raise


def _middle_run(runs: Sequence[Measured]) -> Measured:
    return sorted(runs, key=lambda measured: measured.seconds)[len(runs) // 2]


def _measured(solver: Callable[..., Answer], path: Path, most_seconds: float, traceback: Path) -> Measured:
    with path.open("rb") as file:
        arguments = pickle.load(file)
    before = psutil.Process().memory_info().rss
    with traceback.open("w") as file:
        # This timer ends even a solver that holds the GIL.
        faulthandler.dump_traceback_later(most_seconds, exit=True, file=file)
        answer = solver(*arguments)
        faulthandler.cancel_dump_traceback_later()
    return Measured(*answer, (peak_bytes() - before) / MEGABYTE)
