"""Measures the blocks, and writes out the part of the tableau that screening keeps."""

import math
from typing import NamedTuple

from prodplan.engine.arrays import Flags, Floats, Indices, Offsets
from prodplan.engine.compiler import helper, kernel
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.kernels.state import (
    FIXED,
    FREE,
    KEY,
    NOISE,
    NONE,
    NONKEY,
    State,
    along_free_direction,
    block_size,
    violation,
)
from prodplan.engine.kernels.tableau import clear, find_local_column


class Extract(NamedTuple):
    """Room for a smaller LP, which `extract_tableau` fills from the front."""

    origin: Indices  # by column: the column that it stands for
    row_count: Offsets  # by block
    column_count: Offsets
    local: Columns  # its first entry is the logicals' -1
    coupling: Columns


@kernel
def measure_blocks(s: State, reach: Floats, load: Floats) -> None:
    """By block: the largest norm of a column in the coupling rows, and the sum of norm × |value|."""
    coupling = s.layout.coupling
    for column in range(len(s.x)):
        square = 0.0
        for entry in range(coupling.start[column], coupling.stop[column]):
            square += coupling.value[entry] * coupling.value[entry]
        block, norm = s.layout.block_of[column], math.sqrt(square)
        reach[block] = max(reach[block], norm)
        load[block] += norm * abs(s.x[column])


@kernel
def measure_distances(s: State, reach: Floats, columns: Indices, distances: Floats) -> int:
    """Lists the blocks' movable nonbasic columns, each with how far prices are from bringing it in."""
    count = 0
    for column in range(s.layout.first_column[len(reach) - 1]):
        status = s.status[column]
        gain = along_free_direction(status, -s.reduced[column])
        columns[count], distances[count] = column, -gain / reach[s.layout.block_of[column]]
        count += status != FIXED and status < KEY
    return count


@kernel
def extract_tableau(s: State, kept: Flags, out: Extract, new_row: Indices) -> tuple[int, int]:
    """Writes the kept columns as B⁻¹ a and â, with the keys that can stop them as logicals.

    `new_row` is room for one block's rows. Returns the number of blocks and of columns written.
    """
    layout = s.layout
    blocks, columns, local_entries, coupling_entries = 0, 0, 1, 0
    out.local.row[0], out.local.value[0] = 0, -1.0
    clear(s.scratch.coupling_work, len(s.prices))
    for block in range(len(s.factors.stale)):
        size, first_row = block_size(layout, block), layout.first_row[block]
        first_written, first_local = columns, local_entries
        for slot in range(size):
            new_row[slot] = NONE if violation(s, s.factors.key[first_row + slot]) == 0.0 else 0

        for column in range(layout.first_column[block], layout.first_column[block + 1]):
            if kept[column]:
                find_local_column(layout, s.factors, column, s.scratch.local_column)
                out.origin[columns] = column
                out.local.start[columns], out.coupling.start[columns] = local_entries, coupling_entries
                local_entries = _write_local(s, column, out.local, local_entries, new_row)
                coupling_entries = _write_coupling(s, column, out.coupling, coupling_entries)
                out.local.stop[columns], out.coupling.stop[columns] = local_entries, coupling_entries
                columns += 1

        rows = 0
        for slot in range(size):
            if new_row[slot] != NONE:
                new_row[slot] = rows
                out.origin[columns + rows] = s.factors.key[first_row + slot]
                out.local.stop[columns + rows], out.local.shift[columns + rows] = 1, rows
                rows += 1
        local_entries = _renumber_rows(out.local, first_written, columns, first_local, new_row)
        columns += rows
        if columns > first_written or block == len(s.factors.stale) - 1:
            out.row_count[blocks], out.column_count[blocks] = rows, columns - first_written
            blocks += 1
    return blocks, columns


@helper
def _write_local(s: State, column: int, local: Columns, entries: int, new_row: Indices) -> int:
    """Also marks the keys that the column drives towards a finite bound."""
    block, status = s.layout.block_of[column], s.status[column]
    for slot in range(block_size(s.layout, block)):
        rise = -s.scratch.local_column[slot]
        if abs(rise) > NOISE:
            local.row[entries], local.value[entries] = slot, rise
            entries += 1
            key = s.factors.key[s.layout.first_row[block] + slot]
            bound = s.upper[key] if rise * status > 0 else s.lower[key]
            if status in (FREE, NONKEY) or abs(bound) < math.inf:
                new_row[slot] = 0
    return entries


@helper
def _write_coupling(s: State, column: int, out: Columns, entries: int) -> int:
    """Sums â in scratch.coupling_work, visiting only the rows that it touches."""
    coupling, total, block = s.layout.coupling, s.scratch.coupling_work, s.layout.block_of[column]
    for writing in range(2):
        for slot in range(NONE, block_size(s.layout, block)):
            source = column if slot == NONE else s.factors.key[s.layout.first_row[block] + slot]
            factor = 1.0 if slot == NONE else -s.scratch.local_column[slot]
            if abs(factor) <= NOISE:
                continue
            for entry in range(coupling.start[source], coupling.stop[source]):
                row = coupling.row[entry] + coupling.shift[source]
                if not writing:
                    total[row] += factor * coupling.value[entry]
                    continue
                if abs(total[row]) > NOISE:
                    out.row[entries], out.value[entries] = row, total[row]
                    entries += 1
                total[row] = 0.0
    return entries


@helper
def _renumber_rows(local: Columns, first: int, last: int, entries: int, new_row: Indices) -> int:
    """Closes up a block's entries over the rows that were dropped."""
    for column in range(first, last):
        start, stop = local.start[column], local.stop[column]
        local.start[column] = entries
        for entry in range(start, stop):
            if new_row[local.row[entry]] != NONE:
                local.row[entries], local.value[entries] = new_row[local.row[entry]], local.value[entry]
                entries += 1
        local.stop[column] = entries
    return entries
