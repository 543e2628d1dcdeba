"""The breakpoints of the dual objective along a step, in rising order.

A step usually ends among the first few of them, so only those short of a horizon go on the heap.
The horizon moves out when they are used up.
"""

import math
from typing import NamedTuple

from prodplan.engine.arrays import Floats, Indices, Offsets
from prodplan.engine.compiler import helper
from prodplan.engine.kernels.state import NONE, State, along_free_direction

NEAREST_HORIZON, FARTHEST_HORIZON, HORIZON_GROWTH = 1e-6, 1e3, 8.0


class Heap(NamedTuple):
    ratio: Floats
    column: Indices
    size: Offsets  # one entry
    horizon: Floats  # one entry


class PivotRow(NamedTuple):
    first: int  # scratch.alpha is zero outside first:last
    last: int
    smallest: float  # no entry below this is a pivot


@helper
def breakpoint_of(s: State, row: PivotRow, column: int) -> float:
    """The step at which the column's reduced cost changes sign; inf if it never does."""
    alpha = s.scratch.alpha[column]
    if along_free_direction(s.status[column], alpha) > row.smallest:
        return max(s.reduced[column] / alpha, 0.0)
    return math.inf


@helper
def offer(s: State, heap: Heap, row: PivotRow, column: int) -> None:
    ratio = breakpoint_of(s, row, column)
    if ratio < heap.horizon[0]:
        place = heap.size[0]
        heap.size[0] += 1
        while place > 0 and heap.ratio[(place - 1) // 2] > ratio:
            parent = (place - 1) // 2
            heap.ratio[place], heap.column[place] = heap.ratio[parent], heap.column[parent]
            place = parent
        heap.ratio[place], heap.column[place] = ratio, column


@helper
def fill(s: State, heap: Heap, row: PivotRow, horizon: float) -> None:
    heap.size[0] = 0
    heap.horizon[0] = horizon = max(horizon, NEAREST_HORIZON) if horizon < FARTHEST_HORIZON else math.inf
    reduced, alpha = s.reduced[row.first : row.last], s.scratch.alpha[row.first : row.last]
    for index in range(len(alpha)):
        if abs(reduced[index]) < horizon * abs(alpha[index]):
            offer(s, heap, row, row.first + index)


@helper
def take_next(s: State, heap: Heap, row: PivotRow, limit: float) -> tuple[int, float]:
    """Removes the nearest breakpoint, unless it lies beyond the limit. Returns its column and ratio."""
    while True:
        if heap.size[0] == 0:
            if heap.horizon[0] >= limit:
                return NONE, math.inf
            fill(s, heap, row, HORIZON_GROWTH * heap.horizon[0])
            continue
        column, ratio = int(heap.column[0]), heap.ratio[0]
        if ratio > limit:
            return NONE, math.inf
        _remove_first(heap)
        # A pivot in the column's block leaves its earlier entry behind.
        if ratio == breakpoint_of(s, row, column):
            return column, ratio


@helper
def _remove_first(heap: Heap) -> None:
    heap.size[0] -= 1
    size = heap.size[0]
    ratio, column, place = heap.ratio[size], heap.column[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and heap.ratio[child + 1] < heap.ratio[child]
        if heap.ratio[child] >= ratio:
            break
        heap.ratio[place], heap.column[place] = heap.ratio[child], heap.column[child]
        place = child
    heap.ratio[place], heap.column[place] = ratio, column
