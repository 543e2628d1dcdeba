"""Writes a plant's program as a free MPS file, for another solver to find its best plan."""

import json
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from prodplan.planning.export import Export, exported
from prodplan.planning.groups import NONE
from prodplan.planning.lots.grain import down, up
from prodplan.planning.model.families import Owner
from prodplan.planning.model.formulation import Formulation
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant

LONGEST_NAME_SHOWN = 200  # some readers refuse long lines
LETTERS = {Owner.PART: "p", Owner.ROUTE: "r", Owner.MACHINE: "m", Owner.PLANT: "all"}
ROW_NAMES = {"capacity": "hours"}


def write_mps(plant: Plant, file: TextIO, fractional: bool = False) -> None:
    """Names hold numbers only, so no user's text can break the format. Comments give their meaning."""
    file.writelines(f"{line}\n" for line in _lines(exported(look_up(plant), fractional)))


def _lines(export: Export) -> Iterator[str]:
    formulation, step, limits = export
    program, rows, columns = formulation.program, _row_names(formulation), _column_names(formulation)
    row_bounds = list(zip(rows, program.row_lower.tolist(), program.row_upper.tolist(), strict=True))
    yield from _legend(formulation)
    if step.any():
        yield "* A run is 0 or 1. Overtime is counted in its steps, and quantities in their lot_multiple."
    yield from ("NAME plan", "ROWS", " N cost")
    row_bounds = [(row, lower, upper) for row, lower, upper in row_bounds if min(-lower, upper) < np.inf]
    for row, lower, upper in row_bounds:
        yield f" {'E' if lower == upper else 'L' if lower == -np.inf else 'G'} {row}"
    yield from (f" L {aim}" for aim in limits)

    yield "COLUMNS"
    unit, bounded = np.where(step > 0, step, 1.0), {row for row, _, _ in row_bounds}
    at_row, at_column, values = program.matrix.nonzeros
    starts = np.searchsorted(at_column, np.arange(len(columns) + 1)).tolist()
    entries = list(zip(at_row.tolist(), (values * unit[at_column]).tolist(), strict=True))
    dense = {aim: (program.aims[aim] * unit).tolist() for aim in ("cost", *limits)}
    for index, (column, is_whole) in enumerate(zip(columns, (step > 0).tolist(), strict=True)):
        lines = [
            f" {column} {aim} {row[index]!r}" for aim, row in dense.items() if row[index] or aim == "cost"
        ]
        own = entries[starts[index] : starts[index + 1]]
        lines += [f" {column} {rows[row]} {value!r}" for row, value in own if rows[row] in bounded]
        yield from [" whole 'MARKER' 'INTORG'", *lines, " whole 'MARKER' 'INTEND'"] if is_whole else lines
    yield f" constant cost {program.constants['cost']!r}"

    yield "RHS"
    yield from (f" rhs {row} {upper if lower == -np.inf else lower!r}" for row, lower, upper in row_bounds)
    yield from (f" rhs {aim} {limit - program.constants[aim]!r}" for aim, limit in limits.items())
    yield "RANGES"
    yield from (
        f" range {row} {upper - lower!r}" for row, lower, upper in row_bounds if 0 < upper - lower < np.inf
    )
    yield "BOUNDS"
    lowers, uppers = up(program.lower, step) / unit, down(program.upper, step) / unit
    lowers, uppers = (np.where(step > 0, bounds.round(), bounds) for bounds in (lowers, uppers))
    for column, lower, upper, whole in zip(columns, lowers.tolist(), uppers.tolist(), step, strict=True):
        if lower == upper:
            yield f" FX bound {column} {lower!r}"
            continue
        if lower != 0:
            yield f" LO bound {column} {lower!r}"
        if upper < np.inf:
            yield f" UP bound {column} {upper!r}"
        elif whole:  # some readers take an integer with no bound for 0 or 1
            yield f" PL bound {column}"
    yield from (" FX bound constant 1.0", "ENDATA")


def _legend(formulation: Formulation) -> Iterator[str]:
    figures = formulation.terms.figures
    routes = figures.routes
    route_names = [
        f"{figures.parts[part]}: {name}" for part, name in zip(routes.part, routes.names, strict=True)
    ]
    yield "* Rows and columns are numbered by part (p), route (r), machine (m) and month (t)."
    for letter, names in (
        ("t", figures.months),
        ("m", figures.machines),
        ("p", figures.parts),
        ("r", route_names),
    ):
        for number, name in enumerate(names, 1):
            yield f"* {letter}{number} {json.dumps(name)[:LONGEST_NAME_SHOWN]}"


def _row_names(formulation: Formulation) -> list[str]:
    matrix, names = formulation.matrix, [""] * len(formulation.program.row_lower)
    for family, owner_kind in matrix.row_owners.items():
        for (owner, month), row in np.ndenumerate(matrix.rows(family)):
            if row != NONE:
                names[row] = _name(ROW_NAMES.get(family, family), owner_kind, owner, month)
    return names


def _column_names(formulation: Formulation) -> list[str]:
    matrix = formulation.matrix
    return [
        _name(family, matrix.owner_of(family), owner, month)
        for family, cells in matrix.cells.items()
        for owner, month in np.argwhere(cells).tolist()
    ]


def _name(family: str, kind: Owner, owner: int, month: int) -> str:
    return f"{family}_{LETTERS[kind]}{owner + 1}_t{month + 1}"
