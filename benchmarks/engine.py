"""The engine against itself: what each idea buys, and what size and overload cost."""

from dataclasses import replace

from benchmarks import measure
from benchmarks.peers import Answer
from benchmarks.plants import Recipe
from benchmarks.solvers import HUGE, USUAL
from benchmarks.tables import figure, heading, middle, row, with_range
from prodplan.engine import BlockLP, Options, solve
from prodplan.errors import PartitionError
from prodplan.planning.model.formulation import Form, formulate
from prodplan.planning.options import Blocks
from prodplan.planning.solve.ggub import block_lp

SHORT_STEP = Options(long_step=False, screening=False)
IDEAS: dict[str, tuple[Blocks, Options]] = {
    "month blocks": ("months", SHORT_STEP),
    "part blocks": ("parts", SHORT_STEP),
    "and the long step": ("parts", Options(screening=False)),
    "and screening": ("parts", Options()),
}
OVERLOAD = 1.2


def ideas() -> None:
    heading("What each idea buys", "parts × machines × months", *IDEAS)
    for recipe in (Recipe(500, 10), Recipe(1_000, 20), Recipe(400, 12, 26, load=0.9)):
        terms, cells, optima = recipe.book(0).terms(), [], []
        for blocks, options in IDEAS.values():
            try:
                program = formulate(terms, Form.STRICT, blocks).program
                lp = block_lp(program, program.aims["cost"])
            except PartitionError:
                cells.append("too large")
            else:
                run = measure.apart(_by_engine, (lp, options), ready=measure.load_kernels)
                cells.append(f"{figure(run.seconds)} s, {run.iterations:,} iterations")
                optima.append(run.optimum)
        measure.require_same(optima)
        row(recipe, *cells)


def _by_engine(lp: BlockLP, options: Options) -> Answer:
    result = solve(lp, options=options)
    return Answer(result.objective, result.seconds, result.iterations)


def growth(seeds: range) -> None:
    heading("Size and overload", "parts × machines × months", "s", "MB", f"time against {USUAL}")
    recipes = USUAL, replace(USUAL, parts=1_000), HUGE, replace(USUAL, load=OVERLOAD)
    by_seed = [measure.ours_in_turns([recipe.book(seed).terms() for recipe in recipes]) for seed in seeds]
    runs = dict(zip(recipes, zip(*by_seed, strict=True), strict=True))
    for recipe in recipes[1:]:
        ratios = [run.seconds / usual.seconds for run, usual in zip(runs[recipe], runs[USUAL], strict=True)]
        seconds, megabytes = (
            [getattr(run, name) for run in runs[recipe]] for name in ("seconds", "megabytes")
        )
        row(recipe, middle(seconds), middle(megabytes), with_range(ratios))
