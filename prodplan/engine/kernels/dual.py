"""Iterations of the GGUB dual simplex."""

import math

from prodplan.engine.arrays import Flags, Floats, Indices, Offsets
from prodplan.engine.compiler import helper, kernel, record
from prodplan.engine.kernels.breakpoints import Breakpoints, fill
from prodplan.engine.kernels.dense import clear
from prodplan.engine.kernels.long_step import choose_entering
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
    block_size,
    put_at_bound,
    violation,
)
from prodplan.engine.kernels.tableau import (
    find_column,
    find_pivot_row,
    move_in_block,
    move_nonkeys,
    undo_displacement,
)
from prodplan.engine.kernels.updates import (
    DRIFTING,
    UNUSABLE,
    disagreement_of,
    exchange,
    pivot_in_column,
    swap_if_shared,
    update_reduced_costs,
)
from prodplan.engine.kernels.working import weight_of


@record
class WatchedBlocks:
    """The blocks whose keys may be out of bounds: those with a non-key, and those not yet mended."""

    blocks: Indices
    is_watched: Flags
    count: Offsets  # one number, which lasts from batch to batch so that their length changes nothing


@kernel
def dual_iterations(
    s: State, tree: Floats, watch: WatchedBlocks, limit: int, long_step: bool, near_enough: float
) -> tuple[int, int, int]:
    """Returns why it stopped, the iterations made, and how many of them gained nothing.

    NOTHING_BLOCKS leaves the row that cannot be mended in scratch.alpha.
    """
    watched, stalled = watch.count[0], 0
    stop, done = BATCH_DONE, 0
    while stop == BATCH_DONE and done < limit:
        leaving, watched = _choose_leaving(s, watch, watched, near_enough)
        if leaving == NONE:
            stop = NOTHING_TO_IMPROVE
            break
        excess = violation(s, leaving)
        sign = math.copysign(1.0, excess)
        if s.status[leaving] == KEY:
            swap_if_shared(s, leaving)

        first, last = find_pivot_row(s, leaving, sign)
        points = Breakpoints(tree, first, last, SMALLEST_PIVOT * _row_size(s, leaving))
        fill(s, points)
        entering, passes = choose_entering(s, points, abs(excess), long_step)
        if entering == NONE:
            clear(s.scratch.alpha, first)
            clear(s.scratch.alpha[last:], len(s.x) - last)
            stop = NOTHING_BLOCKS
            break
        if passes > 0:
            undo_displacement(s)

        find_column(s.layout, s.factors, s.scratch, entering)
        alpha, pivot = s.scratch.alpha[entering], pivot_in_column(s, leaving)
        disagreement = disagreement_of(alpha, sign * pivot)
        if not disagreement < UNUSABLE:
            stop = BAD_PIVOT
            break

        if s.reduced[entering] / alpha < 0.0:
            # Within the tolerance but of the wrong sign: shift the cost rather than step backwards.
            s.cost[entering] -= s.reduced[entering]
            s.reduced[entering] = 0.0
        stalled += abs(s.reduced[entering]) <= s.dual_tolerance / 10
        update_reduced_costs(s, entering, first, last)

        step = (s.x[leaving] - (s.upper[leaving] if excess > 0 else s.lower[leaving])) / pivot
        move_in_block(s, entering, step)
        move_nonkeys(s, step)
        exchange(s, entering, leaving)
        put_at_bound(s, leaving, excess > 0)
        watched = _watch(watch, watched, s.layout.block_of[entering])
        done += 1
        if disagreement > DRIFTING:
            stop = INACCURATE

    for index in range(watched):
        _clear_key_weights(s, watch.blocks[index])
    watch.count[0] = watched
    return stop, done, stalled


@helper
def _row_size(s: State, leaving: int) -> float:
    """The noise in a pivot row grows with the row of the inverse that it comes from."""
    if s.status[leaving] == KEY:
        return 1.0
    return max(1.0, 0.01 * math.sqrt(weight_of(s.factors, s.factors.slot[leaving])))


@helper
def _watch(watch: WatchedBlocks, watched: int, block: int) -> int:
    if watch.is_watched[block]:
        return watched
    watch.is_watched[block] = True
    watch.blocks[watched] = block
    return watched + 1


@kernel
def start_watch(s: State, watch: WatchedBlocks) -> None:
    for block in range(len(watch.is_watched)):
        watch.is_watched[block] = False
    watched = 0
    for position in range(len(s.factors.nonkey)):
        watched = _watch(watch, watched, s.layout.block_of[s.factors.nonkey[position]])
    for row in range(len(s.factors.key)):
        if violation(s, s.factors.key[row]) != 0.0:
            watched = _watch(watch, watched, s.layout.block_of[s.factors.key[row]])
    watch.count[0] = watched


@helper
def _clear_key_weights(s: State, block: int) -> None:
    for row in range(s.layout.first_row[block], s.layout.first_row[block + 1]):
        s.scratch.key_weight[row] = 0.0


@helper
def _choose_leaving(s: State, watch: WatchedBlocks, watched: int, near_enough: float) -> tuple[int, int]:
    """Steepest edge over the coupling rows, after any key that its block can mend alone.

    Fills scratch.key_weight, and stops watching the blocks that no longer need it.
    """
    layout, factors, key_weight = s.layout, s.factors, s.scratch.key_weight
    for index in range(watched):
        _clear_key_weights(s, watch.blocks[index])

    leaving, steepest, stride = NONE, near_enough * near_enough, len(s.scratch.local_column)
    for position in range(len(factors.nonkey)):
        column, weight = factors.nonkey[position], weight_of(factors, position)
        excess = violation(s, column)
        steepness = excess * excess / weight
        if steepness > steepest:
            leaving, steepest = column, steepness
        block = layout.block_of[column]
        for slot in range(block_size(layout, block)):
            share = factors.nonkey_local[position * stride + slot]
            key_weight[layout.first_row[block] + slot] += share * share * weight

    for index in range(watched - 1, -1, -1):
        block = watch.blocks[index]
        unshared, worst, needs_watching = NONE, 0.0, False
        for row in range(layout.first_row[block], layout.first_row[block + 1]):
            key, excess = factors.key[row], violation(s, factors.key[row])
            if key_weight[row] > 0.0:
                needs_watching = True
                if excess * excess > steepest * key_weight[row]:
                    leaving, steepest = key, excess * excess / key_weight[row]
            elif abs(excess) > worst:
                unshared, worst = key, abs(excess)
        if unshared != NONE:
            return unshared, watched
        if not needs_watching:
            watched -= 1
            watch.blocks[index] = watch.blocks[watched]
            watch.is_watched[block] = False
    return leaving, watched
