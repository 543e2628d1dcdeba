"""`prodplan review`."""

from pathlib import Path
from typing import Annotated

import typer

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import REVIEW_EXITS, clear_failures
from prodplan.cli.inputs import Inputs


def review(
    source: flags.Source,
    schedule: Annotated[
        Path,
        flags.file_argument("SCHEDULE.xlsx", "Quantities by part and month, or a result that you edited."),
    ],
    output: flags.Output = None,
    as_json: flags.AsJson = False,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    fractional: flags.Fractional = False,
    effort: flags.EffortFlag = flags.Effort.NORMAL,
    time_limit: flags.TimeLimit = None,
    solver: flags.SolverFlag = flags.Solver.AUTO,
    debug: flags.Debug = False,
) -> None:
    """Check and cost your own schedule, beside the best plan.

    Exits with 0 if it keeps every limit and nothing that is a must goes short, and otherwise with 3.
    """
    with clear_failures(debug), Console(as_json) as console:
        inputs = Inputs(source, demand, stock, schedule)
        target = inputs.result_path(output, "review")
        plant = inputs.read(console, to_plan=True)
        from prodplan.api.steps import reviewed
        from prodplan.cli.progress import ProgressLine
        from prodplan.report.files import save_tables

        options = flags.plan_options(fractional, effort, time_limit, solver)
        content = reviewed(plant, schedule, options, ProgressLine(console))
        console.progress("Writing the reports")
        saved = save_tables(content.summary, content.tables, target)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(content.document())
    raise typer.Exit(REVIEW_EXITS[content.review.own.fit])
