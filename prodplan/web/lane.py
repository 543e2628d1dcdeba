"""A thread on which only the newest job matters."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial

Check = Callable[..., None]  # raises Superseded once the job is no longer wanted; serves as a Watch
Job = Callable[[Check], None]


class Superseded(BaseException):
    """Ends a job. Like KeyboardInterrupt, it is no failure, and passes those who catch failures."""


class Lane:
    def __init__(self, name: str) -> None:
        self._turn = threading.Condition()
        self._wanted: Job | None = None
        self._is_waiting = self._is_closed = False
        self._thread = threading.Thread(target=self._work, name=name, daemon=True)
        self._thread.start()

    def start(self, job: Job | None) -> None:
        """Ends the job under way at its next check, and drops any that waits. A job is started only once."""
        with self._turn:
            self._wanted = None if self._is_closed else job
            self._is_waiting = self._wanted is not None
            self._turn.notify()

    def close(self) -> None:
        self._is_closed = True
        self.start(None)

    def wait_until_closed(self) -> None:
        """If Python ends while a thread is inside HiGHS, the process aborts."""
        self._thread.join()

    def _work(self) -> None:
        while job := self._next():
            with suppress(Superseded):
                job(partial(self._check, job))

    def _next(self) -> Job | None:
        with self._turn:
            self._turn.wait_for(lambda: self._is_waiting or self._is_closed)
            self._is_waiting = False
            return self._wanted

    def _check(self, job: Job, *_: object) -> None:
        if job is not self._wanted:
            raise Superseded
