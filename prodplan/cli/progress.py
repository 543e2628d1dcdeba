"""Planning's progress, in words."""

import math
import threading

from prodplan.cli.console import Console
from prodplan.planning.options import Progress, Stage

SECONDS_SAID_AS_MINUTES = 90


class ProgressLine:
    """A `Watch` that keeps the console's line of progress up to date."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._has_warned = False
        self._thread = threading.get_ident()
        console.progress("Planning")

    def __call__(self, progress: Progress) -> None:
        if progress.stage is Stage.LONG_WAIT:
            if not self._has_warned:
                self._has_warned = True
                self._console.note(f"This plant is large: solving it may take {_about(progress.total)}.")
        elif threading.get_ident() == self._thread:  # scenarios side by side would make the line flicker
            self._console.progress(in_words(progress))


def in_words(progress: Progress) -> str:
    match progress.stage:
        case Stage.SOLVING:
            return f"Planning: step {progress.done:,}" if progress.done else "Planning"
        case Stage.SEARCHING if progress.gap is not None:
            return f"Improving the plan: it is within {_percent_up(progress.gap)} of the best possible"
        case Stage.SEARCHING:
            return "Choosing runs, lots and whole units"
        case Stage.CURING:
            return "Looking for the hours that would end the shortage"
        case Stage.SCENARIOS if progress.done < progress.total:
            return f"Scenarios: {progress.done:,} of {progress.total:,} done"
        case Stage.SCENARIOS:
            return "Working out what less overtime would cost"
    return "Checking the plan"


def _percent_up(share: float) -> str:
    decimals = 3 if share < 0.001 else 2 if share < 0.1 else 0
    return f"{math.ceil(round(100 * share * 10**decimals, 6)) / 10**decimals:,.{decimals}f}%"


def _about(seconds: int) -> str:
    return (
        f"about {seconds} seconds"
        if seconds < SECONDS_SAID_AS_MINUTES
        else f"about {round(seconds / 60)} minutes"
    )
