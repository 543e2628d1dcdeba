"""`prodplan check`."""

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.inputs import Inputs


def check(
    source: flags.Source,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    debug: flags.Debug = False,
) -> None:
    """Read a plant and show what was understood, without planning."""
    with clear_failures(debug), Console() as console:
        plant = Inputs(source, demand, stock).read(console)
        from prodplan.report.check import check_summary

        console.show_in_full(check_summary(plant))
