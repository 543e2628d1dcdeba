"""The plants that are measured, and the LP that the other solvers are given.

Both come from the outside tools where those lie beside the checkout, and otherwise from the project.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from benchmarks.peers import MatrixLP
from prodplan.planning.model.formulation import Form, formulate
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PlanStatus
from prodplan.planning.solve.relaxation import relax
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from tests.plants import random_plant
from tests.shared import SHARED, shared_tool

HAS_OUTSIDE_TOOLS = SHARED.is_dir()
SPARE_SEEDS = 10
USUAL_LOAD = 0.97

Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Book:
    """A workbook's sheets, each a list of rows."""

    sheets: dict[str, Rows]
    months: list[str]

    def with_sheets(self, **sheets: Rows) -> "Book":
        return replace(self, sheets=self.sheets | sheets)

    def plant(self) -> Plant:
        return Plant.from_frames({name: pd.DataFrame(rows) for name, rows in self.sheets.items()})

    def terms(self) -> Terms:
        return Terms.of(look_up(self.plant()))

    def matrix_lp(self) -> MatrixLP:
        """With every must met and the closing stock bounded, which is the quickest form for the peers."""
        if HAS_OUTSIDE_TOOLS:
            reference = shared_tool("reference")
            lp = reference.build(reference.resolve(self.sheets, self.months), strict=True)
            cost, matrix = lp.cost, lp.matrix
        else:
            lp = formulate(self.terms(), Form.STRICT).program
            row, column, value = lp.matrix.nonzeros
            cost, matrix = lp.aims["cost"], (value, (row, column))
        matrix = sp.csc_matrix(matrix, shape=(len(lp.row_lower), len(cost)))
        return MatrixLP(cost, matrix, lp.row_lower, lp.row_upper, lp.lower, lp.upper)

    def save(self, path: Path) -> None:
        with pd.ExcelWriter(path, engine="xlsxwriter") as writer:
            for name, rows in self.sheets.items():
                pd.DataFrame(rows).to_excel(writer, sheet_name=name, index=False)


@dataclass(frozen=True)
class Recipe:
    parts: int
    machines: int = 40
    months: int = 4
    weights: bool = False  # the default objective in place of money
    rich: bool = False  # with the optional columns
    load: float = USUAL_LOAD

    def __str__(self) -> str:
        kinds = [
            ("default weights", self.weights),
            ("optional columns", self.rich),
            (f"load {self.load}", self.load != USUAL_LOAD),
        ]
        size = f"{self.parts:,} × {self.machines} × {self.months}"
        return ", ".join([size, *(kind for kind, applies in kinds if applies)])

    def book(self, seed: int) -> Book:
        size = self.parts, self.machines, self.months
        if HAS_OUTSIDE_TOOLS:
            return Book(*shared_tool("make_plant").make(*size, seed, self.load, self.weights, self.rich))
        return _book_of(random_plant(seed, *size, load=self.load, rich=self.rich, money=not self.weights))

    def books_that_fit(self, count: int, reshape: Callable[[Book], Book] | None = None) -> Iterator[Book]:
        """The peers' LP allows no shortage, and a load under 1 on each machine does not rule one out."""
        books = map(self.book, range(count + SPARE_SEEDS))
        if reshape is not None:
            books = map(reshape, books)
        return islice((book for book in books if relax(book.terms()).status is PlanStatus.OPTIMAL), count)


def outside_workbook(name: str) -> Book:
    return Book(*shared_tool("reference").load(SHARED / "data" / "plants" / name))


def _book_of(plant: Plant) -> Book:
    tables = plant.model_dump(exclude_unset=True)
    months = list(tables.pop("months"))
    tables["settings"] = [{"setting": name, "value": value} for name, value in tables["settings"].items()]
    tables["demand"] = [
        {"part": part, **dict(zip(months, quantities, strict=True))}
        for part, quantities in plant.demand.items()
    ]
    return Book({name.replace("_", " ").capitalize(): rows for name, rows in tables.items() if rows}, months)


def identical_parts(book: Book, kinds: int = 100) -> Book:
    """Each part is a copy of one of the first few."""
    codes = [row["part"] for row in book.sheets["Parts"]]
    copies = {code: codes[index::kinds] for index, code in enumerate(codes[:kinds])}
    sheets = {
        name: [row | {"part": copy} for row in book.sheets[name] for copy in copies.get(row["part"], ())]
        for name in ("Parts", "Routing", "Demand")
    }
    return _refitted(book, book.with_sheets(**sheets))


def equal_costs(book: Book) -> Book:
    return book.with_sheets(Parts=[row | {"unit_cost": 100} for row in book.sheets["Parts"]])


def dominant_parts(book: Book, count: int = 10) -> Book:
    """A few parts take about half of all the hours."""
    demand = book.sheets["Demand"]
    factor = len(demand) // count
    large = [row | {month: row[month] * factor for month in book.months} for row in demand[:count]]
    return _refitted(book, book.with_sheets(Demand=[*large, *demand[count:]]))


def sorted_by_family(book: Book) -> Book:
    """Parts that start on the same machine stand together, the cheapest first."""
    first = {row["part"]: row["machine"] for row in reversed(book.sheets["Routing"])}
    parts = sorted(book.sheets["Parts"], key=lambda row: (first[row["part"]], row["unit_cost"]))
    return book.with_sheets(Parts=parts)


SHAPES: dict[str, Callable[[Book], Book]] = {
    "100 copies each of 100 parts": identical_parts,
    "all parts cost the same": equal_costs,
    "ten parts take half the hours": dominant_parts,
    "parts sorted by family": sorted_by_family,
}


def _refitted(before: Book, after: Book) -> Book:
    """Scales each machine's hours so that its load is as tight as it was."""
    machines = [
        {column: value if column == "machine" else value * ratio for column, value in row.items()}
        for row, ratio in zip(after.sheets["Machines"], _worst_pace(after) / _worst_pace(before), strict=True)
    ]
    return after.with_sheets(Machines=machines)


def _worst_pace(book: Book) -> np.ndarray:
    terms = book.terms()
    routes = terms.figures.routes
    hours = routes.load(terms.need[routes.part], len(terms.figures.machines))
    return (hours.cumsum(axis=1) / np.arange(1, len(book.months) + 1)).max(axis=1)
