"""The dual ratio test, with a long step through the blocks.

Along the step the dual objective is concave and piecewise linear. Its slope starts at the leaving
column's violation. At the breakpoint of column q, moving q by θ inside its block, up to its other
bound or until an unshared key meets one, lowers the slope by |α_q|·θ. While the slope stays positive
that flip or local pivot is made and the step goes on. The working basis is not touched.
"""

import math

from prodplan.engine.compiler import helper
from prodplan.engine.kernels.blocks import comes_to_upper, eliminate, room_in_block, step_in_block
from prodplan.engine.kernels.breakpoints import Breakpoints, revise, take_next
from prodplan.engine.kernels.state import NOISE, NONE, State, block_size
from prodplan.engine.kernels.tableau import add_net_coupling, find_local_row

MOST_IDLE_PASSES = 200  # in a row without lowering the slope, lest a degenerate block cycle
MOST_EFFORT = 100_000_000  # entries touched in one step, which keeps Ctrl-C prompt
WORSE_PIVOT = 1e-5  # share of the last breakpoint's pivot below which the step ends there instead


@helper
def choose_entering(s: State, points: Breakpoints, slope: float, long_step: bool) -> tuple[int, int]:
    """Returns the entering column, or NONE, and the number of breakpoints passed.

    What the passes add to the coupling rows is left in scratch.displaced.
    """
    alpha = s.scratch.alpha
    last_passed, passes, idle, effort = NONE, 0, 0, 0
    entering, limit = NONE, math.inf
    while True:
        column, ratio = take_next(points, limit)
        if column == NONE:
            break
        if long_step and entering == NONE and idle < MOST_IDLE_PASSES and effort < MOST_EFFORT:
            direction = math.copysign(1.0, alpha[column])
            room, slot = room_in_block(s, column, direction)
            remaining = slope - abs(alpha[column]) * room
            if remaining > s.primal_tolerance:
                last_passed = _pass_breakpoint(s, points, column, direction, room, slot)
                passes, idle = passes + 1, (0 if remaining < slope else idle + 1)
                block = s.layout.block_of[column]
                width = s.layout.first_column[block + 1] - s.layout.first_column[block]
                effort += block_size(s.layout, block) * width
                slope = remaining
                continue
        # Harris: any breakpoint that takes no reduced cost past the tolerance will do.
        limit = min(limit, ratio + 0.5 * s.dual_tolerance / abs(alpha[column]))
        if entering == NONE or abs(alpha[column]) > abs(alpha[entering]):
            entering = column

    if passes > 0 and (entering == NONE or abs(alpha[entering]) < WORSE_PIVOT * abs(alpha[last_passed])):
        entering = last_passed
    return entering, passes


@helper
def _pass_breakpoint(
    s: State, points: Breakpoints, column: int, direction: float, room: float, slot: int
) -> int:
    layout, scratch, block = s.layout, s.scratch, s.layout.block_of[column]
    add_net_coupling(layout, s.factors, column, scratch.local_column, direction * room, scratch.displaced)
    if slot != NONE:
        find_local_row(layout, s.factors, scratch, block, slot)
        eliminate(s, column, scratch.alpha)
    resting = step_in_block(s, column, direction * room, slot, comes_to_upper(s, direction, slot))
    if slot != NONE:
        first = layout.first_column[block]
        for other in range(first, layout.first_column[block + 1]):
            if abs(scratch.local_row[other - first]) > NOISE:
                revise(s, points, other)
    return resting
