"""Runs the kernels: as plain Python while the work is small, compiled by Numba once it is not.

Nothing is compiled with fast-math, so both ways give the same bits and a solve may switch between
two batches. Numba is imported only when it is needed.
"""

import contextlib
import hashlib
import logging
import os
import sys
import tempfile
import threading
import time
import typing
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")
Function = TypeVar("Function", bound=Callable[..., Any])

MODE_VARIABLE = "PRODPLAN_KERNELS"  # "compiled" or "interpreted" overrides the choice
CACHE_VARIABLE = "PRODPLAN_CACHE"

# Columns × coupling rows, above which interpreting takes longer than loading compiled code.
LARGEST_INTERPRETED = 60_000
# Many small solves add up. These are about what loading and what compiling cost.
SECONDS_BEFORE_LOADING = 1.0
SECONDS_BEFORE_COMPILING = 20.0

# Kernels allocate nothing, so they do without Numba's reference counting.
_FLAGS = {"error_model": "numpy", "_nrt": False}

_log = logging.getLogger("prodplan.engine")
_kernels: list[Callable[..., Any]] = []
_helpers: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
_loading = threading.Lock()
_thread = threading.local()
_interpreted_seconds = 0.0


def kernel(function: Function) -> Function:
    """Marks a bounded batch of work on plain arrays, which Python starts through `call`."""
    _kernels.append(function)
    return function


def helper(function: Function) -> Function:
    """Marks a function that kernels call."""
    _helpers.append(function)
    return function


def call(function: Callable[P, R], *arguments: P.args, **keywords: P.kwargs) -> R:
    global _interpreted_seconds
    if _compiled and os.environ.get(MODE_VARIABLE) != "interpreted":
        return _compiled[function](*arguments, **keywords)
    started = time.perf_counter()
    with np.errstate(all="ignore"):
        result = function(*arguments, **keywords)
    _interpreted_seconds += time.perf_counter() - started
    return result


def prepare(size: int) -> None:
    """Brings in the compiled kernels if work of this size repays it."""
    if _compiled or not _worth_compiling(size):
        return
    started = time.perf_counter()
    with _loading:
        if not _compiled:
            _compiled.update(_load())
    _thread.seconds_preparing = time.perf_counter() - started


def clock() -> float:
    """Seconds on a clock that stands still while this thread waits for the compiled kernels."""
    return time.perf_counter() - getattr(_thread, "seconds_preparing", 0.0)


def _worth_compiling(size: int) -> bool:
    mode = os.environ.get(MODE_VARIABLE)
    if mode in ("compiled", "interpreted"):
        return mode == "compiled"
    if size > LARGEST_INTERPRETED or _interpreted_seconds > SECONDS_BEFORE_COMPILING:
        return True
    return _interpreted_seconds > SECONDS_BEFORE_LOADING and (_cache_folder() / "complete").exists()


def _load() -> dict[Callable[..., Any], Callable[..., Any]]:
    import numba
    from numba.core import event
    from numba.extending import register_jitable

    if numba.config.DISABLE_JIT:
        return {function: function for function in _kernels}

    class Notice(event.Listener):
        given = False

        def on_start(self, _: Any) -> None:
            if not self.given:
                _log.info("Compiling the solver for this computer. It takes about a minute, and only once.")
            self.given = True

        def on_end(self, _: Any) -> None:
            pass

    for function in _helpers:
        register_jitable(forceinline=True, **_FLAGS)(function)
    with _cache() as cached, event.install_listener("numba:compile", Notice()):
        return {
            function: numba.njit(_signature(function), cache=cached, nogil=True, **_FLAGS)(function)
            for function in _kernels
        }


@contextlib.contextmanager
def _cache() -> Iterator[bool]:
    """Points Numba at our cache, if it can be written, and keeps other processes waiting meanwhile."""
    import numba

    folder = _cache_folder()
    with contextlib.ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            stack.enter_context(_lock(folder))
        except (OSError, NotImplementedError):
            cached = False
        else:
            cached = True
            stack.callback(setattr, numba.config, "CACHE_DIR", numba.config.CACHE_DIR)
            numba.config.CACHE_DIR = str(folder)
        yield cached
        if cached:
            (folder / "complete").touch()


def _lock(folder: Path) -> contextlib.AbstractContextManager[Any]:
    from filelock import FileLock, Timeout

    lock = FileLock(folder / "lock")
    with contextlib.suppress(Timeout):
        return lock.acquire(timeout=0)
    if not (folder / "complete").exists():
        _log.info("Waiting for another run, which is compiling the solver. It takes about a minute.")
    return lock.acquire()


@cache
def _cache_folder() -> Path:
    """Numba notices neither an edit to a helper nor a change of flags, so the folder's name does."""
    from platformdirs import user_cache_dir

    here = Path(__file__)
    digest = hashlib.sha256(f"{here}{sys.version}{os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in (here, here.with_name("arrays.py"), *sorted(here.with_name("kernels").glob("*.py"))):
        digest.update(source.read_bytes())
    root = os.environ.get(CACHE_VARIABLE) or os.environ.get("NUMBA_CACHE_DIR")
    return Path(root or user_cache_dir("prodplan", appauthor=False)) / digest.hexdigest()[:16]


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    import numba

    hints = typing.get_type_hints(function)
    return tuple(numba.typeof(_example(hint)) for name, hint in hints.items() if name != "return")


def _example(hint: Any) -> Any:
    if hint in (int, float, bool):
        return hint()
    if hasattr(hint, "_fields"):
        return hint(*map(_example, typing.get_type_hints(hint).values()))
    element = typing.get_args(hint)[-1]  # a dtype, or in newer NumPy the scalar type itself
    return np.empty(0, (typing.get_args(element) or [element])[0])
