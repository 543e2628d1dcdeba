"""Keeps the reader's guesses from refusing a workbook that can be read without them.

A column such as "Lead time" may hold anything. If reading it leads to a fault, the workbook is read again
without it, and the fault becomes an alert.
"""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from prodplan.plant.faults import Fault, PlantError
from prodplan.workbook.findings import Findings, Guess

Result = TypeVar("Result")


def withdrawing_guesses(read: Callable[[Findings], Result]) -> Result:
    first = latest = _Try(read, {})
    while blamed := latest.blamed():
        latest = _Try(read, {**latest.withdrawn, **blamed})
    if latest.result is not None:
        return latest.result
    # A fault may also follow from a guess that was made elsewhere.
    if latest.guesses and (without_any := latest.without(*latest.guesses)).result is not None:
        results = (latest.without(guess).result for guess in latest.guesses)
        return next((result for result in results if result is not None), without_any.result)
    # New faults come from leaving out what the plant cannot do without, so the first ones say more.
    places = {fault.cells for fault in first.faults}
    raise (latest if all(fault.cells in places for fault in latest.faults) else first).error


class _Try(Generic[Result]):
    def __init__(self, read: Callable[[Findings], Result], withdrawn: Mapping[Guess, Fault]) -> None:
        self.read, self.withdrawn = read, withdrawn
        self.result: Result | None = None
        self.error = PlantError([])
        findings = Findings(withdrawn)
        try:
            self.result = read(findings)
        except PlantError as error:
            self.error = error
        self.faults, self.guesses = self.error.faults, findings.guesses

    def blamed(self) -> dict[Guess, Fault]:
        """The guesses that have a fault in their own cells."""
        found = {guess: next(filter(guess.covers, self.faults), None) for guess in self.guesses}
        return {guess: fault for guess, fault in found.items() if fault is not None}

    def without(self, *guesses: Guess) -> "_Try[Result]":
        return _Try(self.read, {**self.withdrawn, **dict.fromkeys(guesses, self.faults[0])})
