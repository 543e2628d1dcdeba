"""Hands a program to HiGHS and runs it, for both its uses: wide LPs, and small integer problems."""

import threading
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.program import Program

# By default HiGHS drops entries under 1e-9, such as the hours of a gram on a fast machine.
OPTIONS = {"output_flag": False, "threads": 1, "small_matrix_value": 1e-12}
SECONDS_BETWEEN_LOOKS = 0.2


def loaded(program: Program, options: Mapping[str, object], unit: Floats | None = None) -> Any:
    """A `highspy.Highs` that holds the program, with no objective. Its columns count in `unit`s."""
    import highspy  # few plans get this far

    highs = highspy.Highs()
    for name, setting in {**OPTIONS, **options}.items():
        highs.setOptionValue(name, setting)
    row, column, value = program.matrix.nonzeros
    count = len(program.lower)
    unit = np.ones(count) if unit is None else unit
    none = np.zeros(0, np.int32)
    highs.addRows(len(program.row_lower), program.row_lower, program.row_upper, 0, none, none, np.zeros(0))
    starts = np.searchsorted(column, np.arange(count)).astype(np.int32)
    bounds = program.lower / unit, program.upper / unit
    highs.addCols(
        count, np.zeros(count), *bounds, len(row), starts, row.astype(np.int32), value * unit[column]
    )
    return highs


def set_objective(highs: Any, objective: Floats) -> None:
    highs.changeColsCost(len(objective), np.arange(len(objective), dtype=np.int32), objective)


def run(
    highs: Any, events: Any, should_stop: Callable[[Any], object], meanwhile: Callable[[], object] = tuple
) -> None:
    """Asks `should_stop` about HiGHS's state at each of the `events`, which are one kind or a list of kinds.

    `meanwhile` is called several times a second, also while HiGHS has no events. What either raises ends
    the run and is passed on. HiGHS gets a thread of its own, since its callbacks would swallow a Ctrl-C,
    and since it refuses to run in a thread that has used it with other settings.
    """
    kinds, ended = events if isinstance(events, list) else [events], threading.Event()
    raised: list[BaseException] = []

    def ask(event: Any) -> None:
        try:
            event.interrupt(bool(raised or should_stop(event.data_out)))
        except BaseException as error:
            raised.append(error)
            event.interrupt()

    def work() -> None:
        try:
            for kind in kinds:
                kind.subscribe(ask)
            highs.run()
            for kind in kinds:
                kind.unsubscribe(ask)
        except BaseException as error:
            raised.append(error)
        finally:
            # On Windows, a thread that ends with a scheduler of its own can deadlock.
            highs.resetGlobalScheduler(False)
            ended.set()

    meanwhile()
    try:
        threading.Thread(target=work, name="HiGHS").start()
        while not ended.wait(SECONDS_BETWEEN_LOOKS):
            meanwhile()
    except BaseException as error:
        raised.append(error)  # HiGHS stops at its next event, which nobody need wait for
        raise
    if raised:
        raise raised[0]
