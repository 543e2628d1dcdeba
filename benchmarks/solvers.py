"""The engine beside the general solvers, on the same LP."""

import math
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks import measure
from benchmarks.measure import Measured
from benchmarks.peers import PEERS
from benchmarks.plants import HAS_OUTSIDE_TOOLS, SHAPES, Book, Recipe, outside_workbook
from benchmarks.tables import heading, middle, row, with_range

USUAL = Recipe(10_000)
RECIPES = (
    Recipe(2_000, 20),
    USUAL,
    Recipe(10_000, weights=True),
    Recipe(10_000, rich=True),
    Recipe(2_000, 20, 12),
)
HUGE = Recipe(100_000)
FEW_PARTS = Recipe(40, 6), Recipe(300, 40), Recipe(100, 40, 12)
MANY_ROWS = tuple(Recipe(2_000, machines) for machines in (40, 125, 250, 500))
INDUSTRIAL = "car-seat-presses.xlsx", "tablet-packaging.xlsx"

OURS = "prodplan"
COLUMNS = *(f"{name}, s" for name in (OURS, *PEERS)), "times as fast"

Race = dict[str, Measured]  # by solver


def against_peers(plants: int, huge: bool, plot: Path | None) -> None:
    heading("Against general solvers", "parts × machines × months", *COLUMNS)
    races = {}
    for recipe in (*RECIPES, HUGE) if huge else RECIPES:
        races[recipe] = [_race(book) for book in recipe.books_that_fit(1 if recipe is HUGE else plants)]
        _print_times(recipe, races[recipe])

    heading("Memory", "parts × machines × months", *(f"{name}, MB" for name in (OURS, *PEERS)))
    for recipe, runs in races.items():
        row(recipe, *(middle(race[name].megabytes for race in runs) for name in runs[0]))

    if plot is not None:
        from benchmarks.plot import draw

        seconds = {
            str(recipe): {name: median(race[name].seconds for race in runs) for name in runs[0]}
            for recipe, runs in races.items()
        }
        draw(seconds, plot)


def other_shapes(plants: int) -> None:
    heading("Other shapes", "plant", *COLUMNS)
    for name, reshape in SHAPES.items():
        _print_times(name, [_race(book) for book in USUAL.books_that_fit(plants, reshape)])
    for recipe in FEW_PARTS:
        _print_times(recipe, [_race(book) for book in recipe.books_that_fit(plants)])
    for name in INDUSTRIAL if HAS_OUTSIDE_TOOLS else ():
        _print_times(name, [_race(outside_workbook(name))])


def working_bases(plants: int) -> None:
    heading("The size of the working basis", "coupling rows, for 2,000 parts", *COLUMNS)
    for recipe in MANY_ROWS:
        _print_times(
            f"{recipe.machines * recipe.months:,}", [_race(book) for book in recipe.books_that_fit(plants)]
        )


def _race(book: Book) -> Race:
    race = {OURS: measure.ours(book.terms())} | measure.peers(book.matrix_lp())
    measure.require_same(run.optimum for run in race.values() if run.seconds < math.inf)
    return race


def _print_times(plant: object, races: Sequence[Race]) -> None:
    ratios = [min(race[peer].seconds for peer in PEERS) / race[OURS].seconds for race in races]
    row(plant, *(middle(race[name].seconds for race in races) for name in races[0]), with_range(ratios))
