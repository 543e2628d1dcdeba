"""Chooses the columns of a neighbourhood: those near to entering the basis, and scouts for the rest."""

from typing import NamedTuple

import numpy as np

from prodplan.engine.arrays import Flags, Floats, Index, Indices
from prodplan.engine.compiler import call
from prodplan.engine.kernels.measures import Measures, measure_distances
from prodplan.engine.kernels.state import NONKEY
from prodplan.engine.sample import draw
from prodplan.engine.simplex import Simplex

SCOUTS_PER_ROW = 6
SCOUT_CAUTION = 1.5  # a scout also stands for the breakpoints that lie behind the first in each block
DRIFT_WEIGHT = 3
OCTAVES, BANDS_PER_OCTAVE = 80, 4  # distances are ranked by band, which needs no sorting


class Choice(NamedTuple):
    kept: Flags  # by column
    scouts: Indices
    enlargement: Floats  # by scout


def choose_columns(
    whole: Simplex, measures: Measures, size: float, tie: float, earlier_reduced: Floats | None
) -> Choice:
    """Keeps the non-keys, and about `size` nearest columns among the ties and as many among the others.

    Ties are ranked apart, or their multitude would crowd out the columns that set the level of prices.
    A column counts as nearer if its reduced cost drifted more than others' in the last round.
    """
    s, room = whole.state, len(whole.state.x)
    columns, distances, is_tie = np.empty(room, Index), np.empty(room), np.empty(room, np.bool_)
    count = call(measure_distances, s, measures, tie, columns, distances, is_tie)
    columns, distances, is_tie = columns[:count], distances[:count], is_tie[:count]
    blocks = whole.layout.block_of.take(columns)
    if earlier_reduced is not None and count:
        drift = np.abs(s.reduced.take(columns) - earlier_reduced.take(columns)) / measures.reach.take(blocks)
        distances /= 1 + drift * (DRIFT_WEIGHT / (drift.mean() or 1.0))

    remoteness = _ranks(distances, is_tie) / size
    is_near = (remoteness < 1) | measures.pivotal.take(blocks)
    kept = s.status == NONKEY
    kept[columns[is_near]] = True
    remoteness[is_near] = np.inf
    drawn, chance = draw(
        measures.load.take(blocks) / (remoteness * np.sqrt(remoteness)), SCOUTS_PER_ROW * whole.rows
    )
    return Choice(kept, columns[drawn], SCOUT_CAUTION * np.sqrt(remoteness[drawn]) / chance)


def _ranks(distances: Floats, is_tie: Flags) -> Floats:
    """For each column, how many of its own kind lie in nearer bands."""
    bands = OCTAVES * BANDS_PER_OCTAVE
    octave = np.log2(distances.astype(np.float32).clip(2.0 ** (-OCTAVES / 2), 2.0 ** (OCTAVES / 2 - 1)))
    band = (octave * BANDS_PER_OCTAVE + bands / 2).astype(np.intp) + bands * is_tie
    counts = np.bincount(band, minlength=2 * bands).reshape(2, bands)
    return (counts.cumsum(axis=1, dtype=float) - counts).take(band)
