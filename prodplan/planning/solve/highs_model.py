"""Hands a program to HiGHS and runs it, for both its uses: wide LPs, and small integer problems."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.model.program import Program


def loaded(program: Program, options: Mapping[str, object], unit: Floats | None = None) -> Any:
    """A `highspy.Highs` that holds the program, with no objective. Its columns count in `unit`s."""
    import highspy  # few plans get this far

    highs = highspy.Highs()
    for name, setting in {"output_flag": False, "threads": 1, **options}.items():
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


def run(highs: Any, events: Any, should_stop: Callable[[Any], object]) -> None:
    """Asks `should_stop` about HiGHS's state at each of the `events`. What that raises is passed on."""
    raised: list[BaseException] = []

    def ask(event: Any) -> None:
        try:
            event.interrupt(bool(raised or should_stop(event.data_out)))
        except BaseException as error:
            raised.append(error)
            event.interrupt()

    events.subscribe(ask)
    try:
        highs.run()
    finally:
        events.unsubscribe(ask)
        # On Windows, a thread that ends with a scheduler of its own can deadlock.
        highs.resetGlobalScheduler(False)
    if raised:
        raise raised[0]
