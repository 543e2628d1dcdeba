"""The arguments and flags that several commands share."""

import math
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from prodplan.planning.options import PlanOptions


class Blocks(StrEnum):
    AUTO = "auto"
    PARTS = "parts"
    MONTHS = "months"


class Effort(StrEnum):
    QUICK = "quick"
    NORMAL = "normal"
    THOROUGH = "thorough"


class Solver(StrEnum):
    AUTO = "auto"
    GGUB = "ggub"
    HIGHS = "highs"


# Paths are declared unreadable so that the reader, and not typer, says what is wrong with one.
def file_argument(value: str, meaning: str) -> Any:
    return typer.Argument(metavar=value, help=meaning, readable=False)


def file_flag(flag: str, value: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=value, help=meaning, readable=False)


def output_flag(value: str, meaning: str) -> Any:
    return typer.Option("--output", "-o", metavar=value, help=meaning, readable=False)


def _seconds(value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise typer.BadParameter("give a number of seconds, 0 or more.")
    return value


Source = Annotated[Path, file_argument("PLANT", "The plant's workbook, or a folder of CSV files.")]
DemandFile = Annotated[
    Path | None,
    file_flag("--demand", "FILE", "Take the demand from this file, in place of the Demand sheet."),
]
StockFile = Annotated[
    Path | None,
    file_flag("--stock", "FILE", "Take every opening stock from this file of parts and quantities."),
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
BlocksFlag = Annotated[
    Blocks, typer.Option("--blocks", help="How the solver splits the problem. Each reaches the same cost.")
]
EffortFlag = Annotated[Effort, typer.Option("--effort", help="How long to look for better runs and lots.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        callback=_seconds,
        help="End each search with the best plan so far.",
    ),
]
SolverFlag = Annotated[
    Solver, typer.Option("--solver", help="Who solves the linear programs. auto goes by their shape.")
]
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of a failure.")]


def plan_options(
    fractional: bool, effort: Effort, time_limit: float | None, solver: Solver, blocks: Blocks = Blocks.AUTO
) -> "PlanOptions":
    from prodplan.planning.options import PlanOptions

    return PlanOptions(
        fractional=fractional,
        blocks=blocks.value,
        solver=solver.value,
        effort=effort.value,
        time_limit=math.inf if time_limit is None else time_limit,
    )
