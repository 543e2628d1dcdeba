"""Iterations of the GGUB primal simplex."""

import math

from prodplan.engine.arrays import Codes, Floats, Indices
from prodplan.engine.compiler import helper, kernel, record
from prodplan.engine.kernels.dense import clear
from prodplan.engine.kernels.state import (
    BAD_PIVOT,
    BATCH_DONE,
    INACCURATE,
    KEY,
    NONE,
    NOTHING_BLOCKS,
    NOTHING_TO_IMPROVE,
    SMALLEST_PIVOT,
    State,
    along_free_direction,
    put_at_bound,
)
from prodplan.engine.kernels.tableau import find_column, find_pivot_row, list_moving
from prodplan.engine.kernels.updates import (
    DRIFTING,
    UNUSABLE,
    disagreement_of,
    exchange,
    pivot_in_column,
    swap_if_shared,
    update_reduced_costs,
)

DEVEX, DANTZIG, BLAND = range(3)
LARGEST_DEVEX_WEIGHT = 1e8
BLAND_PIVOT_SHARE = 0.01  # of the best pivot among the ties; a smaller one is too risky for Bland's rule


@record
class Pricer:
    rule: int
    reference_weight: Floats  # by column, for Devex
    # A basic column that starts below (-1) or above (+1) its bounds acts as an artificial variable:
    # side × penalty is part of its cost until it reaches that bound and leaves.
    side: Codes
    penalty: float


@kernel
def primal_iterations(s: State, pricer: Pricer, limit: int) -> tuple[int, int, int]:
    """Returns why it stopped, the iterations made, and how many of them gained nothing.

    NOTHING_BLOCKS leaves the endless direction in scratch.alpha.
    """
    scratch, stalled = s.scratch, 0
    for done in range(limit):
        entering = _choose_entering(s, pricer)
        if entering == NONE:
            return NOTHING_TO_IMPROVE, done, stalled
        direction = 1.0 if s.reduced[entering] < 0 else -1.0
        find_column(s.layout, s.factors, scratch, entering)
        count = list_moving(s.layout, s.factors, scratch, entering)

        blocking, step = _ratio_test(s, pricer, count, direction, s.upper[entering] - s.lower[entering])
        if step == math.inf:
            clear(scratch.alpha, len(scratch.alpha))
            _move(s, scratch.alpha, entering, count, direction)
            return NOTHING_BLOCKS, done, stalled
        if blocking == NONE:
            _move(s, s.x, entering, count, direction * step)
            put_at_bound(s, entering, direction > 0)
            continue

        leaving, rate = scratch.moving[blocking], scratch.moving_rate[blocking]
        if s.status[leaving] == KEY and swap_if_shared(s, leaving):
            find_column(s.layout, s.factors, scratch, entering)
        first, last = find_pivot_row(s, leaving, 1.0)
        if not first <= entering < last:
            return BAD_PIVOT, done, stalled
        disagreement = disagreement_of(scratch.alpha[entering], pivot_in_column(s, leaving))
        if not disagreement < UNUSABLE:
            return BAD_PIVOT, done, stalled

        stalled += step * abs(rate) <= s.primal_tolerance
        _move(s, s.x, entering, count, direction * step)
        update_reduced_costs(s, entering, first, last)
        if pricer.rule == DEVEX:
            _update_devex(s, pricer.reference_weight, entering, first, last)
        exchange(s, entering, leaving)
        _retire(s, pricer, leaving, direction * rate > 0)
        if disagreement > DRIFTING:
            return INACCURATE, done + 1, stalled
    return BATCH_DONE, limit, stalled


@helper
def _choose_entering(s: State, pricer: Pricer) -> int:
    best, steepest = NONE, 0.0
    for column in range(len(s.x)):
        gain = along_free_direction(s.status[column], -s.reduced[column])
        if gain > s.dual_tolerance:
            if pricer.rule == BLAND:
                return column
            if gain * gain > steepest * pricer.reference_weight[column]:
                best, steepest = column, gain * gain / pricer.reference_weight[column]
    return best


@helper
def _room(s: State, column: int, side: int, rising: bool) -> float:
    """The distance to the bound that stops a basic column."""
    if rising:
        return math.inf if side > 0 else (s.lower[column] if side < 0 else s.upper[column]) - s.x[column]
    return math.inf if side < 0 else s.x[column] - (s.upper[column] if side > 0 else s.lower[column])


@helper
def _ratio_test(
    s: State, pricer: Pricer, count: int, direction: float, own_range: float
) -> tuple[int, float]:
    """Harris's two passes. Returns the place in scratch.moving, or NONE for a flip, and the step."""
    moving, rates = s.scratch.moving, s.scratch.moving_rate
    limit = math.inf
    for index in range(count):
        if abs(rates[index]) > SMALLEST_PIVOT:
            room = _room(s, moving[index], pricer.side[moving[index]], direction * rates[index] > 0)
            limit = min(limit, max(room + 0.5 * s.primal_tolerance, 0.0) / abs(rates[index]))
    if own_range <= limit:
        return NONE, own_range

    blocking, step, largest = NONE, 0.0, SMALLEST_PIVOT
    for by_index in range(2 if pricer.rule == BLAND else 1):
        for index in range(count):
            pivot = abs(rates[index])
            if by_index:
                better = pivot >= BLAND_PIVOT_SHARE * largest and moving[index] < moving[blocking]
            else:
                better = pivot > largest
            if better:
                room = _room(s, moving[index], pricer.side[moving[index]], direction * rates[index] > 0)
                if room / pivot <= limit:
                    blocking, step, largest = index, max(room / pivot, 0.0), max(largest, pivot)
    return blocking, step


@helper
def _move(s: State, x: Floats, entering: int, count: int, step: float) -> None:
    x[entering] += step
    for index in range(count):
        x[s.scratch.moving[index]] += step * s.scratch.moving_rate[index]


@helper
def _update_devex(s: State, weight: Floats, entering: int, first: int, last: int) -> None:
    alpha = s.scratch.alpha
    factor = weight[entering] / (alpha[entering] * alpha[entering])
    if factor > LARGEST_DEVEX_WEIGHT:
        for column in range(len(weight)):
            weight[column] = 1.0
        return
    for column in range(first, last):
        weight[column] = max(weight[column], factor * alpha[column] * alpha[column])
    weight[entering] = 1.0


@helper
def _retire(s: State, pricer: Pricer, leaving: int, rising: bool) -> None:
    side = pricer.side[leaving]
    at_upper = rising if side == 0 else side > 0
    s.cost[leaving] -= side * pricer.penalty
    s.reduced[leaving] -= side * pricer.penalty
    pricer.side[leaving] = 0
    put_at_bound(s, leaving, at_upper)


@kernel
def find_ranges(s: State, columns: Indices, direction: float, ranges: Floats) -> None:
    """How far each nonbasic column can move, its own bounds aside, before a basic one meets a bound."""
    for place in range(len(columns)):
        find_column(s.layout, s.factors, s.scratch, columns[place])
        ranges[place] = math.inf
        for index in range(list_moving(s.layout, s.factors, s.scratch, columns[place])):
            rate = direction * s.scratch.moving_rate[index]
            if abs(rate) > SMALLEST_PIVOT:
                room = _room(s, s.scratch.moving[index], 0, rate > 0)
                ranges[place] = min(ranges[place], room / abs(rate) if room > s.primal_tolerance else 0.0)
