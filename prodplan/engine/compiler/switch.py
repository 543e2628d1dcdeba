"""Decides when to load the compiled kernels, when to compile them, and when to wait for that."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prodplan.engine.compiler.arguments import as_view
from prodplan.engine.compiler.builder import Builder, BuildError
from prodplan.engine.compiler.cache import cache_folder, read_code
from prodplan.engine.compiler.machine_code import load
from prodplan.engine.compiler.marks import kinds_of

P = ParamSpec("P")
R = TypeVar("R")

MODE_VARIABLE = "PRODPLAN_KERNELS"  # "compiled" or "interpreted" overrides the choice

# Seconds of interpreting: those spent by all solves so far, and those expected of the present one.
WORTH_LOADING = 0.3  # loading is quicker than this, but takes 50 MB
WORTH_COMPILING = 0.5
WORTH_WAITING = 10.0  # of the present one alone; about what compiling takes
SECONDS_BETWEEN_LOOKS = 0.05
MOST_BUILDS = 2  # the first may have been ended by a Ctrl-C that this process lived through

_log = logging.getLogger("prodplan.engine")


class _Supply:
    """The compiled kernels of this process, and how far it has come in getting them."""

    def __init__(self) -> None:
        self.kernels: dict[Callable[..., Any], Callable[..., Any]] = {}
        self.interpreted_seconds = 0.0
        self.failures = 0
        self._has_looked = False
        self.disown_work()

    def disown_work(self) -> None:
        """Also after a fork, which copies neither the thread that holds the lock nor the builder."""
        self._builder: Builder | None = None
        self._lock = threading.Lock()

    def advance(self, may_compile: bool) -> None:
        """Takes the next step that needs no waiting."""
        with self._lock:
            if self.kernels or self.failures >= MOST_BUILDS:
                return
            try:
                if code := self._code(may_compile):
                    self.kernels, self._builder = load(code), None
            except (BuildError, ImportError, OSError) as error:
                self._builder, self.failures = None, self.failures + 1
                if self.failures == MOST_BUILDS:
                    _log.warning("The solver could not be compiled, so it runs far more slowly: %s", error)

    def stop_compiling(self) -> None:
        with self._lock:
            if self._builder is not None:
                self._builder.stop()
                self._builder = None

    def _code(self, may_compile: bool) -> bytes | None:
        if self._builder is not None:
            return self._builder.code()
        if self._has_looked and not may_compile:
            return None
        code, self._has_looked = read_code(cache_folder()), True
        if code is None and may_compile:
            self._builder = Builder()
        return code


_supply = _Supply()
_thread = threading.local()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_supply.disown_work)


def call(kernel: Callable[P, R], *arguments: P.args, **_: P.kwargs) -> R:
    if is_compiled():
        return _supply.kernels[kernel](*arguments)
    started = time.perf_counter()
    try:
        views: Any = [as_view(*pair) for pair in zip(arguments, kinds_of(kernel).values(), strict=True)]
        return kernel(*views, **_)
    except KeyboardInterrupt:
        _supply.stop_compiling()
        raise
    finally:
        _supply.interpreted_seconds += time.perf_counter() - started


def is_compiled() -> bool:
    return bool(_supply.kernels) and os.environ.get(MODE_VARIABLE) != "interpreted"


def prepare(seconds: float, while_waiting: Callable[[], object] = lambda: None) -> None:
    """Before work that would take about that long interpreted. Waits only if that is the quicker way."""
    if _supply.kernels or (mode := os.environ.get(MODE_VARIABLE)) == "interpreted":
        return
    in_all, waits = seconds + _supply.interpreted_seconds, seconds > WORTH_WAITING or mode == "compiled"
    if not waits and in_all < WORTH_LOADING:
        return
    _advance(waits or in_all > WORTH_COMPILING)
    try:
        while waits and not _supply.kernels and _supply.failures < MOST_BUILDS:
            while_waiting()
            _advance(True, after=SECONDS_BETWEEN_LOOKS)
    except KeyboardInterrupt:
        _supply.stop_compiling()
        raise


def warm_up(may_compile: bool = False) -> None:
    """Returns at once, and loads the compiled kernels in a thread. If allowed, compiles any it lacks."""
    if not _supply.kernels and os.environ.get(MODE_VARIABLE) != "interpreted":
        threading.Thread(target=_supply.advance, args=[may_compile]).start()


def clock() -> float:
    """Seconds on a clock that stands still while this thread waits for the compiled kernels."""
    return time.perf_counter() - getattr(_thread, "seconds_waited", 0.0)


def _advance(may_compile: bool, after: float = 0.0) -> None:
    before = clock()
    if after:
        time.sleep(after)
    _supply.advance(may_compile)
    _thread.seconds_waited = time.perf_counter() - before
