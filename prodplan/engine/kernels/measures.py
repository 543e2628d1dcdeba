"""What screening measures: how much each block weighs, and how near each column is to entering."""

import math
from typing import NamedTuple

from prodplan.engine.arrays import Flags, Floats, Indices
from prodplan.engine.compiler import kernel
from prodplan.engine.kernels.state import FIXED, KEY, State, along_free_direction

NO_REACH = 1e-9  # of a block that is in no coupling row; distances are divided by it


class Measures(NamedTuple):
    """By block, and last for the columns that are in none."""

    reach: Floats  # the largest norm of a column in the coupling rows: how fast reduced costs follow prices
    load: Floats  # the sum of norm × |value|
    cost: Floats  # the largest |cost|
    pivotal: Flags  # never left out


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
    s: State, measures: Measures, tie: float, columns: Indices, distances: Floats, is_tie: Flags
) -> int:
    """Lists the blocks' movable nonbasic columns, each with how far prices are from bringing it in.

    A tie is a column whose reduced cost is below that share of its block's costs.
    """
    count = 0
    for column in range(s.layout.first_column[len(measures.reach) - 1]):
        status, block = s.status[column], s.layout.block_of[column]
        loss = -along_free_direction(status, -s.reduced[column])
        columns[count], distances[count] = column, loss / measures.reach[block]
        is_tie[count] = loss <= tie * measures.cost[block]
        count += status != FIXED and status < KEY
    return count
