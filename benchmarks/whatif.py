"""What a scenario costs when it starts from the base plan."""

import time

import numpy as np

from benchmarks.measure import answer_of, load_kernels, require_same
from benchmarks.peers import loaded_highs, run_highs
from benchmarks.plants import Book, Recipe
from benchmarks.solvers import USUAL
from benchmarks.tables import heading, middle, row, with_range
from prodplan.planning.options import PlanOptions, unwatched
from prodplan.planning.solve.relaxation import solve_plan
from prodplan.planning.study.scenarios import Base, plan_base, run_scenario, solve_scenario
from prodplan.planning.study.tradeoff import least_share
from prodplan.plant.fields import TIERS
from prodplan.plant.scenario import Change, Scenario

SHARES = np.linspace(0.9, 1.5, 20).tolist()  # of the overtime limits; the plant fits at each
MACHINES_TRIED = 5
FRACTIONAL = PlanOptions(fractional=True)
RICH = Recipe(3_000, 20, 12, rich=True)


def whatif(seeds: range) -> None:
    load_kernels()
    books = [USUAL.book(seed) for seed in seeds]
    bases = [plan_base(book.terms().figures, FRACTIONAL) for book in books]

    heading("One machine's limit", "change", "from the base, s", "cold, s", "share of cold")
    for words, field, factor in (
        ("twice the Saturday hours", "saturday_limit", 2.0),
        ("half the Sunday hours", "sunday_limit", 0.5),
        ("no overtime, which leaves the plant short", "overtime_limit", 0.0),
    ):
        pairs = [
            _warm_and_cold(base, Change(field=field, machine=machine, scale=factor))
            for base in bases
            for machine in base.outcome.figures.machines[:MACHINES_TRIED]
        ]
        warm, cold = zip(*pairs, strict=True)
        row(words, middle(warm), middle(cold), with_range([first / second for first, second in pairs]))

    heading(f"A sweep of {len(SHARES)} points", "prodplan, s", "HiGHS, s", "times as fast")
    pairs = [_sweeps(book, base) for book, base in zip(books, bases, strict=True)]
    row(*map(middle, zip(*pairs, strict=True)), with_range([highs / ours for ours, highs in pairs]))


def least_shares(seeds: range) -> None:
    load_kernels()
    heading("The least share of overtime", "plant", "s", "a cold solve, s", "in cold solves")
    pairs = []
    for seed in seeds:
        solved = solve_plan(RICH.book(seed).terms(), FRACTIONAL)
        started = time.perf_counter()
        least_share(solved, unwatched)
        pairs.append((time.perf_counter() - started, answer_of(solved).seconds))
    row(RICH, *map(middle, zip(*pairs, strict=True)), with_range([share / cold for share, cold in pairs]))


def _warm_and_cold(base: Base, change: Change) -> tuple[float, float]:
    solved = solve_scenario(base, Scenario(name="change", changes=(change,)))
    warm, cold = answer_of(solved), answer_of(solve_plan(solved.terms))
    require_same([warm.optimum, cold.optimum])
    return warm.seconds, cold.seconds


def _sweeps(book: Book, base: Base) -> tuple[float, float]:
    """Both start from their own solution of the base. Ours runs on one core, and its audits are timed too."""
    started = time.perf_counter()
    outcomes = [
        run_scenario(
            base, unwatched, Scenario(name="share", changes=(Change(field="overtime_limit", scale=share),))
        )
        for share in SHARES
    ]
    ours = time.perf_counter() - started

    lp = book.matrix_lp()
    overtime = np.flatnonzero(_with_overtime(book, 2).matrix_lp().upper != lp.upper)
    highs, theirs = loaded_highs(lp, "ipm"), 0.0
    run_highs(highs)
    highs.setOptionValue("solver", "simplex")
    for share, outcome in zip(SHARES, outcomes, strict=True):
        highs.changeColsBounds(len(overtime), overtime, lp.lower[overtime], share * lp.upper[overtime])
        answer = run_highs(highs)
        assert outcome.bound is not None
        require_same([outcome.bound, answer.optimum])
        theirs += answer.seconds
    return ours, theirs


def _with_overtime(book: Book, factor: float) -> Book:
    limits = [f"{tier}_limit" for tier in TIERS]
    machines = [row | {limit: factor * row[limit] for limit in limits} for row in book.sheets["Machines"]]
    return book.with_sheets(Machines=machines)
