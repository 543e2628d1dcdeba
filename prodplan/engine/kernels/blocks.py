"""Simplex steps inside one block, which leave the working basis as it is."""

import math

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper, kernel
from prodplan.engine.kernels.factorise import ROUNDS, factorise_block
from prodplan.engine.kernels.state import (
    NOISE,
    NONE,
    NONKEY,
    SMALLEST_PIVOT,
    State,
    along_free_direction,
    block_size,
    put_at_bound,
    violation,
)
from prodplan.engine.kernels.tableau import find_local_column, find_local_row, move_in_block
from prodplan.engine.kernels.updates import replace_key
from prodplan.engine.kernels.values import balance_block, price_block, put_to_rest

# These steps only save time, so they pass up any pivot that is not plainly sound.
SOUND_PIVOT = 1e-4
SETTLING_STEPS_PER_COLUMN = 3


@helper
def room_in_block(s: State, column: int, direction: float) -> tuple[float, int]:
    """How far the column can move before it, or a feasible unshared key, meets a bound.

    Returns the step and that key's slot, or NONE. Fills scratch.local_column.
    """
    layout, block = s.layout, s.layout.block_of[column]
    find_local_column(layout, s.factors, column, s.scratch.local_column)
    step, blocking, pivot = s.upper[column] - s.lower[column], NONE, math.inf
    for slot in range(block_size(layout, block)):
        fall, row = direction * s.scratch.local_column[slot], layout.first_row[block] + slot
        key = s.factors.key[row]
        if abs(fall) > SMALLEST_PIVOT and s.scratch.key_weight[row] == 0.0 and violation(s, key) == 0.0:
            room = max((s.x[key] - (s.lower[key] if fall > 0 else s.upper[key])) / fall, 0.0)
            if room < step or (room == step and abs(fall) > pivot):
                step, blocking, pivot = room, slot, abs(fall)
    return (step if pivot >= SOUND_PIVOT else math.inf), blocking


@helper
def step_in_block(s: State, column: int, step: float, slot: int, at_upper: bool) -> int:
    """Moves the column by `step`. It flips if `slot` is NONE, and otherwise replaces that key.

    A pivot needs scratch.local_column and scratch.local_row. Returns the column that came to rest.
    """
    move_in_block(s, column, step)
    resting = column
    if slot != NONE:
        resting = s.factors.key[s.layout.first_row[s.layout.block_of[column]] + slot]
        eliminate(s, column, s.reduced)
        replace_key(s, column, slot)
    put_at_bound(s, resting, at_upper)
    return resting


@helper
def eliminate(s: State, column: int, by_column: Floats) -> None:
    """Subtracts the multiple of scratch.local_row that makes `by_column` zero at the column."""
    block = s.layout.block_of[column]
    first, row = s.layout.first_column[block], s.scratch.local_row
    multiple = by_column[column] / row[column - first]
    for other in range(first, s.layout.first_column[block + 1]):
        if abs(row[other - first]) > NOISE:
            by_column[other] -= multiple * row[other - first]
    by_column[column] = 0.0


@helper
def comes_to_upper(s: State, direction: float, slot: int) -> bool:
    """Whether the step that `room_in_block` found ends at an upper bound."""
    return direction > 0 if slot == NONE else direction * s.scratch.local_column[slot] < 0


@kernel
def settle_blocks(s: State, first_block: int, last_block: int, afresh: bool) -> tuple[int, int]:
    """Prices the blocks, and takes each that is not at its own optimum there, where it has one.

    Such a block gives up its non-keys, so the caller must rebuild the working basis. Stale blocks are
    first factorised `afresh`, which can be left out if only pivots have made them so.
    Returns how many reduced costs were wrong before, and how many blocks were left unsettled.
    """
    wrong, unsettled = 0, 0
    for block in range(first_block, last_block):
        if afresh and s.factors.stale[block]:
            factorise_block(s, block, 0, ROUNDS * len(s.x))
            balance_block(s, block)
        wrong_here = price_block(s, block)
        wrong += wrong_here
        if wrong_here or (_infeasible_key(s, block)[0] != NONE and not holds_nonkey(s, block)):
            _release_nonkeys(s, block)
            unsettled += not _settle_block(s, block)
    return wrong, unsettled


@kernel
def settle_loose(s: State) -> int:
    """Prices the columns that are in no block, and flips the wrong ones. Returns how many cannot flip."""
    block = len(s.factors.stale) - 1
    wrong = price_block(s, block)
    for column in range(s.layout.first_column[block], len(s.x)):
        if along_free_direction(s.status[column], -s.reduced[column]) > s.dual_tolerance:
            wrong -= move_to_limit(s, column, 1.0 if s.reduced[column] < 0 else -1.0)
    return wrong


@helper
def holds_nonkey(s: State, block: int) -> bool:
    found = False
    for column in range(s.layout.first_column[block], s.layout.first_column[block + 1]):
        found |= s.status[column] == NONKEY
    return found


@helper
def _release_nonkeys(s: State, block: int) -> None:
    for column in range(s.layout.first_column[block], s.layout.first_column[block + 1]):
        if s.status[column] == NONKEY:
            put_to_rest(s, column, s.upper[column] - s.x[column] < s.x[column] - s.lower[column])
            balance_block(s, block)


@helper
def _settle_block(s: State, block: int) -> bool:
    width = s.layout.first_column[block + 1] - s.layout.first_column[block]
    for _ in range(SETTLING_STEPS_PER_COLUMN * width):
        slot, excess = _infeasible_key(s, block)
        if slot != NONE:
            find_local_row(s.layout, s.factors, s.scratch, block, slot)
            entering = _cheapest_cure(s, block, excess)
            if entering == NONE:
                return False
            find_local_column(s.layout, s.factors, entering, s.scratch.local_column)
            step_in_block(s, entering, excess / s.scratch.local_column[slot], slot, excess > 0)
        else:
            entering = _most_attractive(s, block)
            if entering == NONE:
                return True
            if not move_to_limit(s, entering, 1.0 if s.reduced[entering] < 0 else -1.0):
                return False
    return False


@helper
def move_to_limit(s: State, column: int, direction: float) -> bool:
    """A step of the primal simplex inside the block. Returns False if nothing sound limits it."""
    room, slot = room_in_block(s, column, direction)
    if room == math.inf:
        return False
    if slot != NONE:
        find_local_row(s.layout, s.factors, s.scratch, s.layout.block_of[column], slot)
    step_in_block(s, column, direction * room, slot, comes_to_upper(s, direction, slot))
    return True


@helper
def _infeasible_key(s: State, block: int) -> tuple[int, float]:
    for slot in range(block_size(s.layout, block)):
        excess = violation(s, s.factors.key[s.layout.first_row[block] + slot])
        if excess != 0.0:
            return slot, excess
    return NONE, 0.0


@helper
def _cheapest_cure(s: State, block: int, excess: float) -> int:
    """The dual ratio test along scratch.local_row."""
    first, sign = s.layout.first_column[block], math.copysign(1.0, excess)
    best, least, pivot = NONE, math.inf, 0.0
    for column in range(first, s.layout.first_column[block + 1]):
        alpha = sign * s.scratch.local_row[column - first]
        if along_free_direction(s.status[column], alpha) > SOUND_PIVOT:
            ratio = s.reduced[column] / alpha
            if ratio < least or (ratio == least and abs(alpha) > pivot):
                best, least, pivot = column, ratio, abs(alpha)
    return best


@helper
def _most_attractive(s: State, block: int) -> int:
    best, largest = NONE, s.dual_tolerance
    for column in range(s.layout.first_column[block], s.layout.first_column[block + 1]):
        gain = along_free_direction(s.status[column], -s.reduced[column])
        if gain > largest:
            best, largest = column, gain
    return best
