"""Writes a plant's LP as a free MPS file, whose optimum is the cost of the fractional plan."""

import json
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from prodplan.arrays import Floats
from prodplan.engine.expand import full_matrix
from prodplan.planning.model.formulation import Form, Formulation
from prodplan.planning.model.terms import Terms
from prodplan.planning.solve.relaxation import solve_plan
from prodplan.planning.verify.proof import position_aim
from prodplan.plant.fields import TIERS
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant

# The rows that hold a short plant's first two aims get this much room, or a solver's rounding
# errors could make them infeasible.
AIM_SLACK = 1e-11
LONGEST_NAME_SHOWN = 200  # some readers refuse long lines


def write_mps(plant: Plant, file: TextIO) -> None:
    """Names hold numbers only, so no user's text can break the format. Comments give their meaning."""
    solved = solve_plan(Terms.of(look_up(plant)))
    formulation, schedule = solved.formulation, solved.relaxation.schedule
    limits = {}
    if schedule is not None and formulation.form is Form.ELASTIC:
        for aim, least in (
            ("late", schedule.weighted_late),
            ("below_target", schedule.weighted_below_target),
        ):
            constant = _constant(formulation, aim)
            limits[aim] = least - constant + AIM_SLACK * (least + constant)
    file.writelines(f"{line}\n" for line in _lines(formulation, limits))


def _constant(formulation: Formulation, aim: str) -> float:
    """What the aim comes to when every column is zero."""
    return float(position_aim(formulation.terms, aim, formulation.floor).sum())


def _lines(formulation: Formulation, limits: dict[str, float]) -> Iterator[str]:
    lp, rows, columns = formulation.lp, _row_names(formulation), _column_names(formulation)
    row_bounds = list(zip(rows, lp.row_lower.tolist(), lp.row_upper.tolist(), strict=True))
    yield from _legend(formulation)
    yield from ("NAME plan", "ROWS", " N cost")
    for row, lower, upper in row_bounds:
        yield f" {'E' if lower == upper else 'L' if lower == -np.inf else 'G'} {row}"
    yield from (f" L {aim}" for aim in limits)

    yield "COLUMNS"
    values, at_row, starts = (array.tolist() for array in full_matrix(lp.structure))
    dense: dict[str, Floats] = {"cost": lp.cost} | {aim: formulation.aims[aim] for aim in limits}
    dense_rows = {name: row.tolist() for name, row in dense.items()}
    for index, column in enumerate(columns):
        yield from (
            f" {column} {name} {row[index]!r}"
            for name, row in dense_rows.items()
            if row[index] or name == "cost"
        )
        yield from (
            f" {column} {rows[at_row[k]]} {values[k]!r}" for k in range(starts[index], starts[index + 1])
        )
    yield f" constant cost {_constant(formulation, 'cost')!r}"

    yield "RHS"
    yield from (f" rhs {row} {upper if lower == -np.inf else lower!r}" for row, lower, upper in row_bounds)
    yield from (f" rhs {aim} {limit!r}" for aim, limit in limits.items())
    yield "RANGES"
    yield from (
        f" range {row} {upper - lower!r}" for row, lower, upper in row_bounds if 0 < upper - lower < np.inf
    )
    yield "BOUNDS"
    for column, lower, upper in zip(columns, lp.lower.tolist(), lp.upper.tolist(), strict=True):
        if lower == upper:
            yield f" FX bound {column} {lower!r}"
            continue
        if lower != 0:
            yield f" LO bound {column} {lower!r}"
        if upper < np.inf:
            yield f" UP bound {column} {upper!r}"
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
    names = [""] * len(formulation.lp.row_lower)
    months = formulation.balance_rows.shape[1]
    for (machine, month), row in np.ndenumerate(formulation.capacity_rows):
        names[row] = f"hours_m{machine + 1}_t{month + 1}"
    for (part, month), row in np.ndenumerate(formulation.balance_rows):
        names[row] = f"balance_p{part + 1}_t{month + 1}"
    # What is left are the production bounds, which follow their part's balances.
    return [name or names[row - months].replace("balance", "production") for row, name in enumerate(names)]


def _column_names(formulation: Formulation) -> list[str]:
    machines = len(formulation.terms.figures.machines)
    names = []
    for family, cells in formulation.cells.items():
        letter = {"make": "r", "overtime": "m", "extra": "m"}.get(family, "p")
        for owner, month in np.argwhere(cells).tolist():
            tier, owner = divmod(owner, machines) if family == "overtime" else (None, owner)
            names.append(f"{family if tier is None else TIERS[tier]}_{letter}{owner + 1}_t{month + 1}")
    return names
