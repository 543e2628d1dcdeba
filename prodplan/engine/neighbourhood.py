"""The small LP of the columns that are close to entering the basis."""

from dataclasses import dataclass

import numpy as np

from prodplan.engine.arrays import Floats, Indices
from prodplan.engine.compiler import call
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.kernels.extract import Extract, extract_tableau, measure_distances
from prodplan.engine.kernels.state import NONKEY
from prodplan.engine.simplex import Simplex
from prodplan.engine.structure import lay_out, take


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """Its variables are moves away from the whole LP's point, and its costs are the reduced costs.

    All other nonbasic columns stay where they are. The keys are eliminated: one that could meet a
    bound is the logical of a row, and the others need no row. So each basis here is one of the whole.
    """

    whole: Simplex
    simplex: Simplex
    origin: Indices

    def hand_back(self) -> None:
        part = self.simplex.state
        changed = np.flatnonzero(part.status != self.whole.state.status[self.origin])
        self.whole.change_basis(
            self.origin[changed], part.status[changed], self.whole.state.prices + part.prices
        )


def neighbourhood_of(whole: Simplex, reach: Floats, size: int) -> Neighbourhood:
    """Keeps the `size` nearest nonbasic columns of the blocks, the non-keys and the loose columns."""
    s, layout = whole.state, whole.layout
    columns, distances = np.empty(len(s.x), np.int32), np.empty(len(s.x))
    count = call(measure_distances, s, reach, columns, distances)
    kept = s.status == NONKEY
    kept[whole.loose] = True
    kept[columns[np.argpartition(distances[:count], size)[:size] if size < count else slice(count)]] = True

    out = _room_for(whole, int(np.count_nonzero(kept)))
    blocks, count = call(extract_tableau, s, kept, out, np.empty(whole.largest_block, np.int32))
    written, origin = slice(count), out.origin[:count]
    layout = lay_out(
        out.row_count[:blocks],
        out.column_count[:blocks],
        take(out.local, written),
        take(out.coupling, written),
    )
    x = s.x[origin]
    simplex = Simplex(
        layout, whole.rows, s.reduced[origin], s.lower[origin] - x, s.upper[origin] - x, whole.run
    )
    simplex.start(s.status[origin], np.zeros(whole.rows))
    return Neighbourhood(whole, simplex, origin)


def _room_for(whole: Simplex, kept: int) -> Extract:
    """Generous, since memory that is never written is never claimed."""
    coupling, tallest = whole.layout.coupling, whole.largest_block
    columns = kept + min(int(whole.layout.first_row[-1]), (kept + whole.outside) * tallest)
    densest = min(whole.rows, (tallest + 1) * int((coupling.stop - coupling.start).max()))

    def empty(entries: int) -> Columns:
        start, stop, shift = np.zeros((3, columns), np.int32)
        return Columns(start, stop, shift, np.empty(entries, np.int32), np.empty(entries))

    row_count, column_count = np.empty((2, whole.block_count + 1), np.int64)
    return Extract(
        np.empty(columns, np.int32), row_count, column_count, empty(kept * tallest + 1), empty(kept * densest)
    )
