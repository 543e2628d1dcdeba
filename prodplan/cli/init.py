"""`prodplan init`."""

from pathlib import Path
from typing import Annotated

import typer

from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.flags import Debug
from prodplan.report.saving import WORKBOOK, check_new, save


def init(
    target: Annotated[
        Path, typer.Argument(metavar="[FILE.xlsx]", help="The workbook to create.", readable=False)
    ] = Path("plant.xlsx"),
    debug: Debug = False,
) -> None:
    """Write an example workbook to start from."""
    with clear_failures(debug), Console() as console:
        check_new(target, WORKBOOK)
        from prodplan.workbook.template import write_example

        console.show_saved(target, save(target, {WORKBOOK: write_example}))
        name = f'"{target}"' if " " in str(target) else target
        console.say(f"Put your own figures in it, or plan it as it is: prodplan plan {name}")
