"""`prodplan plan`."""

from enum import StrEnum
from typing import Annotated

import typer

from prodplan.cli.console import Console
from prodplan.cli.exits import PLAN_EXITS, clear_failures
from prodplan.cli.flags import AsJson, Debug, Fractional, Output, Source
from prodplan.report.saving import result_path


class Blocks(StrEnum):
    AUTO = "auto"
    PARTS = "parts"
    MONTHS = "months"


def plan(
    source: Source,
    output: Output = None,
    as_json: AsJson = False,
    fractional: Fractional = False,
    blocks: Annotated[
        Blocks, typer.Option(help="How the solver splits the problem. Each reaches the same cost.")
    ] = Blocks.AUTO,
    debug: Debug = False,
) -> None:
    """Find the best plan, and save it as a workbook and a page.

    Exits with 0 if everything fits, 3 if the plan is short, and 4 if firm production alone does not fit.
    """
    with clear_failures(debug), Console(as_json) as console:
        target = result_path(source, output, "plan")
        console.progress(f"Reading {source}")
        from prodplan.planning.planner import plan_plant
        from prodplan.report.document import plan_document
        from prodplan.report.files import save_plan
        from prodplan.report.plan.content import PlanContent
        from prodplan.workbook.reader import read_plant

        outcome = plan_plant(
            read_plant(source), fractional=fractional, blocks=blocks.value, progress=console.progress
        )
        console.progress("Writing the reports")
        content = PlanContent(outcome)
        saved = save_plan(content, target)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(plan_document(outcome))
    raise typer.Exit(PLAN_EXITS[outcome.status])
