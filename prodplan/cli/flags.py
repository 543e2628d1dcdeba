"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def output_flag(value: str, meaning: str) -> Any:
    return typer.Option("--output", "-o", metavar=value, help=meaning, readable=False)


Source = Annotated[
    Path,
    typer.Argument(metavar="PLANT", help="The plant's workbook, or a folder of CSV files.", readable=False),
]
Output = Annotated[
    Path | None,
    output_flag(
        "FILE.xlsx", "Where the workbook goes, with a page beside it. By default, into the reports folder."
    ),
]
AsJson = Annotated[
    bool, typer.Option("--json", help="Print the result as JSON, and all else on standard error.")
]
Fractional = Annotated[bool, typer.Option("--fractional", help="Allow fractions of a unit.")]
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of a failure.")]
