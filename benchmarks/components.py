"""Plants with components, by the solver that `auto` chooses, beside the general solvers."""

import math
from dataclasses import dataclass

from benchmarks import measure
from benchmarks.peers import PEERS
from benchmarks.plants import HAS_OUTSIDE_TOOLS, Book, Recipe, _book_of
from benchmarks.tables import heading, middle, row, with_range
from prodplan.planning.model.formulation import formulate
from prodplan.planning.model.rules import Form
from prodplan.planning.model.shape import Shape
from tests.plants import random_plant
from tests.shared import shared_tool

WELL_BEHIND, SECONDS_TO_LOAD = 1.5, 1.0


@dataclass(frozen=True)
class Assemblies(Recipe):
    bill: str = "families"

    def __str__(self) -> str:
        return f"{self.bill}, {super().__str__()}"

    def book(self, seed: int) -> Book:
        size = self.parts, self.machines, self.months
        if HAS_OUTSIDE_TOOLS:
            return Book(*shared_tool("make_plant").make(*size, seed, self.load, bom=self.bill))
        return _book_of(random_plant(seed, *size, load=self.load, bill=self.bill))


RECIPES = Assemblies(2_000, 20), Assemblies(10_000, 40), Assemblies(2_000, 20, bill="tangled")


def components(plants: int) -> None:
    columns = "coupling rows", "solver", "prodplan, s", "MB", "best of the others, s", "times as fast"
    heading("Components", "plant", *columns)
    for recipe in RECIPES:
        ours, theirs = [], []
        for book in recipe.books_that_fit(plants):
            terms = book.terms()
            shape = Shape.of(formulate(terms, Form.STRICT).program)
            ours.append(measure.ours(terms, solver="auto"))
            theirs.append(_best_peer(book, ours[-1].optimum))
        row(
            recipe,
            f"{shape.coupling_rows:,}",
            "ggub" if shape.suits_engine else "highs",
            middle(run.seconds for run in ours),
            middle(run.megabytes for run in ours),
            middle(theirs),
            with_range([seconds / run.seconds for seconds, run in zip(theirs, ours, strict=True)]),
        )


def _best_peer(book: Book, optimum: float) -> float:
    """Its seconds. A peer that falls well behind another is stopped."""
    lp, best = book.matrix_lp(), math.inf
    for peer in PEERS.values():
        allowed = min(WELL_BEHIND * best + SECONDS_TO_LOAD, measure.MOST_SECONDS)
        if (run := measure.apart(peer, (lp,), most_seconds=allowed)).seconds < math.inf:
            measure.require_same([optimum, run.optimum])
            best = min(best, run.seconds)
    return best
