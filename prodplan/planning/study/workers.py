"""Runs a study's tasks on all cores, or on the caller's executor, and ends them when the study ends."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from typing import Self, TypeVar

from prodplan.planning.options import Progress, Watch, unwatched

Task = TypeVar("Task")
Answer = TypeVar("Answer")

MOST_BATCHES = 256  # each takes its own copy of the base to a cluster
# On Windows, a wait with no end cannot be interrupted.
SECONDS_BETWEEN_LOOKS = 0.2


class Workers:
    def __init__(self, executor: Executor | None = None) -> None:
        self._is_ours, self._ended = executor is None, threading.Event()
        self._pool = ThreadPoolExecutor(os.cpu_count()) if executor is None else executor
        self._futures: list[Future] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._ended.set()
        for future in self._futures:
            future.cancel()
        if self._is_ours:
            self._pool.shutdown(wait=False)

    def map(self, work: Callable[[Watch, Task], Answer], tasks: Sequence[Task]) -> Iterator[Answer]:
        """In order. Another's executor may be far away, so a task that it has begun runs to its end."""
        watch, size = self._watch if self._is_ours else unwatched, len(tasks) // MOST_BATCHES + 1
        batches = (tuple(tasks[at : at + size]) for at in range(0, len(tasks), size))
        futures = [self._pool.submit(_each, work, watch, batch) for batch in batches]
        self._futures += futures
        for future in futures:
            while not wait([future], SECONDS_BETWEEN_LOOKS).done:
                pass
            yield from future.result()

    def _watch(self, _: Progress) -> None:
        if self._ended.is_set():
            raise CancelledError


def _each(work: Callable[[Watch, Task], Answer], watch: Watch, tasks: Sequence[Task]) -> list[Answer]:
    return [work(watch, task) for task in tasks]
