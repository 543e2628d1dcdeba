"""`prodplan export-lp`."""

from pathlib import Path
from typing import Annotated

from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.flags import Debug, Source, output_flag
from prodplan.report.saving import MPS, check_target, save


def export_lp(
    source: Source,
    target: Annotated[Path, output_flag("FILE.mps", "The file to write.")],
    debug: Debug = False,
) -> None:
    """Write the plant's linear program as MPS, for another solver."""
    with clear_failures(debug), Console() as console:
        check_target(target, MPS, source)
        console.progress(f"Reading {source}")
        from prodplan.report.mps import write_mps
        from prodplan.workbook.reader import read_plant

        plant = read_plant(source)

        def write(draft: Path) -> None:
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                write_mps(plant, file)

        console.show_saved(target, save(target, {MPS: write}))
