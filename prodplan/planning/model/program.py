"""A linear program with several aims, in the form that every solver is given."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol, Self

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.engine.compact import COUPLING, Structure, from_entries


class Nonzeros(NamedTuple):
    row: Ints
    column: Ints
    value: Floats

    @classmethod
    def joined(cls, *pieces: "Nonzeros") -> Self:
        """Sorted by column."""
        row, column, value = (np.concatenate(arrays) for arrays in zip(*pieces, strict=True))
        order = np.argsort(column, kind="stable")
        order = order[value[order] != 0]
        return cls(row[order], column[order], value[order])


class Matrix(Protocol):
    """Each form is built when a solver first asks for it."""

    @property
    def row_block(self) -> Ints: ...

    @property
    def nonzeros(self) -> Nonzeros: ...

    @property
    def structure(self) -> Structure: ...


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    nonzeros: Nonzeros
    row_block: Ints
    column_count: int

    @cached_property
    def structure(self) -> Structure:
        return from_entries(*self.nonzeros, self.row_block, self.column_count)


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise each aim in turn, with row_lower ≤ matrix · x ≤ row_upper and lower ≤ x ≤ upper."""

    matrix: Matrix
    aims: dict[str, Floats]
    constants: dict[str, float]  # what each aim comes to when every column is zero
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats

    def value(self, aim: str, x: Floats) -> float:
        return float((self.aims[aim] * x).sum()) + self.constants.get(aim, 0.0)

    def activity(self, x: Floats) -> Floats:
        row, column, value = self.matrix.nonzeros
        return np.bincount(row, value * x[column], len(self.row_lower)).astype(np.float64)

    def with_aim_at_zero(self, aim: str) -> Self:
        """For an aim that is zero only where each of its columns is at the better bound."""
        weights = self.aims[aim]
        return replace(
            self,
            aims={name: vector for name, vector in self.aims.items() if name != aim},
            lower=np.where(weights < 0, self.upper, self.lower),
            upper=np.where(weights > 0, self.lower, self.upper),
        )

    def with_rows(self, entries: Nonzeros, lower: Floats, upper: Floats, new_columns: int = 0) -> Self:
        """The new rows are numbered from 0. New columns come last, at no cost and from zero up."""
        row, column, _ = old = self.matrix.nonzeros
        column_block = np.full(len(self.lower) + new_columns, COUPLING)
        np.maximum.at(column_block, column, self.matrix.row_block[row])
        # A new row joins the block of its columns, or couples if they are in several.
        entries = Nonzeros.joined(entries)
        in_a_block = column_block[entries.column] != COUPLING
        local_row, blocks = entries.row[in_a_block], column_block[entries.column[in_a_block]]
        highest, lowest = np.full(len(lower), COUPLING), np.full(len(lower), np.iinfo(np.int64).max)
        np.maximum.at(highest, local_row, blocks)
        np.minimum.at(lowest, local_row, blocks)
        row_block = np.where(highest == lowest, highest, COUPLING)
        # A column in no block joins that of its new rows, and those that disagree couple after all.
        np.maximum.at(column_block, entries.column, row_block[entries.row])
        row_block[entries.row[column_block[entries.column] != row_block[entries.row]]] = COUPLING
        matrix = SparseMatrix(
            Nonzeros.joined(old, entries._replace(row=entries.row + len(self.row_lower))),
            np.concatenate([self.matrix.row_block, row_block]),
            len(column_block),
        )
        return replace(
            self,
            matrix=matrix,
            aims={aim: np.pad(vector, (0, new_columns)) for aim, vector in self.aims.items()},
            lower=np.pad(self.lower, (0, new_columns)),
            upper=np.pad(self.upper, (0, new_columns), constant_values=np.inf),
            row_lower=np.concatenate([self.row_lower, lower]),
            row_upper=np.concatenate([self.row_upper, upper]),
        )

    def restricted(self, free: Flags, x: Floats, wanted_rows: Flags | bool = True) -> tuple[Self, Flags]:
        """The program on the `free` columns, with the others as in `x`; and the rows that it keeps."""
        row, column, value = self.matrix.nonzeros
        held = np.where(free, 0.0, x)
        taken, is_free = self.activity(held), free[column]
        rows = (np.bincount(row[is_free], minlength=len(taken)) > 0) & wanted_rows
        rows &= (self.row_lower > -np.inf) | (self.row_upper < np.inf)
        kept = is_free & rows[row]
        entries = Nonzeros((np.cumsum(rows) - 1)[row[kept]], (np.cumsum(free) - 1)[column[kept]], value[kept])
        smaller = replace(
            self,
            matrix=SparseMatrix(entries, self.matrix.row_block[rows], int(np.count_nonzero(free))),
            aims={aim: vector[free] for aim, vector in self.aims.items()},
            constants={aim: self.value(aim, held) for aim in self.aims},
            lower=self.lower[free],
            upper=self.upper[free],
            row_lower=(self.row_lower - taken)[rows],
            row_upper=(self.row_upper - taken)[rows],
        )
        return smaller, rows
