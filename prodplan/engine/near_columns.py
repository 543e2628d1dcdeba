"""Chooses the columns of a neighbourhood: those near to entering the basis, and proxies for the rest."""

from typing import NamedTuple

import numpy as np

from prodplan.engine.arrays import Flags, Floats, Index, Indices
from prodplan.engine.kernels.measures import Candidates, Measures, measure_distances
from prodplan.engine.kernels.state import NONKEY
from prodplan.engine.sample import draw
from prodplan.engine.simplex import Simplex

PROXIES_PER_ROW, PROXIES_PER_NEAR_COLUMN = 2, 0.7
DRIFT_WEIGHT = 2
# Distances are ranked by band, which needs no sorting. The top bits of a float give four to an octave.
BANDS, BITS_WITHIN_BAND = 2**10, 21


class Choice(NamedTuple):
    kept: Flags  # by column
    proxies: Indices
    enlargement: Floats  # by proxy


def choose_columns(
    whole: Simplex, measures: Measures, size: float, tie: float, earlier_reduced: Floats
) -> Choice:
    """Keeps the non-keys, and about `size` nearest columns among the ties and as many among the others.

    Ties are ranked apart, or their multitude would crowd out the columns that set the level of prices.
    A column counts as nearer if its reduced cost drifted more than others' in the last round.
    """
    s, room = whole.state, len(whole.state.x)
    found = Candidates(*(np.empty(room, kind) for kind in (np.int64, np.int64, float, float, np.bool_)))
    count = whole.call(measure_distances, s, measures, tie, earlier_reduced, found)
    columns, blocks, is_tie = found.column[:count], found.block[:count], found.is_tie[:count]
    distances, drift = found.distance[:count], found.drift[:count]
    if total_drift := drift.sum():
        drift *= DRIFT_WEIGHT * count / total_drift
        drift += 1
        distances /= drift

    bands = distances.astype(np.float32).view(np.int32) >> BITS_WITHIN_BAND
    bands = np.add(bands, is_tie * np.int16(BANDS), dtype=np.intp)
    counts = np.bincount(bands, minlength=2 * BANDS).reshape(2, BANDS)
    remoteness = (counts.cumsum(axis=1) - counts).ravel() / size  # by band; under 1 is near

    is_near = (remoteness < 1).take(bands) | measures.always_kept.take(blocks)
    near, kept = np.flatnonzero(is_near), s.status == NONKEY
    kept[columns[near]] = True
    weight = measures.load.take(blocks)
    weight *= (np.maximum(remoteness, 1.0) ** -1.5).take(bands)
    weight[near] = 0.0
    drawn, chance = draw(weight, PROXIES_PER_ROW * whole.rows + PROXIES_PER_NEAR_COLUMN * len(near))
    enlargement = np.sqrt(remoteness[bands[drawn]]) / chance
    return Choice(kept, columns[drawn].astype(Index), enlargement)
