"""Columns and rows of the simplex tableau, from the block inverses and the working inverse."""

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper
from prodplan.engine.kernels.columns import add_column, add_row, dot
from prodplan.engine.kernels.dense import add_multiple, clear
from prodplan.engine.kernels.state import KEY, NOISE, NONE, Factors, Layout, Scratch, State, block_size
from prodplan.engine.kernels.working import find_working_row, solve_working


@helper
def find_local_column(layout: Layout, factors: Factors, column: int, out: Floats) -> None:
    """out = B⁻¹ a: how fast each key of the column's block falls as the column rises."""
    block = layout.block_of[column]
    size, local = block_size(layout, block), layout.local
    clear(out, size)
    for entry in range(local.start[column], local.stop[column]):
        first, value = layout.first_entry[block] + local.row[entry] + local.shift[column], local.value[entry]
        for slot in range(size):
            out[slot] += value * factors.inverse[first + slot * size]


@helper
def find_local_row(layout: Layout, factors: Factors, scratch: Scratch, block: int, slot: int) -> None:
    """scratch.local_row = one key's row of B⁻¹ A, over the columns of its block."""
    size, first = block_size(layout, block), layout.first_column[block]
    of_inverse = factors.inverse[layout.first_entry[block] + slot * size :]
    for column in range(first, layout.first_column[block + 1]):
        scratch.local_row[column - first] = dot(layout.local, column, of_inverse)


@helper
def add_net_coupling(
    layout: Layout, factors: Factors, column: int, local_column: Floats, factor: float, out: Floats
) -> None:
    """out += factor × â, the column's use of the coupling rows net of what its keys give up."""
    block = layout.block_of[column]
    add_column(layout.coupling, column, factor, out)
    for slot in range(block_size(layout, block)):
        if local_column[slot] != 0.0:
            key = factors.key[layout.first_row[block] + slot]
            add_column(layout.coupling, key, -factor * local_column[slot], out)


@helper
def find_column(layout: Layout, factors: Factors, scratch: Scratch, column: int) -> None:
    """Fills scratch.local_column and scratch.nonkey_column."""
    find_local_column(layout, factors, column, scratch.local_column)
    clear(scratch.coupling_work, len(factors.nonkey))
    add_net_coupling(layout, factors, column, scratch.local_column, 1.0, scratch.coupling_work)
    solve_working(factors, scratch.coupling_work, scratch.nonkey_column)


@helper
def list_moving(layout: Layout, factors: Factors, scratch: Scratch, column: int) -> int:
    """After `find_column`: lists how fast the basics rise with the column. Returns how many do."""
    stride, count = len(scratch.local_column), 0
    own_block = layout.block_of[column]
    for slot in range(block_size(layout, own_block)):
        scratch.key_work[layout.first_row[own_block] + slot] = -scratch.local_column[slot]
    for position in range(len(factors.nonkey)):
        rate = scratch.nonkey_column[position]
        if abs(rate) > NOISE:
            scratch.moving[count], scratch.moving_rate[count] = factors.nonkey[position], -rate
            count += 1
            block = layout.block_of[factors.nonkey[position]]
            for slot in range(block_size(layout, block)):
                share = factors.nonkey_local[position * stride + slot]
                scratch.key_work[layout.first_row[block] + slot] += rate * share
    for index in range(NONE, count):
        block = own_block if index == NONE else layout.block_of[scratch.moving[index]]
        for row in range(layout.first_row[block], layout.first_row[block + 1]):
            if abs(scratch.key_work[row]) > NOISE:
                scratch.moving[count], scratch.moving_rate[count] = factors.key[row], scratch.key_work[row]
                count += 1
            scratch.key_work[row] = 0.0
    return count


@helper
def move_in_block(s: State, column: int, step: float) -> None:
    """Moves the column, and its block's keys by scratch.local_column to keep the block's rows."""
    block = s.layout.block_of[column]
    s.x[column] += step
    for slot in range(block_size(s.layout, block)):
        s.x[s.factors.key[s.layout.first_row[block] + slot]] -= step * s.scratch.local_column[slot]


@helper
def move_nonkeys(s: State, step: float) -> None:
    """Lowers the non-keys by step × scratch.nonkey_column; the shared keys follow."""
    layout, factors = s.layout, s.factors
    stride = len(s.scratch.local_column)
    for position in range(len(factors.nonkey)):
        fall = step * s.scratch.nonkey_column[position]
        if fall != 0.0:
            column = factors.nonkey[position]
            block = layout.block_of[column]
            s.x[column] -= fall
            for slot in range(block_size(layout, block)):
                key = factors.key[layout.first_row[block] + slot]
                s.x[key] += fall * factors.nonkey_local[position * stride + slot]


@helper
def undo_displacement(s: State) -> None:
    """Lets the non-keys restore the coupling rows."""
    solve_working(s.factors, s.scratch.displaced, s.scratch.nonkey_column)
    move_nonkeys(s, 1.0)


@helper
def price_out_keys(layout: Layout, factors: Factors, work: Floats, block: int, by_column: Floats) -> None:
    """Subtracts from `by_column` the combination of the block's rows that makes it zero on the keys."""
    size, first_row = block_size(layout, block), layout.first_row[block]
    any_key_priced = False
    for slot in range(size):
        amount = by_column[factors.key[first_row + slot]]
        if amount != 0.0:
            if not any_key_priced:
                clear(work, size)
                any_key_priced = True
            add_multiple(work, amount, factors.inverse[layout.first_entry[block] + slot * size :], size)
    if any_key_priced:
        for column in range(layout.first_column[block], layout.first_column[block + 1]):
            by_column[column] -= dot(layout.local, column, work)
        for slot in range(size):
            by_column[factors.key[first_row + slot]] = 0.0


@helper
def find_pivot_row(s: State, leaving: int, sign: float) -> tuple[int, int]:
    """scratch.alpha = sign × the tableau row of a non-key or an unshared key.

    Returns the range of columns that it was written to; it is zero outside them.
    """
    layout, factors, alpha = s.layout, s.factors, s.scratch.alpha
    slot, size = factors.slot[leaving], len(factors.nonkey)
    if s.status[leaving] == KEY:
        first_block = layout.block_of[leaving]
        last_block = first_block + 1
        for column in range(layout.first_column[first_block], layout.first_column[last_block]):
            alpha[column] = 0.0
        alpha[leaving] = -sign
    else:
        first_block, last_block = 0, len(layout.first_row) - 1
        rho = s.scratch.coupling_work
        find_working_row(factors, slot, sign, rho)
        clear(alpha, len(alpha))
        for row in range(len(s.scratch.by_row.start) - 2):
            if rho[row] != 0.0:
                add_row(s.scratch.by_row, row, rho[row], alpha)
        for index in range(len(s.scratch.coupled)):
            column = s.scratch.coupled[index]
            alpha[column] = dot(layout.coupling, column, rho)
    for block in range(first_block, last_block):
        price_out_keys(layout, factors, s.scratch.local_work, block, alpha)
    for position in range(size):
        alpha[factors.nonkey[position]] = 0.0
    alpha[leaving] = sign
    return layout.first_column[first_block], layout.first_column[last_block]
