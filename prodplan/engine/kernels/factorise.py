"""Builds the inverses afresh, by pivoting the basic columns into an identity one at a time.

A column that finds no pivot depends on the others. It is dropped, and the logical or the pin whose
place it would have taken stays, which repairs a singular basis.
"""

from prodplan.engine.arrays import Indices
from prodplan.engine.compiler import helper, kernel
from prodplan.engine.kernels.dense import clear
from prodplan.engine.kernels.state import AT_LOWER, KEY, NONE, NONKEY, SMALLEST_PIVOT, State, block_size
from prodplan.engine.kernels.tableau import find_column, find_local_column
from prodplan.engine.kernels.updates import replace_key, replace_nonkey

# Each column of a block has a try in each round, so those with the soundest pivots become keys first.
ROUNDS, FIRST_THRESHOLD, THRESHOLD_FALL = 3, 0.1, 1e-4


@kernel
def factorise_blocks(s: State, first_block: int, last_block: int, first_try: int, last_try: int) -> None:
    """Chooses and inverts the keys of the stale blocks. Their other basic columns become non-keys.

    A large block takes several calls, each for some of the tries.
    """
    for block in range(first_block, last_block):
        if s.factors.stale[block]:
            factorise_block(s, block, first_try, last_try)


@helper
def factorise_block(s: State, block: int, first_try: int, last_try: int) -> None:
    layout, factors = s.layout, s.factors
    size, keys, first = (
        block_size(layout, block),
        factors.key[layout.first_row[block] :],
        layout.first_column[block],
    )
    width = layout.first_column[block + 1] - size - first
    if first_try == 0:
        _start_from_logicals(s, block)
    open_slots, threshold = 0, FIRST_THRESHOLD
    for slot in range(size):
        open_slots += s.status[keys[slot]] < KEY
    for round_ in range(ROUNDS):
        for column in range(
            first + max(first_try - round_ * width, 0), first + min(last_try - round_ * width, width)
        ):
            if open_slots > 0 and s.status[column] == NONKEY:
                open_slots -= _try_as_key(s, column, threshold)
        threshold *= THRESHOLD_FALL
    if open_slots == 0 or last_try >= ROUNDS * width:
        for slot in range(size):
            s.status[keys[slot]] = KEY
        factors.stale[block] = False


@helper
def _start_from_logicals(s: State, block: int) -> None:
    layout, factors, size = s.layout, s.factors, block_size(s.layout, block)
    first_logical, inverse = (
        layout.first_column[block + 1] - size,
        factors.inverse[layout.first_entry[block] :],
    )
    clear(inverse, size * size)
    for slot in range(size):
        inverse[slot * size + slot] = -1.0
        factors.key[layout.first_row[block] + slot] = first_logical + slot
        factors.slot[first_logical + slot] = slot
    for column in range(layout.first_column[block], first_logical):
        if s.status[column] == KEY:
            s.status[column] = NONKEY


@helper
def _try_as_key(s: State, column: int, threshold: float) -> bool:
    """In place of a logical that is not meant to be basic, if that pivot is sound enough."""
    block = s.layout.block_of[column]
    find_local_column(s.layout, s.factors, column, s.scratch.local_column)
    best, pivot, largest = NONE, 0.0, 1.0
    for slot in range(block_size(s.layout, block)):
        magnitude = abs(s.scratch.local_column[slot])
        largest = max(largest, magnitude)
        if magnitude > pivot and s.status[s.factors.key[s.layout.first_row[block] + slot]] < KEY:
            best, pivot = slot, magnitude
    if pivot < threshold * largest:
        return False
    replace_key(s, column, best)
    return True


@kernel
def insert_nonkeys(s: State, columns: Indices) -> int:
    """Pivots each column into the working basis, in place of a pin that is not meant to be basic.

    Returns how many were dropped; the caller puts those at a bound.
    """
    dropped = 0
    for index in range(len(columns)):
        column = columns[index]
        find_column(s.layout, s.factors, s.scratch, column)
        best, pivot, largest = NONE, 0.0, 1.0
        for position in range(len(s.factors.nonkey)):
            magnitude = abs(s.scratch.nonkey_column[position])
            largest = max(largest, magnitude)
            if magnitude > pivot and s.status[s.factors.nonkey[position]] != NONKEY:
                best, pivot = position, magnitude
        if pivot > max(SMALLEST_PIVOT / 10, 1e-13 * largest):
            replace_nonkey(s, column, best)
        else:
            s.status[column] = AT_LOWER
            dropped += 1
    return dropped
