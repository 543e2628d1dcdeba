"""`prodplan roll`."""

from pathlib import Path
from typing import Annotated

from prodplan.cli import flags
from prodplan.cli.console import Console, as_argument
from prodplan.cli.exits import clear_failures
from prodplan.cli.inputs import Inputs
from prodplan.report.saving import WORKBOOK


def roll(
    source: flags.Source,
    plan: Annotated[Path, flags.file_argument("PLAN.xlsx", "The plan that was carried out, edited or not.")],
    target: Annotated[Path, flags.output_flag("NEXT.xlsx", "The workbook to create.")],
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    debug: flags.Debug = False,
) -> None:
    """Write next month's workbook, from this month's and its plan.

    The first month goes, the stock that it leaves becomes the opening stock, and a new last month is added
    for you to fill in. This month's workbook is left as it is.
    """
    with clear_failures(debug), Console() as console:
        Inputs(source, demand, stock, plan).check_target(target, WORKBOOK)
        console.progress(f"Rolling {source} forward")
        from prodplan.api.steps import rolled_workbook

        written = rolled_workbook(source, plan, target, demand=demand, stock=stock)
        console.say_points("To check", written.to_check)
        console.say("")
        console.show_saved(target, [target])
        since = f" --since {as_argument(plan)}" * (len(written.plant.months) > 1)
        console.say(f"Then: prodplan plan {as_argument(target)}{since}")
