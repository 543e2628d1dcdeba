"""Runs a solver in a process of its own, so that its time and memory owe nothing to an earlier run."""

import math
import multiprocessing
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.peers import PEERS, Answer, MatrixLP
from prodplan.engine import Options
from prodplan.engine.compiler import prepare
from prodplan.planning.model.formulation import Blocks
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.relaxation import Solved, solve_plan

MEGABYTE = 2**20
SAME_OPTIMUM = 1e-9
# One hiccup of the machine can double a short run, so those are repeated.
SHORT_SECONDS = 2.0
REPEATS = 5


class Measured(NamedTuple):
    optimum: float
    seconds: float
    iterations: int
    megabytes: float  # at the peak, beyond the libraries and the input


def ours(terms: Terms, blocks: Blocks = "auto", options: Options | None = None) -> Measured:
    return _apart(_by_engine, (terms, blocks, options), load_kernels)


def ours_in_turns(plants: Sequence[Terms]) -> list[Measured]:
    """The plants take turns, so that a slow spell of the machine falls on all of them alike."""
    turns = [
        [_once(_by_engine, (terms, "auto", None), load_kernels) for terms in plants] for _ in range(REPEATS)
    ]
    return [_middle_run(runs) for runs in zip(*turns, strict=True)]


def peers(lp: MatrixLP) -> dict[str, Measured]:
    return {name: _apart(peer, (lp,)) for name, peer in PEERS.items()}


def require_same(optima: Iterable[float]) -> None:
    first, *others = optima
    if not all(math.isclose(first, other, rel_tol=SAME_OPTIMUM) for other in others):
        raise RuntimeError(f"the optima differ: {first} and {others}")


def load_kernels() -> None:
    prepare(sys.maxsize)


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


def _by_engine(terms: Terms, blocks: Blocks, options: Options | None) -> Answer:
    return answer_of(solve_plan(terms, blocks, options=options))


def _apart(solver: Callable[..., Answer], arguments: tuple, ready: Callable[[], Any] = os.getpid) -> Measured:
    runs = [_once(solver, arguments, ready)]
    if runs[0].seconds < SHORT_SECONDS:
        runs += [_once(solver, arguments, ready) for _ in range(REPEATS - 1)]
    return _middle_run(runs)


def _once(solver: Callable[..., Answer], arguments: tuple, ready: Callable[[], Any]) -> Measured:
    # Through a file, since a pipe would hold a second copy of the input and so raise the peak.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        path.write_bytes(pickle.dumps(arguments, protocol=5))
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), ready) as process:
            return process.submit(_measured, solver, path).result()


def _middle_run(runs: Sequence[Measured]) -> Measured:
    return sorted(runs, key=lambda measured: measured.seconds)[len(runs) // 2]


def _measured(solver: Callable[..., Answer], path: Path) -> Measured:
    with path.open("rb") as file:
        arguments = pickle.load(file)
    before = psutil.Process().memory_info().rss
    answer = solver(*arguments)
    return Measured(*answer, (peak_bytes() - before) / MEGABYTE)
