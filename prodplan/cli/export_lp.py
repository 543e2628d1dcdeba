"""`prodplan export-lp`."""

from pathlib import Path
from typing import Annotated

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.inputs import Inputs
from prodplan.report.saving import MPS, save


def export_lp(
    source: flags.Source,
    target: Annotated[Path, flags.output_flag("FILE.mps", "The file to write.")],
    fractional: flags.Fractional = False,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    debug: flags.Debug = False,
) -> None:
    """Write the plant's linear program as MPS, for another solver."""
    with clear_failures(debug), Console() as console:
        inputs = Inputs(source, demand, stock)
        inputs.check_target(target, MPS)
        plant = inputs.read(console)
        from prodplan.report.mps import write_mps

        def write(draft: Path) -> None:
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                write_mps(plant, file, fractional)

        console.show_saved(target, save(target, {MPS: write}))
