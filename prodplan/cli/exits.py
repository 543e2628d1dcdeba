"""How a command ends: its exit code, and a plain message instead of a traceback."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

import typer

from prodplan.cli.interrupt import INTERRUPTED, STOPPED, was_announced, was_pressed
from prodplan.errors import PartitionError, PlanningError
from prodplan.report.saving import TargetError
from prodplan.report.text import visible


class Exit(IntEnum):
    DONE = 0
    NO_RESULT = 1
    BAD_INPUT = 2
    SHORT = 3
    INFEASIBLE = 4
    INTERRUPTED = INTERRUPTED


PLAN_EXITS = {"optimal": Exit.DONE, "short": Exit.SHORT, "infeasible": Exit.INFEASIBLE}
REVIEW_EXITS = {"fits": Exit.DONE, "short": Exit.SHORT, "broken": Exit.SHORT}


@contextmanager
def clear_failures(debug: bool) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # the reader of the output left; typer ends quietly
        raise
    except (Exception, KeyboardInterrupt) as failure:
        if debug:
            traceback.print_exc()
        code, message = _explain(failure)
        for line in message.split("\n"):
            typer.echo(visible(line), err=True)
        raise typer.Exit(code) from None


def _explain(failure: BaseException) -> tuple[Exit, str]:
    # Compiled code may report Ctrl-C as an error of its own.
    if isinstance(failure, KeyboardInterrupt) or was_pressed.is_set():
        was_announced.set()
        return Exit.INTERRUPTED, STOPPED
    from prodplan.plant.faults import PlantError

    match failure:
        case PlantError() | TargetError() | PartitionError():
            return Exit.BAD_INPUT, f"Error: {failure}"
        case PlanningError() | OSError():
            return Exit.NO_RESULT, f"Error: {failure}"
        case MemoryError():
            return Exit.NO_RESULT, "Error: this computer has too little free memory for this plant."
    return Exit.NO_RESULT, (
        f"Error: prodplan met a fault of its own ({type(failure).__name__}: {failure}). "
        "Run it again with --debug to see where."
    )
