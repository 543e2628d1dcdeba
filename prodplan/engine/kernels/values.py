"""Computes the basic values and the reduced costs afresh."""

import math

from prodplan.engine.arrays import Codes, Indices
from prodplan.engine.compiler import helper, kernel
from prodplan.engine.kernels.columns import add_column, dot
from prodplan.engine.kernels.dense import clear, inner_product
from prodplan.engine.kernels.state import (
    AT_UPPER,
    FREE,
    KEY,
    NONKEY,
    State,
    along_free_direction,
    block_size,
    put_at_bound,
    violation,
)
from prodplan.engine.kernels.tableau import price_out_keys, undo_displacement
from prodplan.engine.kernels.working import subtract_held


@kernel
def place_nonbasics(s: State) -> None:
    """Puts each nonbasic column at the bound that its status names, or failing that at the other."""
    for column in range(len(s.x)):
        if s.status[column] < KEY:
            put_to_rest(s, column, s.status[column] == AT_UPPER)


@kernel
def change_statuses(s: State, columns: Indices, status: Codes) -> None:
    """Leaves the columns' blocks stale, and it is for their factorisation to choose the keys."""
    for index in range(len(columns)):
        column = columns[index]
        s.factors.stale[s.layout.block_of[column]] = True
        if status[index] < KEY:
            put_to_rest(s, column, status[index] == AT_UPPER)
        else:
            s.status[column] = NONKEY


@helper
def put_to_rest(s: State, column: int, prefer_upper: bool) -> None:
    has_lower, has_upper = s.lower[column] > -math.inf, s.upper[column] < math.inf
    if has_lower or has_upper:
        put_at_bound(s, column, has_upper and (prefer_upper or not has_lower))
    else:
        s.status[column], s.x[column] = FREE, 0.0


@kernel
def compute_values(s: State) -> int:
    """Solves A x = 0 for the basics, and refines that once. Returns how many lie outside their bounds."""
    for column in range(len(s.x)):
        if s.status[column] >= KEY:
            s.x[column] = 0.0
    for _ in range(2):
        for block in range(len(s.factors.stale) - 1):
            balance_block(s, block)
        _balance_coupling_rows(s)
    return _count_outside(s)


@kernel
def correct_values(s: State) -> int:
    """As `compute_values`, when every block's own rows hold already."""
    _balance_coupling_rows(s)
    return _count_outside(s)


@helper
def _balance_coupling_rows(s: State) -> None:
    clear(s.scratch.displaced, len(s.prices))
    for column in range(len(s.x)):
        if s.x[column] != 0.0:
            add_column(s.layout.coupling, column, s.x[column], s.scratch.displaced)
    undo_displacement(s)


@helper
def _count_outside(s: State) -> int:
    outside = 0
    for row in range(len(s.factors.key)):
        outside += violation(s, s.factors.key[row]) != 0.0
    for position in range(len(s.factors.nonkey)):
        outside += violation(s, s.factors.nonkey[position]) != 0.0
    return outside


@helper
def balance_block(s: State, block: int) -> None:
    """Corrects the keys by the block's residual."""
    layout, factors, residual = s.layout, s.factors, s.scratch.local_work
    size, first, last = block_size(layout, block), layout.first_column[block], layout.first_column[block + 1]
    clear(residual, size)
    for column in range(first, last):
        add_column(layout.local, column, s.x[column], residual)
    for slot in range(size):
        of_inverse = factors.inverse[layout.first_entry[block] + slot * size :]
        s.x[factors.key[layout.first_row[block] + slot]] -= inner_product(of_inverse, residual, size)


@kernel
def compute_reduced_costs(s: State) -> int:
    """Finds the prices, and from them every reduced cost. Returns how many have the wrong sign."""
    subtract_held(s.factors)
    clear(s.prices, len(s.prices))
    for _ in range(2):
        _correct_prices(s)
    wrong = 0
    for block in range(len(s.factors.stale)):
        wrong += price_block(s, block)
    return wrong


@helper
def price_block(s: State, block: int) -> int:
    """The block's reduced costs at the current prices. Returns how many have the wrong sign."""
    layout, wrong = s.layout, 0
    first, last = layout.first_column[block], layout.first_column[block + 1]
    for column in range(first, last):
        s.reduced[column] = s.cost[column] - dot(layout.coupling, column, s.prices)
    price_out_keys(layout, s.factors, s.scratch.local_work, block, s.reduced)
    for column in range(first, last):
        if s.status[column] >= KEY:
            s.reduced[column] = 0.0
        wrong += along_free_direction(s.status[column], -s.reduced[column]) > s.dual_tolerance
    return wrong


@helper
def _correct_prices(s: State) -> None:
    """Moves the prices so that the non-keys' reduced costs vanish."""
    layout, factors, residual = s.layout, s.factors, s.scratch.coupling_work
    rows, stride = len(s.prices), len(s.scratch.local_column)
    for position in range(rows):
        column = factors.nonkey[position]
        block = layout.block_of[column]
        residual[position] = s.cost[column] - dot(layout.coupling, column, s.prices)
        for slot in range(block_size(layout, block)):
            share = factors.nonkey_local[position * stride + slot]
            if share != 0.0:
                key = factors.key[layout.first_row[block] + slot]
                residual[position] -= share * (s.cost[key] - dot(layout.coupling, key, s.prices))
    for row in range(rows):
        s.prices[row] += inner_product(residual, factors.working[row * rows :], rows)
