"""Starting prices for a wide LP, by climbing the dual objective along its gradient.

With every block at its own optimum, the gradient is the excess in the coupling rows. A step costs a
pass over the blocks, and needs no working basis. The simplex would take several iterations for each
coupling row to come as near.
"""

import math
from collections import deque

import numpy as np

from prodplan.engine.arrays import Floats, Index, sum_of_products
from prodplan.engine.kernels.ascent import add_up_use, balance_loose
from prodplan.engine.kernels.state import AT_LOWER, AT_UPPER, NONKEY
from prodplan.engine.simplex import Simplex

FIRST_STRIDE = 0.3  # in typical prices, for an excess as large as a row's load
MOMENTUM = 0.85
LONGER, SHORTER = 1.3, 0.7  # the stride, after two gradients that point the same way, or opposite ways
AFTER_LOSS = 0.85  # the stride again, if the objective fell
AVERAGED = 4  # the prices swing, so the last of this many parts of the least steps is averaged
SPAN, LEAST_GAIN = 10, 0.003  # steps, and the share of the whole climb that they must add
LEAST_LOAD = 0.3  # share of the rows' mean load
SWEEPS, LAST_SWEEPS = 2, 8  # over the columns that are in no block


class Ascent:
    """For blocks that hold no non-key. It may climb on a sample first, and keeps its stride for the whole."""

    def __init__(self, whole: Simplex, typical_price: float) -> None:
        self._stride, self._foot = FIRST_STRIDE * typical_price, whole.objective
        load = _use_and_load(whole)[1]
        self._load = np.maximum(load, LEAST_LOAD * load.mean() or 1.0)

    def climb(self, simplex: Simplex, least_steps: int, most_steps: int) -> None:
        """Leaves the LP settled at better prices. It goes on from the least steps while they gain."""
        s, loose = simplex.state, slice(simplex.loose.start, simplex.pins.start)
        values = s.x[loose].clip(s.lower[loose], s.upper[loose])

        def step(use: Floats, sweeps: int) -> None:
            simplex.call(balance_loose, s, loose.start, values, self._stride / self._load, sweeps, use)

        velocity, last_excess = np.zeros((2, simplex.rows))
        heights = [-math.inf]
        last_steps: deque[tuple[Floats, Floats]] = deque(maxlen=least_steps // AVERAGED)
        while len(heights) <= least_steps or (len(heights) <= most_steps and self._is_gaining(heights)):
            if simplex.settle_blocks(afresh=not last_steps)[1]:
                break  # some block has no optimum at these prices
            prices, excess = s.prices.copy(), _use_and_load(simplex)[0]
            last_steps.append((prices, excess.copy()))
            s.prices[:] += MOMENTUM * velocity
            step(excess, SWEEPS)
            velocity, s.x[loose] = s.prices - prices, values
            heights.append(
                sum_of_products(s.cost[: loose.stop], s.x[: loose.stop]) - sum_of_products(prices, excess)
            )
            self._adapt(excess, last_excess, has_lost=heights[-1] < heights[-2])
            last_excess = excess
        if last_steps:
            s.prices[:], use = np.mean(last_steps, axis=0)
            step(use, LAST_SWEEPS)
        _take_up(simplex, values)

    def _is_gaining(self, heights: list[float]) -> bool:
        now, before = max(heights[-SPAN:]), max(heights[:-SPAN])
        return now - before > LEAST_GAIN * abs(now - self._foot)

    def _adapt(self, excess: Floats, last_excess: Floats, has_lost: bool) -> None:
        now, before = excess / self._load, last_excess / self._load
        cosine = sum_of_products(now, last_excess) / (
            math.sqrt(sum_of_products(now, excess) * sum_of_products(before, last_excess)) or 1.0
        )
        self._stride *= (LONGER if cosine > 0 else SHORTER) ** abs(cosine) * (AFTER_LOSS if has_lost else 1.0)


def _take_up(simplex: Simplex, loose_values: Floats) -> None:
    """A basis at the present prices. A slack or a tier that is partly used covers its row; pins the rest."""
    s, loose = simplex.state, slice(simplex.loose.start, simplex.pins.start)
    status = np.full(simplex.pins.stop - loose.start, AT_LOWER, np.int8)
    at_bounds = [loose_values == s.lower[loose], loose_values == s.upper[loose]]
    status[: len(loose_values)] = np.select(at_bounds, [AT_LOWER, AT_UPPER], NONKEY)
    simplex.change_status(np.arange(loose.start, simplex.pins.stop, dtype=Index), status, s.prices)
    simplex.settle()


def _use_and_load(simplex: Simplex) -> tuple[Floats, Floats]:
    use, load = simplex.state.lower[simplex.pins].copy(), np.zeros(simplex.rows)
    simplex.call(add_up_use, simplex.state, simplex.loose.start, use, load)
    return use, load
