"""A smaller LP in which a sample of the blocks stands for all of them."""

from dataclasses import replace

import numpy as np

from prodplan.engine.arrays import Floats, Indices, Offsets, spans
from prodplan.engine.compiler import call
from prodplan.engine.kernels.measures import NO_REACH, Measures, draw_evenly, measure_blocks
from prodplan.engine.simplex import Simplex
from prodplan.engine.structure import lay_out, take
from prodplan.engine.trust_region import BoundingColumns

LEAST_LOAD = 0.1  # share of the mean load that even an idle block counts for


def measures_of(simplex: Simplex, always_kept: Indices) -> Measures:
    blocks = simplex.block_count + 1
    measures = Measures(
        reach=np.full(blocks, NO_REACH),
        load=np.zeros(blocks),
        cost=np.ones(blocks),
        always_kept=np.zeros(blocks, np.bool_),
    )
    measures.always_kept[always_kept] = True
    simplex.call(measure_blocks, simplex.state, measures)
    return replace(measures, load=np.maximum(measures.load, LEAST_LOAD * measures.load[:-1].mean() or 1.0))


def sample_of(
    whole: Simplex, measures: Measures, size: int, bounding: BoundingColumns
) -> tuple[Simplex, Measures]:
    """A block is drawn with a chance that follows its load, and is enlarged by one over that chance.

    The variables are moves away from the whole LP's point. So the coupling rows start with the
    whole LP's true excess, and only the blocks' response to prices is estimated.
    """
    s, layout = whole.state, whole.layout
    weight = np.where(measures.always_kept, np.inf, measures.load)
    weight[layout.block_of[s.factors.nonkey]] = weight[-1] = np.inf
    blocks, chance = draw(weight, size)
    widths = np.diff(layout.first_column)[blocks]
    columns = spans(layout.first_column[blocks], widths)

    x, enlargement = s.x[columns], np.repeat(1 / chance, widths)
    first_bounding = len(columns) - widths[-1]
    widths[-1] += len(bounding.pins)

    def bounded(values: np.ndarray, of_bounding: np.ndarray) -> np.ndarray:
        return np.concatenate([values[:first_bounding], of_bounding, values[first_bounding:]])

    origin = bounded(columns, bounding.pins)
    sample = Simplex(
        lay_out(
            np.diff(layout.first_row)[blocks],
            widths,
            take(layout.local, origin),
            take(layout.coupling, origin),
        ),
        whole.rows,
        bounded(s.cost[columns], np.tile(s.prices, 2) + bounding.reduced),
        bounded((s.lower[columns] - x) * enlargement, bounding.lower),
        bounded((s.upper[columns] - x) * enlargement, bounding.upper),
        whole.run,
    )
    sample.start(bounded(s.status[columns], bounding.status), s.prices)
    return sample, Measures(
        measures.reach[blocks],
        measures.load[blocks] / chance,
        measures.cost[blocks],
        measures.always_kept[blocks],
    )


def draw(weight: Floats, size: float) -> tuple[Offsets, Floats]:
    """About `size` places, with chances that follow the weights, and all those of infinite weight.

    They are drawn at even steps, so that each run of similar ones gets its share.
    """
    step, drawn = float(weight.sum(where=weight < np.inf) or 1.0) / size, np.empty(len(weight), np.int64)
    drawn = drawn[: call(draw_evenly, weight, step, drawn)]
    return drawn, np.minimum(weight[drawn] / step, 1.0)
