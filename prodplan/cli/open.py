"""`prodplan open`."""

import gc
import logging
import os
import threading
from pathlib import Path
from typing import Annotated

import typer

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.inputs import Inputs

# Python's usual figure. The other commands collect garbage seldom, which suits only a short run.
OBJECTS_BETWEEN_COLLECTIONS = 700


def open_page(
    source: Annotated[
        Path | None,
        flags.file_argument(
            "[PLANT]", "The plant's workbook, or a folder of CSV files. Without one, the page asks."
        ),
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65_535, help="The port to use, if it is free.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
    fractional: flags.Fractional = False,
    effort: flags.EffortFlag = flags.Effort.NORMAL,
    time_limit: flags.TimeLimit = None,
    solver: flags.SolverFlag = flags.Solver.AUTO,
    debug: flags.Debug = False,
) -> None:
    """Try changes to overtime and demand on a live page.

    The page is served to this computer alone, and follows the workbook as it is saved. Ctrl-C ends it.
    """
    if source is None and (demand or stock):
        raise typer.BadParameter("name the plant too.", param_hint="--demand or --stock")
    with clear_failures(debug):
        import webbrowser

        from prodplan.web.server import LivePage
        from prodplan.web.source import Source

        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        if debug:
            logging.basicConfig()
            logging.getLogger("prodplan.web").setLevel(logging.DEBUG)
        followed = None
        if source is not None:
            inputs, paths = Inputs(source, demand, stock), tuple(filter(None, [source, demand, stock]))
            if not all(map(os.path.exists, paths)):
                inputs.read(
                    Console()
                )  # which says so. Any other fault is shown on the page, until it is mended.
            followed = Source(source.resolve().name, lambda: inputs.read(Console()), paths)
        with LivePage(
            followed, flags.plan_options(fractional, effort, time_limit, solver), port or 0
        ) as page:
            print(page.address, flush=True)
            if port and page.port != port:
                typer.echo(f"Port {port} is not free, so the page is on {page.port}.", err=True)
            typer.echo("The page works while this window is open. Press Ctrl-C to end it.", err=True)
            if not no_browser:
                threading.Thread(target=webbrowser.open, args=[page.address], daemon=True).start()
            page.serve()
