"""What the kernels work on.

The LP is  min c·x  with  A x = 0  and  lower ≤ x ≤ upper. Each row has a logical column, a -1, that
carries the row's bounds. Each coupling row also has a pin: a +1 column fixed at zero, which holds
the row's price at its own cost for as long as it is basic.

A basis has as many key columns in each block as the block has rows, and one non-key column for each
coupling row. With B the keys' entries in their blocks, and A₀ the coupling rows:

    Â = B⁻¹ (the non-keys' entries in their blocks)
    W = A₀(non-keys) - A₀(keys) Â                      the working basis

A key is shared if its row of Â is not zero: it moves when some non-key does.
"""

from prodplan.engine.arrays import Codes, Flags, Floats, Indices, Offsets
from prodplan.engine.compiler import helper, record
from prodplan.engine.kernels.columns import Columns, Rows

# A column's status. The first three are also the direction in which it may move.
AT_UPPER, FIXED, AT_LOWER, FREE, KEY, NONKEY = -1, 0, 1, 2, 3, 4

# Why a batch of iterations ended.
BATCH_DONE, NOTHING_TO_IMPROVE, NOTHING_BLOCKS, INACCURATE, BAD_PIVOT = range(5)

NONE = -1
NOISE = 1e-12  # smaller entries of a tableau are taken for zero
SMALLEST_PIVOT = 1e-9


@record
class Layout:
    """The matrix, with its columns sorted by block.

    A block's last columns are its logicals. The last block has no rows: it holds the columns that
    lie in the coupling rows alone, and ends with the pins.
    """

    first_row: Offsets  # by block, and one more
    first_column: Offsets
    first_entry: Offsets  # of the block's inverse
    block_of: Indices  # by column
    local: Columns  # rows count from the block's first
    coupling: Columns


@record
class Factors:
    """The basis."""

    key: Indices  # by block row
    nonkey: Indices  # by position in the working basis
    slot: Indices  # by basic column: its place among its block's keys, or among the non-keys
    inverse: Floats  # B⁻¹, block after block and row after row
    working: Floats  # W⁻¹, column after column, but for the pivots that are held back
    weight: Floats  # squared norm of each row of `working`
    held: Offsets  # one number: how many pivots are held back
    held_column: Floats
    held_row: Floats  # zero beyond those pivots
    held_weight: Floats  # squared norm of what they take from each row
    nonkey_local: Floats  # Â: for each non-key, as many entries as the largest block has rows
    stale: Flags  # by block: its inverse is not fresh from a factorisation


@record
class Scratch:
    alpha: Floats  # by column: the pivot row
    # Two ways through the coupling rows, of which one is empty.
    by_row: Rows
    coupled: Indices  # the columns with entries there; equal lengths together run faster
    local_column: Floats  # B⁻¹ a of the entering column
    local_row: Floats  # a row of one block's tableau
    local_work: Floats
    coupling_work: Floats
    working_row: Floats
    nonkey_column: Floats  # W⁻¹ â of the entering column
    displaced: Floats  # by coupling row: what moves inside blocks have added, for the non-keys to undo
    key_work: Floats  # by block row; zero between uses
    key_weight: Floats  # by block row: above zero for a shared key
    moving: Indices  # the basic columns that move with the entering one
    moving_rate: Floats


@record
class State:
    layout: Layout
    factors: Factors
    scratch: Scratch
    cost: Floats
    lower: Floats
    upper: Floats
    x: Floats
    reduced: Floats
    status: Codes
    prices: Floats  # duals of the coupling rows, as of the last fresh computation
    primal_tolerance: float
    dual_tolerance: float


@helper
def block_size(layout: Layout, block: int) -> int:
    return layout.first_row[block + 1] - layout.first_row[block]


@helper
def violation(s: State, column: int) -> float:
    """How far the column lies above its upper bound, or below (negative) its lower; 0 if within."""
    x = s.x[column]
    if x > s.upper[column] + s.primal_tolerance:
        return x - s.upper[column]
    if x < s.lower[column] - s.primal_tolerance:
        return x - s.lower[column]
    return 0.0


@helper
def along_free_direction(status: int, amount: float) -> float:
    """The amount, signed so that it is positive where a column of this status can move with it."""
    if status == FREE:
        return abs(amount)
    return amount * status if status < FREE else 0.0


@helper
def put_at_bound(s: State, column: int, at_upper: bool) -> None:
    s.x[column] = s.upper[column] if at_upper else s.lower[column]
    if s.lower[column] == s.upper[column]:
        s.status[column] = FIXED
    else:
        s.status[column] = AT_UPPER if at_upper else AT_LOWER
