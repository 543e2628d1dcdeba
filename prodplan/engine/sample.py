"""A smaller LP in which a sample of the blocks stands for all of them."""

from dataclasses import replace

import numpy as np

from prodplan.engine.arrays import Floats, Indices, Offsets, spans
from prodplan.engine.compiler import call
from prodplan.engine.fence import Posts
from prodplan.engine.kernels.measures import NO_REACH, Measures, draw_evenly, measure_blocks
from prodplan.engine.simplex import Simplex
from prodplan.engine.structure import lay_out, take

LEAST_LOAD = 0.1  # share of the mean load that even an idle block counts for


def measures_of(simplex: Simplex, pivotal: Indices) -> Measures:
    blocks = simplex.block_count + 1
    measures = Measures(
        reach=np.full(blocks, NO_REACH),
        load=np.zeros(blocks),
        cost=np.ones(blocks),
        pivotal=np.zeros(blocks, np.bool_),
    )
    measures.pivotal[pivotal] = True
    simplex.call(measure_blocks, simplex.state, measures)
    return replace(measures, load=np.maximum(measures.load, LEAST_LOAD * measures.load[:-1].mean() or 1.0))


def sample_of(whole: Simplex, measures: Measures, size: int, posts: Posts) -> tuple[Simplex, Measures]:
    """A block is drawn with a chance that follows its load, and is enlarged by one over that chance.

    The variables are moves away from the whole LP's point. So the coupling rows start with the
    whole LP's true excess, and only the blocks' response to prices is estimated.
    """
    s, layout = whole.state, whole.layout
    weight = np.where(measures.pivotal, np.inf, measures.load)
    weight[layout.block_of[s.factors.nonkey]] = weight[-1] = np.inf
    blocks, chance = draw(weight, size)
    widths = np.diff(layout.first_column)[blocks]
    columns = spans(layout.first_column[blocks], widths)

    x, enlargement = s.x[columns], np.repeat(1 / chance, widths)
    first_post = len(columns) - widths[-1]
    widths[-1] += len(posts.pins)

    def fenced(values: np.ndarray, of_posts: np.ndarray) -> np.ndarray:
        return np.concatenate([values[:first_post], of_posts, values[first_post:]])

    origin = fenced(columns, posts.pins)
    sample = Simplex(
        lay_out(
            np.diff(layout.first_row)[blocks],
            widths,
            take(layout.local, origin),
            take(layout.coupling, origin),
        ),
        whole.rows,
        fenced(s.cost[columns], np.tile(s.prices, 2) + posts.reduced),
        fenced((s.lower[columns] - x) * enlargement, posts.lower),
        fenced((s.upper[columns] - x) * enlargement, posts.upper),
        whole.run,
    )
    sample.start(fenced(s.status[columns], posts.status), s.prices)
    return sample, Measures(
        measures.reach[blocks],
        measures.load[blocks] / chance,
        measures.cost[blocks],
        measures.pivotal[blocks],
    )


def draw(weight: Floats, size: float) -> tuple[Offsets, Floats]:
    """About `size` places, with chances that follow the weights, and all those of infinite weight.

    They are drawn at even steps, so that each run of similar ones gets its share.
    """
    step, drawn = float(weight.sum(where=weight < np.inf) or 1.0) / size, np.empty(len(weight), np.int64)
    drawn = drawn[: call(draw_evenly, weight, step, drawn)]
    return drawn, np.minimum(weight[drawn] / step, 1.0)
