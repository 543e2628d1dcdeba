"""The full matrix of a BlockLP, for files and for other solvers. The engine itself never needs it."""

import numpy as np

from prodplan.engine.arrays import Floats, Offsets, offsets_of, spans
from prodplan.engine.structure import COUPLING, Structure


def full_matrix(structure: Structure) -> tuple[Floats, Offsets, Offsets]:
    """Values, rows and column starts in the caller's order and units, as `scipy.sparse.csc_array` takes."""
    layout, count = structure.layout, structure.column_count
    place = structure.place[:count]
    row_at = np.argsort(
        np.where(structure.row_block == COUPLING, len(layout.first_row), structure.row_block), kind="stable"
    )
    values, rows, columns = [], [], []
    for part, first_row in (
        (layout.local, layout.first_row[layout.block_of[place]]),
        (layout.coupling, layout.first_row[-1]),
    ):
        lengths = part.stop[place] - part.start[place]
        entries = spans(part.start[place], lengths)
        values.append(part.value[entries])
        rows.append(row_at[part.row[entries] + np.repeat(first_row + part.shift[place], lengths)])
        columns.append(np.repeat(np.arange(count), lengths))
    row, column = np.concatenate(rows), np.concatenate(columns)
    value = np.concatenate(values) * structure.unit[count + row] / structure.unit[column]
    order = np.argsort(column, kind="stable")
    return value[order], row[order], offsets_of(np.bincount(column, minlength=count))
