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
from prodplan.planning.model.formulation import Form, formulate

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
SHORT_AND_WIDE = (
    Recipe(2_000, 20),
    USUAL,
    Recipe(2_000, 20, 12),
    Recipe(400, 12, 26, load=0.9),
    Recipe(1_000, 40, 13, load=0.9),
    Recipe(1_000, 30, 26, load=0.9),
    Recipe(2_000, 250, load=0.9),
    Recipe(2_000, 500, load=0.9),
)
MANY_ROWS = tuple(
    Recipe(*size, load=0.9)
    for size in (
        (500, 20, 52),
        (1_000, 80, 26),
        (300, 150),
        (2_000, 375),
        (100, 40, 26),
        (8_000, 750),
        (300, 250),
        (2_000, 625),
    )
)
INDUSTRIAL = "car-seat-presses.xlsx", "tablet-packaging.xlsx"

SHORT_REPEATS = 3
WELL_BEHIND, SECONDS_TO_LOAD = 1.25, 0.3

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


def short_and_wide(plants: int) -> None:
    heading("Short and wide plants", "parts × machines × months", *COLUMNS, "prodplan, MB")
    for recipe in SHORT_AND_WIDE:
        beaten: set[str] = set()
        races = [_short_race(book, beaten) for book in recipe.books_that_fit(plants)]
        _print_times(recipe, races, middle(race[OURS].megabytes for race in races))


def crossover(plants: int) -> None:
    """HiGHS gets the LP that planning would give it."""
    heading(
        "The crossover",
        "parts × machines × months",
        "coupling rows",
        "rows² ÷ columns",
        "ggub, s",
        "highs, s",
        "times as fast",
    )
    for recipe in MANY_ROWS:
        pairs = []
        for terms in (recipe.book(seed).terms() for seed in range(plants)):
            runs = measure.ours(terms, 1, "ggub"), measure.ours(terms, 1, "highs")
            measure.require_same(run.optimum for run in runs)
            pairs.append([run.seconds for run in runs])
        seconds, ratios = map(middle, zip(*pairs, strict=True)), [highs / ggub for ggub, highs in pairs]
        rows, columns = recipe.machines * recipe.months, len(formulate(terms, Form.STRICT).program.lower)
        row(recipe, f"{rows:,}", round(rows**2 / columns), *seconds, with_range(ratios))


def _race(book: Book) -> Race:
    lp = book.matrix_lp()
    return _checked(
        {OURS: measure.ours(book.terms())} | {name: measure.apart(PEERS[name], (lp,)) for name in PEERS}
    )


def _short_race(book: Book, beaten: set[str]) -> Race:
    """A peer that falls well behind another is stopped, and joins those that need not run again."""
    terms, lp, best = book.terms(), book.matrix_lp(), math.inf
    race = {OURS: measure.ours(terms, SHORT_REPEATS)} | dict.fromkeys(PEERS, measure.STOPPED)
    for name in (name for name in PEERS if name not in beaten):
        allowed = min(WELL_BEHIND * best + SECONDS_TO_LOAD, measure.MOST_SECONDS)
        race[name] = measure.apart(PEERS[name], (lp,), 1, most_seconds=allowed)
        best = min(best, race[name].seconds)
    beaten.update(name for name in PEERS if race[name].seconds == math.inf)
    return _checked(race)


def _checked(race: Race) -> Race:
    measure.require_same(run.optimum for run in race.values() if run.seconds < math.inf)
    return race


def _print_times(plant: object, races: Sequence[Race], *more: str) -> None:
    ratios = [min(race[peer].seconds for peer in PEERS) / race[OURS].seconds for race in races]
    row(
        plant, *(middle(race[name].seconds for race in races) for name in races[0]), with_range(ratios), *more
    )
