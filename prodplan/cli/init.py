"""`prodplan init`."""

from pathlib import Path
from typing import Annotated

import typer

from prodplan.cli import flags
from prodplan.cli.console import Console, as_argument
from prodplan.cli.exits import clear_failures
from prodplan.report.saving import WORKBOOK, check_new, save


def init(
    target: Annotated[
        Path, typer.Argument(metavar="[FILE.xlsx]", help="The workbook to create.", readable=False)
    ] = Path("plant.xlsx"),
    blank: Annotated[
        bool, typer.Option("--blank", help="Write no example: only the columns that a first plan needs.")
    ] = False,
    debug: flags.Debug = False,
) -> None:
    """Write a workbook to start from: an example, or a blank one."""
    with clear_failures(debug), Console() as console:
        check_new(target, WORKBOOK)
        from prodplan.workbook.template import write_blank, write_example

        console.show_saved(target, save(target, {WORKBOOK: write_blank if blank else write_example}))
        name = as_argument(target)
        if blank:
            console.say(f"Fill in its sheets, and then see what was understood: prodplan check {name}")
        else:
            console.say(f"Plan it as it is: prodplan plan {name}")
            console.say("For a plant of your own, start from an empty one: prodplan init --blank mine.xlsx")
