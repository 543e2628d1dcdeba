"""The three updates of a GGUB basis.

- A non-key leaves: a pivot in the working basis.
- An unshared key leaves: a pivot in its block's inverse. Â and the working basis stay as they are.
- A shared key leaves: it first trades places with a non-key of its block, and leaves as a non-key.
"""

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper
from prodplan.engine.kernels.dense import add_multiple, clear
from prodplan.engine.kernels.state import KEY, NONE, NONKEY, SMALLEST_PIVOT, State, block_size
from prodplan.engine.kernels.working import find_working_row, pivot_working, set_working_row

DRIFTING, UNUSABLE = 1e-8, 1e-3  # disagreements


@helper
def apply_pivot(vectors: Floats, first: int, size: int, column: Floats, slot: int) -> None:
    """Rewrites `vectors[first:first + size]` for the basis in which `column` takes the slot."""
    if vectors[first + slot] != 0.0:
        multiple = vectors[first + slot] / column[slot]
        for index in range(size):
            vectors[first + index] -= multiple * column[index]
        vectors[first + slot] = multiple


@helper
def replace_key(s: State, entering: int, slot: int) -> None:
    """The entering column, with B⁻¹ a in scratch.local_column, takes a slot among the keys."""
    layout, factors = s.layout, s.factors
    block = layout.block_of[entering]
    size, column, inverse = (
        block_size(layout, block),
        s.scratch.local_column,
        factors.inverse[layout.first_entry[block] :],
    )
    pivot_row, pivot = inverse[slot * size :], column[slot]
    for row in range(size):
        pivot_row[row] /= pivot
    for other in range(size):
        if other != slot and column[other] != 0.0:
            add_multiple(inverse[other * size :], -column[other], pivot_row, size)
    factors.key[layout.first_row[block] + slot] = entering
    factors.slot[entering] = slot
    factors.stale[block] = True
    s.status[entering] = KEY


@helper
def replace_nonkey(s: State, entering: int, position: int) -> None:
    """The entering column, after `find_column`, takes a position in the working basis."""
    factors = s.factors
    pivot_working(factors, s.scratch.nonkey_column, position)
    first = position * len(s.scratch.local_column)
    for slot in range(block_size(s.layout, s.layout.block_of[entering])):
        share = s.scratch.local_column[slot]
        factors.nonkey_local[first + slot] = share if abs(share) > SMALLEST_PIVOT else 0.0
    factors.nonkey[position] = entering
    factors.slot[entering] = position
    s.status[entering] = NONKEY


@helper
def swap_if_shared(s: State, key: int) -> bool:
    """Makes a shared key a non-key, in place of the non-key that moves it most. The basis is the same."""
    layout, factors, scratch = s.layout, s.factors, s.scratch
    block, slot = layout.block_of[key], factors.slot[key]
    size, rows, stride = block_size(layout, block), len(factors.nonkey), len(scratch.local_column)

    partner, largest = NONE, 0.0
    new_row, old_row = scratch.coupling_work, scratch.working_row
    for position in range(rows):
        if layout.block_of[factors.nonkey[position]] != block:
            continue
        share = factors.nonkey_local[position * stride + slot]
        if share != 0.0:
            if partner == NONE:
                clear(new_row, rows)
            find_working_row(factors, position, 1.0, old_row)
            add_multiple(new_row, -share, old_row, rows)
            if abs(share) > largest:
                partner, largest = position, abs(share)
    if partner == NONE:
        return False

    # Only the partner's row of W⁻¹ changes: it becomes the key's row of the whole inverse.
    set_working_row(factors, partner, new_row)

    for index in range(size):
        scratch.local_column[index] = factors.nonkey_local[partner * stride + index]
        factors.nonkey_local[partner * stride + index] = 1.0 if index == slot else 0.0
    for position in range(rows):
        if layout.block_of[factors.nonkey[position]] == block:
            apply_pivot(factors.nonkey_local, position * stride, size, scratch.local_column, slot)
            for entry in range(position * stride, position * stride + size):
                if abs(factors.nonkey_local[entry]) <= SMALLEST_PIVOT:
                    factors.nonkey_local[entry] = 0.0
    replace_key(s, factors.nonkey[partner], slot)
    factors.nonkey[partner] = key
    factors.slot[key] = partner
    s.status[key] = NONKEY
    return True


@helper
def pivot_in_column(s: State, leaving: int) -> float:
    """After `find_column`: the entry of a non-key or an unshared key."""
    column = s.scratch.local_column if s.status[leaving] == KEY else s.scratch.nonkey_column
    return column[s.factors.slot[leaving]]


@helper
def disagreement_of(in_row: float, in_column: float) -> float:
    """The relative gap between the pivot as found in its row and as found in its column."""
    return abs(in_column / in_row - 1.0) if in_row != 0.0 else 1.0


@helper
def exchange(s: State, entering: int, leaving: int) -> None:
    """After `find_column`: replaces a non-key or an unshared key, whose new status the caller sets."""
    if s.status[leaving] == KEY:
        replace_key(s, entering, s.factors.slot[leaving])
    else:
        replace_nonkey(s, entering, s.factors.slot[leaving])


@helper
def update_reduced_costs(s: State, entering: int, first: int, last: int) -> None:
    """Subtracts the multiple of the pivot row that brings the entering column's to zero."""
    step = s.reduced[entering] / s.scratch.alpha[entering]
    reduced, alpha = s.reduced[first:last], s.scratch.alpha[first:last]
    for index in range(len(reduced)):
        reduced[index] -= step * alpha[index]
    s.reduced[entering] = 0.0
