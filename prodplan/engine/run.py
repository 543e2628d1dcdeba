"""The clock and the iteration count of one solve, shared by all the LPs that it works on."""

import time
from random import Random

import numpy as np

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import clock
from prodplan.engine.options import Method, Options, Progress
from prodplan.engine.result import Status

SECONDS_BETWEEN_REPORTS = 0.1


class Stopped(Exception):
    """The solve ends without a verdict."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Run:
    def __init__(self, options: Options, method: Method = "dual") -> None:
        self.options = options
        self.iterations = 0
        self._random = Random(0)
        self.method: Method = method  # of the last iterations
        self._started, self._last_report = clock(), time.perf_counter()

    @property
    def seconds(self) -> float:
        return clock() - self._started

    def uniform(self, low: float, high: float, count: int) -> Floats:
        """Seeded, so that the same LP always takes the same path. NumPy's own takes long to import."""
        return low + (high - low) / 2**32 * np.frombuffer(self._random.randbytes(4 * count), "<u4")

    def check_time(self) -> None:
        if self.seconds >= self.options.time_limit:
            raise Stopped(Status.TIME_LIMIT)

    def allowance(self, iterations: int) -> int:
        """How many of these iterations the limits allow."""
        self.check_time()
        left = self.options.iteration_limit - self.iterations
        if left < 1:
            raise Stopped(Status.ITERATION_LIMIT)
        return int(min(iterations, left))

    def count(self, method: Method, iterations: int) -> None:
        self.method = method
        self.iterations += iterations
        self._report()

    def check_in(self) -> None:
        """Between pieces of other work, so that the callback can end a solve promptly by raising."""
        if time.perf_counter() - self._last_report > SECONDS_BETWEEN_REPORTS:
            self._report()

    def _report(self) -> None:
        self._last_report = time.perf_counter()
        if self.options.callback is not None:
            self.options.callback(Progress(self.method, self.iterations, self.seconds))
