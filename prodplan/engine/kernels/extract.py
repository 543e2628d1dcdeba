"""Writes out the part of the tableau that screening keeps."""

import math

from prodplan.engine.arrays import Flags, Floats, Indices, Offsets
from prodplan.engine.compiler import helper, kernel, record
from prodplan.engine.kernels.blocks import move_to_limit, room_in_block
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.kernels.dense import clear
from prodplan.engine.kernels.state import (
    AT_UPPER,
    FREE,
    NOISE,
    NONE,
    State,
    block_size,
    violation,
)
from prodplan.engine.kernels.tableau import find_local_column

COLUMNS, LOCAL, COUPLING = range(3)


@record
class Extract:
    """Room for a smaller LP, which is filled from the front."""

    origin: Indices  # by column: the column that it stands for
    row_count: Offsets  # by block
    column_count: Offsets
    local: Columns  # its first entry is the logicals' -1
    coupling: Columns
    used: Offsets  # how many COLUMNS, and how many LOCAL and COUPLING entries


@kernel
def extract_blocks(s: State, kept: Flags, out: Extract, new_row: Offsets, edges: Indices) -> tuple[int, int]:
    """Writes the kept columns as B⁻¹ a and â, with the keys that can stop them as logicals.

    A column that is alone in its block needs no rows, only a range, and is listed in `edges` instead.
    `new_row` is room for one block's rows. Returns the number of blocks written, and of edges.
    """
    layout, blocks, edge_count = s.layout, 0, 0
    out.local.row[0], out.local.value[0], out.used[LOCAL] = 0, -1.0, 1
    clear(s.scratch.coupling_work, len(s.prices))
    for block in range(len(s.factors.stale) - 1):
        count, last_kept, violated = 0, 0, False
        for column in range(layout.first_column[block], layout.first_column[block + 1]):
            if kept[column]:
                count, last_kept = count + 1, column
        for slot in range(block_size(layout, block)):
            new_row[slot] = NONE if violation(s, s.factors.key[layout.first_row[block] + slot]) == 0.0 else 0
            violated |= new_row[slot] != NONE
        if count == 1 and not violated and _is_edge(s, last_kept):
            edges[edge_count] = last_kept
            edge_count += 1
        elif count or violated:
            before = out.used[COLUMNS]
            out.row_count[blocks] = _write_block(s, block, kept, out, new_row)
            out.column_count[blocks] = out.used[COLUMNS] - before
            blocks += 1
    return blocks, edge_count


@kernel
def extract_edges(s: State, columns: Indices, out: Extract, rooms: Floats) -> None:
    """Writes the columns as â alone, and notes how far each can move inside its block."""
    for index in range(len(columns)):
        rooms[index] = room_in_block(s, columns[index], _direction(s, columns[index]))[0]
        _write_coupling(s, columns[index], out)
        out.used[COLUMNS] += 1


@kernel
def follow_edges(s: State, columns: Indices) -> None:
    """Moves each column to the end of its room."""
    for index in range(len(columns)):
        move_to_limit(s, columns[index], _direction(s, columns[index]))


@helper
def _direction(s: State, column: int) -> float:
    return -1.0 if s.status[column] == AT_UPPER else 1.0


@helper
def _is_edge(s: State, column: int) -> bool:
    return s.status[column] < FREE and room_in_block(s, column, _direction(s, column))[0] < math.inf


@helper
def _write_block(s: State, block: int, kept: Flags, out: Extract, new_row: Offsets) -> int:
    """Returns its number of rows."""
    layout, first_written, first_entry = s.layout, out.used[COLUMNS], out.used[LOCAL]
    for column in range(layout.first_column[block], layout.first_column[block + 1]):
        if kept[column]:
            find_local_column(layout, s.factors, column, s.scratch.local_column)
            _write_local(s, column, out, new_row)
            _write_coupling(s, column, out)
            out.used[COLUMNS] += 1

    rows, first_logical = 0, out.used[COLUMNS]
    for slot in range(block_size(layout, block)):
        if new_row[slot] != NONE:
            new_row[slot] = rows
            out.origin[first_logical + rows] = s.factors.key[layout.first_row[block] + slot]
            out.local.stop[first_logical + rows], out.local.shift[first_logical + rows] = 1, rows
            rows += 1
    out.used[LOCAL] = _renumber_rows(out.local, first_written, first_logical, first_entry, new_row)
    out.used[COLUMNS] += rows
    return rows


@helper
def _write_local(s: State, column: int, out: Extract, new_row: Offsets) -> None:
    """Also marks the keys that the column drives towards a finite bound."""
    block, status, local, entries = s.layout.block_of[column], s.status[column], out.local, out.used[LOCAL]
    local.start[out.used[COLUMNS]] = entries
    for slot in range(block_size(s.layout, block)):
        rise = -s.scratch.local_column[slot]
        if abs(rise) > NOISE:
            local.row[entries], local.value[entries] = slot, rise
            entries += 1
            key = s.factors.key[s.layout.first_row[block] + slot]
            bound = s.upper[key] if rise * status > 0 else s.lower[key]
            if status >= FREE or abs(bound) < math.inf:
                new_row[slot] = 0
    local.stop[out.used[COLUMNS]] = out.used[LOCAL] = entries


@helper
def _write_coupling(s: State, column: int, out: Extract) -> None:
    """Sums â in scratch.coupling_work, visiting only the rows that it touches."""
    coupling, total, block = s.layout.coupling, s.scratch.coupling_work, s.layout.block_of[column]
    written, entries = out.used[COLUMNS], out.used[COUPLING]
    out.origin[written], out.coupling.start[written] = column, entries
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
                    out.coupling.row[entries], out.coupling.value[entries] = row, total[row]
                    entries += 1
                total[row] = 0.0
    out.coupling.stop[written] = out.used[COUPLING] = entries


@helper
def _renumber_rows(local: Columns, first: int, last: int, entries: int, new_row: Offsets) -> int:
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
