"""Screening: near the optimum most blocks never change, so the iterations leave them out.

Prices come from a sample of the blocks, or in a wide LP from an ascent. Every block is put at its own
optimum for those prices, and only the columns close to a breakpoint are solved for. Then all are priced
again, until none is wrong.
It only finds a basis: the verdict is always reached on the whole LP.

Sizes are counted in coupling rows. The time taken varies little with any of them.
"""

import math

import numpy as np

from prodplan.engine.arrays import Floats, Index, median
from prodplan.engine.ascent import Ascent
from prodplan.engine.conclude import conclude
from prodplan.engine.dual import run_dual
from prodplan.engine.kernels.measures import Measures
from prodplan.engine.near_columns import choose_columns
from prodplan.engine.neighbourhood import neighbourhood_of
from prodplan.engine.perturbation import perturbed
from prodplan.engine.result import Status
from prodplan.engine.run import Stopped
from prodplan.engine.sample import measures_of, sample_of
from prodplan.engine.simplex import Simplex
from prodplan.engine.trust_region import PricesDiverge, TrustRegion

LEAST_BLOCKS, LEAST_ROWS, LEAST_COLUMNS = 200, 100, 5_000  # either the first, or both of the others
MOST_ROWS_PER_BLOCK = 8
LARGEST_SHARE = 0.5  # of the columns, for a smaller LP to be worth making

WIDE = 12  # rows squared for each block
FAR_OFF = 1.5  # wrong columns, with which a warm start is slower than an ascent
ASCENT_STEPS, STEPS_AFTER_SAMPLE, MOST_STEPS = 65, 25, 130
ASCENT_SAMPLE, NEAR_AFTER_ASCENT = 40, 8  # columns

SMALLEST_SAMPLE = 2  # blocks; fewer give wild prices
SAMPLE_RATIO = 10  # at most, from each sample to the one that starts it
ROUNDS_ON_A_SAMPLE, MOST_ROUNDS = 5, 30
LEAST_NEAR, MOST_NEAR_AT_FIRST = 6, 14  # columns
UNDECIDED = 0.18  # share of the columns that a sample of one block a row leaves undecided
ALL_BUT_DONE = 0.6  # wrong columns: with fewer, a sample is good enough and the whole is solved exactly
SLOW_PROGRESS = 0.7  # share of the last round's wrong columns; with more, the neighbourhood doubles
FEW_WRONG, SHRINK = 0.2, 0.6  # shares of the neighbourhood
NEAR_ENOUGH = 0.45  # of a typical block's load: the excess that a rough solve may leave in a row

# Shares of a block's costs. What is wrong once the true ones are back is mended with a finer perturbation.
PERTURBATIONS = (4e-5, 4e-7, 0.0)
TIE_WIDTH = 20  # in perturbations


def is_worth_screening(simplex: Simplex) -> bool:
    rows, blocks = simplex.rows, simplex.block_count
    is_large = blocks >= LEAST_BLOCKS or (rows >= LEAST_ROWS and len(simplex.state.x) >= LEAST_COLUMNS)
    return is_large and 0 < rows <= MOST_ROWS_PER_BLOCK * blocks


def _is_wide(simplex: Simplex) -> bool:
    """The simplex's work on a sample follows the square of the rows, and the ascent's the blocks."""
    return simplex.rows**2 >= WIDE * simplex.block_count


def screen(simplex: Simplex, cold: bool, tie_break: Floats | None) -> None:
    """Leaves fresh values for the true costs. Of many optima, it makes for one with a low `tie_break`."""
    try:
        _approach(simplex, cold, tie_break)
    except PricesDiverge:
        # Such prices would drown the costs in rounding errors, so the whole LP starts without them.
        simplex.start_from_logicals()
        simplex.settle()
        simplex.factorise()
        simplex.refresh()


def _approach(simplex: Simplex, cold: bool, tie_break: Floats | None) -> None:
    size = LEAST_NEAR * simplex.rows
    if not cold and simplex.wrong > (FAR_OFF * simplex.rows if _is_wide(simplex) else size):
        cold = True
        if _is_wide(simplex):
            simplex.start_from_logicals()
    # After a change of costs, the blocks of the non-keys may be the only ones that can move some row.
    always_kept = simplex.layout.block_of[simplex.state.factors.nonkey if cold else []]
    if cold or simplex.wrong or simplex.outside > 2 * simplex.rows:
        simplex.settle()
    measures = measures_of(simplex, always_kept)
    for perturbation in PERTURBATIONS:
        with perturbed(
            simplex, measures, perturbation, only_ties=not cold, tie_break=tie_break if cold else None
        ):
            if not cold:
                finished = _improve(simplex, measures, perturbation, size, rough=False)
            elif _is_wide(simplex):
                finished = _improve(
                    simplex, measures, perturbation, _start_by_ascent(simplex, measures), rough=False
                )
            else:
                first_size = _start_from_sample(simplex, measures, perturbation)
                finished = _improve(simplex, measures, perturbation, first_size, rough=True)
        if simplex.state.factors.stale[:-1].any():
            simplex.factorise()
        simplex.refresh()
        if not finished or not perturbation or not (simplex.outside or simplex.wrong):
            return
        cold = False
        simplex.settle()


def _start_by_ascent(simplex: Simplex, measures: Measures) -> float:
    """Settles the blocks at the prices that an ascent finds. Returns how many columns are undecided."""
    region = TrustRegion(simplex, measures)
    ascent, steps = Ascent(simplex, region.typical_price), ASCENT_STEPS
    share = ASCENT_SAMPLE * simplex.rows / simplex.loose.start
    if share < LARGEST_SHARE:
        size = max(share * simplex.block_count, simplex.rows / 2, LEAST_BLOCKS / 2)
        sample, _ = sample_of(simplex, measures, int(size), region.bounding_columns())
        ascent.climb(sample, steps, steps)
        simplex.set_prices(sample.state.prices)
        steps = STEPS_AFTER_SAMPLE
    ascent.climb(simplex, steps, MOST_STEPS)
    return NEAR_AFTER_ASCENT * simplex.rows


def _start_from_sample(simplex: Simplex, measures: Measures, perturbation: float) -> float:
    """Settles the blocks at a sample's prices. Returns how many columns its error leaves undecided."""
    rows, blocks = simplex.rows, simplex.block_count
    smallest = max(SMALLEST_SAMPLE * rows, LEAST_BLOCKS // 2)
    levels = max(1, math.ceil(math.log(blocks / smallest, SAMPLE_RATIO)))
    size = int(blocks * (smallest / blocks) ** (1 / levels))
    sample, sample_measures = sample_of(
        simplex, measures, size, TrustRegion(simplex, measures).bounding_columns()
    )
    if levels > 1:
        _start_from_sample(sample, sample_measures, perturbation)
        _improve(sample, sample_measures, perturbation, LEAST_NEAR * rows, rough=True, is_sample=True)
    elif not _solve(sample, _near_enough(sample_measures)):
        return MOST_NEAR_AT_FIRST * rows
    loose = np.arange(simplex.loose.start, simplex.loose.stop, dtype=Index)
    simplex.change_status(loose, sample.state.status[-len(loose) :], sample.state.prices)
    simplex.settle()
    undecided = UNDECIDED * np.count_nonzero(np.abs(simplex.state.status) == 1) * math.sqrt(rows / size)
    return min(max(undecided, LEAST_NEAR * rows), MOST_NEAR_AT_FIRST * rows)


def _improve(
    simplex: Simplex,
    measures: Measures,
    perturbation: float,
    size: float,
    rough: bool,
    is_sample: bool = False,
) -> bool:
    """Solves one neighbourhood after another. Returns whether that reached the optimum."""
    least, wrong, earlier_reduced = float(LEAST_NEAR * simplex.rows), math.inf, simplex.state.reduced
    region = TrustRegion(simplex, measures)
    for _ in range(ROUNDS_ON_A_SAMPLE if is_sample else MOST_ROUNDS):
        if not (simplex.outside or simplex.wrong):
            break
        if size > LARGEST_SHARE * np.count_nonzero(np.abs(simplex.state.status[: simplex.loose.start]) == 1):
            # So large a neighbourhood would save nothing. The perturbation still helps.
            if not is_sample and not simplex.wrong:
                try:
                    _solve(simplex, 0.0)
                finally:
                    simplex.restore()  # or the perturbed costs would later pass for the true ones
            return False
        choice = choose_columns(simplex, measures, size, TIE_WIDTH * perturbation, earlier_reduced)
        near = neighbourhood_of(simplex, choice, region.bounding_columns())
        earlier_reduced = simplex.state.reduced.copy()
        solved = _solve(near.simplex, _near_enough(measures) if rough else 0.0)
        near.hand_back()
        wrong, wrong_before = simplex.settle(), wrong
        rough = wrong > ALL_BUT_DONE * simplex.rows
        if is_sample and not rough:
            break
        if wrong <= simplex.rows:
            # The last few blocks tend to swing back and forth, unless the next neighbourhoods hold them.
            measures.always_kept[simplex.state.factors.stale] = True
        if not solved or wrong > SLOW_PROGRESS * wrong_before:
            size = least = 2 * size
        elif wrong < FEW_WRONG * size:
            size = max(SHRINK * size, least)
    return not (simplex.outside or simplex.wrong)


def _near_enough(measures: Measures) -> float:
    return NEAR_ENOUGH * median(measures.load)


def _solve(simplex: Simplex, near_enough: float) -> bool:
    """Trouble in one of the small LPs is no verdict on the whole."""
    try:
        if simplex.wrong and not near_enough:
            return conclude(simplex) is Status.OPTIMAL
        return run_dual(simplex, near_enough)
    except Stopped as stopped:
        if stopped.status is not Status.NUMERICAL_TROUBLE:
            raise
        simplex.state.prices[:] = np.nan_to_num(simplex.state.prices, posinf=0.0, neginf=0.0)
        return False
