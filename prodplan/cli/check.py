"""`prodplan check`."""

from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.flags import Debug, Source


def check(source: Source, debug: Debug = False) -> None:
    """Read a plant and show what was understood, without planning."""
    with clear_failures(debug), Console() as console:
        console.progress(f"Reading {source}")
        from prodplan.report.check import check_summary
        from prodplan.workbook.reader import read_plant

        console.show_in_full(check_summary(read_plant(source)))
