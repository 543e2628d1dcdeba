"""A smaller LP in which a sample of the blocks stands for all of them."""

import numpy as np

from prodplan.engine.arrays import Floats, Offsets, spans
from prodplan.engine.simplex import Simplex
from prodplan.engine.structure import lay_out, take

LEAST_LOAD = 0.1  # share of the mean load that even an idle block counts for


def sample_of(whole: Simplex, load: Floats, size: int) -> Simplex:
    """A block is drawn with a chance that follows its load, and is enlarged by one over that chance.

    The variables are moves away from the whole LP's point. So the coupling rows start with the
    whole LP's true excess, and only the blocks' response to prices is estimated.
    """
    s, layout = whole.state, whole.layout
    chance = np.append(_chances(load[:-1], size), 1.0)
    blocks = _draw(chance)
    widths = np.diff(layout.first_column)[blocks]
    columns = spans(layout.first_column[blocks], widths)

    x, enlargement = s.x[columns], np.repeat(1 / chance[blocks], widths)
    sample = Simplex(
        lay_out(
            np.diff(layout.first_row)[blocks],
            widths,
            take(layout.local, columns),
            take(layout.coupling, columns),
        ),
        whole.rows,
        s.cost[columns],
        (s.lower[columns] - x) * enlargement,
        (s.upper[columns] - x) * enlargement,
        whole.run,
    )
    sample.start(s.status[columns], s.prices)
    return sample


def _chances(load: Floats, size: int) -> Floats:
    load = np.maximum(load, LEAST_LOAD * load.mean() or 1.0)
    chance = load * (size / load.sum())
    for _ in range(3):
        certain = chance >= 1
        chance = np.where(certain, 1.0, load * ((size - certain.sum()) / load[~certain].sum()))
    return np.minimum(chance, 1.0)


def _draw(chance: Floats) -> Offsets:
    """Evenly along the blocks, so that each run of similar ones gets its share."""
    return np.flatnonzero((np.diff(np.floor(np.cumsum(chance) + 0.5), prepend=0) > 0) | (chance == 1))
