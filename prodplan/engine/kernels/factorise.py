"""Builds the inverses afresh, by pivoting the basic columns into an identity one at a time.

A column that finds no pivot depends on the others. It is dropped, and the logical or the pin whose
place it would have taken stays, which repairs a singular basis.
"""

from prodplan.engine.arrays import Indices
from prodplan.engine.compiler import helper, kernel
from prodplan.engine.kernels.state import AT_LOWER, KEY, NONE, NONKEY, SMALLEST_PIVOT, State, block_size
from prodplan.engine.kernels.tableau import find_column, find_local_column
from prodplan.engine.kernels.updates import replace_key, replace_nonkey

# Keys are taken in rounds, those with the soundest pivots first.
FIRST_THRESHOLD, THRESHOLD_FALL = 0.1, 1e-4


@kernel
def factorise_blocks(s: State, first_block: int, last_block: int) -> None:
    """Chooses and inverts the keys of the stale blocks. Their other basic columns become non-keys."""
    for block in range(first_block, last_block):
        if s.factors.stale[block]:
            factorise_block(s, block)


@helper
def factorise_block(s: State, block: int) -> None:
    layout, factors = s.layout, s.factors
    size, first_row = block_size(layout, block), layout.first_row[block]
    first_logical = layout.first_column[block + 1] - size
    for entry in range(layout.first_entry[block], layout.first_entry[block + 1]):
        factors.inverse[entry] = 0.0
    open_slots = 0
    for slot in range(size):
        factors.inverse[layout.first_entry[block] + slot * size + slot] = -1.0
        factors.key[first_row + slot] = first_logical + slot
        factors.slot[first_logical + slot] = slot
        open_slots += s.status[first_logical + slot] < KEY
    for column in range(layout.first_column[block], first_logical):
        if s.status[column] == KEY:
            s.status[column] = NONKEY

    threshold = FIRST_THRESHOLD
    while open_slots > 0 and threshold > SMALLEST_PIVOT / 2:
        for column in range(layout.first_column[block], first_logical):
            if open_slots > 0 and s.status[column] == NONKEY:
                find_local_column(layout, factors, column, s.scratch.local_column)
                best, pivot, largest = NONE, 0.0, 1.0
                for slot in range(size):
                    magnitude = abs(s.scratch.local_column[slot])
                    largest = max(largest, magnitude)
                    if magnitude > pivot and s.status[factors.key[first_row + slot]] < KEY:
                        best, pivot = slot, magnitude
                if pivot >= threshold * largest:
                    replace_key(s, column, best)
                    open_slots -= 1
        threshold *= THRESHOLD_FALL
    for slot in range(size):
        s.status[factors.key[first_row + slot]] = KEY
    factors.stale[block] = False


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
