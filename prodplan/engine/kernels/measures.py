"""What screening measures: how much each block weighs, and how near each column is to entering."""

import math

from prodplan.engine.arrays import Flags, Floats, Offsets
from prodplan.engine.compiler import kernel, record
from prodplan.engine.kernels.state import FIXED, KEY, State, along_free_direction

NO_REACH = 1e-9  # of a block that is in no coupling row; distances are divided by it


@record
class Measures:
    """By block, and last for the columns that are in none."""

    reach: Floats  # the largest norm of a column in the coupling rows: how fast reduced costs follow prices
    load: Floats  # the sum of norm × |value|
    cost: Floats  # the largest |cost|
    always_kept: Flags


@record
class Candidates:
    """Room for the columns that could enter the basis."""

    column: Offsets
    block: Offsets
    distance: Floats  # how far the prices are from bringing it in
    drift: Floats  # how far that changed in the last round
    is_tie: Flags


@kernel
def measure_blocks(s: State, out: Measures) -> None:
    coupling = s.layout.coupling
    for column in range(len(s.x)):
        square = 0.0
        for entry in range(coupling.start[column], coupling.stop[column]):
            square += coupling.value[entry] * coupling.value[entry]
        block, norm = s.layout.block_of[column], math.sqrt(square)
        out.reach[block] = max(out.reach[block], norm)
        out.load[block] += norm * abs(s.x[column])
        out.cost[block] = max(out.cost[block], abs(s.cost[column]))


@kernel
def measure_distances(
    s: State, measures: Measures, tie: float, earlier_reduced: Floats, out: Candidates
) -> int:
    """Lists the blocks' movable nonbasic columns. Returns how many there are.

    A tie is a column whose reduced cost is below that share of its block's costs.
    """
    count = 0
    for block in range(len(measures.reach) - 1):
        per_reach, tied_below = 1.0 / measures.reach[block], tie * measures.cost[block]
        for column in range(s.layout.first_column[block], s.layout.first_column[block + 1]):
            status = s.status[column]
            loss = -along_free_direction(status, -s.reduced[column])
            out.column[count], out.block[count], out.is_tie[count] = column, block, loss <= tied_below
            out.distance[count] = loss * per_reach if loss > 0.0 else 0.0
            out.drift[count] = abs(s.reduced[column] - earlier_reduced[column]) * per_reach
            count += status != FIXED and status < KEY
    return count


@kernel
def draw_evenly(weight: Floats, step: float, drawn: Offsets) -> int:
    """Lays the weights end to end, none longer than a step, and lists those in which a step lands."""
    count, to_next = 0, step / 2
    for place in range(len(weight)):
        if weight[place] < step:
            to_next -= weight[place]
        if to_next < 0.0 or weight[place] >= step:
            drawn[count] = place
            count += 1
            to_next += step if to_next < 0.0 else 0.0
    return count
