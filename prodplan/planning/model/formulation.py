"""The rules put together as one program, and the way back from its columns and rows."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.groups import NONE
from prodplan.planning.model.blocks import partition
from prodplan.planning.model.families import ColumnFamily, RowFamily, Rule, Table
from prodplan.planning.model.matrix import PlanMatrix
from prodplan.planning.model.program import Program
from prodplan.planning.model.rules import LINEAR_RULES, Form, capacity, floor_of
from prodplan.planning.model.schedule import Quantities
from prodplan.planning.model.terms import AIMS, Terms
from prodplan.planning.options import Blocks

NOISE, NOISE_SHARE = 1e-10, 1e-13  # in a solver's quantity


@dataclass(frozen=True, eq=False)
class Formulation:
    terms: Terms
    form: Form
    matrix: PlanMatrix
    program: Program  # with all three aims in the elastic form, and otherwise the cost alone

    def values(self, family: str, x: Floats) -> Floats:
        """By owner and month."""
        values = np.zeros(self.matrix.cells[family].shape)
        values[self.matrix.cells[family]] = x[self.matrix.columns[family]]
        return values

    def numbers(self, family: str) -> Ints:
        """The columns by owner and month; NONE where there is none."""
        numbers = np.full(self.matrix.cells[family].shape, NONE)
        numbers[self.matrix.cells[family]] = np.r_[self.matrix.columns[family]]
        return numbers

    def vector(self, others: Table, **tables: Table) -> Floats:
        """By column: `others`, but for the families whose tables are given."""
        vector = np.full(self.matrix.column_count, others)
        for family, table in tables.items():
            if family in self.matrix.cells:
                _fill(vector, self.matrix, family, table)
        return vector

    def by_row(self, family: str, values: Floats) -> Floats | float:
        """By owner and month; zero where there is no row."""
        return np.append(values, 0.0)[self.matrix.rows(family)] if family in self.matrix.lines else 0.0

    def quantities(self, x: Floats) -> Quantities:
        return Quantities(_cleaned(self.values("make", x)), _cleaned(self.values("lost", x)))

    def with_machines(self, terms: Terms) -> Self:
        """For other hours, overtime limits and overtime costs, and the same parts."""
        program, (rows, columns) = self.program, capacity(terms, self.form)
        row_upper = program.row_upper.copy()
        row_upper[self.matrix.rows("capacity")] = rows["capacity"].upper
        cost = self.vector(program.aims["cost"], **{n: f.aims.get("cost", 0.0) for n, f in columns.items()})
        upper = self.vector(program.upper, **{name: family.upper for name, family in columns.items()})
        program = replace(program, aims=program.aims | {"cost": cost}, upper=upper, row_upper=row_upper)
        return replace(self, terms=terms, program=program)

    def has_shape_of(self, other: Self) -> bool:
        ours, theirs = self.matrix, other.matrix
        return ours is theirs or (
            np.array_equal(ours.row_block, theirs.row_block)
            and ours.cells.keys() == theirs.cells.keys()
            and all(np.array_equal(cells, theirs.cells[family]) for family, cells in ours.cells.items())
        )


def formulate(terms: Terms, form: Form, blocks: Blocks = "auto", more: Iterable[Rule] = ()) -> Formulation:
    rows: dict[str, RowFamily] = {}
    columns: dict[str, ColumnFamily] = {}
    for rule in (*(declare(terms, form) for declare in LINEAR_RULES), *more):
        rows |= {
            name: family for name, family in rule.rows.items() if name == "capacity" or np.any(family.present)
        }
        columns |= rule.columns
    matrix = PlanMatrix(terms.figures, rows, columns, partition(terms.figures, blocks))

    row_lower, row_upper = np.empty((2, len(matrix.row_block) + 1))  # the last takes what has no row
    for name, row_family in rows.items():
        numbers = matrix.rows(name)
        row_lower[numbers], row_upper[numbers] = row_family.lower, row_family.upper
    lower, upper = np.zeros((2, matrix.column_count))
    aims = {aim: np.zeros(matrix.column_count) for aim in (AIMS if form is Form.ELASTIC else AIMS[-1:])}
    for name, family in columns.items():
        _fill(lower, matrix, name, family.lower)
        _fill(upper, matrix, name, family.upper)
        for aim in aims.keys() & family.aims.keys():
            _fill(aims[aim], matrix, name, family.aims[aim])

    constants, floor = dict.fromkeys(AIMS, 0.0), floor_of(terms, form)
    for charge in terms.charges if terms.target.any() or terms.priced_safety.any() else ():
        constants[charge.aim] += float(
            (charge.price * np.maximum(charge.side * (floor - charge.level), 0)).sum()
        )
    program = Program(matrix, aims, constants, lower, upper, row_lower[:-1], row_upper[:-1])
    return Formulation(terms, form, matrix, program)


def _fill(vector: Floats, matrix: PlanMatrix, family: str, table: Table) -> None:
    cells, stretch = matrix.cells[family], vector[matrix.columns[family]]
    if len(stretch) == cells.size:
        stretch.reshape(cells.shape)[:] = table
    elif len(stretch):
        stretch[:] = np.broadcast_to(table, cells.shape)[cells] if np.ndim(table) else table


def _cleaned(quantities: Floats) -> Floats:
    """Without the last bits of noise, which would show as 119.99999999999997 or as -0."""
    whole = np.round(quantities)
    is_whole = np.abs(quantities - whole) < NOISE + NOISE_SHARE * whole
    return np.maximum(np.where(is_whole, whole, quantities), 0.0) + 0.0
