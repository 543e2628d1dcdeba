"""Lays a block-angular matrix out for the kernels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.engine.arrays import Floats, Index, Indices, Labels, Offsets, offsets_of
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.kernels.state import Layout

COUPLING = -1
# The inverses are dense. These limits are half a gigabyte and four.
MOST_COUPLING_ROWS = 8_000
MOST_BLOCK_ENTRIES = 500_000_000


class TooLargeError(ValueError):
    """The working basis, or the blocks' inverses, would not fit in memory."""


@dataclass(frozen=True, eq=False)
class Structure:
    """A matrix as the kernels hold it, and the way back to the caller's order and units."""

    layout: Layout
    column_count: int
    row_block: Labels
    place: Indices  # in the layout, of each column and then of each row's logical
    unit: Floats  # the same order: the caller's value for a scaled value of one

    @property
    def row_count(self) -> int:
        return len(self.row_block)

    @cached_property
    def coupling_rows(self) -> Offsets:
        return np.flatnonzero(self.row_block == COUPLING)


def require_room(coupling_rows: int, block_sizes: Offsets) -> None:
    if coupling_rows > MOST_COUPLING_ROWS:
        raise TooLargeError(
            f"the working basis would have {coupling_rows:,} rows and take "
            f"{8e-9 * coupling_rows**2:,.1f} GB; the limit is {MOST_COUPLING_ROWS:,} rows"
        )
    if (entries := int(block_sizes @ block_sizes)) > MOST_BLOCK_ENTRIES:
        raise TooLargeError(
            f"the inverses of the blocks, of up to {block_sizes.max():,} rows each, would take "
            f"{8e-9 * entries:,.1f} GB; the limit is {8e-9 * MOST_BLOCK_ENTRIES:,.0f} GB"
        )


def arrange(
    row_block: Labels, column_block: Labels, local: Columns, coupling: Columns, unit: Floats
) -> Structure:
    """Adds the logicals and the pins, and sorts the columns by block.

    Blocks are numbered from 0 without gaps. In `local` a row is counted among the rows of its block,
    and in `coupling` among the coupling rows.
    """
    block_count = int(row_block.max(initial=COUPLING)) + 1
    row_home = np.where(row_block == COUPLING, block_count, row_block)
    sizes = np.bincount(row_home, minlength=block_count + 1)
    coupling_count, sizes[-1] = int(sizes[-1]), 0
    require_room(coupling_count, sizes)

    column_home = np.where(column_block == COUPLING, block_count, column_block)
    home = np.concatenate([column_home, row_home, np.full(coupling_count, block_count)], dtype=np.int32)
    order = np.argsort(home, kind="stable")
    place = np.empty(len(order), Index)
    place[order] = np.arange(len(order), dtype=Index)

    # What follows the caller's columns: a logical for each row, then a pin for each coupling row.
    row_number = np.concatenate([number_in_block(row_block), np.arange(coupling_count, dtype=Index)])
    is_pin = np.arange(len(row_number)) >= len(row_block)
    couples = home[len(column_block) :] == block_count
    layout = lay_out(
        sizes,
        np.bincount(home, minlength=block_count + 1),
        take(_with_units(local, ~couples, row_number, is_pin), order),
        take(_with_units(coupling, couples, row_number, is_pin), order),
    )
    return Structure(layout, len(column_block), row_block, place[: len(order) - coupling_count], unit)


def lay_out(row_counts: Offsets, column_counts: Offsets, local: Columns, coupling: Columns) -> Layout:
    """The layout of columns that are already in order."""
    return Layout(
        first_row=offsets_of(row_counts),
        first_column=offsets_of(column_counts),
        first_entry=offsets_of(row_counts * row_counts),
        block_of=np.repeat(np.arange(len(column_counts), dtype=Index), column_counts),
        local=local,
        coupling=coupling,
    )


def take(columns: Columns, which: Offsets | slice) -> Columns:
    """Some of the columns. Their entries are not copied."""
    start, stop, shift = (
        numbers[which] if isinstance(which, slice) else numbers.take(which)  # quicker than indexing
        for numbers in (columns.start, columns.stop, columns.shift)
    )
    return Columns(start, stop, shift, columns.row, columns.value)


def number_in_block(row_block: Labels) -> Indices:
    """Each row's place among the rows of its block, or among the coupling rows."""
    order = np.argsort(row_block, kind="stable")
    counts = np.bincount(row_block - COUPLING)
    number = np.empty(len(order), Index)
    number[order] = np.arange(len(order)) - np.repeat(offsets_of(counts)[:-1], counts)
    return number


def _with_units(columns: Columns, present: np.ndarray, row: Indices, positive: np.ndarray) -> Columns:
    start = positive + Index(len(columns.value))
    return Columns(
        start=np.concatenate([columns.start, start]),
        stop=np.concatenate([columns.stop, start + present]),
        shift=np.concatenate([columns.shift, row]),
        row=np.concatenate([columns.row, np.zeros(2, Index)]),
        value=np.concatenate([columns.value, [-1.0, 1.0]]),
    )
