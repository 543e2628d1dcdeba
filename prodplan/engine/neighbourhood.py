"""The small LP of the columns that are close to entering the basis."""

from dataclasses import dataclass

import numpy as np

from prodplan.engine.arrays import Index, Indices
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.kernels.extract import COLUMNS, Extract, extract_blocks, extract_edges, follow_edges
from prodplan.engine.kernels.state import AT_LOWER, AT_UPPER, KEY
from prodplan.engine.near_columns import Choice
from prodplan.engine.simplex import Simplex
from prodplan.engine.structure import lay_out, take
from prodplan.engine.trust_region import BoundingColumns


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """Its variables are moves away from the whole LP's point, and its costs are the reduced costs.

    All other nonbasic columns stay where they are. The keys are eliminated: one that could meet a
    bound is the logical of a row, and the others need no row. A column that is alone in its block is
    an edge: its room there is its range.

    Proxies are a sample of the far columns, as edges with enlarged ranges. They stand for all that was
    left out, and so keep the prices from running off. Only their effect on the prices is handed back.
    """

    whole: Simplex
    simplex: Simplex
    origin: Indices
    edges: slice
    proxies: slice

    def hand_back(self) -> None:
        part, s = self.simplex.state, self.whole.state
        changed = part.status != s.status[self.origin]
        changed[self.proxies] = False
        changed[self.edges] &= part.status[self.edges] >= KEY
        flipped = part.status[self.edges] == -s.status[self.origin[self.edges]]
        self.whole.call(follow_edges, s, self.origin[self.edges][flipped])
        self.whole.change_status(self.origin[changed], part.status[changed], s.prices + part.prices)


def neighbourhood_of(whole: Simplex, choice: Choice, bounding: BoundingColumns) -> Neighbourhood:
    """The columns that are in no block are always part of it."""
    s, (kept, proxies, enlargement) = whole.state, choice
    loose = np.arange(whole.loose.start, whole.loose.stop, dtype=Index)
    out = _room_for(whole, int(np.count_nonzero(kept)), len(proxies) + len(bounding.pins) + len(loose))
    edges = np.empty(whole.block_count, Index)
    blocks, edge_count = whole.call(
        extract_blocks, s, kept, out, np.empty(whole.largest_block, np.int64), edges
    )
    rowless = np.concatenate([edges[:edge_count], proxies, bounding.pins, loose])
    first_edge = int(out.used[COLUMNS])
    first_proxy, first_bounding, first_loose = first_edge + np.cumsum(
        [edge_count, len(proxies), len(bounding.pins)]
    )
    rooms = np.empty(len(rowless))
    whole.call(extract_edges, s, rowless, out, rooms)
    out.row_count[blocks], out.column_count[blocks] = 0, len(rowless)

    written = slice(first_edge + len(rowless))
    origin = out.origin[written]
    lower, upper, status = s.lower[origin] - s.x[origin], s.upper[origin] - s.x[origin], s.status[origin]
    ranged, rooms = slice(first_edge, first_bounding), rooms[: first_bounding - first_edge]
    rooms[edge_count:] *= enlargement
    lower[ranged] = np.where(status[ranged] == AT_UPPER, -rooms, 0.0)
    upper[ranged] = np.where(status[ranged] == AT_LOWER, rooms, 0.0)
    cost, added = s.reduced[origin], slice(first_bounding, first_loose)
    _, cost[added], lower[added], upper[added], status[added] = bounding

    layout = lay_out(
        out.row_count[: blocks + 1],
        out.column_count[: blocks + 1],
        take(out.local, written),
        take(out.coupling, written),
    )
    simplex = Simplex(layout, whole.rows, cost, lower, upper, whole.run)
    simplex.start(status, np.zeros(whole.rows))
    return Neighbourhood(
        whole, simplex, origin, slice(first_edge, first_proxy), slice(first_proxy, first_loose)
    )


def _room_for(whole: Simplex, kept: int, rowless: int) -> Extract:
    """Generous, since memory that is never written is never claimed."""
    coupling, tallest = whole.layout.coupling, whole.largest_block
    columns = kept + rowless + min(int(whole.layout.first_row[-1]), (kept + whole.outside) * tallest)
    densest = min(whole.rows, (tallest + 1) * int((coupling.stop - coupling.start).max()))

    def empty(entries: int) -> Columns:
        start, stop, shift = np.zeros((3, columns), Index)
        return Columns(start, stop, shift, np.empty(entries, Index), np.empty(entries))

    row_count, column_count = np.empty((2, whole.block_count + 1), np.int64)
    local, coupled = empty(kept * tallest + 1), empty((kept + rowless) * densest)
    return Extract(np.empty(columns, Index), row_count, column_count, local, coupled, np.zeros(3, np.int64))
