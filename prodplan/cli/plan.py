"""`prodplan plan`."""

from pathlib import Path
from typing import Annotated

import typer

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import PLAN_EXITS, clear_failures
from prodplan.cli.inputs import Inputs


def plan(
    source: flags.Source,
    output: flags.Output = None,
    as_json: flags.AsJson = False,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    since: Annotated[
        Path | None,
        flags.file_flag("--since", "PLAN.xlsx", "Stay near this earlier plan, and list what changes."),
    ] = None,
    freeze: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Keep the first N months as they are in the earlier plan."),
    ] = None,
    fractional: flags.Fractional = False,
    effort: flags.EffortFlag = flags.Effort.NORMAL,
    time_limit: flags.TimeLimit = None,
    solver: flags.SolverFlag = flags.Solver.AUTO,
    blocks: flags.BlocksFlag = flags.Blocks.AUTO,
    debug: flags.Debug = False,
) -> None:
    """Find the best plan, and save it as a workbook and a page.

    Exits with 0 if everything fits, 3 if the plan is short, and 4 if firm production alone does not fit.
    """
    if freeze is not None and since is None:
        raise typer.BadParameter("name the earlier plan too, with --since PLAN.xlsx.", param_hint="--freeze")
    with clear_failures(debug), Console(as_json) as console:
        inputs = Inputs(source, demand, stock, since)
        target = inputs.result_path(output, "plan")
        plant = inputs.read(console, to_plan=True)
        from prodplan.api.steps import planned
        from prodplan.cli.progress import ProgressLine
        from prodplan.report.files import save_plan
        from prodplan.report.since import document_of

        options = flags.plan_options(fractional, effort, time_limit, solver, blocks)
        content = planned(plant, options, since, freeze or 0, ProgressLine(console))
        console.progress("Writing the reports")
        saved = save_plan(content, target)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(document_of(content))
    raise typer.Exit(PLAN_EXITS[content.outcome.status])
