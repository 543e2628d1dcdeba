"""Screening: near the optimum most blocks never change, so the iterations leave them out.

Prices come from a sample of the blocks. Every block is put at its own optimum for those prices, and
only the columns close to a breakpoint are solved for. Then all are priced again, until none is wrong.
It only finds a basis: the verdict is always reached on the whole LP.
"""

import numpy as np

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import call
from prodplan.engine.conclude import conclude
from prodplan.engine.dual import run_dual
from prodplan.engine.kernels.extract import measure_blocks
from prodplan.engine.neighbourhood import neighbourhood_of
from prodplan.engine.result import Status
from prodplan.engine.sample import sample_of
from prodplan.engine.simplex import LARGEST_SETTLED_BLOCK, Simplex

LEAST_BLOCKS = 200
SAMPLE_SHARE = 0.25
MOST_ROUNDS = 20


def is_worth_screening(simplex: Simplex) -> bool:
    return simplex.block_count >= max(LEAST_BLOCKS, 4 * simplex.rows) and (
        simplex.rows > 0 and simplex.largest_block <= LARGEST_SETTLED_BLOCK
    )


def screen(simplex: Simplex, cold: bool) -> None:
    if not (simplex.outside or simplex.wrong):
        return
    reach, load = _measure(simplex)
    if cold:
        _start_from_sample(simplex, load)
    size = 20 * simplex.rows
    for _ in range(MOST_ROUNDS):
        if not (simplex.outside or simplex.wrong):
            return
        near = neighbourhood_of(simplex, reach, size)
        if conclude(near.simplex) is Status.OPTIMAL:
            near.hand_back()
            simplex.settle()
        else:
            size *= 2
        size = int(size * 1.5)
        if size > len(simplex.state.x):
            return


def _measure(simplex: Simplex) -> tuple[Floats, Floats]:
    reach, load = np.full(simplex.block_count + 1, 1e-9), np.zeros(simplex.block_count + 1)
    call(measure_blocks, simplex.state, reach, load)
    return reach, load


def _start_from_sample(simplex: Simplex, load: Floats) -> None:
    sample = sample_of(simplex, load, int(SAMPLE_SHARE * simplex.block_count))
    if is_worth_screening(sample):
        screen(sample, cold=True)
    if run_dual(sample):
        simplex.change_basis(simplex.loose, sample.state.status[sample.loose], sample.state.prices)
        simplex.settle()
